import type { Input, Link, Reference } from './description.js';
import { toFormName } from './inputs.js';
import { isSubset } from './joins.js';
import type { ParsedModel } from './parsed-model.js';
import { canDetach, selfReferenceOf } from './relations.js';
import { upperFirst } from './words.js';

/** The one-to-many relations of one model, in the order of its fields, each described as a `Link`. */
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
    join: {
      model,
      parties: [near],
      declared: false,
      needsRowList: true,
      order: undefined,
      symmetric: false,
      acyclic: false,
    },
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
