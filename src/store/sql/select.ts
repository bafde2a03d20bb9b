import { integer, raw, Sql, sql, TRUE } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import type { Session } from '../session.js';
import { columns } from './fragments.js';
import { orderBy, type SortTerm } from './order.js';
import { decoderFor, results } from './results.js';

export interface Slice {
  offset: number;
  limit: number;
}

export interface Selection {
  where: Sql;
  order?: SortTerm[];
  slice?: Slice;
}

export function subquery(db: Session, model: Model, fields: readonly Field[], where: Sql): Sql {
  return sql`SELECT ${columns(fields)} FROM ${db.table(model)} WHERE ${where}`;
}

export async function select(
  db: Session,
  model: Model,
  fields: readonly Field[],
  { where, order = [], slice }: Selection,
): Promise<Row[]> {
  const limit = slice ? sql`LIMIT ${integer(slice.limit)} OFFSET ${integer(slice.offset)}` : raw('');
  const found = await db.query(
    sql`SELECT ${results(db, fields)} FROM ${db.table(model)} t WHERE ${where} ${await orderBy(db, order)} ${limit}`,
  );
  return found.map(decoderFor(fields));
}

export function count(db: Session, model: Model, where: Sql): Promise<number> {
  // With no WHERE at all, SQLite counts by the pages of an index instead of row by row.
  return countOf(db, sql`SELECT 1 FROM ${db.table(model)} ${where === TRUE ? raw('') : sql`WHERE ${where}`}`);
}

/** Stops counting at `limit`, so that its cost does not grow with the table. */
export function countUpTo(db: Session, model: Model, where: Sql, limit: number): Promise<number> {
  return countOf(db, sql`SELECT 1 FROM ${db.table(model)} WHERE ${where} LIMIT ${integer(limit)}`);
}

export async function countOf(db: Session, query: Sql): Promise<number> {
  const [result] = await db.query(sql`SELECT count(*) AS n FROM (${query}) counted`);
  return Number(result?.n);
}
