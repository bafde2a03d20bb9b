// Small questions about the relations of a described schema.

import type { Field, Link, Model, Reference } from './description.js';
import { isNullable, placeholderReference } from './foreign-keys.js';
import { isSubset } from './joins.js';
import { lowerFirst, stemOf } from './words.js';

/** A relation field of a model. `isHeld` says whether this model holds the foreign key, or is pointed at by it. */
export interface Relation {
  reference: Reference;
  isHeld: boolean;
}

/** Finds a relation, hidden or not, by its name in the schema. */
export function findRelation({ references, dependents }: Model, name: string): Relation | undefined {
  const held = references.find((reference) => reference.name === name);
  const reference = held ?? dependents.find(({ back }) => back.name !== '' && back.name === name);
  return reference && { reference, isHeld: reference === held };
}

/** The many-to-many relations that a join model stores: one as seen from each end. */
export function linksThrough({ join }: Model): Link[] {
  return (join?.parties ?? []).flatMap((party) => party.target.links.filter(({ near }) => near === party));
}

/** The columns of a foreign key that no other foreign key uses. */
export function unsharedColumnsOf(reference: Reference): Field[] {
  const others = reference.model.references.filter((other) => other !== reference);
  return reference.fields.filter((field) => !others.some(({ fields }) => fields.includes(field)));
}

/** The columns that say which record a foreign key means, without any that only set its scope, such as a tenant. */
export function ownColumnsOf(reference: Reference): Field[] {
  const { fields, targetFields } = reference;
  const unshared = unsharedColumnsOf(reference);
  const renamed = unshared.filter((field) => targetFields[fields.indexOf(field)]?.name !== field.name);
  return [renamed, unshared].find(({ length }) => length > 0) ?? fields;
}

/** Whether a row makes sense without the record that it points at, and so can be detached instead of deleted. */
export function canDetach(reference: Reference): boolean {
  const isOwner = reference.model.exactlyOne.some((inputs) => inputs.some((input) => input.reference === reference));
  return reference.onDelete !== 'cascade' && !isOwner && ownColumnsOf(reference).every(isNullable);
}

/** The values that detach a row from the record that a foreign key points at. */
export function detachedValues(reference: Reference): Record<string, null> {
  return Object.fromEntries(ownColumnsOf(reference).map(({ name }) => [name, null]));
}

/** A made-up foreign key from each record to itself, which lets a picker offer the records of any model. */
export function selfReferenceOf(model: Model): Reference {
  const reference = placeholderReference(model, model.key, model, model.key);
  return { ...reference, back: { ...reference.back, title: model.title, list: false } };
}

/** Whether a foreign key leads from a join row to one of the records that the row links. */
export function isParty(reference: Reference): boolean {
  return reference.model.join?.parties.includes(reference) === true;
}

/** Every relation that a form can have a link editor for. */
export function linksAndChildLists({ links, childLists }: Model): Link[] {
  return [...links, ...childLists];
}

/** What one row of an editor is called in a sentence. */
export function rowNoun(link: Link | undefined): string {
  return link?.children ? lowerFirst(link.target.title) : 'link';
}

/**
 * Whether links belong to their owner, and so are copied or deleted with it. Rows with an identity of their own may be
 * payments or the like, so they belong only if an annotation, the join's key or the join's name says so.
 */
export function belongsToOwner({ identity, join, near, owner }: Link): boolean {
  if (identity === 'target' || join.declared) return true;
  return isSubset(near.fields, join.model.key) || stemOf(join.model.name).includes(stemOf(owner.name));
}
