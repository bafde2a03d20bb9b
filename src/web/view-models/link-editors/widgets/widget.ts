import type { EditorForm, LinkEditor, LinkRow } from '../link-editor.js';
import type { EditorView } from '../editor-view.js';

/** One kind of link editor. A widget decides how links look. What they post is fixed by their `PostedShape`. */
export interface Widget {
  /** The view in views/links/ that renders the widget. */
  template: string;
  /** Whether records that are not linked yet are listed among the linked ones. */
  listsCandidates: boolean;
  /** The most rows on one page, and the most that "Add all that match" adds. */
  maxRows: number;
  /** Roughly how many bytes of HTML the rows may take. Without a budget, only `maxRows` limits a page. */
  byteBudget?: number;
  /** Whether the generic form leaves the editor to a page of its own once the links need paging. */
  getsOwnPageWhenLong: boolean;
  /** Builds what the template gets as `editor`. `shown` are the rows that the form's view passed to its helper. */
  view(form: EditorForm, editor: LinkEditor, shown: LinkRow[]): EditorView;
}
