import type { FieldType } from './field-type.js';
import { numberControl, readInteger, withinRange } from './numbers.js';

export const bigIntType: FieldType<bigint> = {
  filter: 'range',
  handles: (field) => field.type === 'BigInt',
  parse: (text) => readInteger(text, 64),
  format: String,
  fromSql: (raw) => BigInt(String(raw)),
  control: (field) => numberControl(field, 'numeric'),
  rules: withinRange,
};
