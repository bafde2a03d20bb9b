import type { Field, Link, Model, Reference } from './description.js';

/** A relation field of a model: a foreign key that it holds, or one that points back at it. */
export interface Relation {
  reference: Reference;
  isHeld: boolean;
}

/** By its name in the schema, hidden or not. */
export function relationNamed({ references, dependents }: Model, name: string): Relation | undefined {
  const held = references.find((reference) => reference.name === name);
  const reference = held ?? dependents.find(({ back }) => back.name !== '' && back.name === name);
  return reference && { reference, isHeld: reference === held };
}

/** The relations that a join's rows are the links of, one from each end. */
export function linksThrough({ join }: Model): Link[] {
  return (join?.parties ?? []).flatMap((party) => party.target.links.filter(({ near }) => near === party));
}

/** The columns of a foreign key that no other foreign key uses. */
export function unsharedColumnsOf(reference: Reference): Field[] {
  const others = reference.model.references.filter((other) => other !== reference);
  return reference.fields.filter((field) => !others.some(({ fields }) => fields.includes(field)));
}

/**
 * The columns that say which record a foreign key means, as against those that only set its scope, such as a
 * tenant's.
 */
export function ownColumnsOf(reference: Reference): Field[] {
  const { fields, targetFields } = reference;
  const unshared = unsharedColumnsOf(reference);
  const renamed = unshared.filter((field) => targetFields[fields.indexOf(field)]?.name !== field.name);
  return [renamed, unshared].find(({ length }) => length > 0) ?? fields;
}
