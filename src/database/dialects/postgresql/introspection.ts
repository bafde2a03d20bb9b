import type { ScalarType } from '../../../model/schema/description.js';
import type { IntrospectedColumn, Introspection } from '../dialect.js';
import type { PostgresColumn } from './catalogue.js';

/** The field's type, and its native type where that is not the one that Prisma would choose. */
const TYPES: Record<string, [ScalarType, string?]> = {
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

const CAST = String.raw`(?:::[\w." ]+(?:\([\d,]+\))?(?:\[\])?)*`;
const ITEM = String.raw`(?:'((?:[^']|'')*)'|\(?(-?[\d.]+(?:e[+-]?\d+)?|true|false)\)?)${CAST}`;
const LITERAL = new RegExp(`^${ITEM}$`, 's');
const ARRAY = new RegExp(String.raw`^ARRAY\[(${ITEM}(?:, ${ITEM})*)?\]${CAST}$`, 's');

export const introspection: Introspection = (_query, _table, actual) => {
  const column = actual as PostgresColumn;
  const { baseType, modifiers, list, enumValues } = column;
  const [type, native] = enumValues ? ['Enum' as const] : (TYPES[baseType] ?? []);
  // Prisma knows no scale below 0 or beyond the precision.
  const [precision, scale = 0] = modifiers;
  const hasModifiers = precision !== undefined && scale >= 0 && scale <= precision;
  return Promise.resolve({
    type,
    nativeType: native && native + (hasModifiers ? `(${modifiers.join(', ')})` : ''),
    list,
    enum: enumValues && { name: baseType, values: enumValues },
    default: defaultOf(column, type),
  });
};

function defaultOf(
  { default: given, lastCounted, list }: PostgresColumn,
  type: ScalarType | undefined,
): IntrospectedColumn['default'] {
  if (given === undefined || given.startsWith('NULL::')) return undefined;
  if (lastCounted && (type === 'Int' || type === 'BigInt')) return 'autoincrement';
  if (type === 'DateTime' && /^(now\(\)|CURRENT_TIMESTAMP)$/.test(given)) return 'now';
  if (isInexact(given, type)) return 'dbgenerated';
  const textOf = ([, text, bare = '']: RegExpExecArray): string => text?.replaceAll("''", "'") ?? bare;
  const [array, items = ''] = ARRAY.exec(given) ?? [];
  if (array) return [...items.matchAll(new RegExp(ITEM, 'gs'))].map(textOf);
  const literal = LITERAL.exec(given);
  if (!literal || !list) return literal ? [textOf(literal)] : 'dbgenerated';
  return /^\{[^"{}]*\}$/.test(textOf(literal)) ? (textOf(literal).match(/[^{},]+/g) ?? []) : 'dbgenerated';
}

/** Whether its literals say less than the default does: it is cut by a cast, or has a null item or JSON's own digits. */
function isInexact(given: string, type: ScalarType | undefined): boolean {
  return /::[\w ]+\([\d,]+\)|^'\{(.*,)?NULL[,}]/s.test(given) || (type === 'Json' && /\d{16}|\.\d*0\b/.test(given));
}
