// A large change is recorded in parts, and a record has an entry in each part that touches it. These functions read
// such a change without holding all of it in memory.

import { and, integer, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { chunksOf } from '../../util/collections.js';
import { Session } from '../session.js';
import { columnName, whereIn, joinOn } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { entries, partOf, type Entry } from './tables.js';

const ENTRIES_PER_READ = 2000;

/** Yields the entries of each part, the last part first. */
export async function* readPartsBackwards(db: Session, changeId: number): AsyncGenerator<Entry[]> {
  const table = entries(db);
  const order = [{ field: table.field('position'), descending: true }];
  const slice = { offset: 0, limit: ENTRIES_PER_READ };
  let part: Entry[] = [];
  for (let earlier = TRUE; ;) {
    const found = await table.find(and([table.where({ changeId }), earlier]), { order, slice });
    for (const entry of found) {
      if (part[0] && partOf(part[0]) !== partOf(entry)) {
        yield part.reverse();
        part = [];
      }
      part.push(entry);
    }
    if (found.length < ENTRIES_PER_READ) break;
    earlier = sql`${table.column('position')} < ${integer(found.at(-1)?.position ?? 0)}`;
  }
  yield part.reverse();
}

/** A condition on the entry table, aliased `t`, that keeps only each record's first entry in a change. */
export function whereFirstEntryOfRecord(db: Session): Sql {
  const table = entries(db);
  const same = (['model', 'key', 'changeId'] as const).map((name) => table.field(name));
  const [earlierKey, ownKey] = ['earlier', 't'].map((alias) =>
    db.dialect.syntax.asExactText(columnName(table.field('key'), alias)),
  );
  // The `+ 0` stops the planner from using the primary key, by which it would read all earlier entries of the change.
  return sql`NOT EXISTS (SELECT 1 FROM ${table.name} earlier WHERE ${joinOn(same, 'earlier', same, 't')} AND ${earlierKey} = ${ownKey} AND earlier.position + 0 < t.position)`;
}

/** More JSON than any page shows for one record. */
const MAX_CHARACTERS = 100_000;
const LATER_ENTRIES_PER_READ = 25;

/** Appends the steps that later parts hold for the entry's record, up to about `MAX_CHARACTERS`. */
export async function withLaterParts(db: Session, entry: Entry): Promise<{ entry: Entry; isCutShort: boolean }> {
  if (partOf(entry) === 0) return { entry, isCutShort: false };
  const table = entries(db);
  const { changeId, model, key } = entry;
  const positionField = table.field('position');
  // Sorted in JavaScript, because ORDER BY would make the database scan all the entries of the change.
  const found = await select(db, table.model, [positionField], { where: table.where({ model, key, changeId }) });
  const later = found.map(({ position }) => Number(position)).filter((position) => position > entry.position);
  let { steps } = entry;
  later.sort((a, b) => a - b);
  for (const positions of chunksOf(later, LATER_ENTRIES_PER_READ)) {
    const laterEntries = await table.find(and([table.where({ changeId }), whereIn(positionField, positions)]));
    for (const laterEntry of laterEntries.sort((a, b) => a.position - b.position)) {
      if (steps.length > MAX_CHARACTERS) return { entry: { ...entry, steps }, isCutShort: true };
      steps = `${steps.slice(0, -1)},${laterEntry.steps.slice(1)}`;
    }
  }
  return { entry: { ...entry, steps }, isCutShort: false };
}
