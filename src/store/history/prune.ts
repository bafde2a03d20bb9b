// Dropping the oldest changes. What stays is always all that happened from some change on: who may see an entry, and
// what a deleted record was called, are told by later changes and never by earlier ones.

import { setTimeout as sleep } from 'node:timers/promises';
import { and, integer, not, sql, TRUE, type Sql } from '../../database/dialects/sql.js';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../database.js';
import type { Session } from '../session.js';
import { count, countUpTo, select } from '../sql/select.js';
import { changes, entries, PRUNED, type Change } from './tables.js';

export interface Pruned {
  changes: number;
  entries: number;
}

const CHANGES_PER_BATCH = 500;
const ENTRIES_PER_BATCH = 2000;

/** The id up to which all changes are older than a moment, or were left half removed. 0 if there is none. */
export async function lastToPrune(db: Session, moment: Date): Promise<number> {
  const table = changes(db);
  const first = async (where: Sql, descending = false): Promise<Change | undefined> =>
    (await table.find(where, { order: [{ field: table.field('id'), descending }], slice: { offset: 0, limit: 1 } }))[0];
  const [oldest, newest] = [await first(TRUE), await first(TRUE, true)];
  const kept = await first(not(table.isBefore('at', moment)));
  return Math.max(kept ? kept.id - 1 : (newest?.id ?? 0), oldest?.savedKey === PRUNED ? oldest.id : 0);
}

/** The old changes that stay for want of a gap, and the id of the change that they come after. */
export async function heldBack(
  db: Session,
  moment: Date,
  last: number,
): Promise<{ count: number; by: number } | undefined> {
  const table = changes(db);
  const stays = not(changesUpTo(db, last));
  const old = await count(db, table.model, and([stays, table.isBefore('at', moment)]));
  const [first] = await table.find(stays, { order: [{ field: table.field('id') }], slice: { offset: 0, limit: 1 } });
  return first && old > 0 ? { count: old, by: first.id } : undefined;
}

export async function countPrunable(db: Session, last: number): Promise<Pruned> {
  return {
    changes: await count(db, changes(db).model, changesUpTo(db, last)),
    entries: await count(db, entries(db).model, entriesUpTo(db, last)),
  };
}

/** Gives what each transaction removed. It may be stopped between any two. */
export async function* pruneUpTo(database: Database, last: number): AsyncGenerator<Pruned> {
  for (;;) {
    const start = performance.now();
    const batch = await database.write(ALL_RIGHTS, (db) => pruneBatch(db, last));
    if (!batch) return;
    yield batch;
    // Where the database has one writer at a time, those who wait for their turn get half of it.
    await sleep(performance.now() - start);
  }
}

async function pruneBatch(db: Session, last: number): Promise<Pruned | undefined> {
  const table = changes(db);
  const id = table.field('id');
  const found = await select(db, table.model, [id], {
    where: changesUpTo(db, last),
    order: [{ field: id }],
    slice: { offset: 0, limit: CHANGES_PER_BATCH },
  });
  const ids = found.map((row) => Number(row.id));
  for (let size = ids.length; size > 0; size = Math.floor(size / 2)) {
    const end = ids[size - 1] ?? 0;
    const held = await countUpTo(db, entries(db).model, entriesUpTo(db, end), ENTRIES_PER_BATCH + 1);
    if (held > ENTRIES_PER_BATCH) continue;
    // Not by cascade, which a schema may leave to Prisma.
    await entries(db).delete(entriesUpTo(db, end));
    await table.delete(changesUpTo(db, end));
    return { changes: size, entries: held };
  }
  return ids[0] === undefined ? undefined : wearDown(db, ids[0]);
}

/** A change too large for one batch is marked as its first entries go. From then on no page shows or undoes it. */
async function wearDown(db: Session, changeId: number): Promise<Pruned> {
  await changes(db).update(changes(db).is({ id: changeId }), { savedKey: PRUNED, complete: false });
  const table = entries(db);
  const [where, position] = [table.is({ changeId }), table.field('position')];
  const found = await select(db, table.model, [position], {
    where,
    order: [{ field: position }],
    slice: { offset: 0, limit: ENTRIES_PER_BATCH },
  });
  await table.delete(sql`${where} AND ${table.column('position')} <= ${integer(Number(found.at(-1)?.position))}`);
  return { changes: 0, entries: found.length };
}

const changesUpTo = (db: Session, id: number): Sql => sql`${changes(db).column('id')} <= ${integer(id)}`;
const entriesUpTo = (db: Session, id: number): Sql => sql`${entries(db).column('changeId')} <= ${integer(id)}`;
