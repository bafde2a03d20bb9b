// The two servers' information_schema differ in details, and joining its tables is slow. So each is read by itself.

import { distinct, groupBy } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { join, raw, sql, type Sql } from '../sql.js';

/** What is read of each table of information_schema, beside the name of the table that a row is about. */
const LISTS = {
  TABLES: ['TABLE_TYPE', 'ENGINE'],
  COLUMNS: [
    'COLUMN_NAME',
    'COLUMN_TYPE',
    'IS_NULLABLE',
    'COLUMN_DEFAULT',
    'EXTRA',
    'GENERATION_EXPRESSION',
    'PRIVILEGES',
    'CHARACTER_SET_NAME',
    'COLLATION_NAME',
    'CHARACTER_MAXIMUM_LENGTH',
    'ORDINAL_POSITION',
  ],
  STATISTICS: ['INDEX_NAME', 'NON_UNIQUE', 'COLUMN_NAME', 'INDEX_TYPE', 'SEQ_IN_INDEX'],
  KEY_COLUMN_USAGE: [
    'CONSTRAINT_NAME',
    'COLUMN_NAME',
    'REFERENCED_TABLE_SCHEMA',
    'REFERENCED_TABLE_NAME',
    'REFERENCED_COLUMN_NAME',
    'ORDINAL_POSITION',
  ],
  REFERENTIAL_CONSTRAINTS: ['CONSTRAINT_NAME', 'DELETE_RULE', 'UPDATE_RULE'],
  TRIGGERS: [],
} as const;

type List = keyof typeof LISTS;
export type Listed<Name extends List> = Partial<Record<(typeof LISTS)[Name][number], string>>;
export type Parts = { [Name in List]: Listed<Name>[] };

const OWNERS: Partial<Record<List, [schema: string, table: string]>> = {
  REFERENTIAL_CONSTRAINTS: ['CONSTRAINT_SCHEMA', 'TABLE_NAME'],
  TRIGGERS: ['EVENT_OBJECT_SCHEMA', 'EVENT_OBJECT_TABLE'],
};

/** All that is listed about each table of a database, in the order of their names. */
export async function partsIn(query: Query, database: string): Promise<Map<string, Parts>> {
  const lists: [List, Map<string | undefined, object[]>][] = [];
  for (const list of Object.keys(LISTS) as List[]) {
    const [schema, table] = OWNERS[list] ?? ['TABLE_SCHEMA', 'TABLE_NAME'];
    const rows = await textsOf(
      query,
      [table, ...LISTS[list]],
      sql`FROM information_schema.${raw(list)} WHERE ${raw(schema)} = ${database}`,
    );
    lists.push([list, groupBy(rows, (row) => row[table])]);
  }
  const names = [...(lists[0]?.[1].keys() ?? [])].map(String).sort();
  return new Map(
    names.map((name) => [name, Object.fromEntries(lists.map(([list, rows]) => [list, rows.get(name) ?? []])) as Parts]),
  );
}

/** MySQL gives some of these as binary data, and adapters differ over numbers. */
export async function textsOf<Name extends string>(
  query: Query,
  terms: readonly Name[],
  from: Sql,
): Promise<Partial<Record<Name, string>>[]> {
  const results = distinct(terms).map((term) => raw(`CONVERT(${term} USING utf8mb4) AS "${term}"`));
  const rows = await query(sql`SELECT ${join(results)} ${from}`);
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).filter(([, text]) => text !== null)) as Record<Name, string>,
  );
}
