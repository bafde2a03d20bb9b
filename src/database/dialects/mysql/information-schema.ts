// Reads information_schema one view at a time, because joins on it are slow and differ between MySQL and MariaDB.

import { distinct, groupBy } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { join, raw, sql, type Sql } from '../sql.js';

/** The columns to read from each view, besides the name of the table that a row describes. */
const VIEW_COLUMNS = {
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

type ViewName = keyof typeof VIEW_COLUMNS;
export type ViewRow<Name extends ViewName> = Partial<Record<(typeof VIEW_COLUMNS)[Name][number], string>>;
export type TableMetadata = { [Name in ViewName]: ViewRow<Name>[] };

/** The columns that name a row's schema and table, in the views that do not use TABLE_SCHEMA and TABLE_NAME. */
const TABLE_NAME_COLUMNS: Partial<Record<ViewName, [schema: string, table: string]>> = {
  REFERENTIAL_CONSTRAINTS: ['CONSTRAINT_SCHEMA', 'TABLE_NAME'],
  TRIGGERS: ['EVENT_OBJECT_SCHEMA', 'EVENT_OBJECT_TABLE'],
};

/** Returns the metadata of each table in a database, sorted by table name. */
export async function readTableMetadata(query: Query, database: string): Promise<Map<string, TableMetadata>> {
  const views: [ViewName, Map<string | undefined, object[]>][] = [];
  for (const view of Object.keys(VIEW_COLUMNS) as ViewName[]) {
    const [schema, table] = TABLE_NAME_COLUMNS[view] ?? ['TABLE_SCHEMA', 'TABLE_NAME'];
    const from = sql`FROM information_schema.${raw(view)} WHERE ${raw(schema)} = ${database}`;
    const rows = await selectAsText(query, [table, ...VIEW_COLUMNS[view]], from);
    views.push([view, groupBy(rows, (row) => row[table])]);
  }
  const names = [...(views[0]?.[1].keys() ?? [])].map(String).sort();
  const metadataOf = (name: string): TableMetadata =>
    Object.fromEntries(views.map(([view, rows]) => [view, rows.get(name) ?? []])) as TableMetadata;
  return new Map(names.map((name) => [name, metadataOf(name)]));
}

/** Selects each term as text and omits nulls. MySQL returns some terms as binary, and adapters differ on numbers. */
export async function selectAsText<Name extends string>(
  query: Query,
  terms: readonly Name[],
  from: Sql,
): Promise<Partial<Record<Name, string>>[]> {
  const selections = distinct(terms).map((term) => raw(`CONVERT(${term} USING utf8mb4) AS "${term}"`));
  const rows = await query(sql`SELECT ${join(selections)} ${from}`);
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).filter(([, text]) => text !== null)) as Record<Name, string>,
  );
}
