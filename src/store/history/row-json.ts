// Encodes rows as the JSON that the history stores, which decodes to exactly what was read, whatever field types an app
// has added. Each value is under its field's name. If the value does not determine how it was stored, its stored form
// is under the name plus "!". The value itself is then null if it did not fit the field's type.

import { Decimal } from '@prisma/client/runtime/client';
import { toSafeInt } from '../../model/fields/number-types.js';
import { JsonNull } from '../../model/fields/json-null.js';
import type { Row } from '../../model/fields/keys.js';
import { isInvalidValue, unwrapValue, StoredValue, UnparsedValue } from '../../model/fields/stored-value.js';
import type { Field, Model, ScalarType } from '../../model/schema/description.js';
import { codecOf } from '../codecs.js';

export type EncodedRow = Record<string, unknown>;

const RAW_SUFFIX = '!';

type Conversion = [encode: (value: never) => unknown, decode: (json: never) => unknown];

const CONVERSIONS: Partial<Record<ScalarType, Conversion>> = {
  Int: [
    (value: number | bigint) => (typeof value === 'bigint' ? String(value) : value),
    (encoded: number | string) => toSafeInt(BigInt(encoded)),
  ],
  Json: [(value: unknown) => (value === JsonNull ? null : value), (encoded: unknown) => encoded],
  BigInt: [String, BigInt],
  Float: [String, Number],
  Decimal: [(value: Decimal) => value.toFixed(), (text: string) => new Decimal(text)],
  DateTime: [(value: Date) => value.toJSON(), (text: string) => new Date(text)],
  Bytes: [
    (value: Uint8Array) => Buffer.from(value).toString('base64'),
    (text: string) => new Uint8Array(Buffer.from(text, 'base64')),
  ],
};

/** `direction` is an index into the pairs of `CONVERSIONS`: 0 encodes, and 1 decodes. */
function convert(field: Field, value: unknown, direction: 0 | 1): unknown {
  const conversion = CONVERSIONS[field.type]?.[direction];
  if (!conversion || value == null) return value ?? null;
  return field.list ? (value as never[]).map((item) => conversion(item)) : conversion(value as never);
}

function encodeValue(field: Field, value: unknown): unknown {
  return value instanceof UnparsedValue ? null : convert(field, unwrapValue(value), 0);
}

export function encodeRow(fields: readonly Field[], row: Row): EncodedRow {
  const encoded: EncodedRow = {};
  for (const field of fields) {
    const value = row[field.name];
    encoded[field.name] = encodeValue(field, value);
    if (value instanceof StoredValue) encoded[field.name + RAW_SUFFIX] = value.raw;
  }
  return encoded;
}

const isText = (value: unknown): value is string => typeof value === 'string';

const IS_VALID_ENCODING: Record<ScalarType, (value: unknown, field: Field) => boolean> = {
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

function fitsField(field: Field, value: unknown): boolean {
  if (value === null) return !field.required || field.actual?.nullable === true || field.type === 'Json';
  const test = (item: unknown): boolean => IS_VALID_ENCODING[field.type](item, field);
  return value !== undefined && (field.list ? Array.isArray(value) && value.every(test) : test(value));
}

/** The schema may have changed since the row was recorded. A value is left out if no field can hold it any more. */
export function decodeRow({ fields }: Model, encoded: EncodedRow): Row {
  const row: Row = {};
  for (const field of fields) {
    const value = decodeValue(field, encoded[field.name], encoded[field.name + RAW_SUFFIX]);
    if (value !== undefined) row[field.name] = value;
  }
  return row;
}

function decodeValue(field: Field, encoded: unknown, raw: unknown): unknown {
  const value = fitsField(field, encoded) ? convert(field, encoded, 1) : undefined;
  if (!isText(raw) || (encoded !== null && value === undefined)) {
    const isJsonNull = value === null && field.type === 'Json' && field.required && !field.actual?.nullable;
    return isJsonNull ? JsonNull : value;
  }
  if (field.list) return encoded === null ? new UnparsedValue(raw, raw) : new StoredValue(raw, value);
  const stored = codecOf(field).decode(raw);
  // If the history was moved to another kind of database, the stored form means nothing there, so the value is used.
  return encoded !== null && isInvalidValue(stored) ? value : stored;
}

export function encodedFieldNames(encoded: EncodedRow): string[] {
  return Object.keys(encoded).filter((name) => !name.endsWith(RAW_SUFFIX));
}

/** Compares times to the millisecond, and a missing list as empty, since older releases recorded values that way. */
export function isSameValue(field: Field, one: Row, other: Row): boolean {
  const [a, b] = [one[field.name], other[field.name]];
  // An earlier release recorded, as a parsed value, JSON that is now nested too deeply to be parsed.
  if (field.type === 'Json' && b instanceof UnparsedValue && b.isValid && !(a instanceof StoredValue))
    return JSON.stringify(a) === b.text;
  if (a instanceof UnparsedValue || b instanceof UnparsedValue)
    return a instanceof UnparsedValue && b instanceof UnparsedValue && a.raw === b.raw;
  const toJson = (value: unknown): string => JSON.stringify(encodeValue(field, value) ?? (field.list ? [] : null));
  return toJson(a) === toJson(b);
}

/** Stricter than `isSameValue`: the stored form must be equal too. For comparing two reads of one row. */
export function isSameStoredValue(field: Field, before: Row, after: Row): boolean {
  return JSON.stringify(encodeRow([field], before)) === JSON.stringify(encodeRow([field], after));
}

/** Hidden and write-only fields stay out of the history. Key fields are always recorded: URLs show them anyway. */
export function isRecordedField(model: Model, field: Field): boolean {
  return !field.hidden || model.key.includes(field);
}

/** The history records only that a write-only field (a secret) was given a new value, never the value. */
export function markChangedSecrets({ fields }: Model, before: Row, after: Row): EncodedRow {
  const changed = fields.filter((field) => field.writeOnly && !isSameValue(field, before, after));
  return Object.fromEntries(changed.map(({ name }) => [name + RAW_SUFFIX, true]));
}

export function hasSecretMark({ name }: Field, after: EncodedRow): boolean {
  return after[name + RAW_SUFFIX] === true;
}
