// The `hooks` option: an app's own code around every write.

import { rowForApp } from '../fields/given.js';
import type { Asker, ByMembers, ModelName, RecordOf, TransactionOf } from '../policies/client-types.js';
import { checkShape, type ReportFailure } from '../policies/options.js';
import type { LastWord } from '../store/write/commit.js';
import { changesAnything, type Step } from '../store/write/journal.js';

export type Hooks<Client = unknown> = ByMembers<{
  /** Within the transaction, for a preview too, and perhaps more than once. It may throw `Refused`. */
  beforeCommit?: (
    context: Asker & { changes: RowChange<Client>[]; prisma: TransactionOf<Client>; isPreview: boolean },
  ) => unknown;
  /** Once, and never for a preview or a save that changed nothing. */
  afterCommit?: (context: Asker & { changes: RowChange<Client>[] }) => unknown;
}>;

/** `before` is missing for a new row and `after` for a deleted one. Links are rows of their join. */
export type RowChange<Client = unknown> =
  | { [Name in ModelName<Client>]: ChangeOf<Name, RecordOf<Client, Name>> }[ModelName<Client>]
  | (string extends ModelName<Client> ? never : ChangeOf<`_${string}`, { A: unknown; B: unknown }>);

interface ChangeOf<Name, Values> {
  model: Name;
  before?: Values;
  after?: Values;
}

export function checkHooks(hooks: Hooks): void {
  checkShape('hooks', hooks, { beforeCommit: 'function', afterCommit: 'function' });
}

/** Nothing where the app has no hooks, since a write then need not find out what its cascades took. */
export function lastWordOf(
  { beforeCommit, afterCommit }: Hooks,
  asker: Asker,
  isPreview: boolean,
): LastWord | undefined {
  if (!beforeCommit && !afterCommit) return undefined;
  return async ({ db, journal }) => {
    const changes = beforeCommit ? changesOf(journal.steps) : [];
    if (changes.length > 0) await beforeCommit?.({ ...asker, changes, prisma: db.connection, isPreview });
  };
}

/** The save stands, whatever happens here. */
export async function runAfterCommit(
  { afterCommit }: Hooks,
  asker: Asker,
  steps: Step[],
  report: ReportFailure,
): Promise<void> {
  try {
    const changes = afterCommit ? changesOf(steps) : [];
    if (changes.length > 0) await afterCommit?.({ ...asker, changes });
  } catch (error) {
    report('hooks.afterCommit', error, 'but the save stands');
  }
}

function changesOf(steps: Step[]): RowChange[] {
  return steps
    .filter((step) => step.model.key.length > 0 && changesAnything(step))
    .map(({ model, before, after }) => ({
      model: model.name,
      ...(before && { before: rowForApp(model, before) }),
      ...(after && { after: rowForApp(model, after, before ?? {}) }),
    }));
}
