// What the names in a policy stand for.

import { AppMistake } from '../fields/given.js';
import type { Model } from '../schema/description.js';
import { ownColumnsOf, relationNamed } from '../schema/relations.js';
import type { Part, Restriction } from './resolved-policy.js';

/** A relation is one thing from whichever end it is named, or it could be read and changed from the other. */
export function partsNamed(model: Model, name: string, restriction: Restriction): Part[] {
  const link = model.links.find((candidate) => candidate.name === name);
  const relation = link?.join.model ?? relationNamed(model, name)?.reference;
  if (relation) return [relation];
  const field = model.fields.find((candidate) => candidate.name === name);
  if (!field) throw new AppMistake(`${model.name} has no field or relation "${name}".`);
  // A foreign key that points at the field would give its value away.
  const isGivenAway = restriction === 'hidden' && !model.key.includes(field);
  return [
    field,
    ...model.references.filter((reference) => ownColumnsOf(reference).includes(field)),
    ...model.dependents.filter(
      (reference) =>
        isGivenAway &&
        ownColumnsOf(reference).some((own) => reference.targetFields[reference.fields.indexOf(own)] === field),
    ),
  ];
}
