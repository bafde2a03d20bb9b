// Checkbox tables and row lists differ only in how a row is told apart, added and removed.

import { controlOf, defaultTexts } from '../../../model/fields/texts.js';
import type { Input } from '../../../model/schema/description.js';
import { inputOf } from '../../../model/schema/inputs.js';
import { lowered } from '../../../model/schema/words.js';
import {
  beside,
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
import { misfitAt, valueCell, type Cell } from '../cells.js';
import { optionsFor } from '../picker.js';
import { choiceView, type ChoiceView } from './choice.js';
import { editorView, type EditorView } from './editor-view.js';
import { controlView, searchView, type ControlView, type HiddenField, type SearchView } from './field-view.js';
import type { FormState } from './form.js';
import type { EditorRow, LinkEditor, LinkRow } from './link-editor.js';
import { movableView, type MovableView } from './movable-view.js';

export interface TableView extends EditorView {
  /** The heading over the linked records: "Location". */
  targetTitle: string;
  columns: {
    title: string;
    optional: boolean;
    hint: string | undefined;
    /** The command that fills it down. */
    fill?: string;
  }[];
  rows: RowView[];
  ordered: boolean;
  /** One for each dropdown column with too many records to show them all. */
  columnSearches: SearchView[];
  addRow: string | undefined;
  /** What an empty row holds, as JSON. */
  blank: string;
  /** For a list of children: what removing one does. */
  removalNote: string | undefined;
  movable: MovableView | undefined;
}

export interface RowView {
  label: string;
  isNew: boolean;
  isRemovable: boolean;
  /** Set for a child that is being moved here: "moves here from Dawn". */
  arrival: string | undefined;
  /** "Selected" in a checkbox table; "Remove" in a row list. */
  tick: { name: string; id: string; checked: boolean };
  hidden: HiddenField[];
  position: HiddenField | undefined;
  cells: { title: string; control?: ControlView; fixed?: Cell }[];
  /** The commands that move the row, where it has a place in an order. */
  move: { up: string; down: string } | undefined;
  errors: string[];
  choice: ChoiceView | undefined;
}

export function tableView(form: FormState, editor: LinkEditor, given: LinkRow[]): TableView {
  const { link, editable, pickers } = editor;
  const { rights } = form.context;
  const loaded = new Map(editor.rows.map((row) => [row.id, row]));
  const rows = given.flatMap((row) => {
    const known = loaded.get(row.id);
    return known ? [{ ...known, ...row }] : [];
  });
  const spares = link.editor === 'rows' && editable ? spareRows(editor) : [];
  const columns = editor.payload.filter((input) => input !== link.position);

  return {
    ...editorView(form, editor, rows),
    targetTitle: link.target === link.owner && link.far.title === link.near.title ? link.target.title : link.far.title,
    columns: columns.map((input) => ({
      title: input.title,
      optional: !input.required,
      hint: controlOf(input, '').hint,
      fill:
        editable && link.editor === 'table' && rows.length > 1 && rights.canType(link, input, false)
          ? commandFor('fill', link, input.name)
          : undefined,
    })),
    rows: [...rows, ...spares].map((row, index) => rowView(form, editor, columns, row, index)),
    ordered: editable && !!link.position && rights.canChange(link.join.model, link.position, false),
    columnSearches: [...pickers]
      .filter(([, picker]) => editable && picker.searchable)
      .map(([input, picker]) =>
        searchView(`${link.formName}.${input.name}`, `${lowered(input.title)} choices`, picker),
      ),
    addRow: editor.canAdd ? commandFor('add', link) : undefined,
    blank: JSON.stringify(defaultTexts(editor.payload)),
    removalNote:
      editable && link.children && rights.canChangeRows(link, 'remove')
        ? `${link.target.pluralTitle} that are removed here ${link.children.areKept ? `are kept, with no ${lowered(link.near.title)}` : 'are deleted'}.`
        : undefined,
    movable: editor.movable && movableView(link, editor.movable),
  };
}

function spareRows({ spareRows: length, payload }: LinkEditor): EditorRow[] {
  const blank = { id: '', label: '', key: undefined, was: undefined, stored: undefined, confirmed: false };
  return Array.from({ length }, () => ({ ...blank, selected: true, texts: defaultTexts(payload) }));
}

function rowView(form: FormState, editor: LinkEditor, columns: Input[], row: EditorRow, index: number): RowView {
  const { link, pickers } = editor;
  const isTable = link.editor === 'table';
  const tickName = rowName(link, index, isTable ? SELECTED : REMOVE);
  const label = row.label || `Row ${index + 1}`;
  const { errors, conflict } = form.feedback.at({ link, row: row.id }, elementId(tickName), label);
  const hidden = (member: string, value = ''): HiddenField => ({ name: rowName(link, index, member), value });

  const parent = row.arrives && row.stored && editor.names(inputOf(link, link.near), row.stored);
  const id = isTable || row.was ? row.id : newRowId(index);

  return {
    label,
    isNew: !row.was,
    isRemovable:
      editor.editable && (!row.was || row.arrives === true || form.context.rights.canChangeRows(link, 'remove')),
    arrival: row.arrives ? `moves here${parent ? ` from ${parent.label}` : ''}` : undefined,
    tick: { name: tickName, id: elementId(tickName), checked: row.selected === isTable },
    hidden: isTable
      ? [hidden(targetMember(link), id)]
      : row.was
        ? [hidden(ROW_KEY, id), ...(row.arrives ? [hidden(MOVE, 'true')] : [])]
        : [],
    position:
      link.position && editor.payload.includes(link.position)
        ? hidden(link.position.name, row.texts[link.position.name])
        : undefined,
    cells: columns.map((input) => cellView(form, editor, input, { ...row, label }, rowName(link, index, input.name))),
    move: link.position && row.id ? { up: commandFor('up', link, id), down: commandFor('down', link, id) } : undefined,
    ...orderFeedback(form, editor, row, index, {
      errors,
      choice: conflict && choiceView(conflict, rowName(link, index), row.texts, pickers),
    }),
  };
}

/** The position has no control of its own, so what there is to say about it is said at the row. */
function orderFeedback(
  form: FormState,
  { link, pickers }: LinkEditor,
  row: EditorRow,
  index: number,
  own: Pick<RowView, 'errors' | 'choice'>,
): Pick<RowView, 'errors' | 'choice'> {
  const input = link.position;
  if (!input) return own;
  const { errors, conflict } = form.feedback.at({ link, row: row.id, input }, elementId(link.formName), row.label);
  return {
    errors: [...own.errors, ...errors],
    choice: own.choice ?? (conflict && choiceView(conflict, rowName(link, index, input.name), row.texts, pickers)),
  };
}

function cellView(
  form: FormState,
  editor: LinkEditor,
  input: Input,
  row: EditorRow,
  name: string,
): RowView['cells'][number] {
  const { link, pickers, names } = editor;
  const { title } = input;
  // On the form of a copy, the original's links stand for new ones.
  const isNew = !row.was || (form.isNew && !row.arrives);
  if (!editor.editable || !form.context.rights.canType(link, input, isNew)) {
    return { title, fixed: row.stored && !isNew ? valueCell(form.context, input, row.stored, names) : { text: '' } };
  }
  const text = row.texts[input.name] ?? '';
  const picker = pickers.get(input);
  const { errors, conflict } = form.feedback.at({ link, row: row.id, input }, elementId(name), row.label);
  const control = controlView(input, name, text, {
    misfit: misfitAt(input, row.stored, text),
    options: picker && optionsFor(picker, text),
    errors,
    choice: conflict && choiceView(conflict, name, row.texts, pickers),
    attributes: {
      'aria-label': `${title}, ${row.label}`,
      'data-search': picker?.searchable && beside.search(`${link.formName}.${input.name}`),
    },
  });
  return { title, control };
}
