// The `hooks` option: an app's own code around every write.

import { toAppRow } from '../model/fields/app-values.js';
import type { Asker, Structural, ModelName, RecordOf, TransactionOf } from '../model/policies/client-types.js';
import { checkShape, type ReportFailure } from '../model/policies/app-callbacks.js';
import { formatNumber } from '../model/schema/words.js';
import type { ListenerFactory } from '../store/write/commit.js';
import { toRefusal } from '../store/write/edit.js';
import { changesAnything, type Step } from '../store/write/journal.js';

export type Hooks<Client = unknown> = Structural<{
  /** Runs within the transaction, for a preview too, and perhaps more than once. It may throw `Refused`. */
  beforeCommit?: (
    context: Asker & { changes: RowChange<Client>[]; prisma: TransactionOf<Client>; isPreview: boolean },
  ) => unknown;
  /** Runs once, and never for a preview or a save that changed nothing. */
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

/** A hook gets all the changes of a transaction in one list, which has to fit in memory. */
const MAX_CHANGES = 250_000;

/** The calls of an app's hooks for one write. */
export class HookCalls {
  private changes: RowChange[] = [];

  constructor(
    private readonly hooks: Hooks,
    private readonly asker: Asker,
    private readonly isPreview: boolean,
  ) {}

  /** Makes the journal's listener. Missing without hooks, so that a write need not learn what its cascades deleted. */
  get createListener(): ListenerFactory | undefined {
    const { hooks, asker, isPreview } = this;
    if (!hooks.beforeCommit && !hooks.afterCommit) return undefined;
    return (db) => {
      const changes: RowChange[] = (this.changes = []);
      return async (steps, isLast) => {
        if (changes.length > 0 && changes.length + steps.length > MAX_CHANGES)
          throw toRefusal(
            `This app takes at most ${formatNumber(MAX_CHANGES)} changes at once. Do this in smaller steps.`,
          );
        for (const change of changesOf(steps)) changes.push(change);
        if (isLast && changes.length > 0 && hooks.beforeCommit)
          await db.transaction.withClient((prisma) =>
            hooks.beforeCommit?.({ ...asker, changes: [...changes], prisma, isPreview }),
          );
      };
    };
  }

  /** A failure of the hook is only logged, because the save has been committed. */
  async afterCommit(report: ReportFailure): Promise<void> {
    try {
      if (this.changes.length > 0) await this.hooks.afterCommit?.({ ...this.asker, changes: this.changes });
    } catch (error) {
      report('hooks.afterCommit', error, 'but the save stands');
    }
  }
}

function changesOf(steps: Step[]): RowChange[] {
  return steps
    .filter((step) => step.model.key.length > 0 && changesAnything(step))
    .map(({ model, before, after }) => ({
      model: model.name,
      ...(before && { before: toAppRow(model, before) }),
      ...(after && { after: toAppRow(model, after, before ?? {}) }),
    }));
}
