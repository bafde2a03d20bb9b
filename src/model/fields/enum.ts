import type { Field } from '../schema/description.js';
import { oneOf, stemOf, titleOf } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';

export const enumType: FieldType<string> = {
  filter: 'choice',
  noun: 'one of the choices',
  handles: (field) => field.type === 'Enum',

  parse(text, { enumValues }) {
    const exact = enumValues.find(({ name }) => name === text) ?? enumValues.find(({ stored }) => stored === text);
    const [value, rival] = exact ? [exact] : enumValues.filter(({ name }) => stemOf(name) === stemOf(text));
    if (value && !rival) return value.name;
    const choices = enumValues.map(({ name, stored }) => (holdsCodes(enumValues) ? stored : name));
    throw new InvalidValue(`must be ${oneOf(choices)}`);
  },

  format: (value) => value,
  display: labelOf,
  exported: (value, field) => (holdsCodes(field.enumValues) ? labelOf(value, field) : value),

  control: (field) => ({
    partial: 'select',
    choices: field.enumValues.map(({ name }) => ({ value: name, label: labelOf(name, field) })),
  }),
};

function labelOf(value: string, { enumValues }: Field): string {
  if (!holdsCodes(enumValues)) return titleOf(value);
  return enumValues.find(({ name }) => name === value)?.stored ?? value;
}

const WORDS = /^(?=.*[aeiouy])[a-z]{2,}([_ ][a-z]+)*$/i;
const currencies = new Set(Intl.supportedValuesOf('currency'));
const judged = new WeakMap<Field['enumValues'], boolean>();

/** `VERY_HAPPY` reads better as "Very happy". `XL`, `EU-42` and `USD` are right as they are, and so are their fellows. */
function holdsCodes(values: Field['enumValues']): boolean {
  const areCodes =
    judged.get(values) ??
    (values.some(({ stored }) => !WORDS.test(stored)) ||
      values.every(({ stored }) => stored.length <= 2 || currencies.has(stored)));
  judged.set(values, areCodes);
  return areCodes;
}
