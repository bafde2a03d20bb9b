// Runs SELECT and COUNT statements over the rows that the viewer may see. Client extensions do not apply here.

import { integer, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { MASKED_VALUE } from '../../model/fields/stored-value.js';
import type { Field, Model } from '../../model/schema/description.js';
import type { Session } from '../session.js';
import { maskedForeignKeys } from './hidden-values.js';
import { selectionToSql, type Selection } from './order.js';
import { createRowDecoder, resultColumns } from './results.js';
import { scopedFrom } from './scope.js';

export async function select(
  db: Session,
  model: Model,
  fields: readonly Field[],
  selection: Selection,
): Promise<Row[]> {
  const masked = maskedForeignKeys(db, model, fields);
  const tests = masked.map(
    ({ isTargetVisible }, index) => sql`CASE WHEN ${isTargetVisible} THEN 'yes' END AS ${raw(`seen${index}`)}`,
  );
  const selectList = join([resultColumns(db, fields), ...tests]);
  const found = await db.query(sql`SELECT ${selectList} ${await selectionToSql(db, model, selection)}`);
  const decode = createRowDecoder(fields);
  return found.map((result) => {
    const row = decode(result);
    masked.forEach(({ columns }, index) => {
      if (result[`seen${index}`] === null) for (const { name } of columns) row[name] = MASKED_VALUE;
    });
    return row;
  });
}

export function countRows(db: Session, model: Model, where: Sql): Promise<number> {
  return countQueryRows(db, sql`SELECT 1 ${scopedFrom(db, model, where)}`);
}

/** Stops counting at `limit`, so that its cost does not grow with the table. */
export function countUpTo(db: Session, model: Model, where: Sql, limit: number): Promise<number> {
  return countQueryRows(db, sql`SELECT 1 ${scopedFrom(db, model, where)} LIMIT ${integer(limit)}`);
}

export async function countQueryRows(db: Session, query: Sql): Promise<number> {
  const [result] = await db.query(sql`SELECT count(*) AS n FROM (${query}) counted`);
  return Number(result?.n);
}
