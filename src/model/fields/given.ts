// Values as an app's code gives and gets them: of the types that Prisma's client uses.

import { Decimal } from '@prisma/client/runtime/client';
import type { Field, Model, ScalarType } from '../schema/description.js';
import { JsonNull } from './json-null.js';
import type { Row } from './keys.js';
import { plain, UnparsedValue, WITHHELD } from './stored.js';

/** Something in an app's own code or options. Its message is for the log, and quotes no value. */
export class AppMistake extends Error {
  override readonly name = 'AppMistake';
}

interface Named {
  toString(): string;
}

const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** Each gives nothing for what is no value of its type. */
const READERS: Record<ScalarType, (given: unknown, field: Field) => unknown> = {
  String: (given) => (typeof given === 'string' && !given.includes('\0') ? given : undefined),
  Int: (given) => (Number.isSafeInteger(given) || typeof given === 'bigint' ? given : undefined),
  BigInt: (given) => (Number.isSafeInteger(given) || typeof given === 'bigint' ? BigInt(given as number) : undefined),
  Float: (given) => (Number.isFinite(given) ? given : undefined),
  Decimal(given) {
    // The app's decimals may come from another copy of Prisma.
    const isNumeric = typeof given === 'number' || typeof given === 'string' || Decimal.isDecimal(given);
    return isNumeric && NUMERAL.test(String(given)) ? new Decimal(String(given)) : undefined;
  },
  Boolean: (given) => (typeof given === 'boolean' ? given : undefined),
  DateTime(given) {
    const date = typeof given === 'string' && INSTANT.test(given) ? new Date(given) : given;
    return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
  },
  Json(given) {
    // Prisma's two nulls are known by name, for the same reason.
    const name = typeof given === 'object' && !isPlainObject(given) ? (given as Named | null)?.toString() : undefined;
    return name === 'Prisma.JsonNull' ? JsonNull : name === 'Prisma.DbNull' ? null : given;
  },
  Bytes: (given) => (given instanceof Uint8Array ? given : undefined),
  Enum: (given, { enumValues }) => enumValues.find(({ name }) => name === given)?.name,
};

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  const prototype: unknown = typeof value === 'object' && value !== null && Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** One value, or for a list one of its items. `path` says where the app gave it. */
export function givenItem(field: Field, given: unknown, path: string): unknown {
  if (given === undefined) throw new AppMistake(`${path} is undefined.`);
  const value = READERS[field.type](given, field);
  if (value === undefined) throw new AppMistake(`${path} is no value of the type ${field.enumName ?? field.type}.`);
  return value;
}

export function givenItems(field: Field, given: unknown, path: string): unknown[] {
  if (!Array.isArray(given)) throw new AppMistake(`${path} is ${given === undefined ? 'undefined' : 'not an array'}.`);
  return Array.from(given, (item, index) => givenItem(field, item, `${path}[${index}]`));
}

/** Values to be stored, by the names of fields. */
export function givenRow(model: Model, given: unknown): Row {
  if (!isPlainObject(given)) throw new AppMistake('It gave no object of values.');
  const entries = Object.entries(given).map(([name, value]): [string, unknown] => {
    const field = model.fields.find((candidate) => candidate.name === name);
    if (!field) throw new AppMistake(`${model.name} has no scalar field "${name}".`);
    if (value === null && field.required) throw new AppMistake(`${name} is null, and is required.`);
    return [name, value === null ? null : (field.list ? givenItems : givenItem)(field, value, name)];
  });
  return Object.fromEntries(entries);
}

export const SECRET = '(secret)';

/** A row for an app's code. Of a write-only field it learns only whether it differs from that of `earlier`. */
export function rowForApp({ fields }: Model, row: Row, earlier: Row = row): Row {
  const entries = fields.map(({ name, writeOnly }): [string, unknown] => {
    const value = plain(row[name]) ?? null;
    if (writeOnly && value !== null) return [name, value === plain(earlier[name]) ? SECRET : '(new secret)'];
    return [
      name,
      value === JsonNull || value === WITHHELD ? null : value instanceof UnparsedValue ? value.text : value,
    ];
  });
  return Object.fromEntries(entries);
}
