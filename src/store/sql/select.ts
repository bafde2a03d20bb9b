// Runs SELECT and COUNT statements over the rows that the viewer may see. Client extensions do not apply here.

import { integer, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { WITHHELD } from '../../model/fields/stored.js';
import type { Field, Model } from '../../model/schema/description.js';
import type { Session } from '../session.js';
import { guardedKeys } from './masks.js';
import { selectedRows, type Selection } from './order.js';
import { decoderFor, results } from './results.js';
import { rowsWhere } from './scope.js';

export async function select(
  db: Session,
  model: Model,
  fields: readonly Field[],
  selection: Selection,
): Promise<Row[]> {
  const masked = guardedKeys(db, model, fields);
  const tests = masked.map(
    ({ isTargetVisible }, index) => sql`CASE WHEN ${isTargetVisible} THEN 'yes' END AS ${raw(`seen${index}`)}`,
  );
  const selectList = join([results(db, fields), ...tests]);
  const found = await db.query(sql`SELECT ${selectList} ${await selectedRows(db, model, selection)}`);
  const decode = decoderFor(fields);
  return found.map((result) => {
    const row = decode(result);
    masked.forEach(({ columns }, index) => {
      if (result[`seen${index}`] === null) for (const { name } of columns) row[name] = WITHHELD;
    });
    return row;
  });
}

export function count(db: Session, model: Model, where: Sql): Promise<number> {
  return countOf(db, sql`SELECT 1 ${rowsWhere(db, model, where)}`);
}

/** Stops counting at `limit`, so that its cost does not grow with the table. */
export function countUpTo(db: Session, model: Model, where: Sql, limit: number): Promise<number> {
  return countOf(db, sql`SELECT 1 ${rowsWhere(db, model, where)} LIMIT ${integer(limit)}`);
}

export async function countOf(db: Session, query: Sql): Promise<number> {
  const [result] = await db.query(sql`SELECT count(*) AS n FROM (${query}) counted`);
  return Number(result?.n);
}
