import type { ActualColumn, ActualTable } from '../../../model/schema/catalogue.js';
import type { ScalarType } from '../../../model/schema/description.js';
import type { Query } from '../codec.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import { quoteName, raw, sql } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

/** SQLite accepts any words as a column's type, so the Prisma type is guessed from them. The first match wins. */
const TYPES_BY_DECLARATION: [RegExp, ScalarType][] = [
  [/^BOOL/i, 'Boolean'],
  [/^(SMALL)?DATE|^TIMESTAMP/i, 'DateTime'],
  [/^JSON/i, 'Json'],
  [/^BIGINT$/i, 'BigInt'],
  [/^(TIME|STRING|ENUM|XML|INTERVAL|POINT)\b/i, 'String'],
  [/INT|^(BIG|SMALL)?SERIAL|^YEAR/i, 'Int'],
  [/CHAR|CLOB|TEXT/i, 'String'],
  [/BLOB|BINARY|^BYTEA/i, 'Bytes'],
  [/REAL|FLOA|DOUB/i, 'Float'],
  [/^(DEC|NUM|MONEY)/i, 'Decimal'],
];

const TYPES_BY_STORAGE_CLASS: Record<string, ScalarType> = { integer: 'Int', blob: 'Bytes' };
const LITERAL = /^(?:'((?:[^']|'')*)'|"([^"]*)"|([+-]?[\d.]+(?:e[+-]?\d+)?|true|false))$/is;

export const introspectColumn: Introspection = async (query, table, column) => {
  const declared = TYPES_BY_DECLARATION.find(([pattern]) => pattern.test(column.type))?.[1];
  // A view reports BLOB for every column that has no type.
  const isUntyped = !declared || (table.isView && declared === 'Bytes');
  const type = isUntyped ? await inferTypeFromData(query, table, column) : declared;
  return { type, default: parseDefault(column as SqliteColumn, type) };
};

/** Infers the type from the majority of the values. A view may be slow to run, so only its first rows are read. */
async function inferTypeFromData(query: Query, table: ActualTable, column: ActualColumn): Promise<ScalarType> {
  const limit = raw(table.isView ? 'LIMIT 1000' : '');
  const values = sql`SELECT ${raw(quoteName(column.name))} AS cell FROM ${raw(quoteName(table.name))} ${limit}`;
  const [commonest] = await query(sql`SELECT typeof(cell) AS kind, sum(typeof(cell) = 'real') AS reals FROM (${values})
    WHERE cell <> '' GROUP BY replace(typeof(cell), 'real', 'integer') ORDER BY count(*) DESC, 1 DESC LIMIT 1`);
  return Number(commonest?.reals) > 0 ? 'Float' : (TYPES_BY_STORAGE_CLASS[String(commonest?.kind)] ?? 'String');
}

function parseDefault(column: SqliteColumn, type: ScalarType): IntrospectedColumn['default'] {
  if (column.isRowid) return 'autoincrement';
  if (column.default === undefined) return undefined;
  const [, singleQuoted, doubleQuoted, unquoted] = LITERAL.exec(column.default) ?? [];
  const literal = singleQuoted?.replaceAll("''", "'") ?? doubleQuoted ?? unquoted;
  if (literal !== undefined) return [literal];
  return type === 'DateTime' && /^(current_timestamp|datetime\('now'\))$/i.test(column.default) ? 'now' : 'dbgenerated';
}
