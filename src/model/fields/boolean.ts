import { InvalidValue, type FieldType } from './field-type.js';

const YES_OR_NO = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

export const booleanType: FieldType<boolean> = {
  filter: 'choice',
  noun: 'yes or no',
  handles: (field) => field.type === 'Boolean',

  parse(text) {
    if (/^\s*(true|on|yes|y|x|1)\s*$/i.test(text)) return true;
    if (/^\s*(false|off|no|n|0)\s*$/i.test(text)) return false;
    throw new InvalidValue('must be yes or no');
  },

  format: String,
  display: (value) => (value ? 'Yes' : 'No'),
  // A checkbox has only two states. An optional Boolean, or one whose stored value is invalid, needs a dropdown.
  control: (field, text) => ({
    partial: field.required && YES_OR_NO.some(({ value }) => value === text) ? 'checkbox' : 'select',
    choices: YES_OR_NO,
  }),
};
