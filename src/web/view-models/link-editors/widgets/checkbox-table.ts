import { tableView } from '../table-view.js';
import type { Widget } from './widget.js';

/** A table with a row for each record that is or could be linked: a checkbox, and the link's payload. */
export const checkboxTable: Widget = {
  template: 'checkbox-table',
  listsCandidates: true,
  maxRows: 500,
  byteBudget: 425_000,
  getsOwnPageWhenLong: true,
  view: (form, editor, shown) => tableView(form, editor, shown, { canFillDown: true, spareRows: 0 }),
};
