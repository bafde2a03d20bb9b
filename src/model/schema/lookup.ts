// Finds parts of a schema by the names that a developer gave, and says what there is where a name is wrong.

import { distinct } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import type { Input, Link, Model, Reference, Schema } from './description.js';
import { findInput, formInputsOf } from './inputs.js';
import { editorsOf } from './relations.js';
import { raised } from './words.js';

export function modelNamed({ models }: Schema, name: string): Model {
  const model = models.find((candidate) => candidate.name === name);
  if (model) return model;
  throw new SetupError(`The schema has no model "${name}". ${hint(models, name)}`);
}

export function findLink(links: Link[], name: string): Link | undefined {
  return (
    links.find((link) => link.formName === name || link.name === name) ??
    links.find((link) => link.name.toLowerCase() === name.toLowerCase())
  );
}

export function partNamed(model: Model, name: string, links = editorsOf(model)): Input | Link {
  const part = findInput(formInputsOf(model), name) ?? findLink(links, name);
  if (!part) throw new SetupError(`${model.name} has no visible field or link named "${name}".`);
  return part;
}

/** A list can also have a column for the number of a record's children. */
export function columnNamed(model: Model, name: string): Input | Link | Reference {
  const isChild = (reference: Reference): boolean =>
    reference.back.list &&
    raised(reference.back.name) === raised(name) &&
    !model.links.some(({ near }) => near === reference);
  return model.dependents.find(isChild) ?? partNamed(model, name, model.links);
}

/** `Tech` is a model, and `Tech.techsLocations` one of its many-to-many relations. */
export function targetNamed(schema: Schema, target: string): { model: Model; link: Link | undefined } {
  const [, modelName = '', name] = /^([^.]*)(?:\.(.*))?$/s.exec(target) ?? [];
  const model = modelNamed(schema, modelName);
  const link = name === undefined ? undefined : findLink(model.links, name);
  if (link || name === undefined) return { model, link };
  throw new SetupError(`${model.name} has no many-to-many relation "${name}". ${hint(model.links, name)}`);
}

function hint(candidates: { name: string }[], wrong: string): string {
  const names = candidates.map(({ name }) => name);
  const similar = names.find((name) => name.toLowerCase() === wrong.toLowerCase());
  if (similar) return `Did you mean ${similar}?`;
  return `It has: ${names.slice(0, 30).join(', ') || 'none'}${names.length > 30 ? ', …' : '.'}`;
}

/** Everything that has a table: also implicit joins, and Joinery's own models. */
export function allModels({ models, implicitJoins, ownModels }: Schema): Model[] {
  return [...models, ...implicitJoins, ...Object.values(ownModels ?? {})];
}

/** The database's schemas that the tables are in, starting with the usual one. */
export function namespacesOf(schema: Schema, usual: string | undefined): string[] {
  return distinct([usual, ...allModels(schema).map(({ table }) => table.namespace)]).filter(
    (name) => name !== undefined,
  );
}
