import { isDeepStrictEqual } from 'node:util';
import { AppMistake, parseAppRow, isPlainObject } from '../fields/app-values.js';
import type { Field, Model, Reference, Schema } from '../schema/description.js';
import { getModel } from '../schema/lookup.js';
import { ownColumnsOf, findRelation } from '../schema/relations.js';
import { trackChoices } from './choices.js';
import type { Asker } from './client-types.js';
import { EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import { checkShape, type ReportFailure } from './app-callbacks.js';
import type { Policies, Policy } from './policy.js';
import { WRITE_ACTIONS, ResolvedPolicy, type Action, type Restrictable, type Restriction } from './resolved-policy.js';
import { Rights } from './rights.js';
import { parseWhere } from './where.js';

const FAILURE_OUTCOME = 'so it allows nothing';
const POLICY_SHAPE = { rows: 'function', fields: 'function', choices: 'object', fill: 'function', secrets: 'object' };

export interface PolicyRequest {
  asker: Asker;
  /** The rights that `authorize` gave, before any policy is applied. */
  rights: Rights;
  /** The models that the request may write to, or offers to. Only these have their write policies called. */
  writableModels: Model[];
  report: ReportFailure;
}

interface OmittingDatabase {
  schema: Schema;
  omitted: string[];
}

/** Calls an app's policies for each request. A malformed policy could expose data, so the constructor throws on one. */
export class PolicyResolver {
  private readonly byModel = new Map<Model, Policy>();

  constructor(
    private readonly database: OmittingDatabase,
    policies: Policies = {},
  ) {
    for (const [name, policy] of Object.entries(policies)) {
      const model = getModel(database.schema, name);
      checkPolicy(model, policy);
      this.byModel.set(model, policy);
    }
  }

  async resolveRights(request: PolicyRequest): Promise<Rights> {
    if (this.byModel.size === 0) return withOmittedHidden(request.rights, this.database);
    const result = new ResolvedPolicy();
    await Promise.all([...this.byModel].map(([model, policy]) => callPolicy(result, model, policy, request)));
    return withOmittedHidden(request.rights.withPolicy(result), this.database);
  }
}

/** Hides the fields in a client's global `omit`, as a policy's `fields` would. A secret is never shown anyway. */
export function withOmittedHidden(rights: Rights, { schema, omitted }: OmittingDatabase): Rights {
  if (omitted.length === 0) return rights;
  const restrictions = new Map(rights.policy.restrictions);
  for (const model of schema.models)
    for (const field of model.fields.filter(({ name }) => omitted.includes(`${model.name}.${name}`)))
      if (!field.hidden && !isKeyField(model, field)) restrictions.set(field, 'hidden');
  return rights.withPolicy(Object.assign(new ResolvedPolicy(), rights.policy, { restrictions }));
}

/** Whether the field is part of the key, or of either end of a foreign key. Pages and undo cannot do without those. */
function isKeyField({ key, references, dependents }: Model, field: Field): boolean {
  const keys = [key, ...references.map(({ fields }) => fields), ...dependents.map(({ targetFields }) => targetFields)];
  return keys.some((fields) => fields.includes(field));
}

function checkPolicy(model: Model, policy: Policy | undefined): asserts policy is Policy {
  const path = `policies.${model.name}`;
  checkShape(path, policy, POLICY_SHAPE);
  const toShape = (members: { name: string }[]): Record<string, string> =>
    Object.fromEntries(members.map(({ name }) => [name, 'function']));
  checkShape(`${path}.choices`, policy?.choices ?? {}, toShape([...model.references, ...model.links]));
  checkShape(`${path}.secrets`, policy?.secrets ?? {}, toShape(model.fields));
}

/** The fields that policies make write-only, named like `User.passwordHash`. */
export function secretFieldNames(policies: Policies = {}): string[] {
  return Object.entries(policies).flatMap(([model, policy]) =>
    Object.keys(policy?.secrets ?? {}).map((field) => `${model}.${field}`),
  );
}

/** Calls one model's policy, and adds what it returns to `result`. */
async function callPolicy(result: ResolvedPolicy, model: Model, policy: Policy, request: PolicyRequest): Promise<void> {
  const { asker, rights, writableModels, report } = request;
  const { rows, fields, fill, choices = {}, secrets = {} } = policy;
  const allowed: Partial<Record<Action, Condition>> = {};
  /** Runs one callback of the policy. If it throws, the action that it governs is allowed on no row. */
  const failClosed = async (callbackName: string, action: Action, work: () => Promise<unknown>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      allowed[action] = NO_ROW;
      result.rows.set(model, allowed);
      if (action === 'read') result.failedModels.add(model);
      // A policy may throw for a person whom `authorize` already refuses. That is expected, and is not logged.
      if (error instanceof AppMistake || model.hidden || rights.can(model, action))
        report(`policies.${model.name}.${callbackName}`, error, FAILURE_OUTCOME);
    }
  };

  for (const action of ['read' as const, ...(writableModels.includes(model) ? WRITE_ACTIONS : [])]) {
    allowed[action] = EVERY_ROW;
    if (!rows || allowed.read === NO_ROW) continue;
    await failClosed('rows', action, async () => {
      allowed[action] = parseWhere(model, await rows({ ...asker, action }));
    });
  }
  // Most policies give the same condition for every action. Dropping the repeat saves checking it in the database.
  for (const action of WRITE_ACTIONS)
    if (allowed[action] !== NO_ROW && isDeepStrictEqual(allowed[action], allowed.read)) allowed[action] = EVERY_ROW;
  if (rows) result.rows.set(model, allowed);
  if (fields) await failClosed('fields', 'read', async () => addRestrictions(result, model, await fields(asker)));
  if (fill && writableModels.includes(model))
    await failClosed('fill', 'create', async () => result.fills.set(model, parseAppRow(model, await fill(asker))));

  for (const picker of [...model.references, ...model.links].filter(({ name }) => Object.hasOwn(choices, name))) {
    const choose = choices[picker.name];
    if (!choose) continue;
    const path = `policies.${model.name}.choices.${picker.name}`;
    const reportFailure = (error: unknown): void => report(path, error, FAILURE_OUTCOME);
    const resolve = trackChoices(model, picker.target, (record) => choose({ ...asker, record }), reportFailure);
    result.choices.set(picker, resolve);
  }
  for (const field of model.fields.filter(({ writeOnly }) => writeOnly)) {
    const toStored = secrets[field.name];
    if (toStored) result.secrets.set(field, async (typed) => toStored(typed, asker));
  }
}

function addRestrictions({ restrictions }: ResolvedPolicy, model: Model, returned: unknown): void {
  if (!isPlainObject(returned)) throw new AppMistake('It gave no object. Give {} to restrict nothing.');
  for (const [name, restriction] of Object.entries(returned).filter(([, value]) => value !== undefined)) {
    if (restriction !== 'hidden' && restriction !== 'readOnly')
      throw new AppMistake(`${name} is neither "hidden" nor "readOnly".`);
    for (const member of findRestrictables(model, name, restriction))
      if (restrictions.get(member) !== 'hidden') restrictions.set(member, restriction);
  }
}

/** What a name in `fields` restricts. A relation is restricted at both ends, or the other end would expose it. */
function findRestrictables(model: Model, name: string, restriction: Restriction): Restrictable[] {
  const link = model.links.find((candidate) => candidate.name === name);
  const relation = link?.join.model ?? findRelation(model, name)?.reference;
  if (relation) return [relation];
  const field = model.fields.find((candidate) => candidate.name === name);
  if (!field) throw new AppMistake(`${model.name} has no field or relation "${name}".`);
  const references = model.references.filter((reference) => ownColumnsOf(reference).includes(field));
  if (restriction !== 'hidden' || model.key.includes(field)) return [field, ...references];
  // A foreign key that points at a hidden field holds a copy of its value, so it is hidden too.
  const pointsAtField = (reference: Reference): boolean =>
    ownColumnsOf(reference).some((column) => reference.targetFields[reference.fields.indexOf(column)] === field);
  return [field, ...references, ...model.dependents.filter(pointsAtField)];
}
