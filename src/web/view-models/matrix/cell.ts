import type { Row } from '../../../model/fields/keys.js';
import type { Input, Link } from '../../../model/schema/description.js';
import { stateField, elementId, ROW_KEY, SELECTED } from '../../../operations/drafts/field-names.js';
import type { ReferencedNameLookup } from '../../../store/read/names.js';
import { CELL, cellName, type CellDraft } from '../../binding/matrix-form.js';
import { misfitNoteForControl, toHiddenFields, valueCell, type Cell, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import { choiceView, type ChoiceView } from '../form/choice.js';
import type { Feedback } from '../form/feedback.js';
import { controlView, type ControlView } from '../form/field-view.js';
import { optionsForRow, type Picker } from '../picker.js';

/** One cell of the matrix: a checkbox that links its row's record to its column's, and that link's payload. */
export interface MatrixCellView {
  label: string;
  /** Read-only content, which is set instead of the checkbox (`tick`) if the cell cannot be edited here. */
  fixed?: Cell;
  tick?: { name: string; id: string; checked: boolean };
  hidden: HiddenField[];
  values: { title: string; control?: ControlView; fixed?: Cell }[];
  errors: string[];
  /** The question to answer after a conflict with someone else's change, or before a removal. */
  choice?: ChoiceView;
}

/** What all the cells of one matrix share. */
export interface MatrixContext {
  context: ViewContext;
  link: Link;
  editable: boolean;
  payload: Input[];
  pickers: Map<Input, Picker>;
  names: ReferencedNameLookup;
  feedback: Feedback;
}

export interface CellState {
  label: string;
  draft: CellDraft;
  stored: Row | undefined;
  /** The cell's index among the changed cells, by which a save's errors refer to it. Undefined if unchanged. */
  item: number | undefined;
  /** Set if the person may read the row's record but not edit it. */
  isLocked?: boolean;
}

/** `index` numbers the cell's form fields: `Cells[index]`. */
export function buildCellView(matrix: MatrixContext, state: CellState, index: number): MatrixCellView {
  const { label, draft, stored, item, isLocked } = state;
  const { context, link, pickers, names } = matrix;
  const editable = matrix.editable && !isLocked;
  const name = (member?: string): string => cellName(index, member);
  const tick = { name: name(SELECTED), id: elementId(name(SELECTED)), checked: draft.linked };
  const feedbackAt = (anchor: string, input?: Input): ReturnType<Feedback['at']> =>
    item === undefined
      ? { errors: [], conflict: undefined }
      : matrix.feedback.at({ link, row: draft.id, item, input }, anchor, label);

  const values = matrix.payload.map((input) => {
    const { title } = input;
    if (!editable || !context.rights.canChange(link.join.model, input, !draft.was))
      return { title, fixed: stored ? valueCell(context, input, stored, names) : { text: '' } };
    const text = draft.texts[input.name] ?? '';
    const picker = pickers.get(input);
    const { errors, conflict } = feedbackAt(elementId(name(input.name)), input);
    const control = controlView(input, name(input.name), text, {
      misfit: misfitNoteForControl(input, stored, text),
      options: picker && optionsForRow(picker, text),
      errors,
      choice: conflict && choiceView(conflict, name(input.name), draft.texts, pickers),
      attributes: {
        'aria-label': `${title}, ${label}`,
        'data-search': picker?.searchable && stateField.search(input.name),
      },
    });
    return { title, control };
  });
  if (!editable)
    return { ...readOnlyCell(label, { text: draft.linked ? '✓' : '' }), values: draft.linked ? values : [] };

  const { errors, conflict } = feedbackAt(tick.id);
  const choice = conflict && choiceView(conflict, name(), draft.texts, pickers);
  const confirmation = stateField.confirmation(name());
  const hidden = toHiddenFields([
    [name(CELL.row), draft.row],
    [name(CELL.column), draft.column],
    [name(CELL.baseline), draft.was && JSON.stringify(draft.was)],
    [name(ROW_KEY), draft.was && link.identity === 'row' ? draft.id : undefined],
    [confirmation, draft.confirmed && !draft.linked ? draft.id : undefined],
  ]);
  const cellChoice = choice?.type === 'checkbox' ? { ...choice, name: confirmation } : choice;
  return { label, tick, hidden, values, errors, choice: cellChoice };
}

export function readOnlyCell(label: string, content: Cell): MatrixCellView {
  return { label, fixed: content, hidden: [], values: [], errors: [] };
}
