// Checks rows from the history against a read policy. Such a row may be deleted, as may the rows that connected it to
// the person (a project's memberships, say). So all of them are sent as literal rows, and the usual SQL decides.

import { FALSE, integer, not, raw, sql, Sql } from '../../database/dialects/sql.js';
import { renameFields, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW, fieldsReadBy, relationStepsOf, type RelationCondition } from '../../model/policies/condition.js';
import type { Field, Model } from '../../model/schema/description.js';
import { chunksOf, groupBy } from '../../util/collections.js';
import { Session } from '../session.js';
import { conditionToSql, type TableResolver } from '../sql/conditions.js';
import { whereKeyIn, columnName, columnNames, toParam } from '../sql/fragments.js';
import { findDeletedRelatedRows } from './deletions.js';

export interface RecordedRow {
  row: Row;
  changeId: number;
  /** The position of the row's step among the steps of its change. */
  order: number;
}

const ROWS_PER_QUERY = 500;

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
  const typed = [
    ...fields.map((field) => sql`(SELECT ${columnName(field)} FROM ${db.table(model)} WHERE ${FALSE})`),
    integer(-1),
  ];
  const values = rows.map((row, index) => [...fields.map((field) => toParam(field, row[field.name])), integer(index)]);
  const names = [...fields.map((field) => columnName(field)), raw('joinery_place')];
  return sql`(SELECT * FROM (${db.dialect.syntax.literalRows(names, [typed, ...values])}) given WHERE joinery_place >= 0) recorded`;
}
