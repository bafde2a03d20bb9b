// Describes a model's many-to-many relations and its lists of children. A form edits both, so each is a `Link`.

import type { Input, Join, Link, Reference } from './description.js';
import { toFormName } from './inputs.js';
import { isSubset, plainJoin } from './joins.js';
import type { ParsedModel } from './parsed-model.js';
import { DEFAULT_EDITORS, postedShapeOf } from './posted-shape.js';
import { isIntrospectedName } from './references.js';
import { canDetach, selfReferenceOf } from './relations.js';
import { lowerFirst, stemOf, upperFirst } from './words.js';

/** The many-to-many relations of one model, in the order of its fields. */
export function describeLinks(owner: ParsedModel): Link[] {
  const links = owner.relationFields.flatMap(({ name }) => {
    const near = owner.model.dependents.find((reference) => reference.back.name === name);
    const join = near?.model.join;
    return near && join?.parties.includes(near) ? [describeLink(owner, join, near)] : [];
  });
  checkSelfAnnotations(owner, links);
  return links.map((link) => (isSecondOfSymmetricPair(link, links, owner) ? { ...link, hidden: true } : link));
}

function describeLink(owner: ParsedModel, join: Join, near: Reference): Link {
  const { name } = near.back;
  const far = join.parties.find((party) => party !== near) ?? near;
  const payload = payloadOf(join, near, far);
  const identity = join.needsRowList ? 'row' : 'target';
  return {
    owner: owner.model,
    name,
    formName: toFormName(name, owner.dmmf.fields),
    title: owner.annotationsOf(name).text('title') ?? linkTitle(join, near, far),
    target: far.target,
    join,
    near,
    far,
    identity,
    editor: DEFAULT_EDITORS[postedShapeOf({ identity, payload })],
    payload,
    position: payload.find((input) => input.fields[0] === join.order?.field),
    hidden: near.back.hidden || far.hidden,
    readOnly: near.back.readOnly || join.model.whyReadOnly !== undefined,
  };
}

function payloadOf(join: Join, near: Reference, far: Reference): Input[] {
  const endFields = join.needsRowList ? near.fields : [...near.fields, ...far.fields];
  return join.model.inputs.filter((input) => {
    const [field] = input.fields;
    if (isSubset(input.fields, endFields)) return false;
    if (field === join.order?.field) return join.order.within === near;
    return input.reference !== undefined || field.generatedBy === undefined;
  });
}

/** A field that is named after its join (`playlistTracks`) is better titled after its target: "Tracks". */
function linkTitle(join: Join, near: Reference, far: Reference): string {
  const isNamedAfterItsEnds = [near, far].every(({ target }) => stemOf(join.model.name).includes(stemOf(target.name)));
  if (join.needsRowList || !isNamedAfterItsEnds || !isIntrospectedName(near.back.name, join.model))
    return near.back.title;
  return near.target === far.target ? `${far.target.pluralTitle} (${lowerFirst(far.title)})` : far.target.pluralTitle;
}

/** Both fields of a symmetric relation hold the same links, so only one of them is shown. */
function isSecondOfSymmetricPair(link: Link, links: Link[], owner: ParsedModel): boolean {
  if (!link.join.symmetric) return false;
  const pair = links.filter((other) => other.join === link.join);
  return link !== (pair.find(({ name }) => owner.annotationsOf(name).has('symmetric')) ?? pair[0]);
}

/** Refuses `@joinery.acyclic` and `@joinery.symmetric` on relations where they make no sense. */
function checkSelfAnnotations(owner: ParsedModel, links: Link[]): void {
  const { model } = owner;
  for (const { name } of owner.relationFields) {
    const annotations = owner.annotationsOf(name);
    const isParty = model.join?.parties.some((party) => party.name === name);
    const join = isParty ? model.join : links.find((link) => link.name === name)?.join;
    const isTree = model.references.some((tree) => tree.acyclic && (tree.name === name || tree.back.name === name));

    if (annotations.has('acyclic') && !join?.acyclic && !isTree)
      annotations.fail('acyclic', 'belongs on a relation from a model to itself.');
    if (!annotations.has('symmetric')) continue;
    if (!join?.symmetric) annotations.fail('symmetric', 'belongs on a many-to-many relation from a model to itself.');
    else if (join.acyclic) annotations.fail('symmetric', 'contradicts @joinery.acyclic: a two-way link is a cycle.');
    else if (join.needsRowList)
      annotations.fail('symmetric', 'needs each pair to be unique. Add @@unique to the pair.');
  }
}

/** The one-to-many relations of one model, in the order of its fields. */
export function describeChildLists(owner: ParsedModel): Link[] {
  const { dependents, links } = owner.model;
  return owner.relationFields.flatMap(({ name }) => {
    const annotations = owner.annotationsOf(name);
    const near = dependents.find(({ back }) => back.name === name && back.list);
    const isOfChildren = near && !links.some((link) => link.near === near);
    const isInline = annotations.has('inline');
    const list = isOfChildren && near.model.key.length > 0 ? describeChildList(owner, near, isInline) : undefined;
    if (isInline && !isOfChildren)
      annotations.fail('inline', 'belongs on the list side of a one-to-many relation. Links are on the form anyway.');
    if (isInline && !list?.payload.length)
      annotations.fail('inline', 'needs records that have a key, and a field to show.');
    return list?.payload.length ? [list] : [];
  });
}

function describeChildList(owner: ParsedModel, near: Reference, areInline: boolean): Link {
  const { model, back } = near;
  const otherOwners = model.exactlyOne.filter((inputs) => inputs.some(({ reference }) => reference === near)).flat();
  const isOwnValue = ({ reference, fields }: Input): boolean =>
    !isSubset(fields, near.fields) && fields[0] !== model.join?.order?.field && (!!reference || !fields[0].generatedBy);
  // The parent's own fields are posted under its model's name, so the list cannot have that name too.
  const clashesWithOwner = upperFirst(back.name) === upperFirst(owner.model.name);
  return {
    owner: owner.model,
    name: back.name,
    formName: clashesWithOwner ? `${upperFirst(back.name)}Rows` : toFormName(back.name, owner.dmmf.fields),
    title: back.title,
    target: model,
    join: { ...plainJoin(model, [near]), needsRowList: true },
    near,
    far: selfReferenceOf(model),
    identity: 'row',
    editor: 'rows',
    payload: model.inputs.filter((input) => isOwnValue(input) && !otherOwners.includes(input)),
    position: undefined,
    children: { areInline, areKept: canDetach(near) },
    hidden: back.hidden || near.hidden,
    readOnly: back.readOnly || model.whyReadOnly !== undefined,
  };
}
