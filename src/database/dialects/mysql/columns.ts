import { isUtf8 } from 'node:buffer';
import type { ActualColumn } from '../../../model/schema/catalogue.js';
import type { Field } from '../../../model/schema/description.js';
import { limitsOf } from './capacity.js';
import type { Listed } from './information-schema.js';

export interface MysqlColumn extends ActualColumn {
  /** `varchar` */
  baseType: string;
  /** `[5, 2]` for `decimal(5,2)`. */
  modifiers: number[];
  enumValues: string[] | undefined;
  /** Missing for what is no text, as is the collation. */
  charset: string | undefined;
  collation: string | undefined;
}

export function columnOf(field: Field): Partial<MysqlColumn> {
  return field.actual ?? {};
}

/** What a column's description depends on, of the server and the connection. */
export interface Manner {
  isMariaDb: boolean;
  isInUtc: boolean;
}

const INTEGER_BITS: Record<string, number> = { tinyint: 8, smallint: 16, year: 16, mediumint: 24, int: 32 };

export function actualColumn(listed: Listed<'COLUMNS'>, { isMariaDb, isInUtc }: Manner): MysqlColumn {
  const { COLUMN_NAME: name = '', COLUMN_TYPE: type = '', EXTRA: extra = '', CHARACTER_SET_NAME: charset } = listed;
  const [, baseType = '', inBrackets = '', rest = ''] = /^(\w+)(?:\((.*)\))?(.*)$/s.exec(type) ?? [];
  const modifiers = /^[\d,]+$/.test(inBrackets) ? inBrackets.split(',').map(Number) : [];
  const members = inBrackets.match(/'(?:[^']|'')*'/gs)?.map(unquoted) ?? [];
  const counts = extra.includes('auto_increment');
  return {
    name,
    type,
    baseType,
    modifiers,
    enumValues: baseType === 'enum' ? members : undefined,
    charset,
    collation: listed.COLLATION_NAME,
    nullable: listed.IS_NULLABLE === 'YES',
    // A null asks the counter for its next.
    default: counts
      ? 'NULL'
      : isMariaDb
        ? listed.COLUMN_DEFAULT?.replace(/^NULL$/, '') || undefined
        : defaultOfMysql(listed),
    lastCounted: counts ? 'last_insert_id()' : undefined,
    computed: /(VIRTUAL|STORED) GENERATED/.test(extra),
    isWithheld: !listed.PRIVILEGES?.includes('select'),
    integerBits: INTEGER_BITS[baseType] ?? 64,
    isUnsigned: rest.includes('unsigned'),
    rounding: undefined,
    whyUnfit: limitsOf({ baseType, modifiers, members, charset, room: Number(listed.CHARACTER_MAXIMUM_LENGTH) }),
    eludesPrisma: baseType === 'set',
    isShiftedByPrisma: baseType === 'timestamp' && !isInUtc,
  };
}

/** MariaDB gives a default as SQL. MySQL gives a text without its quotes. */
function defaultOfMysql({
  COLUMN_DEFAULT: given,
  EXTRA: extra = '',
  COLUMN_TYPE: type = '',
}: Listed<'COLUMNS'>): string | undefined {
  if (given === undefined) return undefined;
  if (extra.includes('DEFAULT_GENERATED')) return expressionOfMysql(given);
  return /^(bit|(var)?binary)/.test(type) ? given : `'${given.replace(/['\\]/g, '$&$&')}'`;
}

/** It comes with its quotes escaped, and with each byte of its UTF-8 as a character. */
function expressionOfMysql(given: string): string {
  const bytes = Buffer.from(given, 'latin1');
  const text = isUtf8(bytes) && bytes.toString('latin1') === given ? bytes.toString() : given;
  return text.replace(/\\(.)/gs, '$1');
}

const ESCAPES: Record<string, string> = { 0: '\0', n: '\n', r: '\r', t: '\t', Z: '\x1a' };

/** A text as the server spells it in SQL. */
export function unquoted(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/''|\\(.)/gs, (_, escaped?: string) => (escaped ? (ESCAPES[escaped] ?? escaped) : "'"));
}
