import { displayInstant } from '../../model/fields/date-time.js';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import { counted, numeral } from '../../model/schema/words.js';
import { countPrunable, heldBack, lastToPrune, pruneUpTo, type Pruned } from '../../store/history/prune.js';
import { SetupError } from '../../util/setup-error.js';
import { explainFailure } from '../failures.js';
import { withDatabase, type ProjectFlags } from '../project.js';

export interface PruneFlags extends ProjectFlags {
  olderThan: string;
  dryRun?: boolean;
}

const DAYS_IN: Record<string, number> = { d: 1, w: 7, y: 365 };
const MAX_DAYS = 100 * 365;
const DAY_MS = 24 * 3_600_000;

export function prune({ olderThan, dryRun = false, ...flags }: PruneFlags): Promise<void> {
  const moment = new Date(Date.now() - daysOf(olderThan) * DAY_MS);
  return withDatabase(flags, dryRun, async (database) => {
    if (!database.schema.ownModels)
      throw new SetupError('This schema has no models for history, so there is nothing to prune.');
    const pruned: Pruned = { changes: 0, entries: 0 };
    try {
      const last = await database.read(ALL_RIGHTS, (db) => lastToPrune(db, moment));
      const held = await database.read(ALL_RIGHTS, (db) => heldBack(db, moment, last));
      if (held)
        console.error(
          `Pruning stops at change ${held.by}, whose date is too recent or cannot be read. That keeps ${counted(held.count, 'older change')} after it. If the date is wrong, correct it in JoineryChange.`,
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
      throw reason ? new SetupError(`${reason} Removed so far: ${inWords(pruned)}. Run this again to go on.`) : error;
    }
    const before = `from before ${displayInstant(moment)}`;
    if (pruned.changes === 0) console.log(`There is no change to remove ${before}.`);
    else if (dryRun) console.log(`Would remove ${inWords(pruned)}, ${before}. Nothing was changed.`);
    else console.log(`Removed ${inWords(pruned)}, ${before}.`);
  });
}

function daysOf(age: string): number {
  const [, number = '', unit = ''] = /^(\d+)([dwy])$/.exec(age) ?? [];
  const days = Number(number) * (DAYS_IN[unit] ?? NaN);
  if (!(days <= MAX_DAYS))
    throw new SetupError(`--older-than is "${age}". Give days, weeks or years, such as 90d, 12w or 2y, up to 100y.`);
  if (days === 0)
    throw new SetupError('--older-than must be at least 1d: the latest changes keep a form from being saved twice.');
  return days;
}

function inWords({ changes, entries }: Pruned): string {
  return `${counted(changes, 'change')} with ${numeral(entries)} ${entries === 1 ? 'entry' : 'entries'}`;
}
