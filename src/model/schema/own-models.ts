import { SetupError } from '../../util/setup-error.js';
import type { Catalogue } from './catalogue.js';
import type { Model, OwnModels } from './description.js';

const NAMES: Record<keyof OwnModels, string> = {
  account: 'JoineryAccount',
  signIn: 'JoinerySignIn',
  attempt: 'JoineryAttempt',
  change: 'JoineryChange',
  entry: 'JoineryEntry',
};

export function isOwnModel({ name }: Pick<Model, 'name'>): boolean {
  return Object.values(NAMES).includes(name);
}

/** A server may keep the names of its tables in small letters. */
export function ownModelOf({ spelling, tellsTablesByCase }: Catalogue, table: string): string | undefined {
  return Object.values(NAMES).find((name) => (tellsTablesByCase ? name === table : spelling(name) === spelling(table)));
}

/** The models for accounts and history, in a schema that has them. */
export function findOwnModels(models: Model[]): OwnModels | undefined {
  if (!models.some(isOwnModel)) return undefined;
  const named = (name: string): Model => {
    const model = models.find((candidate) => candidate.name === name);
    if (model) return model;
    throw new SetupError(
      `The schema has some of Joinery's own models, but not ${name}. Remove the others, then run "prisma-joinery init".`,
    );
  };
  checkRoom(named(NAMES.entry));
  return {
    account: named(NAMES.account),
    signIn: named(NAMES.signIn),
    attempt: named(NAMES.attempt),
    change: named(NAMES.change),
    entry: named(NAMES.entry),
  };
}

/** Otherwise small saves would work and larger ones be refused. */
function checkRoom({ name, fields }: Model): void {
  const actual = fields.find((field) => field.name === 'steps')?.actual;
  if (!actual?.whyUnfit?.('🙂'.repeat(20_000))) return;
  throw new SetupError(
    `${name}.steps is a ${actual.type}, which is too short for the history, or lacks some characters. Take Joinery's own models out of the schema, run "prisma-joinery init" to add them with the right types, and migrate.`,
  );
}
