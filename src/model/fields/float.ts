import { InvalidValue, type FieldType } from './field-type.js';
import { numberControl, readNumber, withinRange } from './numbers.js';

export const floatType: FieldType<number> = {
  filter: 'range',
  noun: 'a number',
  handles: (field) => field.type === 'Float',

  parse(text, field) {
    const value = readNumber(text).toNumber();
    const stored = field.nativeType?.name === 'Real' ? Math.fround(value) : value;
    if (!Number.isFinite(stored)) throw new InvalidValue('is too large');
    return value;
  },

  format: String,
  control: (field) => numberControl(field, 'decimal'),
  rules: withinRange,
};
