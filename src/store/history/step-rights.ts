// Which steps (changed rows) of the history a person's rights to models and fields let them see. visibility.ts does the
// same for policies on rows.

import { Rights } from '../../model/policies/rights.js';
import type { Field, Link, Model } from '../../model/schema/description.js';
import { linksThrough } from '../../model/schema/relations.js';
import { isUnchangedStep, isLinkStep, type StoredStep } from './tables.js';
import { hasSecretMark } from './row-json.js';

/** If a step changed a link of a `model` record, finds that link's relation, provided that the person may see it. */
export function findLinkOfStep(rights: Rights, model: Model, [, name, , , , end]: StoredStep): Link | undefined {
  if (end === undefined) return undefined;
  const isOfStep = ({ join, near }: Link): boolean => join.model.name === name && (near.name === end || join.symmetric);
  return model.links.find((link) => isOfStep(link) && rights.canSeeLink(link));
}

/** An update is hidden if it changed only fields that are hidden from the person. */
export function canSeeStep(rights: Rights, model: Model, step: StoredStep): boolean {
  const link = findLinkOfStep(rights, model, step);
  if (isLinkStep(step) && !link) return false;
  const [, , , before, after] = step;
  if (!before || !after || isUnchangedStep(step)) return true;
  const { fields, inputs, secrets } = link?.join.model ?? model;
  const hidden = [...inputs, ...secrets]
    .filter(({ reference, fields: [field] }) => rights.isHidden(reference ?? field))
    .flatMap((input) => input.fields);
  const isChanged = (field: Field): boolean =>
    hasSecretMark(field, after) || JSON.stringify(before[field.name]) !== JSON.stringify(after[field.name]);
  return fields.some((field) => field.generatedBy !== 'updatedAt' && !hidden.includes(field) && isChanged(field));
}

/** Whether the person may read a model or, if it is a join, may see its links from either end. */
export function canSeeModelOrItsLinks(rights: Rights, model: Model): boolean {
  return rights.canRead(model) || linksThrough(model).some((link) => rights.canSeeLink(link));
}
