import { counted, lowered } from '../../../model/schema/words.js';
import { beside, editorName, elementId } from '../../../operations/drafts/field-names.js';
import { commandFor } from '../../binding/commands.js';
import { mostToAdd } from './editor-room.js';
import { searchView, type HiddenField, type SearchView } from './field-view.js';
import type { FormState } from './form.js';
import type { EditorRow, LinkEditor } from './link-editor.js';

/** What all link editors have around them. */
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
  /** The command that adds all that the search finds, where not all of it is shown. */
  addAll: string | undefined;
  /** The controls that its choices depend on. */
  dependsOn: string[] | undefined;
  paging: { summary: string; previous: string | undefined; next: string | undefined } | undefined;
  /** What to say where there is nothing to show. */
  emptyText: string;
}

/** `rows` are those that the view shows. The baseline covers no others, so no other link can be removed. */
export function editorView(form: FormState, editor: LinkEditor, rows: EditorRow[]): EditorView {
  const { link, editable, paging } = editor;
  const name = editorName(link);
  const shown = rows.filter(({ was }) => was).map(({ id, was }) => (link.editor === 'listbox' ? id : [id, was]));
  const confirmed = rows.filter((row) => row.confirmed && !row.selected);
  const targets = lowered(link.target.pluralTitle);

  return {
    name,
    id: elementId(name),
    title: link.title,
    editable,
    errors: form.feedback.at({ link }, elementId(name), link.title).errors,
    addAll: editable && editor.truncated ? commandFor('all', link) : undefined,
    warning: editor.hasTooManyToAdd
      ? `More than ${counted(mostToAdd(link), link.target.title)} match, so none was added. Narrow the search, or link them from their own list.`
      : undefined,
    state: [
      ...(editable ? [{ name: beside.baseline(name), value: JSON.stringify(shown) }] : []),
      ...(paging ? [{ name: beside.page(name), value: String(paging.page) }] : []),
      ...confirmed.map(({ id }) => ({ name: beside.confirmation(name), value: id })),
    ],
    search:
      editable && editor.searchable
        ? searchView(name, link.target.pluralTitle, editor, commandFor('page', link, 1))
        : undefined,
    dependsOn: form.dependencies.get(link),
    paging: paging && {
      summary: `Linked: ${paging.summary}`,
      previous: editable && paging.page > 1 ? commandFor('page', link, paging.page - 1) : undefined,
      next: editable && paging.page < paging.pages ? commandFor('page', link, paging.page + 1) : undefined,
    },
    emptyText: !editable
      ? 'None.'
      : editor.search
        ? `No ${targets} match this search.`
        : `There are no ${targets} to choose from yet.`,
  };
}
