import type { EditorKind, Link } from '../../../../model/schema/description.js';
import { checkboxTable } from './checkbox-table.js';
import { listbox } from './listbox.js';
import { rowList } from './row-list.js';
import type { Widget } from './widget.js';

const WIDGETS: Record<EditorKind, Widget> = { listbox, table: checkboxTable, rows: rowList };

export function widgetOf(link: Link): Widget {
  return WIDGETS[link.editor];
}
