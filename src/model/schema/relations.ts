import type { Field, Link, Model, Reference } from './description.js';
import { isClearable, rulesOf } from './foreign-keys.js';
import { isSubset } from './joins.js';
import { lowered, stemOf } from './words.js';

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

/** Whether a row makes sense without the record that it points at, so that it can be let go instead of deleted. */
export function canLetGo(reference: Reference): boolean {
  const isOwner = reference.model.exactlyOne.some((inputs) => inputs.some((input) => input.reference === reference));
  return reference.onDelete !== 'cascade' && !isOwner && ownColumnsOf(reference).every(isClearable);
}

/** The values with which it does. */
export function pointingNowhere(reference: Reference): Record<string, null> {
  return Object.fromEntries(ownColumnsOf(reference).map(({ name }) => [name, null]));
}

/** A foreign key from each record to itself, by which a picker offers the records of a model. */
export function identityOf(model: Model): Reference {
  return {
    name: '',
    title: model.title,
    model,
    fields: model.key,
    target: model,
    targetFields: model.key,
    required: true,
    ...rulesOf(model.key, 'Restrict', 'Restrict'),
    acyclic: false,
    hidden: false,
    readOnly: true,
    back: { name: '', title: model.title, list: false, hidden: true, readOnly: true },
  };
}

/** Whether it leads from a link to one of the records that are linked. */
export function isParty(reference: Reference): boolean {
  return reference.model.join?.parties.includes(reference) === true;
}

/** All that a form can have an editor for. */
export function editorsOf({ links, childLists }: Model): Link[] {
  return [...links, ...childLists];
}

/** What one row of an editor is called in a sentence. */
export function rowNoun(link: Link | undefined): string {
  return link?.children ? lowered(link.target.title) : 'link';
}

/**
 * The rows of a row list may be payments or the like. They are part of their owner only where the schema says so, by a
 * key, a name or an annotation.
 */
export function isOwnersOwn({ identity, join, near, owner }: Link): boolean {
  if (identity === 'target' || join.declared) return true;
  return isSubset(near.fields, join.model.key) || stemOf(join.model.name).includes(stemOf(owner.name));
}
