import type { ScalarType } from '../../../model/schema/description.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import type { PostgresColumn } from './catalogue.js';

/** Maps a PostgreSQL type to a Prisma type, and to a `@db.` type if Prisma would not choose that one by default. */
const PRISMA_TYPES: Record<string, [ScalarType, string?]> = {
  bool: ['Boolean'],
  int2: ['Int', 'SmallInt'],
  int4: ['Int'],
  oid: ['Int', 'Oid'],
  int8: ['BigInt'],
  float4: ['Float', 'Real'],
  float8: ['Float'],
  numeric: ['Decimal', 'Decimal'],
  money: ['Decimal', 'Money'],
  text: ['String'],
  name: ['String'],
  varchar: ['String', 'VarChar'],
  bpchar: ['String', 'Char'],
  citext: ['String', 'Citext'],
  uuid: ['String', 'Uuid'],
  inet: ['String', 'Inet'],
  xml: ['String', 'Xml'],
  bit: ['String', 'Bit'],
  varbit: ['String', 'VarBit'],
  date: ['DateTime', 'Date'],
  time: ['DateTime', 'Time'],
  timetz: ['DateTime', 'Timetz'],
  timestamp: ['DateTime', 'Timestamp'],
  timestamptz: ['DateTime', 'Timestamptz'],
  json: ['Json', 'Json'],
  jsonb: ['Json'],
  bytea: ['Bytes'],
};

// These match a default as PostgreSQL prints it, such as `'a'::text` or `ARRAY[1, 2]`.
const CAST = String.raw`(?:::[\w." ]+(?:\([\d,]+\))?(?:\[\])?)*`;
const ITEM = String.raw`(?:'((?:[^']|'')*)'|\(?(-?[\d.]+(?:e[+-]?\d+)?|true|false)\)?)${CAST}`;
const LITERAL = new RegExp(`^${ITEM}$`, 's');
const ARRAY = new RegExp(String.raw`^ARRAY\[(${ITEM}(?:, ${ITEM})*)?\]${CAST}$`, 's');

export const introspectColumn: Introspection = (_query, _table, actual) => {
  const column = actual as PostgresColumn;
  const { baseType, modifiers, list, enumValues } = column;
  const [type, native] = enumValues ? ['Enum' as const] : (PRISMA_TYPES[baseType] ?? []);
  // Prisma does not accept a scale that is negative or greater than the precision.
  const [precision, scale = 0] = modifiers;
  const hasModifiers = precision !== undefined && scale >= 0 && scale <= precision;
  return Promise.resolve({
    type,
    nativeType: native && native + (hasModifiers ? `(${modifiers.join(', ')})` : ''),
    list,
    enum: enumValues && { name: baseType, values: enumValues },
    default: parseDefault(column, type),
  });
};

function parseDefault(column: PostgresColumn, type: ScalarType | undefined): IntrospectedColumn['default'] {
  const { default: expression, lastInsertIdSql, list } = column;
  if (expression === undefined || expression.startsWith('NULL::')) return undefined;
  if (lastInsertIdSql && (type === 'Int' || type === 'BigInt')) return 'autoincrement';
  if (type === 'DateTime' && /^(now\(\)|CURRENT_TIMESTAMP)$/.test(expression)) return 'now';
  if (isInexact(expression, type)) return 'dbgenerated';
  const literalText = ([, text, unquoted = '']: RegExpExecArray): string => text?.replaceAll("''", "'") ?? unquoted;
  const [array, items = ''] = ARRAY.exec(expression) ?? [];
  if (array) return [...items.matchAll(new RegExp(ITEM, 'gs'))].map(literalText);
  const literal = LITERAL.exec(expression);
  if (!literal || !list) return literal ? [literalText(literal)] : 'dbgenerated';
  return /^\{[^"{}]*\}$/.test(literalText(literal)) ? (literalText(literal).match(/[^{},]+/g) ?? []) : 'dbgenerated';
}

/** True if a copy would differ: a cast truncates the literal, an item is NULL, or parsing would alter JSON digits. */
function isInexact(expression: string, type: ScalarType | undefined): boolean {
  if (/::[\w ]+\([\d,]+\)|^'\{(.*,)?NULL[,}]/s.test(expression)) return true;
  return type === 'Json' && /\d{16}|\.\d*0\b/.test(expression);
}
