import { canonicalKey } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { readOriginal } from '../../operations/copy/original.js';
import type { Copy } from '../../operations/copy/save-copy.js';
import type { Draft, Editable } from '../../operations/drafts/draft.js';
import { COPIED, COPY, OFFERED } from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import { Visit } from './visit.js';

/** What a Create page is to copy, if its address names a record. */
export async function copyOf(visit: Visit, editable: Editable): Promise<Copy | undefined> {
  const { form, query } = visit;
  const { model } = editable;
  const given = editable.key === undefined ? query.one(COPY) : undefined;
  if (given === undefined) return undefined;
  const key = canonicalKey(model.key, given);
  if (key === undefined)
    throw new MalformedRequest(`What is to be copied is not the ID of any ${lowered(model.title)}.`);
  const original = await visit.read((db) => readOriginal(db, model, key, (other) => visit.editable(other, undefined)));
  const [ticked, offered] = [form.all(COPIED), form.all(OFFERED)];
  return {
    original,
    editable,
    links: original.links.filter(({ formName }) => ticked.includes(formName) || !offered.includes(formName)),
    extras: original.extras.filter(({ name }) => ticked.includes(name)),
  };
}

/** Children that are to be copied are not on the form, and a rule that wants some must not miss them there. */
export function withoutCopiedLists(draft: Draft, copy: Copy | undefined): Draft {
  const isCopied = ({ near }: Link): boolean => !!copy?.extras.some(({ reference }) => reference === near);
  return {
    ...draft,
    links: new Map([...draft.links].filter(([link, { rows }]) => rows.length > 0 || !isCopied(link))),
  };
}
