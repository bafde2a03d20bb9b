// The SQLite codec for every type except dates, which are in dates/. See cells.ts for cells and their notation.

import { Decimal } from '@prisma/client/runtime/client';
import { StoredValue, UnparsedValue } from '../../../model/fields/stored-value.js';
import type { Field, ScalarType } from '../../../model/schema/description.js';
import { decodeEnum, decodeJson, encodeEnum, encodeJson, inRange, type Codec } from '../codec.js';
import { and, sql, Sql } from '../sql.js';
import type { Affinity } from './catalogue.js';
import { parseCell, isNumber, storedNotation, toOperand, formatCell, toUnparsedValue, type Cell } from './cells.js';

/** A numeral is a number that is stored as text. */
const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;
const NUMBER_TYPES: ScalarType[] = ['Int', 'BigInt', 'Float', 'Decimal', 'Boolean'];

export function valueCodec(field: Field, affinity: Affinity, read: Codec['read']): Codec {
  // In a column without a numeric affinity, a number that was written as text stays text.
  const mayBeNumeral = NUMBER_TYPES.includes(field.type) && (affinity === 'text' || affinity === 'none');
  const asNumber = (column: Sql): Sql => (mayBeNumeral ? sql`CAST(${column} AS NUMERIC)` : column);
  const encode = (value: unknown): unknown =>
    toOperand(value instanceof StoredValue ? parseCell(value.raw) : valueToCell(field, affinity, value));

  /** Whether encoding the value would produce the same cell again. */
  const roundTrips = (cell: Cell, value: unknown): boolean => {
    if (field.type === 'String') return typeof cell === 'string' ? !cell.includes('\0') : affinity !== 'none';
    if (!mayBeNumeral || typeof cell !== 'string') return true;
    return affinity === 'text' && formatCell(valueToCell(field, affinity, value)) === cell;
  };

  return {
    read,
    encode,
    sortKey: mayBeNumeral ? asNumber : undefined,

    decode(notation) {
      const cell = parseCell(notation);
      const isNumeral = mayBeNumeral && typeof cell === 'string' && NUMERAL.test(cell);
      const value = isNumeral ? parseNumeral(field, cell, notation) : cellToValue(field, cell, notation);
      if (value === undefined) return toUnparsedValue(notation, cell);
      if (value instanceof StoredValue || roundTrips(cell, value)) return value;
      return new StoredValue(storedNotation(notation, cell), value);
    },

    // Exclude anything that is not a number. Text sorts above all numbers, so it would match any open-ended range.
    between: (column, from, to) =>
      and([
        mayBeNumeral ? sql`${asNumber(column)} = ${column}` : sql`typeof(${column}) IN ('integer', 'real')`,
        inRange(asNumber(column), from, to, encode),
      ]),
  };
}

function parseNumeral(field: Field, numeral: string, notation: string): unknown {
  return field.type === 'Decimal' ? new Decimal(numeral) : cellToValue(field, parseCell(numeral), notation);
}

/** Returns undefined if the cell is not a valid value of the field. */
function cellToValue(field: Field, cell: Cell, notation: string): unknown {
  const text = typeof cell === 'string' ? cell : undefined;
  const number = text === undefined && isNumber(cell) ? cell : undefined;
  switch (field.type) {
    case 'Int':
    case 'BigInt':
      if (typeof number === 'bigint') return BigInt.asIntN(64, number) === number ? number : undefined;
      if (number === undefined || !Number.isSafeInteger(number)) return undefined;
      return field.type === 'Int' ? number : BigInt(number);
    case 'Float':
      return typeof number === 'bigint' ? new UnparsedValue(notation, String(number), true) : number;
    case 'Decimal':
      return number === undefined ? undefined : new Decimal(String(number));
    case 'Boolean':
      return number === 0 || number === 1 ? number === 1 : undefined;
    case 'String':
      return text ?? number?.toString();
    case 'Enum':
      return decodeEnum(field, text ?? number?.toString());
    case 'Json':
      return decodeJson(storedNotation(notation, cell), text ?? number?.toString() ?? '');
    default:
      return cell instanceof Uint8Array ? cell : undefined;
  }
}

function valueToCell(field: Field, affinity: Affinity, value: unknown): Cell {
  switch (field.type) {
    case 'Decimal': {
      const decimal = value as Decimal;
      if (affinity === 'text') return decimal.toFixed();
      return decimal.isInteger() && decimal.abs().lessThan(2 ** 63) ? BigInt(decimal.toFixed()) : decimal.toNumber();
    }
    case 'Boolean':
      return Number(value);
    case 'Enum':
      return encodeEnum(field, value);
    case 'Json':
      return encodeJson(value);
    default:
      return value as Cell;
  }
}
