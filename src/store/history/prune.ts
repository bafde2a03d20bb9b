// Deletes the oldest changes, for the `prune` command. What remains must have no gaps, because who may see an entry,
// and what a deleted record was called, are worked out from later changes (never from earlier ones).

import { setTimeout as sleep } from 'node:timers/promises';
import { and, integer, not, sql, TRUE, type Sql } from '../../database/dialects/sql.js';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../database.js';
import type { Session } from '../session.js';
import { countRows, countUpTo } from '../sql/select.js';
import { changes, entries, PRUNED, type Change } from './tables.js';

export interface PruneCounts {
  changes: number;
  entries: number;
}

const CHANGES_PER_BATCH = 500;
const ENTRIES_PER_BATCH = 2000;

/** The highest id up to which every change is older than `cutoff` or already partly pruned. 0 if there is none. */
export async function lastPrunableId(db: Session, cutoff: Date): Promise<number> {
  const table = changes(db);
  const findFirst = async (where: Sql, descending = false): Promise<Change | undefined> =>
    (await table.find(where, { order: [{ field: table.field('id'), descending }], slice: { offset: 0, limit: 1 } }))[0];
  const [oldest, newest] = [await findFirst(TRUE), await findFirst(TRUE, true)];
  const kept = await findFirst(not(table.whereBefore('at', cutoff)));
  return Math.max(kept ? kept.id - 1 : (newest?.id ?? 0), oldest?.savedKey === PRUNED ? oldest.id : 0);
}

type HeldBack = { count: number; by: number };

/** Counts the old changes that must stay because they come after a newer one. `by` is the id of that newer change. */
export async function countHeldBack(db: Session, cutoff: Date, lastId: number): Promise<HeldBack | undefined> {
  const table = changes(db);
  const isKept = not(changesUpTo(db, lastId));
  const oldCount = await countRows(db, table.model, and([isKept, table.whereBefore('at', cutoff)]));
  const [by] = await table.findLowest('id', isKept, 1);
  return by !== undefined && oldCount > 0 ? { count: oldCount, by } : undefined;
}

export async function countPrunable(db: Session, lastId: number): Promise<PruneCounts> {
  return {
    changes: await countRows(db, changes(db).model, changesUpTo(db, lastId)),
    entries: await countRows(db, entries(db).model, entriesUpTo(db, lastId)),
  };
}

/** Prunes in short transactions, and yields what each removed. It is safe to stop between any two. */
export async function* pruneUpTo(database: Database, lastId: number): AsyncGenerator<PruneCounts> {
  for (;;) {
    const start = performance.now();
    const batch = await database.write(ALL_RIGHTS, (db) => pruneBatch(db, lastId));
    if (!batch) return;
    yield batch;
    // Pause for as long as the batch took. Where only one writer runs at a time, others then get half the time.
    await sleep(performance.now() - start);
  }
}

async function pruneBatch(db: Session, lastId: number): Promise<PruneCounts | undefined> {
  const table = changes(db);
  const ids = await table.findLowest('id', changesUpTo(db, lastId), CHANGES_PER_BATCH);
  for (let size = ids.length; size > 0; size = Math.floor(size / 2)) {
    const end = ids[size - 1] ?? 0;
    const entryCount = await countUpTo(db, entries(db).model, entriesUpTo(db, end), ENTRIES_PER_BATCH + 1);
    if (entryCount > ENTRIES_PER_BATCH) continue;
    // The entries are deleted explicitly, since a schema may leave cascades to Prisma rather than to the database.
    await entries(db).delete(entriesUpTo(db, end));
    await table.delete(changesUpTo(db, end));
    return { changes: size, entries: entryCount };
  }
  return ids[0] === undefined ? undefined : pruneLargeChange(db, ids[0]);
}

/** Deletes one batch of a change's entries. The change is marked `PRUNED` first, so no page shows or undoes it. */
async function pruneLargeChange(db: Session, changeId: number): Promise<PruneCounts> {
  await changes(db).update(changes(db).where({ id: changeId }), { savedKey: PRUNED, complete: false });
  const table = entries(db);
  const where = table.where({ changeId });
  const positions = await table.findLowest('position', where, ENTRIES_PER_BATCH);
  await table.delete(sql`${where} AND ${table.column('position')} <= ${integer(Number(positions.at(-1)))}`);
  return { changes: 0, entries: positions.length };
}

const changesUpTo = (db: Session, id: number): Sql => sql`${changes(db).column('id')} <= ${integer(id)}`;
const entriesUpTo = (db: Session, id: number): Sql => sql`${entries(db).column('changeId')} <= ${integer(id)}`;
