// What the database itself has for a table, which need not be what the schema says.

import { groupBy } from '../../collections.js';
import { Sql, sql } from '../../dialects/sql.js';
import type { Model } from '../../schema/description.js';
import type { Session } from '../session.js';

export interface Index {
  columns: string[];
  unique: boolean;
}

export interface ForeignKey {
  name: string;
  columns: string[];
  cascades: boolean;
}

/** Each query gives a row for each column, in order: the group that it is part of, its name, and a yes or no. */
async function grouped(db: Session, query: Sql): Promise<{ name: string; columns: string[]; flag: boolean }[]> {
  const groups = groupBy(await db.query(query), (row) => String(row.part));
  return [...groups].map(([name, rows]) => ({
    name,
    columns: rows.map((row) => String(row.name)),
    flag: Number(rows[0]?.flag) === 1,
  }));
}

/** Partial indexes are left out, as they cover only some rows. */
export async function indexesOf(db: Session, model: Model): Promise<Index[]> {
  const { name } = model.table;
  const query =
    db.schema.provider === 'sqlite'
      ? sql`SELECT i.name AS part, c.name AS name, i."unique" AS flag, c.seqno AS place
          FROM pragma_index_list(${name}) i, pragma_index_info(i.name) c WHERE NOT i.partial
          UNION ALL SELECT '', name, 1, pk FROM pragma_table_info(${name}) WHERE pk > 0 ORDER BY part, place`
      : sql`SELECT i.indexrelid::text AS part, a.attname::text AS name, i.indisunique::int AS flag
          FROM pg_index i CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY k (attnum, place)
          LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = k.attnum
          WHERE i.indrelid = ${db.table(model).sql}::text::regclass AND i.indpred IS NULL AND i.indisvalid AND k.place <= i.indnkeyatts
          ORDER BY part, k.place`;
  return (await grouped(db, query)).map(({ columns, flag }) => ({ columns, unique: flag }));
}

export async function foreignKeysOf(db: Session, model: Model): Promise<ForeignKey[]> {
  const query =
    db.schema.provider === 'sqlite'
      ? sql`SELECT id AS part, "from" AS name, on_delete = 'CASCADE' AS flag FROM pragma_foreign_key_list(${model.table.name}) ORDER BY id, seq`
      : sql`SELECT c.conname::text AS part, a.attname::text AS name, (c.confdeltype = 'c')::int AS flag
          FROM pg_constraint c JOIN pg_attribute a ON a.attrelid = c.conrelid AND a.attnum = ANY (c.conkey)
          WHERE c.conrelid = ${db.table(model).sql}::text::regclass AND c.contype = 'f'`;
  return (await grouped(db, query)).map(({ name, columns, flag }) => ({ name, columns, cascades: flag }));
}
