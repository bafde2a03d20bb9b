import { canonicalKey, type Key } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowerFirst } from '../../model/schema/words.js';
import { MalformedRequest } from '../../operations/errors.js';
import type { MergeChoices } from '../../operations/merge/request.js';
import { distinct } from '../../util/collections.js';
import { PostedForm } from './posted-form.js';

/** The names of the merge form's fields. */
export const mergeNames = {
  keys: 'Keys',
  survivor: 'Survivor',
  /** The prefix of a field that holds the key of the record whose value is kept. */
  source: 'Keep.',
  /** The prefix of a field that answers a question about colliding rows. */
  answer: 'Choice.',
  rest: 'Rest',
  consent: 'Same',
  /** The fingerprint of the data that the preview was made from, and the survivor that it was made for. */
  preview: '_preview',
  previewedSurvivor: '_was.Survivor',
  /** In the address: a further record is to be chosen. */
  adding: '_add',
};

export const MAX_MERGED = 50;

export function bindMergedKeys(query: PostedForm, model: Model): Key[] {
  const keys = distinct(query.all(mergeNames.keys).map((key) => canonicalKey(model.key, key)));
  if (keys.includes(undefined))
    throw new MalformedRequest(`One of these is not the ID of any ${lowerFirst(model.title)}.`);
  if (keys.length > MAX_MERGED) throw new MalformedRequest(`At most ${MAX_MERGED} records can be merged at once.`);
  return keys.filter((key) => key !== undefined);
}

export function bindMerge(form: PostedForm, keys: Key[]): MergeChoices {
  const survivor = form.one(mergeNames.survivor) ?? keys[0] ?? '';
  const sources = new Map(form.withPrefix(mergeNames.source));
  if (![survivor, ...sources.values()].every((key) => keys.includes(key)))
    throw new MalformedRequest('One of the chosen records is not among those to be merged.');
  return {
    keys,
    survivor,
    sources,
    answers: new Map(form.withPrefix(mergeNames.answer)),
    prefersDuplicates: form.one(mergeNames.rest) === 'others',
    consents: form.all(mergeNames.consent),
  };
}
