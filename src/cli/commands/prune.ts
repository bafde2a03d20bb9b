import { DAY_MS } from '../../model/fields/calendar.js';
import { formatDateTime } from '../../model/fields/date-time.js';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import { formatCount } from '../../model/schema/words.js';
import {
  countPrunable,
  countHeldBack,
  lastPrunableId,
  pruneUpTo,
  type PruneCounts,
} from '../../store/history/prune.js';
import { SetupError } from '../../util/setup-error.js';
import { explainFailure } from '../explain-failure.js';
import { withDatabase, type ProjectFlags } from '../project.js';

export interface PruneFlags extends ProjectFlags {
  olderThan: string;
  dryRun?: boolean;
}

const DAYS_PER_UNIT: Record<string, number> = { d: 1, w: 7, y: 365 };
const MAX_DAYS = 100 * 365;

/** Deletes the changes in the history that are older than `--older-than`. */
export function prune({ olderThan, dryRun = false, ...flags }: PruneFlags): Promise<void> {
  const cutoff = new Date(Date.now() - parseDays(olderThan) * DAY_MS);
  return withDatabase(flags, dryRun, async (database) => {
    if (!database.schema.ownModels)
      throw new SetupError('This schema has no models for history, so there is nothing to prune.');
    const pruned: PruneCounts = { changes: 0, entries: 0 };
    try {
      const last = await database.read(ALL_RIGHTS, (db) => lastPrunableId(db, cutoff));
      const blocked = await database.read(ALL_RIGHTS, (db) => countHeldBack(db, cutoff, last));
      if (blocked)
        console.error(
          `Pruning stops at change ${blocked.by}, whose date is too recent or cannot be read. That keeps ${formatCount(blocked.count, 'older change')} after it. If the date is wrong, correct it in JoineryChange.`,
        );
      const batches = dryRun
        ? [await database.read(ALL_RIGHTS, (db) => countPrunable(db, last))]
        : pruneUpTo(database, last);
      for await (const { changes, entries } of batches) {
        pruned.changes += changes;
        pruned.entries += entries;
      }
    } catch (error) {
      const reason = explainFailure(database.dialect, error);
      if (!reason) throw error;
      throw new SetupError(`${reason} Removed so far: ${formatCounts(pruned)}. Run this again to go on.`);
    }
    const before = `from before ${formatDateTime(cutoff)}`;
    if (pruned.changes === 0) console.log(`There is no change to remove ${before}.`);
    else if (dryRun) console.log(`Would remove ${formatCounts(pruned)}, ${before}. Nothing was changed.`);
    else console.log(`Removed ${formatCounts(pruned)}, ${before}.`);
  });
}

function parseDays(age: string): number {
  const [, number = '', unit = ''] = /^(\d+)([dwy])$/.exec(age) ?? [];
  const days = Number(number) * (DAYS_PER_UNIT[unit] ?? NaN);
  if (!(days <= MAX_DAYS))
    throw new SetupError(`--older-than is "${age}". Give days, weeks or years, such as 90d, 12w or 2y, up to 100y.`);
  if (days === 0)
    throw new SetupError('--older-than must be at least 1d: the latest changes keep a form from being saved twice.');
  return days;
}

function formatCounts({ changes, entries }: PruneCounts): string {
  return `${formatCount(changes, 'change')} with ${formatCount(entries, 'entry')}`;
}
