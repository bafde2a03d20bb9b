import type { ActualColumn, ActualTable } from '../../../model/schema/catalogue.js';
import type { ScalarType } from '../../../model/schema/description.js';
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

const HELD: Record<string, ScalarType> = { integer: 'Int', blob: 'Bytes' };
const LITERAL = /^(?:'((?:[^']|'')*)'|"([^"]*)"|([+-]?[\d.]+(?:e[+-]?\d+)?|true|false))$/is;

export const introspection: Introspection = async (query, table, column) => {
  const declared = DECLARED.find(([pattern]) => pattern.test(column.type))?.[1];
  // A view says BLOB of whatever has no type.
  const type = !declared || (table.isView && declared === 'Bytes') ? await typeHeld(query, table, column) : declared;
  return { type, default: defaultOf(column as SqliteColumn, type) };
};

/** That of most of its values; the others are shown as stored. A view has to be run to be seen, so its first rows must do. */
async function typeHeld(query: Query, table: ActualTable, column: ActualColumn): Promise<ScalarType> {
  const limit = raw(table.isView ? 'LIMIT 1000' : '');
  const values = sql`SELECT ${raw(quoted(column.name))} AS held FROM ${raw(quoted(table.name))} ${limit}`;
  const [commonest] = await query(sql`SELECT typeof(held) AS kind, sum(typeof(held) = 'real') AS reals FROM (${values})
    WHERE held <> '' GROUP BY replace(typeof(held), 'real', 'integer') ORDER BY count(*) DESC, 1 DESC LIMIT 1`);
  return Number(commonest?.reals) > 0 ? 'Float' : (HELD[String(commonest?.kind)] ?? 'String');
}

function defaultOf(column: SqliteColumn, type: ScalarType): IntrospectedColumn['default'] {
  if (column.counts) return 'autoincrement';
  if (column.default === undefined) return undefined;
  const [, single, double, bare] = LITERAL.exec(column.default) ?? [];
  const literal = single?.replaceAll("''", "'") ?? double ?? bare;
  if (literal !== undefined) return [literal];
  return type === 'DateTime' && /^(current_timestamp|datetime\('now'\))$/i.test(column.default) ? 'now' : 'dbgenerated';
}
