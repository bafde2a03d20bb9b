// Binds what a link editor posts, in each of the shapes `keys`, `pairs` and `rows`. In the last two, the index in a
// field's name only says which fields belong together. A row is identified by the key that it carries.

import { canonicalKey, type Key } from '../../model/fields/keys.js';
import { defaultTexts, type FormTexts } from '../../model/fields/form-texts.js';
import type { Input, Link } from '../../model/schema/description.js';
import { isEditable } from '../../model/schema/inputs.js';
import { postedShapeOf } from '../../model/schema/posted-shape.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { lowerFirst } from '../../model/schema/words.js';
import { isTouched, type Draft, type LinkDraft, type RowDraft } from '../../operations/drafts/draft.js';
import {
  stateField,
  MOVE,
  newRowId,
  REMOVE,
  ROW_KEY,
  rowName,
  SELECTED,
  targetMember,
  editorName,
} from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import { linkIdFields } from '../../store/read/links.js';
import { distinct } from '../../util/collections.js';
import { asList, asTexts, choseTheirs, postedText, asText, damagedBaseline } from './bind-cells.js';
import { parsePageNumber, type PostedForm } from './posted-form.js';

/** `isNew` says whether the record that owns the links is being created. */
export function bindLink(form: PostedForm, link: Link, payload: Input[], draft: Draft, isNew: boolean): LinkDraft {
  const name = editorName(link);
  const shape = postedShapeOf(link);
  const rows = shape === 'keys' ? bindKeys(form, link, draft) : bindRows(form, link, payload, isNew);
  const isSpare = (row: RowDraft): boolean => shape === 'rows' && !row.was && !row.linked;
  return {
    rows: rows.filter((row) => !isSpare(row)),
    hasBaseline: form.has(stateField.baseline(name)),
    page: parsePageNumber(form.one(stateField.page(name))),
    spareRows: rows.filter(isSpare).length,
  };
}

function bindRows(form: PostedForm, link: Link, payload: Input[], isOwnerNew: boolean): RowDraft[] {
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

    const { id, linked } = found;
    const was = shown.get(id);
    const texts = bindPayload(posted, payload, was, keepsTheirs, !was || isCopy);
    const row: RowDraft = { id, linked, was, texts, confirmed: confirmed.has(id), isCopy };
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

/** Binds links that are posted in the shape `keys`: one field with the key of each selected record. */
function bindKeys(form: PostedForm, link: Link, { problems }: Draft): RowDraft[] {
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
