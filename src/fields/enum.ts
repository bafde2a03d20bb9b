import { oneOf, stemOf, titleOf } from '../schema/words.js';
import { InvalidValue, type FieldType } from './field-type.js';

export const enumType: FieldType<string> = {
  filter: 'choice',
  handles: (field) => field.type === 'Enum',

  parse(text, { enumValues }) {
    const names = enumValues.map(({ name }) => name);
    const [name, rival] = names.includes(text) ? [text] : names.filter((other) => stemOf(other) === stemOf(text));
    if (name === undefined || rival !== undefined) throw new InvalidValue(`must be ${oneOf(names)}`);
    return name;
  },

  format: (value) => value,
  display: titleOf,
  fromSql: (raw, { enumValues }) => enumValues.find(({ stored }) => stored === raw)?.name ?? String(raw),
  toSql: (value, { enumValues }) => enumValues.find(({ name }) => name === value)?.stored ?? value,

  control: ({ enumValues }) => ({
    partial: 'select',
    choices: enumValues.map(({ name }) => ({ value: name, label: titleOf(name) })),
  }),
};
