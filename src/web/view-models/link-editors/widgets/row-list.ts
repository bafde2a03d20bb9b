import { defaultTexts } from '../../../../model/fields/form-texts.js';
import type { Link } from '../../../../model/schema/description.js';
import { lowerFirst } from '../../../../model/schema/words.js';
import { commandFor } from '../../../binding/commands.js';
import { movableView, type MovableView } from '../movable.js';
import { tableView, type TableView } from '../table-view.js';
import type { Widget } from './widget.js';

interface RowListView extends TableView {
  /** The command that adds an empty row. */
  addRow: string | undefined;
  /** What an empty row holds, as JSON. */
  blank: string;
  /** For a list of children: what happens to a child that is removed. */
  removalNote: string | undefined;
  movable: MovableView | undefined;
}

/** A table with a row for each link or child, and empty rows in which to add more. */
export const rowList: Widget = {
  template: 'row-list',
  listsCandidates: false,
  maxRows: 500,
  byteBudget: 250_000,
  getsOwnPageWhenLong: true,

  view(form, editor, shown): RowListView {
    const { link, editable, spareRows } = editor;
    return {
      ...tableView(form, editor, shown, { canFillDown: false, spareRows }),
      addRow: editor.canAdd ? commandFor('add', link) : undefined,
      blank: JSON.stringify(defaultTexts(editor.payload)),
      removalNote: editable && form.context.rights.canChangeRows(link, 'remove') ? removalNote(link) : undefined,
      movable: editor.movable && movableView(link, editor.movable),
    };
  },
};

function removalNote({ children, target, near }: Link): string | undefined {
  const outcome = children?.areKept ? `are kept, with no ${lowerFirst(near.title)}` : 'are deleted';
  return children && `${target.pluralTitle} that are removed here ${outcome}.`;
}
