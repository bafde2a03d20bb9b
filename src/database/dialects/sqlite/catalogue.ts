import {
  findNamed,
  findTable,
  type ActualColumn,
  type ActualTable,
  type Catalogue,
  type ForeignKey,
  type Index,
  type KeyAction,
} from '../../../model/schema/catalogue.js';
import { raised, wordsOf } from '../../../model/schema/words.js';
import { groupBy, mapInTurn } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import { driverFailureOf } from '../failure.js';
import { quoted, raw, sql, Sql } from '../sql.js';
import { failures } from './failures.js';

export type Affinity = 'integer' | 'text' | 'none' | 'real' | 'numeric';

export interface SqliteColumn extends ActualColumn {
  /** What SQLite turns a value into on its way in, if it can. */
  affinity: Affinity;
  /** Missing where the table has some collation that may be this column's. */
  collation: string | undefined;
  /** The name of its table, where an index has its texts in order, whatever their case. */
  caselesslyIndexedIn: string | undefined;
  /** Whether it is the table's rowid, which numbers new rows. */
  counts: boolean;
  /** Whether Prisma created its table. */
  isPrismas: boolean;
}

interface Listed {
  name: string;
  type: string;
  definition: string;
  hasTriggers: number;
}

interface Parts {
  columns: { name: string; type: string; notNull: number; default: string | null; place: number; hidden: number }[];
  indexed: { index: string; unique: number; origin: string; name: string | null; collation: string; isOwn: number }[];
  keyed: { id: number; table: string; from: string; to: string | null; onDelete: string; onUpdate: string }[];
}

const TABLES = sql`
  SELECT json_object('name', m.name, 'type', l.type, 'definition', m.sql, 'hasTriggers',
    EXISTS (SELECT 1 FROM sqlite_master WHERE type = 'trigger' AND tbl_name = m.name COLLATE NOCASE)) AS row
  FROM sqlite_master m JOIN pragma_table_list l ON l.name = m.name AND l.schema = 'main'
  WHERE m.type IN ('table', 'view') AND m.name NOT GLOB 'sqlite_*' ORDER BY m.name`;

/** The last line makes it fail for a table that cannot be read. */
const partsOf = (table: string): Sql => sql`SELECT json_object(
    'columns', (SELECT json_group_array(json_object('name', name, 'type', type, 'notNull', "notnull",
      'default', dflt_value, 'place', pk, 'hidden', hidden)) FROM pragma_table_xinfo(${table}) WHERE hidden <> 1),
    'indexed', (SELECT json_group_array(json_object('index', i.name, 'unique', i."unique", 'origin', i.origin,
      'name', c.name, 'collation', upper(c.coll),
      'isOwn', EXISTS (SELECT 1 FROM sqlite_master WHERE name = i.name AND sql LIKE '%COLLATE%')))
      FROM pragma_index_list(${table}) i, pragma_index_xinfo(i.name) c WHERE c.key AND NOT i.partial),
    'keyed', (SELECT json_group_array(json_object('id', id, 'table', "table", 'from', "from", 'to', "to",
      'onDelete', on_delete, 'onUpdate', on_update)) FROM pragma_foreign_key_list(${table}))) AS row
  WHERE NOT EXISTS (SELECT * FROM ${raw(quoted(table))} LIMIT 0)`;

export async function catalogue(query: Query): Promise<Catalogue> {
  const tables = await mapInTurn(await rowsOf<Listed>(query, TABLES), (table) => readTable(query, table));
  const spelling = (name: string): string => name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
  const read = { tables, namespace: undefined, otherNamespaces: [], spelling };
  for (const key of tables.flatMap(({ foreignKeys }) => foreignKeys)) completeTarget(key, read);
  return read;
}

async function rowsOf<T>(query: Query, statement: Sql): Promise<T[]> {
  return (await query(statement)).map(({ row }) => JSON.parse(String(row)) as T);
}

async function readTable(query: Query, { name, type, definition, hasTriggers }: Listed): Promise<ActualTable> {
  const table = {
    name,
    namespace: undefined,
    isView: type === 'view',
    hasTriggers: !!hasTriggers,
    reroutesInserts: false,
  };
  let parts: Parts;
  try {
    [parts] = (await rowsOf<Parts>(query, partsOf(name))) as [Parts];
  } catch (error) {
    const { originalCode = '', originalMessage = '' } = driverFailureOf(error, failures);
    if (!originalCode.startsWith('SQLITE_ERROR')) throw error;
    const wayOut = 'It needs something that is gone, or that only its own program has. Mend it, or drop it.';
    return {
      ...table,
      columns: [],
      indexes: [],
      foreignKeys: [],
      obstacle: { reason: `it cannot be read (${originalMessage}).`, wayOut },
    };
  }
  const inner = { reason: 'it is the inner workings of a virtual table.', wayOut: 'Its rows are listed there.' };
  return {
    ...table,
    columns: parts.columns.map((column) => columnOf(column, parts, { name, definition })),
    indexes: indexesOf(parts),
    foreignKeys: foreignKeysOf(parts),
    obstacle: type === 'shadow' ? inner : undefined,
  };
}

function columnOf(
  column: Parts['columns'][number],
  { indexed }: Parts,
  table: Pick<Listed, 'name' | 'definition'>,
): SqliteColumn {
  const [{ name, type }, { definition }] = [column, table];
  const affinity = affinityOf(type);
  // Only an index tells a column's collation, and only if it names none of its own.
  const inIndexes = indexed.filter((entry) => entry.name === name && !entry.isOwn);
  const collation = (inIndexes.find(({ origin }) => origin === 'pk') ?? inIndexes[0])?.collation;
  const hasCaselessIndex = [...groupBy(indexed, ({ index }) => index).values()].some(
    ([first]) => first?.name === name && first.collation === 'NOCASE',
  );
  const counts = column.place > 0 && !indexed.some(({ origin }) => origin === 'pk');
  return {
    name,
    type,
    nullable: !column.notNull && !counts,
    default: column.default === null || /^null$/i.test(column.default) ? undefined : column.default,
    lastCounted: undefined,
    computed: column.hidden > 1,
    integerBits: 64,
    readsNumerals: affinity !== 'text' && affinity !== 'none',
    rounding: affinity === 'text' ? undefined : { digits: 15, by: 'SQLite' },
    affinity,
    collation: collation ?? (/\bCOLLATE\b/i.test(definition) ? undefined : 'BINARY'),
    caselesslyIndexedIn: hasCaselessIndex ? table.name : undefined,
    counts,
    isPrismas: /^CREATE TABLE "[^\n]*" \(\n {4}"/.test(definition),
  };
}

/** SQLite's own rules, in its own order. */
function affinityOf(type: string): Affinity {
  if (/INT/i.test(type)) return 'integer';
  if (/CHAR|CLOB|TEXT/i.test(type)) return 'text';
  if (/BLOB|^(ANY)?$/i.test(type)) return 'none';
  return /REAL|FLOA|DOUB/i.test(type) ? 'real' : 'numeric';
}

function indexesOf({ columns, indexed }: Parts): Index[] {
  const key = columns.filter(({ place }) => place > 0).sort((a, b) => a.place - b.place);
  const others = [...groupBy(indexed, ({ index }) => index).values()]
    .filter((entries) => entries.every(({ name, origin }) => name !== null && origin !== 'pk'))
    .map((entries) => ({
      columns: entries.map(({ name }) => name ?? ''),
      unique: !!entries[0]?.unique,
      primary: false,
    }));
  return [
    ...(key.length > 0 ? [{ columns: key.map(({ name }) => name), unique: true, primary: true }] : []),
    ...others,
  ];
}

function foreignKeysOf({ keyed }: Parts): ForeignKey[] {
  const actionOf = (rule: string): KeyAction => wordsOf(rule).map(raised).join('') as KeyAction;
  return [...groupBy(keyed, ({ id }) => id).values()].map((entries) => {
    const [{ id, table, onDelete, onUpdate }] = entries as [Parts['keyed'][number]];
    return {
      name: String(id),
      columns: entries.map(({ from }) => from),
      target: { name: table, namespace: undefined },
      targetColumns: entries.flatMap(({ to }) => to ?? []),
      onDelete: actionOf(onDelete),
      onUpdate: actionOf(onUpdate),
    };
  });
}

/** A key may name its target's columns in any case, or leave them out and mean the primary key. */
function completeTarget(key: ForeignKey, read: Catalogue): void {
  const target = findTable(read, key.target);
  const named = key.targetColumns.map((name) => findNamed(read, target?.columns ?? [], name)?.name ?? name);
  key.targetColumns = named.length > 0 ? named : (target?.indexes.find(({ primary }) => primary)?.columns ?? []);
}
