import { inexactNumberIn, isNestedTooDeeply } from '../../model/fields/json.js';
import { JsonNull } from '../../model/fields/json-null.js';
import type { Row } from '../../model/fields/keys.js';
import { Stored, UnparsedValue } from '../../model/fields/stored.js';
import type { ListTest } from '../../model/policies/condition.js';
import type { Field } from '../../model/schema/description.js';
import { and, sql, Sql, TRUE } from './sql.js';

export type Query = (statement: Sql) => Promise<Row[]>;

/**
 * The one way between a column and its values. Every value leaves the database as text that loses nothing, so no
 * driver's idea of a number or a date comes into it. None of this is ever given a null.
 */
export interface Codec {
  /** SQL that gives the column as the text for `decode`. */
  read: (column: Sql) => Sql;
  /** Never fails: what is no value of the field comes back as `UnparsedValue`. */
  decode: (text: string) => unknown;
  /** The value in the column's own form, or a `Stored` one as it was. A parameter, or SQL. */
  encode: (value: unknown) => unknown;
  /** A condition for the values from one to another, both included. Misfits are in no range. */
  within: (column: Sql, from: unknown, to: unknown) => Sql;
  /** For a list: a condition on its items. */
  listTest?: (column: Sql, test: ListTest, items: unknown[]) => Sql;
  /** What to sort by, where the column itself would give the wrong order. */
  sorted?: (column: Sql) => Sql;

  /** What to walk through a key by, where the column is sorted in one order and compared in another. */
  stepped?: (column: Sql) => Sql;
  /** The operands to look for a key by, where they are not just `encode`'s. */
  spellings?: (value: unknown) => unknown[];
  /** The column as keys are to be compared, where that takes saying. */
  compared?: (column: Sql) => Sql;
  /** Set for a foreign key that may spell a value otherwise than the record that it points at does. */
  isRespelled?: boolean;
  /** Where a value may be stored under another key than its own: a condition for any that stands for the same. */
  alike?: (column: Sql, value: unknown) => Sql | undefined;

  /** Whether a `DateTime` column turns out to hold days. */
  holdsDays?: boolean;
  /** The moment, as finely as the column keeps it. */
  rounded?: (moment: Date) => Date;
  /** For a column whose form depends on what it holds: looks again, if that may have changed. */
  survey?: (occasion: Occasion) => Promise<void>;
}

export interface Occasion {
  query: Query;
  /** Sorting needs to know the column as it is now. For the rest its usual form is enough. */
  isForSorting: boolean;
  /** Whether what is seen now may yet be rolled back. */
  isProvisional: boolean;
  /** Set where this may not be the connection that looked last, and so cannot tell what has changed since. */
  isOtherConnection?: boolean;
}

export function inRange(term: Sql, from: unknown, to: unknown): Sql {
  return and([from === undefined ? TRUE : sql`${term} >= ${from}`, to === undefined ? TRUE : sql`${term} <= ${to}`]);
}

/** Gives nothing for text that is no JSON. */
export function decodeJson(notation: string, text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text) ?? JsonNull;
  } catch {
    return undefined;
  }
  if (isNestedTooDeeply(text) || inexactNumberIn(text)) return new UnparsedValue(notation, text, true);
  return value !== JsonNull && JSON.stringify(value) === text ? value : new Stored(notation, value);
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
