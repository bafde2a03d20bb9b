// Rows as history keeps them: JSON that gives back exactly what was read, whatever field types an app has added.

import { Decimal } from '@prisma/client/runtime/client';
import type { Row } from '../../fields/keys.js';
import type { Field, Model, ScalarType } from '../../schema/description.js';

export type KeptRow = Record<string, unknown>;

const CODECS: Partial<Record<ScalarType, [encode: (value: never) => string, decode: (text: string) => unknown]>> = {
  BigInt: [String, BigInt],
  Float: [String, Number],
  Decimal: [(value: Decimal) => value.toFixed(), (text) => new Decimal(text)],
  DateTime: [(value: Date) => value.toJSON(), (text) => new Date(text)],
  Bytes: [
    (value: Uint8Array) => Buffer.from(value).toString('base64'),
    (text) => new Uint8Array(Buffer.from(text, 'base64')),
  ],
};

function convert(field: Field, value: unknown, direction: 0 | 1): unknown {
  const codec = CODECS[field.type]?.[direction];
  if (!codec || value == null) return value ?? null;
  return field.list ? (value as never[]).map((item) => codec(item)) : codec(value as never);
}

export function encodeRow(fields: readonly Field[], row: Row): KeptRow {
  const kept: KeptRow = {};
  for (const field of fields) kept[field.name] = convert(field, row[field.name], 0);
  return kept;
}

const isText = (value: unknown): value is string => typeof value === 'string';

const FITS: Record<ScalarType, (value: unknown, field: Field) => boolean> = {
  String: isText,
  Int: Number.isInteger,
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
  if (value === null) return !field.required || field.type === 'Json';
  const test = (item: unknown): boolean => FITS[field.type](item, field);
  return value !== undefined && (field.list ? Array.isArray(value) && value.every(test) : test(value));
}

/** The schema may have changed since. A value is left out if its field is gone, or can no longer hold it. */
export function decodeRow({ fields }: Model, kept: KeptRow): Row {
  const row: Row = {};
  for (const field of fields) if (fits(field, kept[field.name])) row[field.name] = convert(field, kept[field.name], 1);
  return row;
}

export function isSame(field: Field, one: Row, other: Row): boolean {
  return JSON.stringify(convert(field, one[field.name], 0)) === JSON.stringify(convert(field, other[field.name], 0));
}

/** Hidden and secret fields stay out of history. A key is in every address anyway. */
export function isKept(model: Model, field: Field): boolean {
  return !field.hidden || model.key.includes(field);
}
