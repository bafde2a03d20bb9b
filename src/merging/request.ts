import type { Editable } from '../binding/draft.js';
import type { MergeChoices } from '../binding/merge-form.js';
import { Rights } from '../policies/rights.js';
import type { Model } from '../schema/description.js';

export interface MergeRequest extends MergeChoices {
  model: Model;
  /** What the person's form of a stored record may change. */
  editable: (model: Model) => Editable;
}

/** The two rows of a symmetric link are not records to merge. */
export function canMerge(rights: Rights, model: Model): boolean {
  return !model.join?.symmetric && rights.can(model, 'edit') && rights.can(model, 'delete');
}
