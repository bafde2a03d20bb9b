import type { Field, Input } from '../schema/description.js';
import type { Control } from './field-type.js';
import { optionalKeyOf, type Row } from './keys.js';
import { typeOf } from './registry.js';

/** Form texts by input name. */
export type Texts = Record<string, string>;

/** Browsers send every line break as CRLF, whatever the page held. */
export function withPlainLineBreaks(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/**
 * What a form shows for an input, and so what comes back if nobody touches it. Comparing these texts, not values,
 * is what keeps an untouched field from being written.
 */
export function textOf(input: Input, row: Row): string {
  if (input.reference) return optionalKeyOf(input.fields, row) ?? '';
  const [field] = input.fields;
  const value = row[field.name];
  // Browsers read a null character in a page as U+FFFD.
  return value == null ? '' : withPlainLineBreaks(typeOf(field).format(value, field)).replaceAll('\0', '\uFFFD');
}

export function textsOf(inputs: readonly Input[], row: Row): Texts {
  return Object.fromEntries(inputs.map((input) => [input.name, textOf(input, row)]));
}

/** What the control of a new record or link starts with. */
export function defaultText(input: Input): string {
  const defaults = Object.fromEntries(input.fields.map((field) => [field.name, defaultValueOf(field)]));
  return textOf(input, defaults) || (isCheckbox(input) ? 'false' : '');
}

export function defaultTexts(inputs: readonly Input[]): Texts {
  return Object.fromEntries(inputs.map((input) => [input.name, defaultText(input)]));
}

/** Prisma reports defaults as JSON: a date as text, a decimal as a number. */
function defaultValueOf(field: Field): unknown {
  const convert = (value: unknown): unknown => {
    if (field.type === 'Json') return JSON.parse(String(value));
    if (field.type === 'Enum') return value;
    return typeOf({ ...field, list: false }).fromSql?.(value, field);
  };
  const { defaultValue } = field;
  if (defaultValue === undefined || field.type === 'Bytes') return undefined;
  return Array.isArray(defaultValue) ? defaultValue.map(convert) : convert(defaultValue);
}

export function controlOf(input: Input, text: string): Control {
  const [field] = input.fields;
  return input.reference ? { partial: 'select' } : typeOf(field).control(field, text);
}

/** An unticked checkbox is not posted at all, so its absence has a meaning. */
export function isCheckbox(input: Input): boolean {
  return controlOf(input, '').partial === 'checkbox';
}

export function displayOf(field: Field, value: unknown): string {
  if (value == null) return '';
  const type = typeOf(field);
  return type.display ? type.display(value, field) : type.format(value, field);
}

/** Whether a list can show, sort and filter by an input. */
export function isListable(input: Input): boolean {
  return input.reference !== undefined || typeOf(input.fields[0]).filter !== undefined;
}
