// Columns and values as parts of a statement, each by way of its codec.
//
// Subqueries here are never correlated unless they say so, so a bare column name means the innermost table.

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

/** A column, to be compared as the database compares its keys. */
export function column(field: Field, alias?: string): Sql {
  return comparedAs(field, columnName(field, alias));
}

/** A column in an order that `<` and `>` agree with. */
export function stepped(field: Field, alias?: string): Sql {
  return codecOf(field).stepped?.(columnName(field, alias)) ?? columnName(field, alias);
}

export function columns(fields: readonly Field[], alias?: string): Sql {
  return join(fields.map((field) => column(field, alias)));
}

/** A value as it is to be stored. */
export function operand(field: Field, value: unknown): unknown {
  return value == null ? null : codecOf(field).encode(value);
}

/** The rows of an INSERT: `(?, ?), (?, ?)`. */
export function tuples(fields: readonly Field[], rows: readonly Row[]): Sql {
  const values: unknown[] = [];
  for (const row of rows) for (const field of fields) values.push(operand(field, row[field.name]));
  const between = values.map((_, index) => (index === 0 ? '(' : index % fields.length === 0 ? '), (' : ', '));
  return new Sql([...between, ')'], values);
}

/** The changes of an UPDATE: `a = ?, b = ?`. */
export function assignments(fields: readonly Field[], row: Row): Sql {
  return join(fields.map((field) => sql`${columnName(field)} = ${operand(field, row[field.name])}`));
}

export function isAnyOf(field: Field, values: readonly unknown[]): Sql {
  const { encode, spellings } = codecOf(field);
  const given = values.filter((value) => value != null && value !== WITHHELD);
  const operands = spellings ? given.flatMap(spellings) : given.map(encode);
  if (operands.length > 1) return sql`${column(field)} IN (${join(operands)})`;
  return operands.length === 1 ? sql`${column(field)} = ${operands[0]}` : FALSE;
}

export function equals(fields: readonly Field[], row: Row): Sql {
  return and(fields.map((field) => isAnyOf(field, [row[field.name]])));
}

/** Columns of one table against those of another. The columns that are pointed at come first. */
export function pairwise(left: readonly Field[], leftAlias: string, right: readonly Field[], rightAlias: string): Sql {
  return and(zip(left, right).map(([one, other]) => sql`${column(one, leftAlias)} = ${column(other, rightAlias)}`));
}

export function within(field: Field, from: unknown, to: unknown): Sql {
  return codecOf(field).within(columnName(field), from, to);
}

/** The schema may call a column required that the database lets be null. */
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

/** For a short list of keys. A long one goes through `keyBatches`. */
export function among(fields: readonly Field[], rows: readonly Row[]): Sql {
  return inGroups(keyGroups(fields, rows));
}

export function inQuery(fields: readonly Field[], query: Sql): Sql {
  return sql`(${columns(fields)}) IN (${query})`;
}

/** Names the columns of a subquery c0, c1, ... */
export function numbered(fields: readonly Field[]): Sql {
  return join(fields.map((field, index) => sql`${column(field)} AS ${raw(`c${index}`)}`));
}
