// Converts values that pass between Joinery and an app's policies, hooks and actions, which use Prisma's own types.

import { Decimal } from '@prisma/client/runtime/client';
import type { Field, Model, ScalarType } from '../schema/description.js';
import { JsonNull } from './json-null.js';
import type { Row } from './keys.js';
import { unwrapValue, UnparsedValue, MASKED_VALUE } from './stored-value.js';

/** A bug in an app's code or options. The message goes to the log, so it must never quote a value. */
export class AppMistake extends Error {
  override readonly name = 'AppMistake';
}

const NUMERIC_TEXT = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const ISO_TIMESTAMP = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** Each parser returns undefined for a value that is not of its type. */
const PARSERS: Record<ScalarType, (input: unknown, field: Field) => unknown> = {
  String: (input) => (typeof input === 'string' && !input.includes('\0') ? input : undefined),
  Int: (input) => (Number.isSafeInteger(input) || typeof input === 'bigint' ? input : undefined),
  BigInt: (input) => (Number.isSafeInteger(input) || typeof input === 'bigint' ? BigInt(input as number) : undefined),
  Float: (input) => (Number.isFinite(input) ? input : undefined),
  Decimal(input) {
    // The app's decimals may come from another copy of Prisma, so `instanceof` would not recognise them.
    const isNumeric = typeof input === 'number' || typeof input === 'string' || Decimal.isDecimal(input);
    return isNumeric && NUMERIC_TEXT.test(String(input)) ? new Decimal(String(input)) : undefined;
  },
  Boolean: (input) => (typeof input === 'boolean' ? input : undefined),
  DateTime(input) {
    const date = typeof input === 'string' && ISO_TIMESTAMP.test(input) ? new Date(input) : input;
    return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
  },
  Json(input) {
    // Prisma's two null markers may also come from another copy of Prisma, so they are recognised by name.
    const isInstance = typeof input === 'object' && input !== null && !isPlainObject(input);
    const name = isInstance ? (input as { toString(): string }).toString() : undefined;
    return name === 'Prisma.JsonNull' ? JsonNull : name === 'Prisma.DbNull' ? null : input;
  },
  Bytes: (input) => (input instanceof Uint8Array ? input : undefined),
  Enum: (input, { enumValues }) => enumValues.find(({ name }) => name === input)?.name,
};

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  const prototype: unknown = typeof value === 'object' && value !== null && Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Validates one value, or one item of a list field. `path` locates the value in an error message. */
export function parseAppValue(field: Field, input: unknown, path: string): unknown {
  if (input === undefined) throw new AppMistake(`${path} is undefined.`);
  const value = PARSERS[field.type](input, field);
  if (value === undefined) throw new AppMistake(`${path} is no value of the type ${field.enumName ?? field.type}.`);
  return value;
}

export function parseAppValues(field: Field, input: unknown, path: string): unknown[] {
  if (!Array.isArray(input)) throw new AppMistake(`${path} is ${input === undefined ? 'undefined' : 'not an array'}.`);
  return Array.from(input, (item, index) => parseAppValue(field, item, `${path}[${index}]`));
}

/** Validates an object of values to store, keyed by field name. */
export function parseAppRow(model: Model, input: unknown): Row {
  if (!isPlainObject(input)) throw new AppMistake('It gave no object of values.');
  const entries = Object.entries(input).map(([name, value]): [string, unknown] => {
    const field = model.fields.find((candidate) => candidate.name === name);
    if (!field) throw new AppMistake(`${model.name} has no scalar field "${name}".`);
    if (value === null && field.required) throw new AppMistake(`${name} is null, and is required.`);
    return [name, value === null ? null : (field.list ? parseAppValues : parseAppValue)(field, value, name)];
  });
  return Object.fromEntries(entries);
}

export const SECRET_PLACEHOLDER = '(secret)';

/** A row to pass to an app's code. A write-only field reveals only whether it differs from `previous`. */
export function toAppRow({ fields }: Model, row: Row, previous: Row = row): Row {
  const entries = fields.map(({ name, writeOnly }): [string, unknown] => {
    const value = unwrapValue(row[name]) ?? null;
    if (writeOnly && value !== null)
      return [name, value === unwrapValue(previous[name]) ? SECRET_PLACEHOLDER : '(new secret)'];
    if (value === JsonNull || value === MASKED_VALUE) return [name, null];
    return [name, value instanceof UnparsedValue ? value.text : value];
  });
  return Object.fromEntries(entries);
}
