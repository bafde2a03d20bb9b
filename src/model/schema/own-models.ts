// Joinery's own models hold its accounts and history. `prisma-joinery init` adds them to a schema.

import { SetupError } from '../../util/setup-error.js';
import type { Catalogue } from './catalogue.js';
import type { Model, OwnModels } from './description.js';

const OWN_MODEL_NAMES: Record<keyof OwnModels, string> = {
  account: 'JoineryAccount',
  signIn: 'JoinerySignIn',
  attempt: 'JoineryAttempt',
  change: 'JoineryChange',
  entry: 'JoineryEntry',
};

export function isOwnModel({ name }: Pick<Model, 'name'>): boolean {
  return Object.values(OWN_MODEL_NAMES).includes(name);
}

/** The name of Joinery's own model for a table, if any. A server may store table names in lower case. */
export function ownModelNameFor(catalogue: Catalogue, table: string): string | undefined {
  const normalize = catalogue.hasCaseSensitiveTables ? (name: string) => name : catalogue.normalizeName;
  return Object.values(OWN_MODEL_NAMES).find((name) => normalize(name) === normalize(table));
}

/** Returns undefined if the schema has none of Joinery's own models, and throws if it has only some. */
export function findOwnModels(models: Model[]): OwnModels | undefined {
  if (!models.some(isOwnModel)) return undefined;
  const getOwnModel = (name: string): Model => {
    const model = models.find((candidate) => candidate.name === name);
    if (model) return model;
    throw new SetupError(
      `The schema has some of Joinery's own models, but not ${name}. Remove the others, then run "prisma-joinery init".`,
    );
  };
  checkHistoryColumn(getOwnModel(OWN_MODEL_NAMES.entry));
  const entries = Object.entries(OWN_MODEL_NAMES).map(([role, name]) => [role, getOwnModel(name)]);
  return Object.fromEntries(entries) as OwnModels;
}

/** Checks at startup that the history's column holds long Unicode text. Otherwise only large saves would fail. */
function checkHistoryColumn({ name, fields }: Model): void {
  const actual = fields.find((field) => field.name === 'steps')?.actual;
  if (!actual?.whyCannotStore?.('🙂'.repeat(20_000))) return;
  throw new SetupError(
    `${name}.steps is a ${actual.type}, which is too short for the history, or lacks some characters. Take Joinery's own models out of the schema, run "prisma-joinery init" to add them with the right types, and migrate.`,
  );
}
