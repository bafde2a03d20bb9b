import { canonicalKey, type Key } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import type { RowDraft } from '../../operations/drafts/draft.js';
import { stateField, editorName } from '../../operations/drafts/field-names.js';
import { linkIdFields } from '../../store/read/links.js';
import type { Problem } from '../../store/write/edit.js';
import { distinct } from '../../util/collections.js';
import { asList, asText, damagedBaseline } from './bind-cells.js';
import type { PostedForm } from './posted-form.js';

/** Binds links that are posted in the shape `keys`: one field with the key of each selected record. */
export function bindKeys(form: PostedForm, link: Link, problems: Problem[]): RowDraft[] {
  const name = editorName(link);
  const shown = new Set(asList(form.json(stateField.baseline(name)) ?? []).map((id) => asLinkId(link, id)));
  const posted = form.all(name).filter((value) => value !== '');
  const ids = posted.map((value) => (shown.has(value) ? value : canonicalKey(linkIdFields(link), value)));
  if (ids.includes(undefined)) {
    problems.push({ at: { link }, message: `One of the chosen ${lowerFirst(link.title)} is not among the choices.` });
  }
  const selected = new Set(ids.filter((id) => id !== undefined));
  const confirmed = new Set(form.all(stateField.confirmation(name)));

  return distinct([...shown, ...selected]).map((id) => ({
    id,
    was: shown.has(id) ? {} : undefined,
    texts: {},
    linked: selected.has(id),
    confirmed: confirmed.has(id),
  }));
}

/** Checks the id of a link in a posted baseline. */
export function asLinkId(link: Link, value: unknown): Key {
  const id = canonicalKey(linkIdFields(link), asText(value));
  if (id === undefined) throw damagedBaseline();
  return id;
}
