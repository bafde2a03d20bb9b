import type { Key } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Model } from '../../model/schema/description.js';
import type { Editable } from '../drafts/draft.js';

export interface MergeRequest extends MergeChoices {
  model: Model;
  /** What the person's form of a stored record may change. */
  editable: (model: Model) => Editable;
}

/** The two rows of a symmetric link are not records to merge. */
export function canMerge(rights: Rights, model: Model): boolean {
  return !model.join?.symmetric && rights.can(model, 'edit') && rights.can(model, 'delete');
}

export interface MergeChoices {
  /** In the order in which the page shows them. */
  keys: Key[];
  /** The one that stays. The others are the losers. */
  survivor: Key;
  /** By the name of each input: the record whose value the survivor is to have. */
  sources: Map<string, Key>;
  /** By the name of each question about rows that meet: the mark of what is to stay. */
  answers: Map<string, string>;
  /** Decides where no answer does. */
  prefersLosers: boolean;
  /** The relations whose records the person has said are the same where they meet. */
  consents: string[];
}
