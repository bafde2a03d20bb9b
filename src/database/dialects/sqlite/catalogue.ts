// Reads the tables, columns, indexes and foreign keys that a SQLite database really has, through its pragmas.

import type { ActualColumn, ActualTable, Catalogue, ForeignKey, Index } from '../../../model/schema/catalogue.js';
import { findByName, findTable } from '../../../model/schema/catalogue.js';
import { groupBy, mapSeries } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { driverFailureOf } from '../failure.js';
import { quoteName, raw, sql, Sql, toReferentialAction } from '../sql.js';
import { failures } from './failures.js';

export type Affinity = 'integer' | 'text' | 'none' | 'real' | 'numeric';

export interface SqliteColumn extends ActualColumn {
  /** The type that SQLite converts a value to when storing it, if the conversion is possible. */
  affinity: Affinity;
  /** Undefined if unknown: the table's definition has a COLLATE clause, and no index reveals the column's collation. */
  collation: string | undefined;
  /** The table's name if a COLLATE NOCASE index starts with this column, and otherwise undefined. */
  nocaseIndexedTable: string | undefined;
  /** Whether the column is an alias for the rowid, and so numbers new rows automatically. */
  isRowid: boolean;
  /** Whether Prisma created the table, judging by the layout of its CREATE TABLE statement. */
  isCreatedByPrisma: boolean;
}

interface TableRow {
  name: string;
  type: string;
  definition: string;
  hasTriggers: number;
}

/** What the pragmas report about one table. SQLite gives booleans as 0 or 1. */
interface TableDetails {
  /** `pk` is the column's position in the primary key, or 0. `hidden` is 2 or 3 for a generated column. */
  columns: { name: string; type: string; notNull: number; default: string | null; pk: number; hidden: number }[];
  /** One entry per column of each index. `collates` is set if the index has a COLLATE clause of its own. */
  indexes: { index: string; unique: 0 | 1; origin: string; name: string | null; collation: string; collates: 0 | 1 }[];
  /** One entry per column of each foreign key. */
  keys: { id: number; table: string; from: string; to: string | null; onDelete: string; onUpdate: string }[];
}

const TABLES_QUERY = sql`
  SELECT json_object('name', m.name, 'type', l.type, 'definition', m.sql, 'hasTriggers',
    EXISTS (SELECT 1 FROM sqlite_master WHERE type = 'trigger' AND tbl_name = m.name COLLATE NOCASE)) AS row
  FROM sqlite_master m JOIN pragma_table_list l ON l.name = m.name AND l.schema = 'main'
  WHERE m.type IN ('table', 'view') AND m.name NOT GLOB 'sqlite_*' ORDER BY m.name`;

/** The final WHERE makes the query fail if the table cannot be read, as with a broken view. */
const detailsQuery = (table: string): Sql => sql`SELECT json_object(
    'columns', (SELECT json_group_array(json_object('name', name, 'type', type, 'notNull', "notnull",
      'default', dflt_value, 'pk', pk, 'hidden', hidden)) FROM pragma_table_xinfo(${table}) WHERE hidden <> 1),
    'indexes', (SELECT json_group_array(json_object('index', i.name, 'unique', i."unique", 'origin', i.origin,
      'name', c.name, 'collation', upper(c.coll),
      'collates', EXISTS (SELECT 1 FROM sqlite_master WHERE name = i.name AND sql LIKE '%COLLATE%')))
      FROM pragma_index_list(${table}) i, pragma_index_xinfo(i.name) c WHERE c.key AND NOT i.partial),
    'keys', (SELECT json_group_array(json_object('id', id, 'table', "table", 'from', "from", 'to', "to",
      'onDelete', on_delete, 'onUpdate', on_update)) FROM pragma_foreign_key_list(${table}))) AS row
  WHERE NOT EXISTS (SELECT * FROM ${raw(quoteName(table))} LIMIT 0)`;

export async function readCatalogue(query: Query): Promise<Catalogue> {
  const tables = await mapSeries(await queryJson<TableRow>(query, TABLES_QUERY), (table) => readTable(query, table));
  const foldCase = (name: string): string => name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
  const catalogue: Catalogue = { tables, namespace: undefined, otherNamespaces: [], normalizeName: foldCase };
  for (const key of tables.flatMap(({ foreignKeys }) => foreignKeys)) resolveTargetColumns(key, catalogue);
  return catalogue;
}

async function queryJson<T>(query: Query, statement: Sql): Promise<T[]> {
  return (await query(statement)).map(({ row }) => JSON.parse(String(row)) as T);
}

async function readTable(query: Query, tableRow: TableRow): Promise<ActualTable> {
  const { name, type, hasTriggers } = tableRow;
  const isView = type === 'view';
  const table = { name, namespace: undefined, isView, hasTriggers: !!hasTriggers, reroutesInserts: false };
  let details: TableDetails;
  try {
    [details] = (await queryJson<TableDetails>(query, detailsQuery(name))) as [TableDetails];
  } catch (error) {
    const { originalCode = '', originalMessage = '' } = driverFailureOf(error, failures);
    if (!originalCode.startsWith('SQLITE_ERROR')) throw error;
    const wayOut = 'It needs something that is gone, or that only its own program has. Mend it, or drop it.';
    const obstacle = { reason: `it cannot be read (${originalMessage}).`, wayOut };
    return { ...table, columns: [], indexes: [], foreignKeys: [], obstacle };
  }
  const ifShadow = { reason: 'it is the inner workings of a virtual table.', wayOut: 'Its rows are listed there.' };
  return {
    ...table,
    columns: details.columns.map((column) => toActualColumn(column, details, tableRow)),
    indexes: toIndexes(details),
    foreignKeys: toForeignKeys(details),
    obstacle: type === 'shadow' ? ifShadow : undefined,
  };
}

function toActualColumn(column: TableDetails['columns'][0], { indexes }: TableDetails, table: TableRow): SqliteColumn {
  const { name, type } = column;
  const affinity = affinityOf(type);
  // No pragma reports a column's collation. An index reveals it, unless the index specifies its own.
  const inIndexes = indexes.filter((entry) => entry.name === name && !entry.collates);
  const collation = (inIndexes.find(({ origin }) => origin === 'pk') ?? inIndexes[0])?.collation;
  const firstColumns = [...groupBy(indexes, ({ index }) => index).values()].map(([first]) => first);
  const hasNocaseIndex = firstColumns.some((first) => first?.name === name && first.collation === 'NOCASE');
  const isRowid = column.pk > 0 && !indexes.some(({ origin }) => origin === 'pk');
  return {
    name,
    type,
    nullable: !column.notNull && !isRowid,
    default: column.default === null || /^null$/i.test(column.default) ? undefined : column.default,
    lastInsertIdSql: undefined,
    computed: column.hidden > 1,
    integerBits: 64,
    coercesNumericText: affinity !== 'text' && affinity !== 'none',
    rounding: affinity === 'text' ? undefined : { digits: 15, by: 'SQLite' },
    affinity,
    collation: collation ?? (/\bCOLLATE\b/i.test(table.definition) ? undefined : 'BINARY'),
    nocaseIndexedTable: hasNocaseIndex ? table.name : undefined,
    isRowid,
    isCreatedByPrisma: /^CREATE TABLE "[^\n]*" \(\n {4}"/.test(table.definition),
  };
}

/** Applies SQLite's rules for deriving an affinity from a declared type, in the order that SQLite does. */
function affinityOf(type: string): Affinity {
  if (/INT/i.test(type)) return 'integer';
  if (/CHAR|CLOB|TEXT/i.test(type)) return 'text';
  if (/BLOB|^(ANY)?$/i.test(type)) return 'none';
  return /REAL|FLOA|DOUB/i.test(type) ? 'real' : 'numeric';
}

function toIndexes({ columns, indexes }: TableDetails): Index[] {
  const key = columns.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const primary = key.length > 0 ? [{ columns: key.map(({ name }) => name), unique: true, primary: true }] : [];
  const others = [...groupBy(indexes, ({ index }) => index).values()]
    .filter((rows) => rows.every(({ name, origin }) => name !== null && origin !== 'pk'))
    .map((rows) => ({ columns: rows.map(({ name }) => name ?? ''), unique: !!rows[0]?.unique, primary: false }));
  return [...primary, ...others];
}

function toForeignKeys({ keys }: TableDetails): ForeignKey[] {
  return [...groupBy(keys, ({ id }) => id).values()].map((rows) => {
    const [{ id, table, onDelete, onUpdate }] = rows as [TableDetails['keys'][number]];
    return {
      name: String(id),
      columns: rows.map(({ from }) => from),
      target: { name: table, namespace: undefined },
      targetColumns: rows.flatMap(({ to }) => to ?? []),
      onDelete: toReferentialAction(onDelete),
      onUpdate: toReferentialAction(onUpdate),
    };
  });
}

/** A foreign key may write its target columns in any case, or omit them to mean the primary key. */
function resolveTargetColumns(key: ForeignKey, catalogue: Catalogue): void {
  const target = findTable(catalogue, key.target);
  const named = key.targetColumns.map((name) => findByName(catalogue, target?.columns ?? [], name)?.name ?? name);
  key.targetColumns = named.length > 0 ? named : (target?.indexes.find(({ primary }) => primary)?.columns ?? []);
}
