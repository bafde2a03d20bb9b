import { and, FALSE, join, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { distinct, mapInTurn } from '../../util/collections.js';
import { findNames, nameRows } from '../read/names.js';
import type { Session } from '../session.js';
import { among, within } from '../sql/fragments.js';
import { pointedAt } from '../sql/links.js';
import type { Slice } from '../sql/order.js';
import { contains } from '../sql/search.js';
import { countUpTo } from '../sql/select.js';
import { deletionsOf } from './deletions.js';
import { disclosedEntries, disclosedOf, hasPolicies, isWhollyKnown, newestFirst } from './entries.js';
import { isFirstOfItsRecord, withSequels } from './parts.js';
import { changes, entries, PRUNED, stepsOf, type Change, type Entry } from './tables.js';
import { mayBeInSight, stepsInSight } from './visibility.js';

/** An entry with the change that it is part of. */
export interface HistoryEvent {
  change: Change;
  entry: Entry;
  /** Whether the change did more to this record than the entry holds. */
  isCutShort: boolean;
  /** The later change that took it back. */
  undoneBy: Change | undefined;
}

export async function findChange(db: Session, which: Partial<Change>): Promise<Change | undefined> {
  const [change] = await changes(db).find(changes(db).is(which));
  return change;
}

/** The changes to one record and its links, newest first. */
export async function historyOf(db: Session, model: Model, record: Row, slice: Slice): Promise<HistoryEvent[]> {
  const table = entries(db);
  const key = keyOf(model.key, record);
  const [end] = model.join?.parties ?? [];
  if (!end || model.links.length > 0)
    return historyEvents(db, and([table.is({ model: model.name, key }), isFirstOfItsRecord(db)]), slice);

  // A link has no entries of its own. It is looked for among those of one of its ends.
  const [owner] = (await findNames(db, end.target, end.targetFields, [pointedAt(end, record)])).values();
  if (owner?.key === undefined) return [];
  const mentionsIt = table.holds('steps', JSON.stringify([model.name, key]).slice(1, -1));
  const found = await historyEvents(db, and([table.is({ model: end.target.name, key: owner.key }), mentionsIt]), slice);
  return found.map(({ entry, ...rest }) => {
    const own = stepsOf(entry).filter(
      ([, name, rowKey, , , by]) => name === model.name && rowKey === key && by === end.name,
    );
    return {
      ...rest,
      entry: { ...entry, model: model.name, key, steps: JSON.stringify(own.map((step) => step.slice(0, 5))) },
    };
  });
}

/** What is empty or missing narrows nothing. */
export interface ActivityFilter {
  /** The name of a model that the change touched. */
  model: string;
  /** Part of the name of whoever made it. */
  who: string;
  from: Date | undefined;
  to: Date | undefined;
}

/** Every change that is about a record which the viewer may read, newest first. */
export function recentActivity(
  db: Session,
  slice: Slice,
  { model, who, from, to }: ActivityFilter,
): Promise<HistoryEvent[]> {
  const [table, made] = [entries(db), changes(db)];
  // Each change stands under one of its records: the one that it was about, or the first of the model that is wanted.
  const firsts = sql`SELECT "changeId", min(position) FROM ${table.name} WHERE ${table.is({ model })} GROUP BY "changeId"`;
  const standsForIt = model ? sql`("changeId", position) IN (${firsts})` : table.is({ position: 0 });
  const isWanted = and([
    who ? contains(db, made.field('who'), who) : TRUE,
    (from ?? to) ? within(made.field('at'), from, to) : TRUE,
  ]);
  // Even where all are wanted, going by the changes passes over the million entries that one of them may have.
  const isOfWanted = sql`${table.column('changeId')} IN (SELECT id FROM ${made.name} WHERE ${isWanted})`;
  return historyEvents(db, and([standsForIt, isOfWanted, isReadable(db), mayBeInSight(db)]), slice);
}

/** The records that one change touched, of those that the viewer may read. */
export function entriesOf(db: Session, changeId: number, slice: Slice): Promise<HistoryEvent[]> {
  return historyEvents(db, isRecordOf(db, changeId), slice);
}

/** Stops at `limit`, since a change may be about a million records. */
export async function countEntriesOf(db: Session, changeId: number, limit: number): Promise<number> {
  const where = isRecordOf(db, changeId);
  if (!hasPolicies(db)) return countUpTo(db, entries(db).model, where, limit);
  return (await disclosedEntries(db, where, { offset: 0, limit })).length;
}

function isRecordOf(db: Session, changeId: number): Sql {
  return and([entries(db).is({ changeId }), isReadable(db), isFirstOfItsRecord(db)]);
}

/** The changes after a given one that touched any of some records. */
export function laterChanges(
  db: Session,
  changeId: number,
  records: Pick<Entry, 'model' | 'key'>[],
  limit: number,
): Promise<HistoryEvent[]> {
  const table = entries(db);
  const isOneOfThem = among([table.field('model'), table.field('key')], records);
  return historyEvents(
    db,
    and([sql`${table.column('changeId')} > ${changeId}`, isOneOfThem, isReadable(db), isFirstOfItsRecord(db)]),
    {
      offset: 0,
      limit,
    },
  );
}

/** What records were called when they were deleted. A parent is never recorded by name, and is called what it is now. */
export async function lastLabels(db: Session, model: Model, keys: Key[]): Promise<Map<Key, string>> {
  const deletions = await deletionsOf(db, model, keys);
  const seen = await stepsInSight(
    db,
    deletions.map(({ entry }) => entry),
  );
  const known = deletions.filter((_, index) => seen[index]?.length);
  const isAsRecorded = model.labels.flat().every((part) => !part.reference && db.viewer.canSee(part));
  const names = isAsRecorded
    ? []
    : await nameRows(
        db,
        model,
        known.map(({ row }) => row),
      );
  return new Map(known.map(({ entry }, index) => [entry.key, names[index]?.label ?? entry.label ?? '']));
}

function isReadable(db: Session): Sql {
  const names = db.schema.models.filter((model) => db.viewer.canRead(model)).map(({ name }) => name);
  // The concatenation keeps the planner from the index on `model`, which would make it sort the whole history.
  return names.length > 0 ? sql`concat(${entries(db).column('model')}, '') IN (${join(names)})` : FALSE;
}

async function historyEvents(db: Session, where: Sql, slice: Slice): Promise<HistoryEvent[]> {
  const found = await (hasPolicies(db) ? disclosedEntries(db, where, slice) : newestFirst(db, where, slice));
  if (found.length === 0) return [];
  const ids = join(distinct(found.map(({ changeId }) => changeId)));
  const related = await changes(db).find(sql`id IN (${ids}) OR undoes IN (${ids})`);
  for (const change of related)
    if (change.summary !== null && !(await isWhollyKnown(db, change))) change.summary = null;
  const whole = await mapInTurn(found, async (first) => {
    const { entry, isCutShort } = await withSequels(db, first);
    const [disclosed = entry] = entry !== first && hasPolicies(db) ? await disclosedOf(db, [entry]) : [];
    return { entry: disclosed, isCutShort };
  });
  return whole.flatMap(({ entry, isCutShort }) => {
    const change = related.find(({ id, savedKey }) => id === entry.changeId && savedKey !== PRUNED);
    return change ? [{ change, entry, isCutShort, undoneBy: related.find(({ undoes }) => undoes === change.id) }] : [];
  });
}
