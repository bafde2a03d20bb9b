import type { Field } from '../schema/description.js';
import type { FieldType } from './field-type.js';
import { numberControl, readInteger, withinRange } from './numbers.js';

export const intType: FieldType<number> = {
  filter: 'range',
  noun: 'a whole number',
  handles: (field) => field.type === 'Int',
  parse: (text, field) => (isShortInt(text, field) ? Number(text) : asInt(readInteger(text, field, 32))),
  format: String,
  control: (field) => numberControl(field, 'numeric'),
  rules: withinRange,
};

/** A column may have more bits than a JavaScript number. Values beyond those stay a `bigint`, and only those. */
export function asInt(value: bigint): number {
  return Number.isSafeInteger(Number(value)) ? Number(value) : (value as unknown as number);
}

/** Whether it needs no checking. Nearly all are so, and an import reads millions. */
export function isShortInt(text: string, { actual }: Field): boolean {
  return /^\d{1,9}$/.test(text) && (actual?.integerBits ?? 32) >= 32;
}
