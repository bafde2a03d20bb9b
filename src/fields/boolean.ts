import { InvalidValue, type FieldType } from './field-type.js';

const YES_OR_NO = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

export const booleanType: FieldType<boolean> = {
  filter: 'choice',
  handles: (field) => field.type === 'Boolean',

  parse(text) {
    if (/^\s*(true|on|yes|y|x|1)\s*$/i.test(text)) return true;
    if (/^\s*(false|off|no|n|0)\s*$/i.test(text)) return false;
    throw new InvalidValue('must be yes or no');
  },

  format: String,
  display: (value) => (value ? 'Yes' : 'No'),
  fromSql: (raw) => Number(raw) !== 0,
  // A checkbox has two states, and an optional Boolean has three.
  control: (field) => ({ partial: field.required ? 'checkbox' : 'select', choices: YES_OR_NO }),
};
