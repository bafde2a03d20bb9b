import { formatNumber } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const NUMERIC_TEXT = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
/** Up to 18 digits: a float might round such a number, but a 64-bit integer stores it exactly. */
const EXACT_INTEGER = /^-?[1-9]\d{0,17}$/;
/** The names of fields that probably hold long text, and so get a textarea. */
const LONG_TEXT_NAME = /(description|notes?|body|content|bio|summary|comment|message|text)$/i;

export const stringType: FieldType<string> = {
  filter: 'text',
  noun: 'text',
  handles: (field) => field.type === 'String',

  parse(text, field) {
    if (text.includes('\0')) throw new InvalidValue('cannot contain a null character');
    if (field.nativeType?.name !== 'Uuid') return text;
    const uuid = text.trim().toLowerCase();
    if (UUID.test(uuid)) return uuid;
    throw new InvalidValue('must be a UUID, such as 123e4567-e89b-12d3-a456-426614174000');
  },

  format: (value) => value,

  control(field) {
    const isLong = field.multiline || (LONG_TEXT_NAME.test(field.name) && field.maxLength === undefined);
    // There is no `maxlength`, since browsers enforce it by silently cutting pasted text.
    return isLong ? { partial: 'textarea' } : { partial: 'input', attributes: { type: 'text' } };
  },

  rules(chain, { maxLength, actual }) {
    if (actual?.coercesNumericText)
      chain
        .custom(
          (value: string) => !NUMERIC_TEXT.test(value) || String(Number(value)) === value || EXACT_INTEGER.test(value),
        )
        .withMessage((value: string) => `would be stored as ${Number(value)}, since its column is one of numbers`);
    if (maxLength === undefined) return chain;
    // Databases count code points. `isLength` would count an emoji and its variation selector as one.
    const lengthOf = (value: string): number => Array.from(value).length;
    const tooLong = (value: string): string =>
      `can have at most ${formatNumber(maxLength)} characters, and has ${formatNumber(lengthOf(value))}`;
    return chain.custom((value: string) => lengthOf(value) <= maxLength).withMessage(tooLong);
  },
};
