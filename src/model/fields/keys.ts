import { zip } from '../../util/collections.js';
import type { Field } from '../schema/description.js';
import { InvalidValue } from './field-type.js';
import { isShortInt } from './int.js';
import { builtInTypeOf } from './registry.js';
import { plain, Stored, UnparsedValue, WITHHELD } from './stored.js';

/** Column values by field name: of the types that Prisma uses, or `Stored` where one of those would not say it all. */
export type Row = Record<string, unknown>;

/**
 * The values of one or more fields as a single text: the parts joined by commas, with the characters escaped
 * that would be misread or that forms do not carry intact. Equal values always give the same key.
 */
export type Key = string;

export function keyOf(fields: readonly Field[], row: Row): Key {
  // A page makes thousands of keys, nearly all of them one whole number.
  const only = fields.length === 1 && fields[0]?.type === 'Int' ? row[fields[0].name] : undefined;
  if (typeof only === 'number') return String(only);
  const key = fields.map((field) => keyPart(field, row[field.name])).join(',');
  // An empty value means "none" in a dropdown, and browsers resolve "." and ".." in an address.
  return /^\.{0,2}$/.test(key) ? `${key},` : key;
}

/** No other part holds a bare percent sign. */
export const WITHHELD_PART = '%hidden';

function keyPart(field: Field, value: unknown): string {
  if (value === WITHHELD) return WITHHELD_PART;
  if ((field.type === 'Int' && typeof value === 'number') || value == null) return String(value);
  const text =
    value instanceof Stored && !value.isUsual ? storedMark(field) + value.raw : serialize(field, plain(value));
  return text.replace(/[%,\r\n\0]/g, encodeURIComponent);
}

/** Starts a part that is given in its stored form. Text could start with any character, but this one is none. */
function storedMark(field: Field): string {
  return field.type === 'String' ? '\uFDD0' : '~';
}

function parsePart(field: Field, text: string): unknown {
  if (!text.startsWith(storedMark(field)) || text.includes('\0')) return builtInTypeOf(field).parse(text, field);
  return new UnparsedValue(text.slice(1), text.slice(1), true);
}

/** The key of the record that a row points at, or nothing where the foreign key is null. */
export function optionalKeyOf(fields: readonly Field[], row: Row): Key | undefined {
  for (const { name } of fields) if (row[name] == null) return undefined;
  return keyOf(fields, row);
}

/** Reads a key from a form or an address. Gives nothing for one that is malformed. */
export function parseKey(fields: readonly Field[], key: string): Row | undefined {
  const only = fields.length === 1 ? fields[0] : undefined;
  if (only?.type === 'Int' && isShortInt(key, only)) return { [only.name]: Number(key) };
  const parts = key.split(',');
  if (parts.length === fields.length + 1 && parts.at(-1) === '') parts.pop();
  if (parts.length !== fields.length) return undefined;
  try {
    const row: Row = {};
    for (const [field, part] of zip(fields, parts))
      row[field.name] =
        part === WITHHELD_PART ? WITHHELD : parsePart(field, part.includes('%') ? decodeURIComponent(part) : part);
    return row;
  } catch (error) {
    if (error instanceof InvalidValue || error instanceof URIError) return undefined;
    throw error;
  }
}

/** For keys that are known to be well formed. */
export function rowOfKey(fields: readonly Field[], key: Key): Row {
  const row = parseKey(fields, key);
  if (!row) throw new Error(`A malformed key got past the binder: ${fields.map(({ name }) => name).join()}`);
  return row;
}

export function isWithheld(key: Key): boolean {
  return key.split(',').includes(WITHHELD_PART);
}

export function canonicalKey(fields: readonly Field[], key: string): Key | undefined {
  const row = parseKey(fields, key);
  return row && keyOf(fields, row);
}

/** A key as a segment of an address. */
export function keyInPath(key: Key): string {
  return /^[\w-]*$/.test(key) ? key : key.replace(/[^%,]+/g, encodeURIComponent);
}

/** Carries values across a foreign key: the `from` fields of a row, under the names of the `to` fields. */
export function renamed(row: Row, from: readonly Field[], to: readonly Field[]): Row {
  const values: Row = {};
  to.forEach(({ name }, index) => (values[name] = row[from[index]?.name ?? '']));
  return values;
}

function serialize(field: Field, value: unknown): string {
  const type = builtInTypeOf(field);
  return type.serialize ? type.serialize(value, field) : type.format(value, field);
}

export function pick(row: Row, fields: readonly Field[]): Row {
  return Object.fromEntries(fields.map(({ name }) => [name, row[name]]));
}
