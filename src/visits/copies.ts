import type { Editable } from '../binding/draft.js';
import { COPIED, COPY, OFFERED } from '../binding/names.js';
import { MalformedForm } from '../binding/posted-form.js';
import { readOriginal } from '../copying/original.js';
import { saveCopy, type Copy } from '../copying/save-copy.js';
import { canonicalKey } from '../fields/keys.js';
import { lowered } from '../schema/words.js';
import { saveEdit, type Saved } from '../store/write/save.js';
import { keepingRules } from './stored-rules.js';
import { Visit } from './visit.js';

/** What a Create page is to copy, if its address names a record. */
export async function copyOf(visit: Visit, editable: Editable): Promise<Copy | undefined> {
  const { form, query } = visit;
  const { model } = editable;
  const given = editable.key === undefined ? query.one(COPY) : undefined;
  if (given === undefined) return undefined;
  const key = canonicalKey(model.key, given);
  if (key === undefined) throw new MalformedForm(`What is to be copied is not the ID of any ${lowered(model.title)}.`);
  const original = await visit.read((db) => readOriginal(db, model, key, (other) => visit.editable(other, undefined)));
  const [ticked, offered] = [form.all(COPIED), form.all(OFFERED)];
  return {
    original,
    editable,
    links: original.links.filter(({ formName }) => ticked.includes(formName) || !offered.includes(formName)),
    extras: original.extras.filter(({ name }) => ticked.includes(name)),
  };
}

/** No form shows the other records that are copied, so the app's rules see them as they are stored. */
export function savingCopy({ site }: Visit, copy: Copy): typeof saveEdit {
  return (writer, edit) => {
    const save = (): Promise<Saved> => saveCopy(writer, edit, copy);
    return copy.extras.length > 0 ? keepingRules(site, writer, save) : save();
  };
}
