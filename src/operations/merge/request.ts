import type { Key } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Model } from '../../model/schema/description.js';
import type { Editable } from '../drafts/draft.js';

export interface MergeRequest extends MergeChoices {
  model: Model;
  /** The inputs and relations that this person may change on a model's Edit page. */
  editable: (model: Model) => Editable;
}

/** A symmetric join is excluded, since each of its links is two rows that only look like duplicates. */
export function canMerge(rights: Rights, model: Model): boolean {
  return !model.join?.symmetric && rights.can(model, 'edit') && rights.can(model, 'delete');
}

export interface MergeChoices {
  /** The records to merge, in the order in which the page shows them. */
  keys: Key[];
  /** The record that stays. The others, the duplicates, are deleted. */
  survivor: Key;
  /** By the name of each input: the record whose value the survivor is to have. */
  sources: Map<string, Key>;
  /** By question name: a hash of the values to keep, where a row moved to the survivor collides on a unique key. */
  answers: Map<string, string>;
  /** Whether the duplicates' values win a collision that has no answer. */
  prefersDuplicates: boolean;
  /** Colliding links merge freely, but child records only if the person confirmed their "Model.foreignKey" here. */
  consents: string[];
}
