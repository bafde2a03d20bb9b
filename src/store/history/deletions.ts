// Finds deleted rows in the history, so that they can still be named and checked against a policy.

import { and, not, or, sql } from '../../database/dialects/sql.js';
import { optionalKeyOf, renameFields, type Key, type Row } from '../../model/fields/keys.js';
import type { RelationStep } from '../../model/policies/condition.js';
import type { Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { chunksOf, distinct, groupBy, mapSeries } from '../../util/collections.js';
import { Session } from '../session.js';
import { columnName, whereIn } from '../sql/fragments.js';
import { changes, entries, isLinkStep, stepsOf, type Entry, type StoredStep } from './tables.js';
import { decodeRow } from './row-json.js';

export interface RecordedDeletion {
  entry: Entry;
  changeId: number;
  /** The position of the delete among the steps of its change. */
  order: number;
  row: Row;
}

const KEYS_PER_QUERY = 500;

/** The recorded deletes of these records that have not been undone, oldest first, each with the row as it was. */
export async function findDeletions(db: Session, model: Model, keys: Key[]): Promise<RecordedDeletion[]> {
  const table = entries(db);
  const isUndone = sql`EXISTS (SELECT 1 FROM ${changes(db).name} later WHERE later.undoes = ${columnName(table.field('changeId'), 't')})`;
  // Only an entry about a delete has a label.
  const isDelete = sql`label IS NOT NULL`;
  const found = await mapSeries(chunksOf(keys, KEYS_PER_QUERY), (chunk) =>
    table.find(and([table.where({ model: model.name }), whereIn(table.field('key'), chunk), isDelete, not(isUndone)])),
  );
  return found
    .flat()
    .sort((a, b) => a.changeId - b.changeId)
    .map((entry) => {
      const [order = -1, , , before] = stepsOf(entry).find((step) => !isLinkStep(step)) ?? [];
      return { entry, changeId: entry.changeId, order, row: decodeRow(model, before ?? {}) };
    });
}

/** More rows would not fit one statement. History whose visibility depends on more is not checked, and stays hidden. */
const MAX_DELETED_ROWS = 5000;

/**
 * Finds the deleted rows that a policy on `rows` would reach through its relations (`hops`): those that this change
 * deleted, and those deleted later with a record that the rows point at. Returns undefined if there are too many.
 */
export async function findDeletedRelatedRows(
  db: Session,
  changeId: number,
  model: Model,
  rows: Row[],
  hops: RelationStep[],
): Promise<Map<Model, Row[]> | undefined> {
  const deleted = new Map(hops.map(({ related }): [Model, Row[]] => [related.model, []]));
  const foreignKeyHops = hops.filter(({ related }) => related.holdsKey && isSubset(related.model.key, related.to));
  const changeIds = new Set(hops.length > 0 ? [changeId] : []);
  // Iterating over a Set also visits the items that are added during the loop.
  for (const id of changeIds) {
    const steps = await readDeleteSteps(db, id, [...deleted.keys()]);
    if (!steps) return undefined;
    const deletedInChange = new Map(
      [...deleted.keys()].map((other) => [
        other,
        steps.flatMap(([, name, , before]) => (name === other.name && before ? [decodeRow(other, before)] : [])),
      ]),
    );
    for (const [other, otherRows] of deletedInChange) deleted.get(other)?.push(...otherRows);
    if ([...deleted.values()].flat().length > MAX_DELETED_ROWS) return undefined;

    for (const { source, related } of foreignKeyHops) {
      const { from, model: target, to } = related;
      const pointing = [...(source === model && id === changeId ? rows : []), ...(deletedInChange.get(source) ?? [])];
      const keys = distinct(pointing.flatMap((row) => optionalKeyOf(target.key, renameFields(row, from, to)) ?? []));
      const later = (await findDeletions(db, target, keys)).filter((deletion) => deletion.changeId >= id);
      for (const [first] of groupBy(later, ({ entry }) => entry.key).values()) if (first) changeIds.add(first.changeId);
    }
  }
  return deleted;
}

async function readDeleteSteps(db: Session, changeId: number, models: Model[]): Promise<StoredStep[] | undefined> {
  const table = entries(db);
  const mentionsAnyModel = or(models.map(({ name }) => table.whereContains('steps', `,${JSON.stringify(name)},`)));
  const slice = { offset: 0, limit: MAX_DELETED_ROWS + 1 };
  const found = await table.find(and([table.where({ changeId }), mentionsAnyModel]), { slice });
  const steps = new Map(found.flatMap(stepsOf).map((step) => [step[0], step]));
  return found.length > MAX_DELETED_ROWS ? undefined : [...steps.values()].filter(([, , , , after]) => !after);
}
