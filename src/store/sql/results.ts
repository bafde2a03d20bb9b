// How values are read: a select list gives them as lossless texts named c0, c1, ..., and a decoder makes rows of those.

import { and, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Field } from '../../model/schema/description.js';
import { zip } from '../../util/collections.js';
import { codecOf, comparedAs, foreignKeyOf } from '../codecs.js';
import { Session } from '../session.js';
import { comparableColumn, columnName } from './fragments.js';

type ColumnResolver = (field: Field) => Sql;

const mainTableColumn: ColumnResolver = (field) => columnName(field, 't');

/**
 * Where a foreign key may differ in spelling from the key that it references ("us" for "US"), the referenced spelling
 * is read. Both rows then have the same key in JavaScript.
 */
export function resultColumns(db: Session, fields: readonly Field[], columnOf = mainTableColumn, firstColumn = 0): Sql {
  const terms = fields.map((field) => readExpression(db, field, columnOf));
  return aliasByPosition(terms, firstColumn);
}

/** Like `resultColumns`, but reads foreign keys exactly as they are stored. */
export function storedResultColumns(fields: readonly Field[]): Sql {
  return aliasByPosition(fields.map((field) => codecOf(field).read(columnName(field))));
}

function aliasByPosition(terms: Sql[], firstColumn = 0): Sql {
  return join(terms.map((term, index) => sql`${term} AS ${raw(`c${firstColumn + index}`)}`));
}

function readExpression(db: Session, field: Field, columnOf: ColumnResolver): Sql {
  const { read, mayDifferFromTarget } = codecOf(field);
  const foreignKey = mayDifferFromTarget ? foreignKeyOf(field) : undefined;
  if (!foreignKey) return read(columnOf(field));
  const { reference, target } = foreignKey;
  const pairs = zip(reference.targetFields, reference.fields);
  const tests = pairs.map(([to, from]) => sql`${comparableColumn(to, 'p')} = ${comparedAs(from, columnOf(from))}`);
  const targetValue = sql`SELECT ${codecOf(target).read(columnName(target, 'p'))} FROM ${db.table(reference.target)} p WHERE ${and(tests)} LIMIT 1`;
  return sql`coalesce((${targetValue}), ${read(columnOf(field))})`;
}

/** Finds fields among the columns of a subquery whose select list was made by `numberedColumns`. */
export function fromSubquery(alias: string, fields: readonly Field[], firstColumn = 0): ColumnResolver {
  return (field) => (fields.includes(field) ? raw(`${alias}.c${firstColumn + fields.indexOf(field)}`) : raw('NULL'));
}

export function createRowDecoder(fields: readonly Field[], firstColumn = 0): (result: Row) => Row {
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
