import type { FieldType } from './field-type.js';
import { numberControl, readInteger, withinRange } from './numbers.js';

export const bigIntType: FieldType<bigint> = {
  filter: 'range',
  noun: 'a whole number',
  handles: (field) => field.type === 'BigInt',
  parse: (text, field) => readInteger(text, field, 64),
  format: String,
  control: (field) => numberControl(field, 'numeric'),
  rules: withinRange,
};
