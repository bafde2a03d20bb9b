// Rows as history keeps them: JSON that gives back exactly what was read, whatever field types an app has added.
// Each value is under its field's name. Where that does not say how it was stored, its stored form is under the name
// and a "!", and the value itself is null if it did not fit.

import { Decimal } from '@prisma/client/runtime/client';
import { asInt } from '../../model/fields/int.js';
import { JsonNull } from '../../model/fields/json-null.js';
import type { Row } from '../../model/fields/keys.js';
import { isMisfit, plain, Stored, UnparsedValue } from '../../model/fields/stored.js';
import type { Field, Model, ScalarType } from '../../model/schema/description.js';
import { codecOf } from '../codecs.js';

export type KeptRow = Record<string, unknown>;

const STORED = '!';

const CONVERSIONS: Partial<Record<ScalarType, [keep: (value: never) => unknown, restore: (kept: never) => unknown]>> = {
  Int: [
    (value: number | bigint) => (typeof value === 'bigint' ? String(value) : value),
    (kept: number | string) => asInt(BigInt(kept)),
  ],
  Json: [(value: unknown) => (value === JsonNull ? null : value), (kept: unknown) => kept],
  BigInt: [String, BigInt],
  Float: [String, Number],
  Decimal: [(value: Decimal) => value.toFixed(), (text: string) => new Decimal(text)],
  DateTime: [(value: Date) => value.toJSON(), (text: string) => new Date(text)],
  Bytes: [
    (value: Uint8Array) => Buffer.from(value).toString('base64'),
    (text: string) => new Uint8Array(Buffer.from(text, 'base64')),
  ],
};

function convert(field: Field, value: unknown, direction: 0 | 1): unknown {
  const conversion = CONVERSIONS[field.type]?.[direction];
  if (!conversion || value == null) return value ?? null;
  return field.list ? (value as never[]).map((item) => conversion(item)) : conversion(value as never);
}

function keptValue(field: Field, value: unknown): unknown {
  return value instanceof UnparsedValue ? null : convert(field, plain(value), 0);
}

export function encodeRow(fields: readonly Field[], row: Row): KeptRow {
  const kept: KeptRow = {};
  for (const field of fields) {
    const value = row[field.name];
    kept[field.name] = keptValue(field, value);
    if (value instanceof Stored) kept[field.name + STORED] = value.raw;
  }
  return kept;
}

const isText = (value: unknown): value is string => typeof value === 'string';

const FITS: Record<ScalarType, (value: unknown, field: Field) => boolean> = {
  String: isText,
  Int: (value) => Number.isInteger(value) || (isText(value) && /^-?\d{16,}$/.test(value)),
  BigInt: (value) => isText(value) && /^-?\d+$/.test(value),
  Float: (value) => String(Number(value)) === value,
  Decimal: (value) => isText(value) && /^-?\d+(\.\d+)?$/.test(value),
  Boolean: (value) => typeof value === 'boolean',
  DateTime: (value) => isText(value) && new Date(value).toJSON() === value,
  Bytes: isText,
  Enum: (value, { enumValues }) => enumValues.some(({ name }) => name === value),
  Json: () => true,
};

function fits(field: Field, value: unknown): boolean {
  if (value === null) return !field.required || field.actual?.nullable === true || field.type === 'Json';
  const test = (item: unknown): boolean => FITS[field.type](item, field);
  return value !== undefined && (field.list ? Array.isArray(value) && value.every(test) : test(value));
}

/** The schema may have changed since. A value is left out if its field is gone, or can no longer hold it. */
export function decodeRow({ fields }: Model, kept: KeptRow): Row {
  const row: Row = {};
  for (const field of fields) {
    const value = decodeValue(field, kept[field.name], kept[field.name + STORED]);
    if (value !== undefined) row[field.name] = value;
  }
  return row;
}

function decodeValue(field: Field, kept: unknown, raw: unknown): unknown {
  const value = fits(field, kept) ? convert(field, kept, 1) : undefined;
  if (!isText(raw) || (kept !== null && value === undefined)) {
    const isJsonNull = value === null && field.type === 'Json' && field.required && !field.actual?.nullable;
    return isJsonNull ? JsonNull : value;
  }
  if (field.list) return kept === null ? new UnparsedValue(raw, raw) : new Stored(raw, value);
  const stored = codecOf(field).decode(raw);
  // The stored form means nothing to another database, where the history has been moved to one.
  return kept !== null && isMisfit(stored) ? value : stored;
}

export function keptNames(kept: KeptRow): string[] {
  return Object.keys(kept).filter((name) => !name.endsWith(STORED));
}

/** To the millisecond, and with a missing list as an empty one, since older changes were recorded so. */
export function isSame(field: Field, one: Row, other: Row): boolean {
  const [a, b] = [one[field.name], other[field.name]];
  // An earlier release kept as a value what is now nested too deeply to be read.
  if (field.type === 'Json' && b instanceof UnparsedValue && b.fits && !(a instanceof Stored))
    return JSON.stringify(a) === b.text;
  if (a instanceof UnparsedValue || b instanceof UnparsedValue)
    return a instanceof UnparsedValue && b instanceof UnparsedValue && a.raw === b.raw;
  const gist = (value: unknown): string => JSON.stringify(keptValue(field, value) ?? (field.list ? [] : null));
  return gist(a) === gist(b);
}

/** For two readings of one row, where even the form of a value counts. */
export function isUnchanged(field: Field, before: Row, after: Row): boolean {
  return JSON.stringify(encodeRow([field], before)) === JSON.stringify(encodeRow([field], after));
}

/** Hidden and secret fields stay out of history. A key is in every address anyway. */
export function isKept(model: Model, field: Field): boolean {
  return !field.hidden || model.key.includes(field);
}

/** All that is kept of a write-only field is that it was given a new value. */
export function newSecretMarks({ fields }: Model, before: Row, after: Row): KeptRow {
  const changed = fields.filter((field) => field.writeOnly && !isSame(field, before, after));
  return Object.fromEntries(changed.map(({ name }) => [name + STORED, true]));
}

export function tookNewSecret({ name }: Field, after: KeptRow): boolean {
  return after[name + STORED] === true;
}
