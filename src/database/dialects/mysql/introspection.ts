import type { ActualTable } from '../../../model/schema/catalogue.js';
import type { ScalarType } from '../../../model/schema/description.js';
import type { Query } from '../codec.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import { sql } from '../sql.js';
import { unquoted, type MysqlColumn } from './columns.js';
import { backticked } from './syntax.js';

/**
 * The field's type, and its native type where that tells Joinery something. Prisma would refuse an index on a field that
 * is said to be a TEXT or a BLOB.
 */
const TYPES: [baseType: RegExp, type: ScalarType, native?: string][] = [
  [/^bigint$/, 'BigInt'],
  [/^((tiny|small|medium)?int|year)$/, 'Int'],
  [/^(float|double)$/, 'Float'],
  [/^decimal$/, 'Decimal', 'Decimal'],
  [/^char$/, 'String', 'Char'],
  [/^varchar$/, 'String', 'VarChar'],
  [/text$|^(set|uuid|inet[46])$/, 'String'],
  [/^enum$/, 'Enum'],
  [/^date$/, 'DateTime', 'Date'],
  [/^time$/, 'DateTime', 'Time'],
  [/^(datetime|timestamp)$/, 'DateTime'],
  [/^json$/, 'Json'],
  [/blob$|binary$|^bit$/, 'Bytes'],
];

export const introspection: Introspection = async (query, table, actual) => {
  const column = actual as MysqlColumn;
  const { baseType, modifiers, enumValues } = column;
  const [, usual, native] = TYPES.find(([pattern]) => pattern.test(baseType)) ?? [];
  const isBoolean = /^(tinyint|bit)\(1\)/.test(column.type) && !column.lastCounted;
  const type = isBoolean ? 'Boolean' : (await holdsJson(query, table, column)) ? 'Json' : usual;
  return {
    type,
    nativeType: native && native + (modifiers.length > 0 ? `(${modifiers.join(', ')})` : ''),
    enum: enumValues && { name: `${table.name}_${column.name}`, values: enumValues },
    default: defaultOf(column, type),
  };
};

/** To MariaDB, JSON is another word for a LONGTEXT with a check. */
async function holdsJson(
  query: Query,
  table: ActualTable,
  { name, baseType, collation }: MysqlColumn,
): Promise<boolean> {
  if (baseType !== 'longtext' || collation !== 'utf8mb4_bin') return false;
  const checks = await query(sql`SELECT * FROM information_schema.CHECK_CONSTRAINTS
    WHERE CONSTRAINT_SCHEMA = database() AND CHECK_CLAUSE = ${`json_valid(${backticked(name)})`}`);
  return checks.some(({ TABLE_NAME }) => TABLE_NAME === table.name);
}

function defaultOf(
  { default: given, lastCounted, charset }: MysqlColumn,
  type: ScalarType | undefined,
): IntrospectedColumn['default'] {
  if (lastCounted) return type === 'Int' || type === 'BigInt' ? 'autoincrement' : 'dbgenerated';
  if (given === undefined) return undefined;
  // The catalogue has three bytes for a character, and gives an emoji as a question mark.
  if (given.includes('?') && /^utf(8mb4|16|32)/.test(charset ?? '')) return 'dbgenerated';
  if (type === 'DateTime' && /^current_timestamp(\(\d?\))?$/i.test(given)) return 'now';
  if (/^'(?:[^'\\]|''|\\.)*'$/s.test(given)) return [unquoted(given)];
  const number = /^-?[\d.]+(e[+-]?\d+)?$|(?<=^b')[01](?='$)/.exec(given)?.[0];
  return number === undefined ? 'dbgenerated' : [number];
}
