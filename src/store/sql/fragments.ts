// Small building blocks of SQL statements. Every column and value goes through its field's codec.
//
// Subqueries in the store are not correlated unless they say so, so a bare column name means the innermost table.

import { and, FALSE, join, or, quoteName, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { MASKED_VALUE } from '../../model/fields/stored-value.js';
import type { Field } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { codecOf, comparedAs } from '../codecs.js';
import { toKeyBatches, toKeyGroups, type KeyGroup } from '../key-batches.js';

export function columnName(field: Field, alias?: string): Sql {
  return raw(alias ? `${alias}.${quoteName(field.column)}` : quoteName(field.column));
}

export function columnNames(fields: readonly Field[]): Sql {
  return join(fields.map((field) => columnName(field)));
}

/** A column, wrapped where necessary so that comparisons treat it as the database treats its keys. */
export function comparableColumn(field: Field, alias?: string): Sql {
  return comparedAs(field, columnName(field, alias));
}

/** A column for keyset pagination, wrapped where necessary so that ORDER BY agrees with `<` and `>`. */
export function keysetColumn(field: Field, alias?: string): Sql {
  return codecOf(field).paginationKey?.(columnName(field, alias)) ?? columnName(field, alias);
}

export function comparableColumns(fields: readonly Field[], alias?: string): Sql {
  return join(fields.map((field) => comparableColumn(field, alias)));
}

/** Encodes a value in the form that its column stores. */
export function toParam(field: Field, value: unknown): unknown {
  return value == null ? null : codecOf(field).encode(value);
}

/** The rows of an INSERT: `(?, ?), (?, ?)`. */
export function valueTuples(fields: readonly Field[], rows: readonly Row[]): Sql {
  const values: unknown[] = [];
  for (const row of rows) for (const field of fields) values.push(toParam(field, row[field.name]));
  const separators = values.map((_, index) => (index === 0 ? '(' : index % fields.length === 0 ? '), (' : ', '));
  return new Sql([...separators, ')'], values);
}

/** The assignments of an UPDATE: `a = ?, b = ?`. */
export function setClause(fields: readonly Field[], row: Row): Sql {
  return join(fields.map((field) => sql`${columnName(field)} = ${toParam(field, row[field.name])}`));
}

export function whereIn(field: Field, values: readonly unknown[]): Sql {
  const { encode, lookupOperands } = codecOf(field);
  const present = values.filter((value) => value != null && value !== MASKED_VALUE);
  const operands = lookupOperands ? present.flatMap(lookupOperands) : present.map(encode);
  if (operands.length > 1) return sql`${comparableColumn(field)} IN (${join(operands)})`;
  return operands.length === 1 ? sql`${comparableColumn(field)} = ${operands[0]}` : FALSE;
}

export function whereEqual(fields: readonly Field[], row: Row): Sql {
  return and(fields.map((field) => whereIn(field, [row[field.name]])));
}

/** A join condition between two tables. For a foreign key, pass the referenced columns as `left`. */
export function joinOn(left: readonly Field[], leftAlias: string, right: readonly Field[], rightAlias: string): Sql {
  const pairs = zip(left, right);
  return and(pairs.map(([a, b]) => sql`${comparableColumn(a, leftAlias)} = ${comparableColumn(b, rightAlias)}`));
}

/** Both bounds are included, and `undefined` is no bound. A value that does not fit its field is in no range. */
export function whereInRange(field: Field, from: unknown, to: unknown): Sql {
  return codecOf(field).between(columnName(field), from, to);
}

/** Skips columns that cannot be null. The database's catalogue decides that, since the schema may be wrong. */
export function whereNotNull(fields: readonly Field[]): Sql {
  const nullable = fields.filter(({ required, actual }) => actual?.nullable ?? !required);
  return and(nullable.map((field) => sql`${columnName(field)} IS NOT NULL`));
}

export function whereInKeyGroups(groups: readonly KeyGroup[]): Sql {
  const whereInGroup = ({ common, commonFields, field, values }: KeyGroup): Sql =>
    and([whereEqual(commonFields, common), whereIn(field, values)]);
  return or(groups.map(whereInGroup));
}

/** Only for a short list of keys. A long list needs `whereKeyInBatches`. */
export function whereKeyIn(fields: readonly Field[], rows: readonly Row[]): Sql {
  return whereInKeyGroups(toKeyGroups(fields, rows));
}

/** Yields conditions that together match the keys. Each fits one statement. */
export function* whereKeyInBatches(fields: readonly Field[], rows: readonly Row[]): Generator<Sql> {
  for (const batch of toKeyBatches(fields, rows)) yield whereInKeyGroups(batch);
}

export function whereInSubquery(fields: readonly Field[], query: Sql): Sql {
  return sql`(${comparableColumns(fields)}) IN (${query})`;
}

/** A select list that names the columns c0, c1, ... */
export function numberedColumns(fields: readonly Field[]): Sql {
  return join(fields.map((field, index) => sql`${comparableColumn(field)} AS ${raw(`c${index}`)}`));
}
