// Prisma writes rows, and reads all but the plainest values. SQL finds and counts them, because through Prisma a search for "%" matches every
// row on SQLite, a nested `take` reads every link first, and `_count` groups the whole join table.
//
// Subqueries here are never correlated unless they say so, so a bare column name means the innermost table.

import { and, join, or, quoted, raw, Sql, sql } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import { builtInTypeOf } from '../../fields/registry.js';
import type { Field } from '../../schema/description.js';
import { keyGroups, type KeyGroup } from '../key-groups.js';

export function column(field: Field, alias?: string): Sql {
  return raw(alias ? `${alias}.${quoted(field.column)}` : quoted(field.column));
}

export function columns(fields: readonly Field[], alias?: string): Sql {
  return join(fields.map((field) => column(field, alias)));
}

export function parameter(field: Field, value: unknown): Sql {
  return sql`${sqlValue(field, value)}`;
}

function sqlValue(field: Field, value: unknown): unknown {
  const type = builtInTypeOf(field);
  return type.toSql && value !== null ? type.toSql(value, field) : value;
}

/** The rows of an INSERT: `(?, ?), (?, ?)`. */
export function tuples(fields: readonly Field[], rows: readonly Row[]): Sql {
  const values = rows.flatMap((row) => fields.map((field) => sqlValue(field, row[field.name])));
  const between = values.map((_, index) => (index === 0 ? '(' : index % fields.length === 0 ? '), (' : ', '));
  return new Sql([...between, ')'], values);
}

export function equals(fields: readonly Field[], row: Row): Sql {
  return and(fields.map((field) => sql`${column(field)} = ${parameter(field, row[field.name])}`));
}

export function areSet(fields: readonly Field[]): Sql {
  return and(fields.filter(({ required }) => !required).map((field) => sql`${column(field)} IS NOT NULL`));
}

export function inGroups(groups: readonly KeyGroup[]): Sql {
  return or(
    groups.map(({ common, commonFields, field, values }) => {
      const among = sql`${column(field)} IN (${join(values.map((value) => sqlValue(field, value)))})`;
      return commonFields.length === 0 ? among : sql`${equals(commonFields, common)} AND ${among}`;
    }),
  );
}

/** For a short list of keys. A long one goes through `keyBatches`. */
export function among(fields: readonly Field[], rows: readonly Row[]): Sql {
  return inGroups(keyGroups(fields, rows));
}

export function inQuery(fields: readonly Field[], query: Sql): Sql {
  return sql`(${columns(fields)}) IN (${query})`;
}

/** Names the result columns c0, c1, ..., for `decoded` to read. */
export function numbered(fields: readonly Field[]): Sql {
  return join(fields.map((field, index) => sql`${column(field)} AS ${raw(`c${index}`)}`));
}

export function decoded(fields: readonly Field[], result: Row): Row {
  return decoderFor(fields)(result);
}

export function decoderFor(fields: readonly Field[], firstColumn = 0): (result: Row) => Row {
  const columnsRead = fields.map((field, index) => ({
    field,
    alias: `c${firstColumn + index}`,
    type: builtInTypeOf(field),
  }));
  return (result) => {
    const row: Row = {};
    for (const { field, alias, type } of columnsRead) {
      const value = result[alias];
      row[field.name] = value !== null && type.fromSql ? type.fromSql(value, field) : value;
    }
    return row;
  };
}
