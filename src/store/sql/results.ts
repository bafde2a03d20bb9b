// How values leave the database: as their codecs read them, in the result columns c0, c1, ...

import { and, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Field } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { codecOf, comparedAs, pointerOf } from '../codecs.js';
import { Session } from '../session.js';
import { column, columnName } from './fragments.js';

type ColumnOf = (field: Field) => Sql;

/** The columns of the table that is called `t`. */
const ofTable: ColumnOf = (field) => columnName(field, 't');

/** A foreign key is spelled as the record that it points at spells itself, so that the two have the same key. */
export function results(db: Session, fields: readonly Field[], columnOf = ofTable, firstColumn = 0): Sql {
  return named(
    fields.map((field) => respelled(db, field, columnOf)),
    firstColumn,
  );
}

/** Exactly as stored, foreign keys too. */
export function exactResults(fields: readonly Field[]): Sql {
  return named(
    fields.map((field) => codecOf(field).read(columnName(field))),
    0,
  );
}

function named(terms: Sql[], firstColumn: number): Sql {
  return join(terms.map((term, index) => sql`${term} AS ${raw(`c${firstColumn + index}`)}`));
}

function respelled(db: Session, field: Field, columnOf: ColumnOf): Sql {
  const { read, isRespelled } = codecOf(field);
  const pointer = isRespelled ? pointerOf(field) : undefined;
  if (!pointer) return read(columnOf(field));
  const { reference, target } = pointer;
  const isPointedAt = and(
    zip(reference.targetFields, reference.fields).map(
      ([to, from]) => sql`${column(to, 'p')} = ${comparedAs(from, columnOf(from))}`,
    ),
  );
  const theirs = sql`SELECT ${codecOf(target).read(columnName(target, 'p'))} FROM ${db.table(reference.target)} p WHERE ${isPointedAt} LIMIT 1`;
  return sql`coalesce((${theirs}), ${read(columnOf(field))})`;
}

/** For reading the columns of a subquery that `numbered` has named. */
export function ofSubquery(alias: string, fields: readonly Field[], firstColumn = 0): ColumnOf {
  return (field) => (fields.includes(field) ? raw(`${alias}.c${firstColumn + fields.indexOf(field)}`) : raw('NULL'));
}

export function decoderFor(fields: readonly Field[], firstColumn = 0): (result: Row) => Row {
  const columnsRead = fields.map((field, index) => ({
    name: field.name,
    alias: `c${firstColumn + index}`,
    decode: codecOf(field).decode,
  }));
  return (result) => {
    const row: Row = {};
    for (const { name, alias, decode } of columnsRead) {
      const text = result[alias] as string | null;
      row[name] = text === null ? null : decode(text);
    }
    return row;
  };
}
