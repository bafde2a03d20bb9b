// Finds deleted rows in the history, and checks rows from the history against a read policy. Such a row may be deleted,
// as may the rows that connected it to the person (a project's memberships, say). So all of them are sent as literal
// rows, and the usual SQL decides.

import { FALSE, integer, not, raw, sql, Sql, and, or } from '../../database/dialects/sql.js';
import { renameFields, type Row, optionalKeyOf, type Key } from '../../model/fields/keys.js';
import {
  EVERY_ROW,
  fieldsReadBy,
  relationStepsOf,
  type RelationCondition,
  type RelationStep,
} from '../../model/policies/condition.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { chunksOf, groupBy, distinct, mapSeries } from '../../util/collections.js';
import { Session } from '../session.js';
import { conditionToSql, type TableResolver } from '../sql/conditions.js';
import { whereKeyIn, columnName, columnNames, toParam, whereIn } from '../sql/fragments.js';
import { decodeRow } from './row-json.js';
import { changes, entries, isLinkStep, stepsOf, type Entry, type StoredStep } from './tables.js';

export interface RecordedRow {
  row: Row;
  changeId: number;
  /** The position of the row's step among the steps of its change. */
  order: number;
}

type RecordedDeletion = RecordedRow & { entry: Entry };

const ROWS_PER_QUERY = 500;

/** The recorded deletes of these records that have not been undone, oldest first, each with the row as it was. */
export async function findDeletions(db: Session, model: Model, keys: Key[]): Promise<RecordedDeletion[]> {
  const table = entries(db);
  const isUndone = sql`EXISTS (SELECT 1 FROM ${changes(db).name} later WHERE later.undoes = ${columnName(table.field('changeId'), 't')})`;
  // Only an entry about a delete has a label.
  const isDelete = sql`label IS NOT NULL`;
  const found = await mapSeries(chunksOf(keys, ROWS_PER_QUERY), (chunk) =>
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
async function findDeletedRelatedRows(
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
    const rowsOf = (other: Model): Row[] =>
      steps.flatMap(([, name, , before]) => (name === other.name && before ? [decodeRow(other, before)] : []));
    const deletedInChange = new Map([...deleted.keys()].map((other) => [other, rowsOf(other)]));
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

/** A row fails the policy if the history lacks a value that the policy tests. */
export async function filterByReadPolicy(db: Session, model: Model, rows: RecordedRow[]): Promise<Set<RecordedRow>> {
  const condition = db.viewer.allowedRows(model, 'read');
  if (condition === EVERY_ROW) return new Set(rows);
  const tested = fieldsReadBy(condition);
  const testedFieldsOf = ({ fields }: Model): Field[] => fields.filter((field) => tested.includes(field));
  const hasTestedFields = (rowModel: Model, row: Row): boolean =>
    testedFieldsOf(rowModel).every(({ name }) => name in row);
  const hops = relationStepsOf(model, condition);

  const allowed = new Set<RecordedRow>();
  const testable = rows.filter(({ row }) => hasTestedFields(model, row));
  for (const [changeId, group] of groupBy(testable, (item) => (hops.length > 0 ? item.changeId : 0))) {
    const groupRows = group.map(({ row }) => row);
    const deleted = await findDeletedRelatedRows(db, changeId, model, groupRows, hops);
    if (!deleted || [...deleted].some(([other, found]) => !found.every((row) => hasTestedFields(other, row)))) continue;
    for (const chunk of chunksOf(group, ROWS_PER_QUERY)) {
      const chunkRows = chunk.map(({ row }) => row);
      const tables: TableResolver = (related) => {
        const source = hops.find((hop) => hop.related === related)?.source;
        const sources = [...(source === model ? chunkRows : []), ...((source && deleted.get(source)) ?? [])];
        const deletedRows = deleted.get(related.model) ?? [];
        return tableWithDeletedRows(db, related, testedFieldsOf(related.model), deletedRows, sources);
      };
      const found = await db.query(
        sql`SELECT joinery_place FROM ${literalTable(db, model, testedFieldsOf(model), chunkRows)} WHERE ${conditionToSql(db, condition, tables)}`,
      );
      const indexes = new Set(found.map((result) => Number(result.joinery_place)));
      for (const [index, item] of chunk.entries()) if (indexes.has(index)) allowed.add(item);
    }
  }
  return allowed;
}

/**
 * A related table with its deleted rows added back. Anyone may have reused a deleted key since. So a live row is left
 * out if it has the key of a deleted row, or points at one of the deleted `sources`.
 */
function tableWithDeletedRows(
  db: Session,
  { model, from, to, holdsKey }: RelationCondition,
  fields: Field[],
  deleted: Row[],
  sources: Row[],
): Sql {
  const excludedKeys = holdsKey ? deleted : sources.map((row) => renameFields(row, from, to));
  const liveRows = sql`SELECT ${columnNames(fields)} FROM ${db.table(model)} WHERE ${not(whereKeyIn(to, excludedKeys))}`;
  return deleted.length > 0
    ? sql`(${liveRows} UNION ALL SELECT ${columnNames(fields)} FROM ${literalTable(db, model, fields, deleted)})`
    : sql`(${liveRows})`;
}

/** The rows as a derived table, with their index as `joinery_place`. A dummy first row gives each column its type. */
function literalTable(db: Session, model: Model, fields: Field[], rows: Row[]): Sql {
  const typedNulls = fields.map((field) => sql`(SELECT ${columnName(field)} FROM ${db.table(model)} WHERE ${FALSE})`);
  const typed = [...typedNulls, integer(-1)];
  const values = rows.map((row, index) => [...fields.map((field) => toParam(field, row[field.name])), integer(index)]);
  const names = [...fields.map((field) => columnName(field)), raw('joinery_place')];
  return sql`(SELECT * FROM (${db.dialect.syntax.literalRows(names, [typed, ...values])}) given WHERE joinery_place >= 0) recorded`;
}
