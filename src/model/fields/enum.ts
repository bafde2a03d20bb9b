import { getOrCreate } from '../../util/collections.js';
import type { Field } from '../schema/description.js';
import { joinOr, stemOf, humanize } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';

export const enumType: FieldType<string> = {
  filter: 'choice',
  noun: 'one of the choices',
  handles: (field) => field.type === 'Enum',

  parse(text, { enumValues }) {
    const exact = enumValues.find(({ name }) => name === text) ?? enumValues.find(({ stored }) => stored === text);
    // Without an exact match, ignore case, separators and plurals, provided that only one value then matches.
    const [value, secondMatch] = exact ? [exact] : enumValues.filter(({ name }) => stemOf(name) === stemOf(text));
    if (value && !secondMatch) return value.name;
    const choices = enumValues.map(({ name, stored }) => (isCodeEnum(enumValues) ? stored : name));
    throw new InvalidValue(`must be ${joinOr(choices)}`);
  },

  format: (value) => value,
  display: labelOf,
  exported: (value, field) => (isCodeEnum(field.enumValues) ? labelOf(value, field) : value),

  control: (field) => ({
    partial: 'select',
    choices: field.enumValues.map(({ name }) => ({ value: name, label: labelOf(name, field) })),
  }),
};

function labelOf(value: string, { enumValues }: Field): string {
  if (!isCodeEnum(enumValues)) return humanize(value);
  return enumValues.find(({ name }) => name === value)?.stored ?? value;
}

const WORDS = /^(?=.*[aeiouy])[a-z]{2,}([_ ][a-z]+)*$/i;
const currencies = new Set(Intl.supportedValuesOf('currency'));
const isCodeEnumCache = new WeakMap<Field['enumValues'], boolean>();

/** Whether an enum's values are codes (`XL`, `EU-42`, `USD`) to show as stored, not words (`VERY_HAPPY`). */
function isCodeEnum(values: Field['enumValues']): boolean {
  return getOrCreate(isCodeEnumCache, values, () => {
    if (values.some(({ stored }) => !WORDS.test(stored))) return true;
    return values.every(({ stored }) => stored.length <= 2 || currencies.has(stored));
  });
}
