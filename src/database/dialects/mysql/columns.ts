// Turns a row of information_schema.COLUMNS into a column of the catalogue, for both MySQL and MariaDB.

import { isUtf8 } from 'node:buffer';
import type { ActualColumn } from '../../../model/schema/catalogue.js';
import type { Field } from '../../../model/schema/description.js';
import { createValueCheck, type ColumnType } from './column-limits.js';
import type { ViewRow } from './information-schema.js';

export interface MysqlColumn extends ActualColumn, ColumnType {
  /** Undefined for a column that does not hold text. */
  collation: string | undefined;
}

export function mysqlColumnOf(field: Field): Partial<MysqlColumn> {
  return field.actual ?? {};
}

export interface Server {
  database: string;
  isMariaDb: boolean;
  isInUtc: boolean;
  /** The storage engines that support transactions and savepoints. */
  transactionalEngines: string[];
}

const INTEGER_BITS: Record<string, number> = { tinyint: 8, smallint: 16, year: 16, mediumint: 24, int: 32 };

export function toActualColumn(row: ViewRow<'COLUMNS'>, { isMariaDb, isInUtc }: Server): MysqlColumn {
  const { COLUMN_NAME: name = '', COLUMN_TYPE: type = '', EXTRA: extra = '', CHARACTER_SET_NAME: charset } = row;
  const [, baseType = '', inBrackets = '', attributes = ''] = /^(\w+)(?:\((.*)\))?(.*)$/s.exec(type) ?? [];
  const modifiers = /^[\d,]+$/.test(inBrackets) ? inBrackets.split(',').map(Number) : [];
  const allowedValues = inBrackets.match(/'(?:[^']|'')*'/gs)?.map(parseStringLiteral) ?? [];
  const columnType = { baseType, modifiers, allowedValues, charset, maxLength: Number(row.CHARACTER_MAXIMUM_LENGTH) };
  const isAutoIncrement = extra.includes('auto_increment');
  const declaredDefault = isMariaDb ? row.COLUMN_DEFAULT?.replace(/^NULL$/, '') || undefined : mysqlDefault(row);
  return {
    name,
    type,
    ...columnType,
    collation: row.COLLATION_NAME,
    nullable: row.IS_NULLABLE === 'YES',
    // Inserting NULL makes AUTO_INCREMENT assign the next number.
    default: isAutoIncrement ? 'NULL' : declaredDefault,
    lastInsertIdSql: isAutoIncrement ? 'last_insert_id()' : undefined,
    computed: /(VIRTUAL|STORED) GENERATED/.test(extra),
    isReadDenied: !row.PRIVILEGES?.includes('select'),
    integerBits: INTEGER_BITS[baseType] ?? 64,
    isUnsigned: attributes.includes('unsigned'),
    rounding: undefined,
    whyCannotStore: createValueCheck(columnType),
    isUnreadableByPrisma: baseType === 'set',
    isShiftedByPrisma: baseType === 'timestamp' && !isInUtc,
  };
}

/** Returns the default as SQL. MariaDB already reports SQL, but MySQL reports a string without its quotes. */
function mysqlDefault(row: ViewRow<'COLUMNS'>): string | undefined {
  const { COLUMN_DEFAULT: reported, EXTRA: extra = '', COLUMN_TYPE: type = '' } = row;
  if (reported === undefined) return undefined;
  if (extra.includes('DEFAULT_GENERATED')) return unescapeExpression(reported);
  return /^(bit|(var)?binary)/.test(type) ? reported : `'${reported.replace(/['\\]/g, '$&$&')}'`;
}

/** MySQL reports a default expression with its quotes escaped, and with each UTF-8 byte as a separate character. */
function unescapeExpression(reported: string): string {
  const bytes = Buffer.from(reported, 'latin1');
  const text = isUtf8(bytes) && bytes.toString('latin1') === reported ? bytes.toString() : reported;
  return text.replace(/\\(.)/gs, '$1');
}

const ESCAPES: Record<string, string> = { 0: '\0', n: '\n', r: '\r', t: '\t', Z: '\x1a' };

/** Returns the text of a quoted SQL string, with its escapes resolved. */
export function parseStringLiteral(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/''|\\(.)/gs, (_, escaped?: string) => (escaped ? (ESCAPES[escaped] ?? escaped) : "'"));
}
