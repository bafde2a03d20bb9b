import type { Key } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { formInputsOf, inputForEnd } from '../../model/schema/inputs.js';
import { getMember } from '../../model/schema/lookup.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import type { Editable } from './draft.js';

/** The fields and relations that a model's controller lets forms change. Missing where it allows all. */
export type EditableMembers = (model: Model) => readonly string[] | undefined;

/** What a person may change of a record: what the schema, their rights and the controllers allow. */
export function editableOf(
  rights: Rights,
  model: Model,
  key: Key | undefined,
  editableMembers: EditableMembers,
): Editable {
  const owners = [model, ...model.childLists.map(({ target }) => target)];
  const named = new Map(owners.map((owner) => [owner, editableMembers(owner)?.map((name) => getMember(owner, name))]));
  const allows = (owner: Model, member: Input | Link): boolean => named.get(owner)?.includes(member) ?? true;
  // What a child's own controller forbids is also forbidden on the parent's form.
  const hasEditor = (link: Link): boolean =>
    rights.canChangeLinks(link) &&
    allows(model, link) &&
    (!link.children || allows(link.target, inputForEnd(link, link.near)));
  const payloadOf = (link: Link): Input[] =>
    rights.payloadOf(link).filter((input) => !link.children || allows(link.target, input));
  const canChange = (input: Input): boolean => rights.canChange(model, input, key === undefined);
  const inputs = formInputsOf(model).filter((input) => canChange(input) && allows(model, input));
  const links = linksAndChildLists(model).filter(hasEditor);
  return { rights, model, key, inputs, links: new Map(links.map((link) => [link, payloadOf(link)])) };
}
