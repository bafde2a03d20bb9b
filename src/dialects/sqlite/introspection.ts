import type { ActualColumn, ActualTable } from '../../schema/catalogue.js';
import type { ScalarType } from '../../schema/description.js';
import type { Query } from '../codec.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import { quoted, raw, sql } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

/** A declared type is only a hint, and any words will do. The first that matches counts. */
const DECLARED: [RegExp, ScalarType][] = [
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

const HELD: Record<string, ScalarType> = { integer: 'Int', real: 'Float', 'integer,real': 'Float', blob: 'Bytes' };
const LITERAL = /^(?:'((?:[^']|'')*)'|"([^"]*)"|([+-]?[\d.]+(?:e[+-]?\d+)?|true|false))$/is;

export const introspection: Introspection = async (query, table, column) => {
  const declared = DECLARED.find(([pattern]) => pattern.test(column.type))?.[1];
  // A view says BLOB of whatever has no type.
  const type = !declared || (table.isView && declared === 'Bytes') ? await typeHeld(query, table, column) : declared;
  return { type, default: defaultOf(column as SqliteColumn, type) };
};

/** A view has to be run to be seen, so its first rows must do. Whatever differs later is still shown as stored. */
async function typeHeld(query: Query, table: ActualTable, column: ActualColumn): Promise<ScalarType> {
  const limit = raw(table.isView ? 'LIMIT 1000' : '');
  const values = sql`SELECT ${raw(quoted(column.name))} AS held FROM ${raw(quoted(table.name))} ${limit}`;
  const kinds = await query(sql`SELECT DISTINCT typeof(held) AS kind FROM (${values}) WHERE held <> '' ORDER BY 1`);
  return HELD[kinds.map(({ kind }) => String(kind)).join()] ?? 'String';
}

function defaultOf(column: SqliteColumn, type: ScalarType): IntrospectedColumn['default'] {
  if (column.counts) return 'autoincrement';
  if (column.default === undefined) return undefined;
  const [, single, double, bare] = LITERAL.exec(column.default) ?? [];
  const literal = single?.replaceAll("''", "'") ?? double ?? bare;
  if (literal !== undefined) return [literal];
  return type === 'DateTime' && /^(current_timestamp|datetime\('now'\))$/i.test(column.default) ? 'now' : 'dbgenerated';
}
