// The four numeric field types: Int, BigInt, Float and Decimal.

import { Decimal } from '@prisma/client/runtime/client';
import type { Field } from '../schema/description.js';
import { formatCount } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';
import { numberControl, parseInteger, parseNumber, addRangeRule } from './number-parsing.js';

export const intType: FieldType<number> = {
  filter: 'range',
  noun: 'a whole number',
  handles: (field) => field.type === 'Int',
  parse: (text, field) => (isSmallInteger(text, field) ? Number(text) : toSafeInt(parseInteger(text, field, 32))),
  format: String,
  control: (field) => numberControl(field, 'numeric'),
  rules: addRangeRule,
};

/** Converts to a `number` if that is exact. An Int column may have 64 bits, so larger values stay a `bigint`. */
export function toSafeInt(value: bigint): number {
  return Number.isSafeInteger(Number(value)) ? Number(value) : (value as unknown as number);
}

/** Whether the text surely fits the column. This is a fast path, because an import parses millions of integers. */
export function isSmallInteger(text: string, { actual }: Field): boolean {
  return /^\d{1,9}$/.test(text) && (actual?.integerBits ?? 32) >= 32;
}

export const bigIntType: FieldType<bigint> = {
  filter: 'range',
  noun: 'a whole number',
  handles: (field) => field.type === 'BigInt',
  parse: (text, field) => parseInteger(text, field, 64),
  format: String,
  control: (field) => numberControl(field, 'numeric'),
  rules: addRangeRule,
};

export const floatType: FieldType<number> = {
  filter: 'range',
  noun: 'a number',
  handles: (field) => field.type === 'Float',

  parse(text, field) {
    const value = parseNumber(text).toNumber();
    const stored = field.nativeType?.name === 'Real' ? Math.fround(value) : value;
    if (!Number.isFinite(stored)) throw new InvalidValue('is too large');
    return value;
  },

  format: String,
  control: (field) => numberControl(field, 'decimal'),
  rules: addRangeRule,
};

export const decimalType: FieldType<Decimal> = {
  filter: 'range',
  noun: 'a number',
  handles: (field) => field.type === 'Decimal',
  parse: parseNumber,

  format(value, field) {
    const scale = field.nativeType?.args[1] ?? 0;
    // Pad to the column's scale so that a price reads 12.50, unless the scale is large (Prisma's default is 30).
    return scale <= 4 && value.decimalPlaces() <= scale ? value.toFixed(scale) : value.toFixed();
  },

  serialize: (value) => value.toFixed(),
  control: (field) => numberControl(field, 'decimal'),

  rules(chain, field) {
    addRangeRule(chain, field);
    const { digits, by: databaseName } = field.actual?.rounding ?? {};
    if (digits !== undefined) {
      return chain
        .custom((value: Decimal) => value.precision() <= digits && value.equals(value.toNumber()))
        .withMessage(`can have at most ${digits} digits, since ${databaseName ?? ''} would round a longer number`);
    }
    const [precision, scale = 0] = precisionAndScale(field);
    if (precision === undefined) return chain;
    return chain
      .custom((value: Decimal) => value.decimalPlaces() <= scale)
      .withMessage(`can have at most ${formatCount(scale, 'decimal place')}`)
      .custom((value: Decimal) => value.abs().lessThan(`1e${precision - scale}`))
      .withMessage(`can have at most ${formatCount(precision - scale, 'digit')} before the decimal point`);
  },
};

/** Without a native type, Prisma creates the column as `Decimal(65, 30)`. */
function precisionAndScale({ nativeType }: Field): number[] {
  if (!nativeType) return [65, 30];
  return nativeType.name === 'Money' ? [18, 2] : nativeType.args;
}
