import type { ActualTable } from '../../../model/schema/catalogue.js';
import type { ScalarType } from '../../../model/schema/description.js';
import type { Query } from '../codec.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import { sql } from '../sql.js';
import { parseStringLiteral, type MysqlColumn } from './columns.js';
import { backtick } from './syntax.js';

/** The Prisma type and any `@db.` type. TEXT and BLOB get no `@db.` type, as Prisma would reject an index on them. */
const PRISMA_TYPES: [baseType: RegExp, type: ScalarType, native?: string][] = [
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

export const introspectColumn: Introspection = async (query, table, actual) => {
  const column = actual as MysqlColumn;
  const { baseType, modifiers, allowedValues } = column;
  const [, mappedType, native] = PRISMA_TYPES.find(([pattern]) => pattern.test(baseType)) ?? [];
  const isBoolean = /^(tinyint|bit)\(1\)/.test(column.type) && !column.lastInsertIdSql;
  const type = isBoolean ? 'Boolean' : (await isMariaDbJson(query, table, column)) ? 'Json' : mappedType;
  return {
    type,
    nativeType: native && native + (modifiers.length > 0 ? `(${modifiers.join(', ')})` : ''),
    enum: baseType === 'enum' ? { name: `${table.name}_${column.name}`, values: allowedValues } : undefined,
    default: parseDefault(column, type),
  };
};

/** MariaDB implements JSON as a LONGTEXT with a `json_valid` check, so look for that check. */
async function isMariaDbJson(query: Query, table: ActualTable, column: MysqlColumn): Promise<boolean> {
  const { name, baseType, collation } = column;
  if (baseType !== 'longtext' || collation !== 'utf8mb4_bin') return false;
  const checks = await query(sql`SELECT * FROM information_schema.CHECK_CONSTRAINTS
    WHERE CONSTRAINT_SCHEMA = database() AND CHECK_CLAUSE = ${`json_valid(${backtick(name)})`}`);
  return checks.some(({ TABLE_NAME }) => TABLE_NAME === table.name);
}

function parseDefault(column: MysqlColumn, type: ScalarType | undefined): IntrospectedColumn['default'] {
  const { default: expression, lastInsertIdSql, charset } = column;
  if (lastInsertIdSql) return type === 'Int' || type === 'BigInt' ? 'autoincrement' : 'dbgenerated';
  if (expression === undefined) return undefined;
  // information_schema uses three-byte UTF-8 and reports an emoji as "?", so this default may not be the real one.
  if (expression.includes('?') && /^utf(8mb4|16|32)/.test(charset ?? '')) return 'dbgenerated';
  if (type === 'DateTime' && /^current_timestamp(\(\d?\))?$/i.test(expression)) return 'now';
  if (/^'(?:[^'\\]|''|\\.)*'$/s.test(expression)) return [parseStringLiteral(expression)];
  const number = /^-?[\d.]+(e[+-]?\d+)?$|(?<=^b')[01](?='$)/.exec(expression)?.[0];
  return number === undefined ? 'dbgenerated' : [number];
}
