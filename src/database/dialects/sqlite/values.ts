// The codec of every type but dates.

import { Decimal } from '@prisma/client/runtime/client';
import { Stored, UnparsedValue } from '../../../model/fields/stored.js';
import type { Field, ScalarType } from '../../../model/schema/description.js';
import { decodeEnum, decodeJson, encodeEnum, encodeJson, inRange, type Codec } from '../codec.js';
import { and, sql, Sql } from '../sql.js';
import type { Affinity } from './catalogue.js';
import { cellOf, isNumber, keptNotation, operandOf, shownCell, unread, type Cell } from './cells.js';

const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;
const NUMBER_TYPES: ScalarType[] = ['Int', 'BigInt', 'Float', 'Decimal', 'Boolean'];

export function valueCodec(field: Field, affinity: Affinity, read: Codec['read']): Codec {
  // Without a numeric affinity, a number that was written as text stays text.
  const mayBeNumeral = NUMBER_TYPES.includes(field.type) && (affinity === 'text' || affinity === 'none');
  const asNumber = (column: Sql): Sql => (mayBeNumeral ? sql`CAST(${column} AS NUMERIC)` : column);
  const encode = (value: unknown): unknown =>
    operandOf(value instanceof Stored ? cellOf(value.raw) : cellFor(field, affinity, value));
  const bound = (value: unknown): unknown => (value === undefined ? undefined : encode(value));

  /** Whether writing the value anew would give the same cell. */
  const comesBack = (cell: Cell, value: unknown): boolean => {
    if (field.type === 'String') return typeof cell === 'string' ? !cell.includes('\0') : affinity !== 'none';
    return (
      !mayBeNumeral ||
      typeof cell !== 'string' ||
      (affinity === 'text' && shownCell(cellFor(field, affinity, value)) === cell)
    );
  };

  return {
    read,
    encode,
    sorted: mayBeNumeral ? asNumber : undefined,

    decode(notation) {
      const cell = cellOf(notation);
      const isNumeral = mayBeNumeral && typeof cell === 'string' && NUMERAL.test(cell);
      const value = !isNumeral
        ? valueOf(field, cell, notation)
        : field.type === 'Decimal'
          ? new Decimal(cell)
          : valueOf(field, cellOf(cell), notation);
      if (value === undefined) return unread(notation, cell);
      return value instanceof Stored || comesBack(cell, value)
        ? value
        : new Stored(keptNotation(notation, cell), value);
    },

    // Text sorts after every number, and would be in every range that has no end.
    within: (column, from, to) =>
      and([
        mayBeNumeral ? sql`${asNumber(column)} = ${column}` : sql`typeof(${column}) IN ('integer', 'real')`,
        inRange(asNumber(column), bound(from), bound(to)),
      ]),
  };
}

/** Gives nothing for a cell that is no value of the field. */
function valueOf(field: Field, cell: Cell, notation: string): unknown {
  const text = typeof cell === 'string' ? cell : undefined;
  const number = text === undefined && isNumber(cell) ? cell : undefined;
  switch (field.type) {
    case 'Int':
    case 'BigInt':
      if (typeof number === 'bigint') return BigInt.asIntN(64, number) === number ? number : undefined;
      return number === undefined || !Number.isSafeInteger(number)
        ? undefined
        : field.type === 'Int'
          ? number
          : BigInt(number);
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
      return decodeJson(keptNotation(notation, cell), text ?? number?.toString() ?? '');
    default:
      return cell instanceof Uint8Array ? cell : undefined;
  }
}

function cellFor(field: Field, affinity: Affinity, value: unknown): Cell {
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
