// Record keys as text, for URLs, form fields and maps: building a key from a row, and parsing it back.

import { zip } from '../../util/collections.js';
import type { Field } from '../schema/description.js';
import { InvalidValue } from './field-type.js';
import { isSmallInteger } from './number-types.js';
import { builtInTypeOf } from './registry.js';
import { unwrapValue, StoredValue, UnparsedValue, MASKED_VALUE } from './stored-value.js';

/** Column values by field name. Each has the type that Prisma uses, or is wrapped in a `StoredValue`. */
export type Row = Record<string, unknown>;

/**
 * The values of one or more fields as a single text, with one comma-separated segment for each. Characters that would
 * be misread, or that forms do not carry intact, are percent-encoded. Equal values always give the same key.
 */
export type Key = string;

export function keyOf(fields: readonly Field[], row: Row): Key {
  // Fast path: a page builds thousands of keys, and nearly all are a single integer.
  const onlyValue = fields.length === 1 && fields[0]?.type === 'Int' ? row[fields[0].name] : undefined;
  if (typeof onlyValue === 'number') return String(onlyValue);
  const key = fields.map((field) => formatSegment(field, row[field.name])).join(',');
  // "" means "none" in a dropdown, and browsers resolve "." and ".." in a URL. A trailing comma protects these keys.
  return /^\.{0,2}$/.test(key) ? `${key},` : key;
}

/** The segment for a `MASKED_VALUE`. No real value collides with it, because a percent sign is always encoded. */
export const MASKED_SEGMENT = '%hidden';

function formatSegment(field: Field, value: unknown): string {
  if (value === MASKED_VALUE) return MASKED_SEGMENT;
  if ((field.type === 'Int' && typeof value === 'number') || value == null) return String(value);
  const type = builtInTypeOf(field);
  const needsRaw = value instanceof StoredValue && !value.isFindableByValue;
  const text = needsRaw ? rawPrefix(field) + value.raw : (type.serialize ?? type.format)(unwrapValue(value), field);
  return text.replace(/[%,\r\n\0]/g, encodeURIComponent);
}

/**
 * Marks a segment that holds the column's exact content, because the parsed value would not find the row: MySQL's zero
 * date is "~0000-00-00". A real string may start with "~", so a String field's mark is a Unicode noncharacter.
 */
function rawPrefix(field: Field): string {
  return field.type === 'String' ? '\uFDD0' : '~';
}

function parseSegment(field: Field, segment: string): unknown {
  if (segment === MASKED_SEGMENT) return MASKED_VALUE;
  const text = segment.includes('%') ? decodeURIComponent(segment) : segment;
  // Raw content goes to the database unchecked, so text with a NUL character is left for `parse` to reject.
  if (!text.startsWith(rawPrefix(field)) || text.includes('\0')) return builtInTypeOf(field).parse(text, field);
  return new UnparsedValue(/* raw */ text.slice(1), /* text */ text.slice(1), /* isValid */ true);
}

/** Like `keyOf`, but returns undefined if any field is null, as in a foreign key that points nowhere. */
export function optionalKeyOf(fields: readonly Field[], row: Row): Key | undefined {
  for (const { name } of fields) if (row[name] == null) return undefined;
  return keyOf(fields, row);
}

/** Parses a key from a form or a URL. Returns undefined if the key is malformed. */
export function parseKey(fields: readonly Field[], key: string): Row | undefined {
  const onlyField = fields.length === 1 ? fields[0] : undefined;
  if (onlyField?.type === 'Int' && isSmallInteger(key, onlyField)) return { [onlyField.name]: Number(key) };
  const segments = key.split(',');
  if (segments.length === fields.length + 1 && segments.at(-1) === '') segments.pop(); // The comma that `keyOf` added.
  if (segments.length !== fields.length) return undefined;
  try {
    const row: Row = {};
    for (const [field, segment] of zip(fields, segments)) row[field.name] = parseSegment(field, segment);
    return row;
  } catch (error) {
    if (error instanceof InvalidValue || error instanceof URIError) return undefined;
    throw error;
  }
}

/** Parses a key that `keyOf` built, or that the binder (src/web/binding, which reads requests) has validated. */
export function parseValidKey(fields: readonly Field[], key: Key): Row {
  const row = parseKey(fields, key);
  if (!row) throw new Error(`A malformed key got past the binder: ${fields.map(({ name }) => name).join()}`);
  return row;
}

export function isMaskedKey(key: Key): boolean {
  return key.split(',').includes(MASKED_SEGMENT);
}

/** Rewrites a key in its one standard spelling ("007" becomes "7"). Returns undefined if it is malformed. */
export function canonicalKey(fields: readonly Field[], key: string): Key | undefined {
  const row = parseKey(fields, key);
  return row && keyOf(fields, row);
}

/** Encodes a key for the path of a URL. The key's commas and percent-encodings are left as they are. */
export function encodeKeyForUrl(key: Key): string {
  return /^[\w-]*$/.test(key) ? key : key.replace(/[^%,]+/g, encodeURIComponent);
}

/** Copies the `from` fields of a row under the names of the `to` fields, as when following a foreign key. */
export function renameFields(row: Row, from: readonly Field[], to: readonly Field[]): Row {
  const values: Row = {};
  to.forEach(({ name }, index) => (values[name] = row[from[index]?.name ?? '']));
  return values;
}

export function pick(row: Row, fields: readonly Field[]): Row {
  return Object.fromEntries(fields.map(({ name }) => [name, row[name]]));
}
