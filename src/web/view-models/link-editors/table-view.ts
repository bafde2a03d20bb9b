// The view model that the widgets with a table share: a row for each link, and a column for each input of the payload.

import { controlOf, defaultTexts } from '../../../model/fields/form-texts.js';
import type { Input } from '../../../model/schema/description.js';
import { inputForEnd } from '../../../model/schema/inputs.js';
import { lowerFirst } from '../../../model/schema/words.js';
import {
  stateField,
  elementId,
  MOVE,
  newRowId,
  REMOVE,
  ROW_KEY,
  rowName,
  SELECTED,
  targetMember,
} from '../../../operations/drafts/field-names.js';
import { commandFor } from '../../binding/commands.js';
import { misfitNoteForControl, valueCell, type Cell, type HiddenField } from '../cells.js';
import { choiceView, type ChoiceView } from '../form/choice.js';
import { controlView, searchView, type ControlView, type SearchView } from '../form/field-view.js';
import type { EditorForm, EditorRow, LinkEditor, LinkRow } from './link-editor.js';
import { optionsForRow } from '../picker.js';
import { editorView, type EditorView } from './editor-view.js';

export interface TableView extends EditorView {
  /** The heading over the linked records: "Location". */
  targetTitle: string;
  /** `fill` is the command that copies the column's first value into the rows below. */
  columns: { title: string; optional: boolean; hint: string | undefined; fill?: string }[];
  rows: RowView[];
  ordered: boolean;
  /** A search for each dropdown column that has too many records to list them all. */
  columnSearches: SearchView[];
}

interface RowView {
  label: string;
  isNew: boolean;
  isRemovable: boolean;
  /** Set for a child that is being moved here: "moves here from Dawn". */
  arrival: string | undefined;
  /** "Selected" where a link is identified by its target, and "Remove" where it is identified by its row. */
  tick: { name: string; id: string; checked: boolean };
  hidden: HiddenField[];
  position: HiddenField | undefined;
  cells: CellView[];
  /** The commands that move the row, in an ordered relation. */
  move: { up: string; down: string } | undefined;
  errors: string[];
  choice: ChoiceView | undefined;
}

interface CellView {
  title: string;
  control?: ControlView;
  /** Set instead of `control` where the cell cannot be edited. */
  fixed?: Cell;
}

export function tableView(
  form: EditorForm,
  editor: LinkEditor,
  shown: LinkRow[],
  { canFillDown, spareRows }: { canFillDown: boolean; spareRows: number },
): TableView {
  const { link, editable, pickers } = editor;
  const { rights } = form.context;
  const loaded = new Map(editor.rows.map((row) => [row.id, row]));
  const rows = shown.flatMap((row) => {
    const known = loaded.get(row.id);
    return known ? [{ ...known, ...row }] : [];
  });
  const spare = { id: '', label: '', key: undefined, selected: true, texts: defaultTexts(editor.payload) };
  const spares = Array.from({ length: spareRows }, () => spare);
  const columns = editor.payload.filter((input) => input !== link.position);
  const offersFill = canFillDown && editable && rows.length > 1;
  const searches = [...pickers].flatMap(
    ([{ name, title }, picker]) => searchView(`${link.formName}.${name}`, `${lowerFirst(title)} choices`, picker) ?? [],
  );

  return {
    ...editorView(form, editor, rows),
    targetTitle: link.target === link.owner && link.far.title === link.near.title ? link.target.title : link.far.title,
    columns: columns.map((input) => ({
      title: input.title,
      optional: !input.required,
      hint: controlOf(input, '').hint,
      fill:
        offersFill && rights.canChangeRowInput(link, input, false) ? commandFor('fill', link, input.name) : undefined,
    })),
    rows: [...rows, ...spares].map((row, index) => rowView(form, editor, columns, row, index)),
    ordered: editable && !!link.position && rights.canChange(link.join.model, link.position, false),
    columnSearches: editable ? searches : [],
  };
}

function rowView(form: EditorForm, editor: LinkEditor, columns: Input[], row: EditorRow, index: number): RowView {
  const { link, pickers } = editor;
  const { position } = link;
  const isByTarget = link.identity === 'target';
  const id = isByTarget || row.was ? row.id : newRowId(index);
  const label = row.label || `Row ${index + 1}`;
  const labelled = row.label ? row : { ...row, label };
  const tickName = rowName(link, index, isByTarget ? SELECTED : REMOVE);
  const hidden = (member: string, value = ''): HiddenField => ({ name: rowName(link, index, member), value });
  const keyFields = isByTarget ? [hidden(targetMember(link), id)] : row.was ? [hidden(ROW_KEY, id)] : [];
  const formerParent = row.arrives && row.stored && editor.names(inputForEnd(link, link.near), row.stored);

  const place = { link, row: row.id };
  const { errors, conflict } = form.feedback.at(place, elementId(tickName), label);
  // The position has no control of its own, so its errors and conflicts are shown with those of the row.
  const atPosition = position && form.feedback.at({ ...place, input: position }, elementId(link.formName), row.label);
  const rowChoice = conflict && choiceView(conflict, rowName(link, index), row.texts, pickers);
  const positionChoice =
    atPosition?.conflict && choiceView(atPosition.conflict, rowName(link, index, position?.name), row.texts, pickers);

  return {
    label,
    isNew: !row.was,
    isRemovable: editor.editable && (!row.was || !!row.arrives || form.context.rights.canChangeRows(link, 'remove')),
    arrival: row.arrives ? `moves here${formerParent ? ` from ${formerParent.label}` : ''}` : undefined,
    tick: { name: tickName, id: elementId(tickName), checked: isByTarget ? row.selected : !row.selected },
    hidden: row.was && row.arrives ? [...keyFields, hidden(MOVE, 'true')] : keyFields,
    position:
      position && editor.payload.includes(position) ? hidden(position.name, row.texts[position.name]) : undefined,
    cells: columns.map((input) => cellView(form, editor, input, labelled, rowName(link, index, input.name))),
    move: position && row.id ? { up: commandFor('up', link, id), down: commandFor('down', link, id) } : undefined,
    errors: atPosition ? [...errors, ...atPosition.errors] : errors,
    choice: rowChoice ?? positionChoice,
  };
}

function cellView(form: EditorForm, editor: LinkEditor, input: Input, row: EditorRow, name: string): CellView {
  const { link, pickers, names } = editor;
  const { title } = input;
  // On the form of a copy, the original's links stand for new ones.
  const isNew = !row.was || (form.isNew && !row.arrives);
  if (!editor.editable || !form.context.rights.canChangeRowInput(link, input, isNew)) {
    return { title, fixed: row.stored && !isNew ? valueCell(form.context, input, row.stored, names) : { text: '' } };
  }
  const text = row.texts[input.name] ?? '';
  const picker = pickers.get(input);
  const { errors, conflict } = form.feedback.at({ link, row: row.id, input }, elementId(name), row.label);
  const control = controlView(input, name, text, {
    misfit: misfitNoteForControl(input, row.stored, text),
    options: picker && optionsForRow(picker, text),
    errors,
    choice: conflict && choiceView(conflict, name, row.texts, pickers),
    attributes: {
      'aria-label': `${title}, ${row.label}`,
      'data-search': picker?.searchable && stateField.search(`${link.formName}.${input.name}`),
    },
  });
  return { title, control };
}
