// Looks up models and their members by the names in an app's options or on the command line. The `get` functions throw
// a `SetupError` for a name that does not exist.

import { distinct } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import type { Input, Link, Model, Reference, Schema } from './description.js';
import { findInput, formInputsOf } from './inputs.js';
import { linksAndChildLists } from './relations.js';
import { upperFirst } from './words.js';

export function getModel({ models }: Schema, name: string): Model {
  const model = models.find((candidate) => candidate.name === name);
  if (model) return model;
  throw new SetupError(`The schema has no model "${name}". ${suggestNames(models, name)}`);
}

export function findLink(links: Link[], name: string): Link | undefined {
  return (
    links.find((link) => link.formName === name || link.name === name) ??
    links.find((link) => link.name.toLowerCase() === name.toLowerCase())
  );
}

export function getMember(model: Model, name: string, links = linksAndChildLists(model)): Input | Link {
  const member = findInput(formInputsOf(model), name) ?? findLink(links, name);
  if (!member) throw new SetupError(`${model.name} has no visible field or link named "${name}".`);
  return member;
}

/** Like `getMember`, but also finds a one-to-many relation, which a list shows as a count of children. */
export function getListColumn(model: Model, name: string): Input | Link | Reference {
  const isChild = (reference: Reference): boolean =>
    reference.back.list &&
    upperFirst(reference.back.name) === upperFirst(name) &&
    !model.links.some(({ near }) => near === reference);
  return model.dependents.find(isChild) ?? getMember(model, name, model.links);
}

/** Resolves a model, such as `Tech`, or one of its many-to-many relations, such as `Tech.techsLocations`. */
export function getModelOrLink(schema: Schema, target: string): { model: Model; link: Link | undefined } {
  const [, modelName = '', name] = /^([^.]*)(?:\.(.*))?$/s.exec(target) ?? [];
  const model = getModel(schema, modelName);
  const link = name === undefined ? undefined : findLink(model.links, name);
  if (link || name === undefined) return { model, link };
  throw new SetupError(`${model.name} has no many-to-many relation "${name}". ${suggestNames(model.links, name)}`);
}

function suggestNames(candidates: { name: string }[], unknownName: string): string {
  const names = candidates.map(({ name }) => name);
  const similar = names.find((name) => name.toLowerCase() === unknownName.toLowerCase());
  if (similar) return `Did you mean ${similar}?`;
  return `It has: ${names.slice(0, 30).join(', ') || 'none'}${names.length > 30 ? ', …' : '.'}`;
}

/** Every model that has a table, including implicit joins and Joinery's own models. */
export function allModels({ models, implicitJoins, ownModels }: Schema): Model[] {
  return [...models, ...implicitJoins, ...Object.values(ownModels ?? {})];
}

/** The database schemas that hold the tables, starting with the default one. */
export function namespacesOf(schema: Schema, defaultNamespace: string | undefined): string[] {
  const namespaces = allModels(schema).map(({ table }) => table.namespace);
  return distinct([defaultNamespace, ...namespaces]).filter((name) => name !== undefined);
}
