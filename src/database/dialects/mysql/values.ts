// Converts values from MySQL's text, and to operands of the right SQL type. Numbers are inlined, because MySQL would
// compare a number that is sent as text through a float, and would treat any other text as 0.

import { StoredValue, UnparsedValue } from '../../../model/fields/stored-value.js';
import type { Field } from '../../../model/schema/description.js';
import { type Codec, formatCommonValue, parseCommonValue, formatFloat32 } from '../codec.js';
import { raw, sql, type Sql } from '../sql.js';
import { mysqlColumnOf } from './columns.js';
import { lenientOperand } from './syntax.js';

type Conversions = Pick<Codec, 'read' | 'decode' | 'encode'>;

const NUMBER_TYPES = /^((tiny|small|medium|big)?int|year|decimal|float|double|bit)$/;
const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/;

/** Handles every type except dates, which are in dates.ts. */
export function scalarConversions(field: Field): Conversions {
  const { baseType = '' } = mysqlColumnOf(field);
  if (field.type === 'Bytes') return binaryConversions(baseType);
  const toOperand = (text: string): unknown => {
    if (baseType === 'enum' && text === '') return lenientOperand(text);
    if (!NUMBER_TYPES.test(baseType)) return text;
    return NUMERAL.test(text) ? raw(baseType === 'float' ? doubleLiteral(Math.fround(Number(text))) : text) : null;
  };
  return {
    // A FLOAT's text has only six digits, too few to find the row again. Adding 0e0 widens it to a DOUBLE.
    read: (column) =>
      castToText(baseType === 'float' ? sql`${column} + 0e0` : baseType === 'bit' ? sql`${column} + 0` : column),
    decode(selected) {
      const text = baseType === 'float' ? formatFloat32(Number(selected)) : selected;
      return parseValue(field, text) ?? new UnparsedValue(text, text);
    },
    encode(value) {
      if (value instanceof StoredValue) return toOperand(value.raw);
      return toOperand(field.type === 'Boolean' ? (value ? '1' : '0') : formatCommonValue(field, value));
    },
  };
}

/** Large blobs are read as they are, because `hex()` returns NULL if its result exceeds `max_allowed_packet`. */
function binaryConversions(baseType: string): Conversions {
  const toBytes = (selected: string | Uint8Array): Uint8Array =>
    new Uint8Array(typeof selected === 'string' ? Buffer.from(selected, 'hex') : selected);
  return {
    read: (column) => (/^(medium|long)blob$/.test(baseType) ? column : castToText(sql`hex(CAST(${column} AS BINARY))`)),
    decode: toBytes,
    // Without the cast, the server would read the parameter as text in the connection's character set.
    encode: (value) => sql`CAST(${value instanceof StoredValue ? toBytes(value.raw) : value} AS BINARY)`,
  };
}

export function castToText(term: Sql): Sql {
  return sql`CAST(${term} AS CHAR)`;
}

/** MySQL reads a literal as a DOUBLE only if it has an exponent, and otherwise as a DECIMAL. */
function doubleLiteral(number: number): string {
  return Number.isFinite(number) ? number.toExponential() : 'NULL';
}

/** Returns undefined if the text is not a valid value of the field. */
function parseValue(field: Field, text: string): unknown {
  if (field.type === 'Boolean') return /^0*[01]$/.test(text) ? text.endsWith('1') : undefined;
  // A NUL character cannot be typed or put into a key as it is, so remember the stored text.
  if (field.type === 'String' && text.includes('\0')) return new StoredValue(text, text);
  return parseCommonValue(field, text);
}
