import { Decimal } from '@prisma/client/runtime/client';
import type { Field } from '../schema/description.js';
import { counted } from '../schema/words.js';
import type { FieldType } from './field-type.js';
import { numberControl, readNumber, withinRange } from './numbers.js';

export const decimalType: FieldType<Decimal> = {
  filter: 'range',
  noun: 'a number',
  handles: (field) => field.type === 'Decimal',
  parse: readNumber,

  format(value, field) {
    const scale = field.nativeType?.args[1] ?? 0;
    // Prices read better as 12.50, but nobody wants thirty zeros.
    return scale <= 4 && value.decimalPlaces() <= scale ? value.toFixed(scale) : value.toFixed();
  },

  serialize: (value) => value.toFixed(),
  control: (field) => numberControl(field, 'decimal'),

  rules(chain, field) {
    withinRange(chain, field);
    const { digits, by } = field.actual?.rounding ?? {};
    if (digits !== undefined) {
      return chain
        .custom((value: Decimal) => value.precision() <= digits && value.equals(value.toNumber()))
        .withMessage(`can have at most ${digits} digits, since ${by ?? ''} would round a longer number`);
    }
    const [precision, scale = 0] = precisionOf(field);
    if (precision === undefined) return chain;
    return chain
      .custom((value: Decimal) => value.decimalPlaces() <= scale)
      .withMessage(`can have at most ${counted(scale, 'decimal place')}`)
      .custom((value: Decimal) => value.abs().lessThan(`1e${precision - scale}`))
      .withMessage(`can have at most ${counted(precision - scale, 'digit')} before the decimal point`);
  },
};

function precisionOf({ nativeType }: Field): number[] {
  if (!nativeType) return [65, 30];
  return nativeType.name === 'Money' ? [18, 2] : nativeType.args;
}
