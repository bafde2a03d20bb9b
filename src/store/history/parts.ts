// Reading a change that was written in parts, without ever holding all of it.

import { and, integer, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { chunksOf } from '../../util/collections.js';
import { Session } from '../session.js';
import { columnName, isAnyOf, pairwise } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { entries, partOf, type Entry } from './tables.js';

const ENTRIES_PER_READ = 2000;

/** The entries of each part, the last part first. */
export async function* partsBackwards(db: Session, changeId: number): AsyncGenerator<Entry[]> {
  const table = entries(db);
  const order = [{ field: table.field('position'), descending: true }];
  let part: Entry[] = [];
  for (let earlier = TRUE; ;) {
    const found = await table.find(and([table.is({ changeId }), earlier]), {
      order,
      slice: { offset: 0, limit: ENTRIES_PER_READ },
    });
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

/** A condition on the entries `t`, which leaves one for each record of a change. */
export function isFirstOfItsRecord(db: Session): Sql {
  const table = entries(db);
  const same = (['model', 'key', 'changeId'] as const).map((name) => table.field(name));
  const [theirs, own] = ['earlier', 't'].map((alias) =>
    db.dialect.syntax.asExactText(columnName(table.field('key'), alias)),
  );
  // The sum keeps the planner from the primary key, by which it would read all the earlier entries of the change.
  return sql`NOT EXISTS (SELECT 1 FROM ${table.name} earlier WHERE ${pairwise(same, 'earlier', same, 't')} AND ${theirs} = ${own} AND earlier.position + 0 < t.position)`;
}

/** More than any page shows of one record. */
const MAX_CHARACTERS = 100_000;
const SEQUELS_PER_READ = 25;

/** An entry with the steps that later parts have for its record, as far as they are worth reading. */
export async function withSequels(db: Session, entry: Entry): Promise<{ entry: Entry; isCutShort: boolean }> {
  if (partOf(entry) === 0) return { entry, isCutShort: false };
  const table = entries(db);
  const { changeId, model, key } = entry;
  // Asked to sort them, the database would go through all the entries of the change.
  const found = await select(db, table.model, [table.field('position')], { where: table.is({ model, key, changeId }) });
  const later = found.map(({ position }) => Number(position)).filter((position) => position > entry.position);
  let { steps } = entry;
  for (const positions of chunksOf(
    later.sort((a, b) => a - b),
    SEQUELS_PER_READ,
  )) {
    const sequels = await table.find(and([table.is({ changeId }), isAnyOf(table.field('position'), positions)]));
    for (const sequel of sequels.sort((a, b) => a.position - b.position)) {
      if (steps.length > MAX_CHARACTERS) return { entry: { ...entry, steps }, isCutShort: true };
      steps = `${steps.slice(0, -1)},${sequel.steps.slice(1)}`;
    }
  }
  return { entry: { ...entry, steps }, isCutShort: false };
}
