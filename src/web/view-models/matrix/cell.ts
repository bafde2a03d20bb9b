import type { Row } from '../../../model/fields/keys.js';
import type { Input, Link } from '../../../model/schema/description.js';
import { beside, elementId, ROW_KEY, SELECTED } from '../../../operations/drafts/field-names.js';
import type { ReferencedNames } from '../../../store/read/names.js';
import { CELL, cellName, type CellDraft } from '../../binding/matrix-form.js';
import { misfitAt, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { choiceView, type ChoiceView } from '../form/choice.js';
import type { Feedback } from '../form/feedback.js';
import { controlView, type ControlView, type HiddenField } from '../form/field-view.js';
import { optionsFor, type Picker } from '../picker.js';

export interface CellView {
  label: string;
  /** Set instead of `tick` where the cell cannot be edited here. */
  fixed?: Cell;
  tick?: { name: string; id: string; checked: boolean };
  hidden: HiddenField[];
  values: { title: string; control?: ControlView; fixed?: Cell }[];
  errors: string[];
  choice?: ChoiceView;
}

export interface Grid {
  context: ViewContext;
  link: Link;
  editable: boolean;
  payload: Input[];
  pickers: Map<Input, Picker>;
  names: ReferencedNames;
  feedback: Feedback;
}

export interface CellState {
  label: string;
  draft: CellDraft;
  stored: Row | undefined;
  /** Its place among the changed cells, by which the save names it. */
  item: number | undefined;
  /** Set where the record of its row may be read but not changed. */
  isLocked?: boolean;
}

export function cellView(grid: Grid, { label, draft, stored, item, isLocked }: CellState, index: number): CellView {
  const { context, link, pickers, names } = grid;
  const editable = grid.editable && !isLocked;
  const name = (member?: string): string => cellName(index, member);
  const tick = { name: name(SELECTED), id: elementId(name(SELECTED)), checked: draft.linked };
  const feedbackAt = (anchor: string, input?: Input): ReturnType<Feedback['at']> =>
    item === undefined
      ? { errors: [], conflict: undefined }
      : grid.feedback.at({ link, row: draft.id, item, input }, anchor, label);

  const values = grid.payload.map((input) => {
    const { title } = input;
    if (!editable || !context.rights.canChange(link.join.model, input, !draft.was))
      return { title, fixed: stored ? valueCell(context, input, stored, names) : { text: '' } };
    const text = draft.texts[input.name] ?? '';
    const picker = pickers.get(input);
    const { errors, conflict } = feedbackAt(elementId(name(input.name)), input);
    const control = controlView(input, name(input.name), text, {
      misfit: misfitAt(input, stored, text),
      options: picker && optionsFor(picker, text),
      errors,
      choice: conflict && choiceView(conflict, name(input.name), draft.texts, pickers),
      attributes: {
        'aria-label': `${title}, ${label}`,
        'data-search': picker?.searchable && beside.search(input.name),
      },
    });
    return { title, control };
  });
  if (!editable)
    return {
      label,
      fixed: { text: draft.linked ? '✓' : '' },
      hidden: [],
      values: draft.linked ? values : [],
      errors: [],
    };

  const { errors, conflict } = feedbackAt(tick.id);
  const choice = conflict && choiceView(conflict, name(), draft.texts, pickers);
  const confirmation = beside.confirmation(name());
  const hidden = [
    [name(CELL.row), draft.row],
    [name(CELL.column), draft.column],
    [name(CELL.baseline), draft.was && JSON.stringify(draft.was)],
    [name(ROW_KEY), draft.was && link.identity === 'row' ? draft.id : undefined],
    [confirmation, draft.confirmed && !draft.linked ? draft.id : undefined],
  ].flatMap(([field = '', value]) => (value === undefined ? [] : [{ name: field, value }]));
  return {
    label,
    tick,
    hidden,
    values,
    errors,
    choice: choice?.type === 'checkbox' ? { ...choice, name: confirmation } : choice,
  };
}
