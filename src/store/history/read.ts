// Queries for the history pages. A change is one transaction, an entry is what a change did to one record, and a step
// is one row before and after. Lists hold only what the viewer may see.

import { and, FALSE, join, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { distinct, mapSeries } from '../../util/collections.js';
import { findNames, nameRows } from '../read/names.js';
import type { Session } from '../session.js';
import { whereKeyIn, whereInRange } from '../sql/fragments.js';
import { toReferencedKey } from '../sql/links.js';
import type { Slice } from '../sql/order.js';
import { containsText } from '../sql/search.js';
import { countUpTo } from '../sql/select.js';
import { readVisibleEntries, filterVisibleEntries, hasPolicies, canSeeWholeChange } from './entries.js';
import { whereFirstEntryOfRecord, withLaterParts } from './parts.js';
import { findDeletions } from './recorded-rows.js';
import { changes, entries, PRUNED, stepsOf, type Change, type Entry } from './tables.js';
import { whereMayBeVisible, filterVisibleSteps } from './visibility.js';

/** An entry, with the change that it belongs to. */
export interface HistoryEvent {
  change: Change;
  entry: Entry;
  /** Whether the change did more to this record than the entry holds. */
  isCutShort: boolean;
  /** The later change that undid this change. */
  undoneBy: Change | undefined;
}

export async function findChange(db: Session, filter: Partial<Change>): Promise<Change | undefined> {
  const [change] = await changes(db).find(changes(db).where(filter));
  return change;
}

/** The changes to one record and its links, newest first. */
export async function readRecordHistory(db: Session, model: Model, record: Row, slice: Slice): Promise<HistoryEvent[]> {
  const table = entries(db);
  const key = keyOf(model.key, record);
  const [end] = model.join?.parties ?? [];
  if (!end || model.links.length > 0)
    return readEvents(db, and([table.where({ model: model.name, key }), whereFirstEntryOfRecord(db)]), slice);

  // A link has no entries of its own, so its steps are taken from the entries of the record at its first end.
  const [owner] = (await findNames(db, end.target, end.targetFields, [toReferencedKey(end, record)])).values();
  if (owner?.key === undefined) return [];
  const mentionsLink = table.whereContains('steps', JSON.stringify([model.name, key]).slice(1, -1));
  const isOfOwner = table.where({ model: end.target.name, key: owner.key });
  const found = await readEvents(db, and([isOfOwner, mentionsLink]), slice);
  return found.map(({ entry, ...rest }) => {
    const linkSteps = stepsOf(entry).filter(
      ([, name, rowKey, , , endName]) => name === model.name && rowKey === key && endName === end.name,
    );
    const steps = JSON.stringify(linkSteps.map((step) => step.slice(0, 5)));
    return { ...rest, entry: { ...entry, model: model.name, key, steps } };
  });
}

/** An empty or missing value filters nothing out. */
export interface ActivityFilter {
  /** The name of a model that the change touched. */
  model: string;
  /** Text to look for in the name of the person who made the change. */
  who: string;
  from: Date | undefined;
  to: Date | undefined;
}

/** Every change that is about a record which the viewer may read, newest first. */
export function readRecentActivity(db: Session, slice: Slice, filter: ActivityFilter): Promise<HistoryEvent[]> {
  const { model, who, from, to } = filter;
  const [table, changeTable] = [entries(db), changes(db)];
  // One entry represents each change: that of its main record, or its first entry of the model being filtered for.
  const firstEntries = sql`SELECT "changeId", min(position) FROM ${table.name} WHERE ${table.where({ model })} GROUP BY "changeId"`;
  const representsChange = model ? sql`("changeId", position) IN (${firstEntries})` : table.where({ position: 0 });
  const isByPerson = who ? containsText(db, changeTable.field('who'), who) : TRUE;
  const isWanted = and([isByPerson, (from ?? to) ? whereInRange(changeTable.field('at'), from, to) : TRUE]);
  // Even with no filter, starting from the change table avoids scanning a change's entries, which may be a million.
  const isOfWantedChange = sql`${table.column('changeId')} IN (SELECT id FROM ${changeTable.name} WHERE ${isWanted})`;
  const where = and([representsChange, isOfWantedChange, whereModelReadable(db), whereMayBeVisible(db)]);
  return readEvents(db, where, slice);
}

/** An event for each record that one change touched and that the viewer may read. */
export function readChangeEvents(db: Session, changeId: number, slice: Slice): Promise<HistoryEvent[]> {
  return readEvents(db, whereRecordOfChange(db, changeId), slice);
}

/** Stops at `limit`, since a change may be about a million records. */
export async function countChangeEvents(db: Session, changeId: number, limit: number): Promise<number> {
  const where = whereRecordOfChange(db, changeId);
  if (!hasPolicies(db)) return countUpTo(db, entries(db).model, where, limit);
  return (await readVisibleEntries(db, where, { offset: 0, limit })).length;
}

function whereRecordOfChange(db: Session, changeId: number): Sql {
  return and([entries(db).where({ changeId }), whereModelReadable(db), whereFirstEntryOfRecord(db)]);
}

/** The changes after `changeId` that touched any of `records`. */
export function readLaterChanges(
  db: Session,
  changeId: number,
  records: Pick<Entry, 'model' | 'key'>[],
  limit: number,
): Promise<HistoryEvent[]> {
  const table = entries(db);
  const isAnyOfRecords = whereKeyIn([table.field('model'), table.field('key')], records);
  const isLater = sql`${table.column('changeId')} > ${changeId}`;
  const where = and([isLater, isAnyOfRecords, whereModelReadable(db), whereFirstEntryOfRecord(db)]);
  return readEvents(db, where, { offset: 0, limit });
}

/** The labels that records had when deleted. A parent in a label is never recorded, and gets its current name. */
export async function readDeletedLabels(db: Session, model: Model, keys: Key[]): Promise<Map<Key, string>> {
  const deletions = await findDeletions(db, model, keys);
  const deletedEntries = deletions.map(({ entry }) => entry);
  const visibleSteps = await filterVisibleSteps(db, deletedEntries);
  const visible = deletions.filter((_, index) => visibleSteps[index]?.length);
  const usesRecordedLabel = model.labels.flat().every((input) => !input.reference && db.viewer.canSee(input));
  const rows = visible.map(({ row }) => row);
  const names = usesRecordedLabel ? [] : await nameRows(db, model, rows);
  return new Map(visible.map(({ entry }, index) => [entry.key, names[index]?.label ?? entry.label ?? '']));
}

function whereModelReadable(db: Session): Sql {
  const names = db.schema.models.filter((model) => db.viewer.canRead(model)).map(({ name }) => name);
  // The concat stops the planner from using the index on `model`, which would make it sort the whole history.
  return names.length > 0 ? sql`concat(${entries(db).column('model')}, '') IN (${join(names)})` : FALSE;
}

async function readEvents(db: Session, where: Sql, slice: Slice): Promise<HistoryEvent[]> {
  const found = await readVisibleEntries(db, where, slice);
  if (found.length === 0) return [];
  const ids = join(distinct(found.map(({ changeId }) => changeId)));
  const related = await changes(db).find(sql`id IN (${ids}) OR undoes IN (${ids})`);
  for (const change of related)
    if (change.summary !== null && !(await canSeeWholeChange(db, change))) change.summary = null;
  const completed = await mapSeries(found, async (first) => {
    const { entry, isCutShort } = await withLaterParts(db, first);
    const [visibleEntry = entry] = entry !== first && hasPolicies(db) ? await filterVisibleEntries(db, [entry]) : [];
    return { entry: visibleEntry, isCutShort };
  });
  return completed.flatMap(({ entry, isCutShort }) => {
    const change = related.find(({ id, savedKey }) => id === entry.changeId && savedKey !== PRUNED);
    return change ? [{ change, entry, isCutShort, undoneBy: related.find(({ undoes }) => undoes === change.id) }] : [];
  });
}
