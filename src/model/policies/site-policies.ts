import { isDeepStrictEqual } from 'node:util';
import { AppMistake, givenRow, isPlainObject } from '../fields/given.js';
import type { Model, Schema } from '../schema/description.js';
import { modelNamed } from '../schema/lookup.js';
import { chooser } from './choices.js';
import type { Asker } from './client-types.js';
import { EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import { checkShape, type ReportFailure } from './options.js';
import { partsNamed } from './parts.js';
import type { Policies, Policy } from './policy.js';
import { CHANGES, ResolvedPolicy, type Action } from './resolved-policy.js';
import { Rights } from './rights.js';
import { conditionOf } from './where.js';

const CLOSED = 'so it allows nothing';

export interface Question {
  asker: Asker;
  /** What `authorize` has said. */
  rights: Rights;
  /** The models whose records the request may change, or offers to. */
  changing: Model[];
  report: ReportFailure;
}

/** An app's policies, checked against the schema. A mistake in one would leave data open, so it stops the start. */
export class SitePolicies {
  private readonly byModel = new Map<Model, Policy>();

  constructor(schema: Schema, policies: Policies = {}) {
    for (const [name, policy] of Object.entries(policies)) {
      const model = modelNamed(schema, name);
      checkPolicy(model, policy);
      this.byModel.set(model, policy);
    }
  }

  async rightsOf(question: Question): Promise<Rights> {
    if (this.byModel.size === 0) return question.rights;
    const ruling = new ResolvedPolicy();
    await Promise.all([...this.byModel].map(([model, policy]) => apply(ruling, model, policy, question)));
    return question.rights.under(ruling);
  }
}

function checkPolicy(model: Model, policy: Policy | undefined): asserts policy is Policy {
  const path = `policies.${model.name}`;
  checkShape(path, policy, {
    rows: 'function',
    fields: 'function',
    choices: 'object',
    fill: 'function',
    secrets: 'object',
  });
  const functionsOf = (parts: { name: string }[]): Record<string, string> =>
    Object.fromEntries(parts.map(({ name }) => [name, 'function']));
  checkShape(`${path}.choices`, policy?.choices ?? {}, functionsOf([...model.references, ...model.links]));
  checkShape(`${path}.secrets`, policy?.secrets ?? {}, functionsOf(model.fields));
}

/** The fields that policies make write-only: `User.passwordHash`. */
export function secretsOf(policies: Policies = {}): string[] {
  return Object.entries(policies).flatMap(([model, policy]) =>
    Object.keys(policy?.secrets ?? {}).map((field) => `${model}.${field}`),
  );
}

async function apply(ruling: ResolvedPolicy, model: Model, policy: Policy, question: Question): Promise<void> {
  const { asker, rights, changing, report } = question;
  const { rows, fields, fill, choices = {}, secrets = {} } = policy;
  const allowed: Partial<Record<Action, Condition>> = {};
  /** A part that fails leaves no row for the action that it is about. */
  const attempt = async (part: string, action: Action, work: () => Promise<unknown>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      allowed[action] = NO_ROW;
      ruling.rows.set(model, allowed);
      if (action === 'read') ruling.broken.add(model);
      // A policy may throw where it allows no row. If `authorize` has said as much, nothing is amiss.
      if (error instanceof AppMistake || model.hidden || rights.can(model, action))
        report(`policies.${model.name}.${part}`, error, CLOSED);
    }
  };

  for (const action of ['read' as const, ...(changing.includes(model) ? CHANGES : [])]) {
    allowed[action] = EVERY_ROW;
    if (rows && allowed.read !== NO_ROW)
      await attempt(
        'rows',
        action,
        async () => (allowed[action] = conditionOf(model, await rows({ ...asker, action }))),
      );
  }
  // Most policies say the same for every action, and then there is nothing more to ask the database.
  for (const action of CHANGES)
    if (allowed[action] !== NO_ROW && isDeepStrictEqual(allowed[action], allowed.read)) allowed[action] = EVERY_ROW;
  if (rows) ruling.rows.set(model, allowed);
  if (fields) await attempt('fields', 'read', async () => restrict(ruling, model, await fields(asker)));
  if (fill && changing.includes(model))
    await attempt('fill', 'create', async () => ruling.fills.set(model, givenRow(model, await fill(asker))));

  for (const picker of [...model.references, ...model.links].filter(({ name }) => Object.hasOwn(choices, name))) {
    const choose = choices[picker.name];
    const failed = (error: unknown): void => report(`policies.${model.name}.choices.${picker.name}`, error, CLOSED);
    if (choose)
      ruling.choices.set(
        picker,
        chooser(model, picker.target, (record) => choose({ ...asker, record }), failed),
      );
  }
  for (const field of model.fields.filter(({ writeOnly }) => writeOnly)) {
    const toStored = secrets[field.name];
    if (toStored) ruling.secrets.set(field, async (typed) => toStored(typed, asker));
  }
}

function restrict({ restrictions }: ResolvedPolicy, model: Model, given: unknown): void {
  if (!isPlainObject(given)) throw new AppMistake('It gave no object. Give {} to restrict nothing.');
  for (const [name, restriction] of Object.entries(given).filter(([, value]) => value !== undefined)) {
    if (restriction !== 'hidden' && restriction !== 'readOnly')
      throw new AppMistake(`${name} is neither "hidden" nor "readOnly".`);
    for (const part of partsNamed(model, name, restriction))
      if (restrictions.get(part) !== 'hidden') restrictions.set(part, restriction);
  }
}
