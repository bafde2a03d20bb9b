// The `Codec` interface, and the conversions between values and text that the dialects' codecs share.

import { Decimal } from '@prisma/client/runtime/client';
import { JsonNull } from '../../model/fields/json-null.js';
import { findInexactNumber, isNestedTooDeeply } from '../../model/fields/json.js';
import type { Row } from '../../model/fields/keys.js';
import { toSafeInt } from '../../model/fields/number-types.js';
import { StoredValue, UnparsedValue } from '../../model/fields/stored-value.js';
import type { ListOperator } from '../../model/policies/condition.js';
import type { Field } from '../../model/schema/description.js';
import { and, sql, Sql, TRUE } from './sql.js';

export type Query = (statement: Sql) => Promise<Row[]>;

/**
 * Converts between one column and the values of its field. Every value is read from the database as lossless text, so
 * no driver's handling of numbers or dates can alter it. Callers handle null themselves and never pass it to a codec.
 */
export interface Codec {
  /** Returns SQL that selects the column as the text that `decode` expects. */
  read: (column: Sql) => Sql;
  /** Never throws. Text that is not a valid value of the field is returned as an `UnparsedValue`. */
  decode: (text: string) => unknown;
  /** Returns a parameter or SQL for the value in the column's format. A `StoredValue` keeps its original form. */
  encode: (value: unknown) => unknown;
  /** Returns a condition for an inclusive range, in which undefined is an open end. Invalid values never match. */
  between: (column: Sql, from: unknown, to: unknown) => Sql;
  /** For an array column: returns a condition on the array's items. */
  listTest?: (column: Sql, test: ListOperator, items: unknown[]) => Sql;
  /** Returns the expression to sort by. Set only if sorting by the column itself would give the wrong order. */
  sortKey?: (column: Sql) => Sql;

  /** Returns the expression for keyset pagination. Set only if ORDER BY and `>` disagree on the column's order. */
  paginationKey?: (column: Sql) => Sql;
  /** Returns every operand that a key may be stored as; none if the column cannot hold it. Defaults to `encode`. */
  lookupOperands?: (value: unknown) => unknown[];
  /** Adds the collation or cast that is needed to compare the column with another key. */
  forComparison?: (column: Sql) => Sql;
  /** True for a foreign key whose stored value may differ from the key that it references, as "us" from "US". */
  mayDifferFromTarget?: boolean;
  /** Returns a condition for every stored form that equals the value, such as another case or date format. */
  looselyEquals?: (column: Sql, value: unknown) => Sql | undefined;

  /** True if a `DateTime` column holds dates without times. */
  isDateOnly?: boolean;
  /** Truncates a time to the precision that the column stores. */
  toColumnPrecision?: (instant: Date) => Date;
  /** For a codec that infers the column's format from its data: scans the column again if that may have changed. */
  rescan?: (options: ScanOptions) => Promise<void>;
}

export interface ScanOptions {
  query: Query;
  /** Sorting needs an up-to-date scan. Other uses only need the column's usual format, so an older scan will do. */
  isForSorting: boolean;
  /** True inside a write transaction, where the scanned data may still be rolled back. */
  isProvisional: boolean;
  /** True if the last scan may have used another connection, whose change counters cannot be compared. */
  isOtherConnection?: boolean;
}

/** Returns the condition `from <= term <= to`. A bound that is undefined is left out. */
export function inRange(term: Sql, from: unknown, to: unknown, encode: Codec['encode']): Sql {
  const [low, high] = [from, to].map((bound) => (bound === undefined ? undefined : encode(bound)));
  return and([low === undefined ? TRUE : sql`${term} >= ${low}`, high === undefined ? TRUE : sql`${term} <= ${high}`]);
}

/** Returns undefined for invalid JSON. `raw` is the stored form, which is kept if encoding would not restore it. */
export function decodeJson(raw: string, text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text) ?? JsonNull;
  } catch {
    return undefined;
  }
  if (isNestedTooDeeply(text) || findInexactNumber(text)) return new UnparsedValue(raw, text, true);
  return value !== JsonNull && JSON.stringify(value) === text ? value : new StoredValue(raw, value);
}

export function encodeJson(value: unknown): string {
  return value === JsonNull ? 'null' : JSON.stringify(value);
}

export function decodeEnum({ enumValues }: Field, text: unknown): string | undefined {
  return enumValues.find(({ stored }) => stored === text)?.name;
}

export function encodeEnum({ enumValues }: Field, value: unknown): string {
  return enumValues.find(({ name }) => name === value)?.stored ?? String(value);
}

/** Parses a string, an enum, JSON or a number. Returns undefined if the text is not a valid value of the field. */
export function parseCommonValue(field: Field, text: string): unknown {
  if (field.type === 'String') return text;
  if (field.type === 'Enum') return decodeEnum(field, text);
  return field.type === 'Json' ? decodeJson(text, text) : parseNumber(field, text);
}

export function formatCommonValue(field: Field, value: unknown): string {
  if (field.type === 'Decimal') return (value as Decimal).toFixed();
  if (field.type === 'Enum') return encodeEnum(field, value);
  return field.type === 'Json' ? encodeJson(value) : String(value);
}

function parseNumber({ type }: Field, text: string): unknown {
  if (type === 'Float') return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === 'Decimal') return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? new Decimal(text) : undefined;
  if (!/^-?\d+$/.test(text)) return undefined;
  return type === 'BigInt' ? BigInt(text) : text.length < 16 ? Number(text) : toSafeInt(BigInt(text));
}

/** Returns the shortest decimal that rounds to the same 32-bit float: "0.1" rather than "0.10000000149011612". */
export function formatFloat32(exact: number): string {
  const candidates = Array.from({ length: 9 }, (_, digits) => Number(exact.toPrecision(digits + 1)));
  return String(candidates.find((candidate) => Math.fround(candidate) === exact) ?? exact);
}
