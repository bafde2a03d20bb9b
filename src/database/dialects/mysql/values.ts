// Values as the text that MySQL gives, and as operands that it takes for what they are. It would compare a number that
// comes as text by way of a float, and take any other text for 0.

import { Decimal } from '@prisma/client/runtime/client';
import { Stored, UnparsedValue } from '../../../model/fields/stored.js';
import type { Field } from '../../../model/schema/description.js';
import { decodeEnum, decodeJson, encodeEnum, encodeJson, type Codec } from '../codec.js';
import { decodeNumber, shortestSingle } from '../numbers.js';
import { raw, sql, type Sql } from '../sql.js';
import { columnOf } from './columns.js';
import { asStored } from './settings.js';

export type Conversions = Pick<Codec, 'read' | 'decode' | 'encode'>;

const NUMBER_TYPES = /^((tiny|small|medium|big)?int|year|decimal|float|double|bit)$/;
const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/;

/** Of every type but dates. */
export function conversions(field: Field): Conversions {
  const { baseType = '' } = columnOf(field);
  if (field.type === 'Bytes') return binaryConversions(baseType);
  const operandOf = (text: string): unknown => {
    if (baseType === 'enum' && text === '') return asStored(text);
    if (!NUMBER_TYPES.test(baseType)) return text;
    return NUMERAL.test(text) ? raw(baseType === 'float' ? asDouble(Math.fround(Number(text))) : text) : null;
  };
  return {
    // As text a FLOAT has six digits, which do not find it again.
    read: (column) =>
      asText(baseType === 'float' ? sql`${column} + 0e0` : baseType === 'bit' ? sql`${column} + 0` : column),
    decode(given) {
      const text = baseType === 'float' ? shortestSingle(Number(given)) : given;
      return valueOf(field, text) ?? new UnparsedValue(text, text);
    },
    encode: (value) => operandOf(value instanceof Stored ? value.raw : textFor(field, value)),
  };
}

/** A function whose result would pass `max_allowed_packet` gives null. So what may be large is read as it is. */
function binaryConversions(baseType: string): Conversions {
  const bytesOf = (read: string | Uint8Array): Uint8Array =>
    new Uint8Array(typeof read === 'string' ? Buffer.from(read, 'hex') : read);
  return {
    read: (column) => (/^(medium|long)blob$/.test(baseType) ? column : asText(sql`hex(CAST(${column} AS BINARY))`)),
    decode: bytesOf,
    // Without the cast, a parameter would be taken for text in the connection's character set.
    encode: (value) => sql`CAST(${value instanceof Stored ? bytesOf(value.raw) : value} AS BINARY)`,
  };
}

export function asText(term: Sql): Sql {
  return sql`CAST(${term} AS CHAR)`;
}

/** Without an exponent it would be a decimal. */
function asDouble(number: number): string {
  return Number.isFinite(number) ? number.toExponential() : 'NULL';
}

/** Gives nothing for text that is no value of the field. */
function valueOf(field: Field, text: string): unknown {
  switch (field.type) {
    case 'Boolean':
      return /^0*[01]$/.test(text) ? text.endsWith('1') : undefined;
    case 'Enum':
      return decodeEnum(field, text);
    case 'Json':
      return decodeJson(text, text);
    case 'String':
      // Nobody can type a null character, and a key cannot hold one as it is.
      return text.includes('\0') ? new Stored(text, text) : text;
    default:
      return decodeNumber(field, text);
  }
}

function textFor(field: Field, value: unknown): string {
  switch (field.type) {
    case 'Boolean':
      return value ? '1' : '0';
    case 'Decimal':
      return (value as Decimal).toFixed();
    case 'Enum':
      return encodeEnum(field, value);
    case 'Json':
      return encodeJson(value);
    default:
      return String(value);
  }
}
