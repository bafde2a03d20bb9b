// Small building blocks of SQL statements. Every column and value goes through its field's codec.
//
// Subqueries in the store are not correlated unless they say so, so a bare column name means the innermost table.

import { and, FALSE, join, or, quoted, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { WITHHELD } from '../../model/fields/stored.js';
import type { Field } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { codecOf, comparedAs } from '../codecs.js';
import { keyGroups, type KeyGroup } from '../key-groups.js';

export function columnName(field: Field, alias?: string): Sql {
  return raw(alias ? `${alias}.${quoted(field.column)}` : quoted(field.column));
}

export function columnNames(fields: readonly Field[]): Sql {
  return join(fields.map((field) => columnName(field)));
}

/** A column, wrapped where necessary so that comparisons treat it as the database treats its keys. */
export function column(field: Field, alias?: string): Sql {
  return comparedAs(field, columnName(field, alias));
}

/** A column for keyset pagination, wrapped where necessary so that ORDER BY agrees with `<` and `>`. */
export function stepped(field: Field, alias?: string): Sql {
  return codecOf(field).stepped?.(columnName(field, alias)) ?? columnName(field, alias);
}

export function columns(fields: readonly Field[], alias?: string): Sql {
  return join(fields.map((field) => column(field, alias)));
}

/** Encodes a value in the form that its column stores. */
export function operand(field: Field, value: unknown): unknown {
  return value == null ? null : codecOf(field).encode(value);
}

/** The rows of an INSERT: `(?, ?), (?, ?)`. */
export function tuples(fields: readonly Field[], rows: readonly Row[]): Sql {
  const values: unknown[] = [];
  for (const row of rows) for (const field of fields) values.push(operand(field, row[field.name]));
  const separators = values.map((_, index) => (index === 0 ? '(' : index % fields.length === 0 ? '), (' : ', '));
  return new Sql([...separators, ')'], values);
}

/** The assignments of an UPDATE: `a = ?, b = ?`. */
export function assignments(fields: readonly Field[], row: Row): Sql {
  return join(fields.map((field) => sql`${columnName(field)} = ${operand(field, row[field.name])}`));
}

export function isAnyOf(field: Field, values: readonly unknown[]): Sql {
  const { encode, spellings } = codecOf(field);
  const present = values.filter((value) => value != null && value !== WITHHELD);
  const operands = spellings ? present.flatMap(spellings) : present.map(encode);
  if (operands.length > 1) return sql`${column(field)} IN (${join(operands)})`;
  return operands.length === 1 ? sql`${column(field)} = ${operands[0]}` : FALSE;
}

export function equals(fields: readonly Field[], row: Row): Sql {
  return and(fields.map((field) => isAnyOf(field, [row[field.name]])));
}

/** A join condition between two tables. For a foreign key, pass the referenced columns as `left`. */
export function pairwise(left: readonly Field[], leftAlias: string, right: readonly Field[], rightAlias: string): Sql {
  const pairs = zip(left, right);
  return and(pairs.map(([a, b]) => sql`${column(a, leftAlias)} = ${column(b, rightAlias)}`));
}

/** Both bounds are included, and `undefined` is no bound. A value that does not fit its field is in no range. */
export function within(field: Field, from: unknown, to: unknown): Sql {
  return codecOf(field).within(columnName(field), from, to);
}

/** Skips columns that cannot be null. The database's catalogue decides that, since the schema may be wrong. */
export function areSet(fields: readonly Field[]): Sql {
  const nullable = fields.filter(({ required, actual }) => actual?.nullable ?? !required);
  return and(nullable.map((field) => sql`${columnName(field)} IS NOT NULL`));
}

export function inGroups(groups: readonly KeyGroup[]): Sql {
  return or(
    groups.map(({ common, commonFields, field, values }) =>
      and([equals(commonFields, common), isAnyOf(field, values)]),
    ),
  );
}

/** Only for a short list of keys. Split a long list with `toKeyBatches`, and use `whereInKeyGroups`. */
export function among(fields: readonly Field[], rows: readonly Row[]): Sql {
  return inGroups(keyGroups(fields, rows));
}

export function inQuery(fields: readonly Field[], query: Sql): Sql {
  return sql`(${columns(fields)}) IN (${query})`;
}

/** A select list that names the columns c0, c1, ... */
export function numbered(fields: readonly Field[]): Sql {
  return join(fields.map((field, index) => sql`${column(field)} AS ${raw(`c${index}`)}`));
}
