import type { FieldType } from './field-type.js';
import { numberControl, readInteger, withinRange } from './numbers.js';

export const intType: FieldType<number> = {
  filter: 'range',
  noun: 'a whole number',
  handles: (field) => field.type === 'Int',
  // Nearly all are short, and an import reads millions.
  parse: (text, field) =>
    /^\d{1,9}$/.test(text) && (field.actual?.integerBits ?? 32) >= 32
      ? Number(text)
      : asInt(readInteger(text, field.actual?.integerBits ?? 32)),
  format: String,
  control: (field) => numberControl(field, 'numeric'),
  rules: withinRange,
};

/** A column may have more bits than a JavaScript number. Values beyond those stay a `bigint`, and only those. */
export function asInt(value: bigint): number {
  return Number.isSafeInteger(Number(value)) ? Number(value) : (value as unknown as number);
}
