// Binds links that are posted in the shapes `pairs` and `rows`. The index in a field's name only says which fields
// belong together. A row is identified by the key that it carries.

import { canonicalKey, type Key } from '../../model/fields/keys.js';
import { defaultTexts, type FormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { isEditable } from '../../model/schema/inputs.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { isTouched, type RowDraft } from '../../operations/drafts/draft.js';
import {
  stateField,
  MOVE,
  newRowId,
  REMOVE,
  ROW_KEY,
  rowName,
  SELECTED,
  targetMember,
} from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import { linkIdFields } from '../../store/read/links.js';
import { distinct } from '../../util/collections.js';
import { asList, asTexts, choseTheirs, postedText } from './bind-cells.js';
import { asLinkId } from './bind-keys.js';
import type { PostedForm } from './posted-form.js';

export function bindRows(form: PostedForm, link: Link, payload: Input[], isOwnerNew: boolean): RowDraft[] {
  const isCopy = isOwnerNew && !link.children;
  const shown = bindBaseline(form, link, payload);
  const confirmed = new Set(form.all(stateField.confirmation(link.formName)));
  const members = [SELECTED, ROW_KEY, REMOVE, MOVE, targetMember(link), ...payload.map((input) => input.name)];
  const hasChoices = form.withPrefix(stateField.choice('')).length > 0;
  const prefixes = linksAndChildLists(link.owner).map((other) => other.formName);
  const identify = link.identity === 'target' ? identifyByTarget : identifyByRowKey;
  const rows = new Map<Key, RowDraft>();

  for (const [index, anyCase] of form.rows(link.formName, prefixes)) {
    const posted = anyCase.spelledAs(members);
    const keepsTheirs = (member?: string): boolean => hasChoices && choseTheirs(form, rowName(link, index, member));
    const found = identify(link, index, posted, shown);
    if (!found || keepsTheirs() || rows.get(found.id)?.linked) continue;

    const was = shown.get(found.id);
    const texts = bindPayload(posted, payload, was, keepsTheirs, !was || isCopy);
    const row: RowDraft = {
      id: found.id,
      linked: found.linked,
      was,
      texts,
      confirmed: confirmed.has(found.id),
      isCopy,
    };
    // A spare row has no tick to say that it is wanted, so it counts only if something was typed into it.
    if (link.identity === 'row' && !was && !isTouched(link, { ...row, linked: false })) row.linked = false;
    if (link.children && was && posted.isTicked(MOVE)) row.arrives = true;
    // Removing a child that was about to be moved here only cancels the move.
    if (row.linked || !row.arrives) rows.set(row.id, row);
  }
  const movedHere = link.children ? bindMovedChildren(form, link) : [];
  return [...rows.values(), ...movedHere.filter(({ id }) => !rows.has(id))];
}

/** Children that were chosen to be moved here, and have no row on the form yet. */
function bindMovedChildren(form: PostedForm, link: Link): RowDraft[] {
  const name = stateField.arrival(link.formName);
  const keys = form.all(name).filter(Boolean);
  return distinct(keys.map((key) => canonicalKey(linkIdFields(link), key))).map((id) => {
    if (id === undefined) throw new MalformedRequest(`${name} names no record.`);
    return { id, was: {}, texts: {}, linked: true, confirmed: false, arrives: true };
  });
}

/** A row's payload: its baseline or the defaults, with the posted values on top. */
export function bindPayload(
  posted: PostedForm,
  payload: Input[],
  was: FormTexts | undefined,
  keepsTheirs: (member: string) => boolean,
  isNew = !was,
): FormTexts {
  const texts = was ? { ...was } : defaultTexts(payload);
  for (const input of payload.filter((candidate) => isEditable(candidate, isNew) && !keepsTheirs(candidate.name))) {
    texts[input.name] = postedText(posted, input.name, input, texts[input.name] ?? '') ?? texts[input.name] ?? '';
  }
  return texts;
}

type RowState = Pick<RowDraft, 'id' | 'linked'>;

function identifyByTarget(link: Link, index: string, posted: PostedForm): RowState | undefined {
  const linked = posted.isTicked(SELECTED);
  const key = posted.one(targetMember(link));
  const id = key ? canonicalKey(linkIdFields(link), key) : undefined;
  if (id !== undefined) return { id, linked };
  if (linked) throw new MalformedRequest(`${rowName(link, index, targetMember(link))} is missing or names no record.`);
  return undefined;
}

function identifyByRowKey(link: Link, index: string, posted: PostedForm, shown: Map<Key, FormTexts>): RowState {
  const linked = !posted.isTicked(REMOVE);
  const key = posted.one(ROW_KEY);
  if (!key) return { id: newRowId(index), linked };
  if (!shown.has(key))
    throw new MalformedRequest(`${rowName(link, index, ROW_KEY)} is not a row that the form showed.`);
  return { id: key, linked };
}

function bindBaseline(form: PostedForm, link: Link, payload: Input[]): Map<Key, FormTexts> {
  const entries = asList(form.json(stateField.baseline(link.formName)) ?? []).map(asList);
  return new Map(entries.map(([id, texts]) => [asLinkId(link, id), asTexts(texts, payload)]));
}
