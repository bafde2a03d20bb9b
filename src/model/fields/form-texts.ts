// Turns a row's values into text for forms, pages and exports, by way of each field's type.

import type { Field, Input } from '../schema/description.js';
import { InvalidValue, type Control } from './field-type.js';
import { optionalKeyOf, type Row } from './keys.js';
import { builtInTypeOf, fieldTypeOf } from './registry.js';
import { isInvalidValue, unwrapValue, UnparsedValue } from './stored-value.js';

/** Form texts by input name. */
export type FormTexts = Record<string, string>;

/** Converts line breaks to LF. Browsers post every line break as CRLF, whatever the page held. */
export function normalizeLineBreaks(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/**
 * The text that a form shows for an input, and so the text that is posted back if nobody edits it. A save compares
 * these texts rather than values, so that it never writes an untouched field.
 */
export function toFormText(input: Input, row: Row): string {
  if (input.reference) return optionalKeyOf(input.fields, row) ?? '';
  const [field] = input.fields;
  const value = unwrapValue(row[field.name]);
  if (value == null) return '';
  const text = value instanceof UnparsedValue ? value.text : fieldTypeOf(field).format(value, field);
  // Browsers read a null character in a page as U+FFFD.
  return normalizeLineBreaks(text).replaceAll('\0', '\uFFFD');
}

/** Like `toFormText`, but with the precision that a form control lacks. An app's custom `format` wins. */
export function toExportText(input: Input, row: Row): string {
  const [field] = input.fields;
  const [type, value] = [fieldTypeOf(field), unwrapValue(row[field.name])];
  const usesBuiltInFormat =
    value != null && !(value instanceof UnparsedValue) && type.format === builtInTypeOf(field).format;
  return (usesBuiltInFormat && !input.reference ? type.exported?.(value, field) : undefined) ?? toFormText(input, row);
}

export function toFormTexts(inputs: readonly Input[], row: Row): FormTexts {
  return Object.fromEntries(inputs.map((input) => [input.name, toFormText(input, row)]));
}

/** The initial text of a control, on the form for a new record or link. */
export function defaultText(input: Input): string {
  const defaults = Object.fromEntries(input.fields.map((field) => [field.name, defaultValueOf(field)]));
  return toFormText(input, defaults) || (isCheckbox(input) ? 'false' : '');
}

export function defaultTexts(inputs: readonly Input[]): FormTexts {
  return Object.fromEntries(inputs.map((input) => [input.name, defaultText(input)]));
}

/** The field's literal `@default()`. Returns undefined if that does not parse, leaving it to the database. */
export function defaultValueOf(field: Field): unknown {
  const parse = (text: string): unknown => {
    if (field.type === 'Bytes') return new Uint8Array(Buffer.from(text, 'base64'));
    return field.type === 'DateTime' ? new Date(text) : builtInTypeOf({ ...field, list: false }).parse(text, field);
  };
  try {
    const values = field.defaultTexts?.map(parse);
    return field.list ? values : values?.[0];
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}

export function controlOf(input: Input, text: string): Control {
  const [field] = input.fields;
  const control: Control = input.reference ? { partial: 'select' } : fieldTypeOf(field).control(field, text);
  // A one-line input would strip the line breaks from a stored value.
  return control.partial === 'input' && text.includes('\n') ? { partial: 'textarea', hint: control.hint } : control;
}

/** Callers need this because an unticked checkbox is not posted at all, so its absence means "false". */
export function isCheckbox(input: Input): boolean {
  return controlOf(input, 'false').partial === 'checkbox';
}

/** The text for lists and details pages. */
export function toDisplayText(field: Field, stored: unknown): string {
  const value = unwrapValue(stored);
  if (value == null) return '';
  if (value instanceof UnparsedValue) return value.text;
  const type = fieldTypeOf(field);
  return type.display ? type.display(value, field) : type.format(value, field);
}

/** A note on what is wrong with an invalid stored value: "not a whole number". Undefined for a valid value. */
export function invalidValueNote(field: Field, value: unknown): string | undefined {
  if (!isInvalidValue(value)) return undefined;
  return `${value.text.trim() === '' ? 'empty text, ' : ''}not ${typeNounOf(field)}`;
}

export function typeNounOf(field: Field): string {
  return builtInTypeOf(field).noun ?? 'a plain list';
}

/** Whether a list can show, sort and filter by an input. */
export function isListable(input: Input): boolean {
  return input.reference !== undefined || fieldTypeOf(input.fields[0]).filter !== undefined;
}
