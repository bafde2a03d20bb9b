import type { FieldType } from './field-type.js';
import { numberControl, readInteger, withinRange } from './numbers.js';

export const intType: FieldType<number> = {
  filter: 'range',
  handles: (field) => field.type === 'Int',
  parse: (text, field) => Number(readInteger(text, field.nativeType?.name === 'SmallInt' ? 16 : 32)),
  format: String,
  fromSql: Number,
  control: (field) => numberControl(field, 'numeric'),
  rules: withinRange,
};
