import { postedShapeOf } from '../../../model/schema/posted-shape.js';
import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import { stateField, editorName, elementId } from '../../../operations/drafts/field-names.js';
import { commandFor } from '../../binding/commands.js';
import { searchView, type SearchView } from '../form/field-view.js';
import type { EditorForm, EditorRow, LinkEditor } from './link-editor.js';
import type { HiddenField } from '../cells.js';

/** What every widget has around it, as views/links/frame.ejs shows it. */
export interface EditorView {
  name: string;
  id: string;
  title: string;
  editable: boolean;
  errors: string[];
  warning: string | undefined;
  /** The baseline and whatever else must come back with the form. */
  state: HiddenField[];
  search: SearchView | undefined;
  /** The command that adds all that the search finds, where only some matches are listed. */
  addAll: string | undefined;
  /** The names of the controls that the editor's choices depend on. */
  dependsOn: string[] | undefined;
  paging: { summary: string; previous: string | undefined; next: string | undefined } | undefined;
  /** What to say where there is nothing to show. */
  emptyText: string;
}

/** The baseline covers only `rows`, the rows that the view shows, so a save can remove no other link. */
export function editorView(form: EditorForm, editor: LinkEditor, rows: EditorRow[]): EditorView {
  const { link, editable, paging, exceededAddLimit } = editor;
  const name = editorName(link);
  const linked = rows.filter(({ was }) => was);
  const baseline = linked.map(({ id, was }) => (postedShapeOf(link) === 'keys' ? id : [id, was]));
  const confirmed = rows.filter((row) => row.confirmed && !row.selected);
  const targets = lowerFirst(link.target.pluralTitle);
  const noChoices = editor.search ? `No ${targets} match this search.` : `There are no ${targets} to choose from yet.`;
  const search = editable ? searchView(name, link.target.pluralTitle, editor) : undefined;

  return {
    name,
    id: elementId(name),
    title: link.title,
    editable,
    errors: form.feedback.at({ link }, elementId(name), link.title).errors,
    addAll: editable && editor.truncated ? commandFor('all', link) : undefined,
    warning: exceededAddLimit
      ? `More than ${formatCount(exceededAddLimit, link.target.title)} match, so none was added. Narrow the search, or link them from their own list.`
      : undefined,
    state: [
      ...(editable ? [{ name: stateField.baseline(name), value: JSON.stringify(baseline) }] : []),
      ...(paging ? [{ name: stateField.page(name), value: String(paging.page) }] : []),
      ...confirmed.map(({ id }) => ({ name: stateField.confirmation(name), value: id })),
    ],
    search: search && { ...search, command: commandFor('page', link, 1) },
    dependsOn: form.dependencies.get(link),
    paging: paging && {
      summary: `Linked: ${paging.summary}`,
      previous: editable && paging.page > 1 ? commandFor('page', link, paging.page - 1) : undefined,
      next: editable && paging.page < paging.pages ? commandFor('page', link, paging.page + 1) : undefined,
    },
    emptyText: editable ? noChoices : 'None.',
  };
}
