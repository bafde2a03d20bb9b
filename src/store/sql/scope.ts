// Every read of records starts here, with the rows that exist for the session's viewer. Only code that writes, or that
// must know every row, names a table itself.

import { and, not, or, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { Session } from '../session.js';
import { satisfies } from './conditions.js';
import { areSet, columnName, columns, inQuery, pairwise } from './fragments.js';

export interface Scoping {
  /** What the statement calls the table. */
  alias?: string;
  /** Ends of a join that need no look, since the rest of the query holds them to records in sight. */
  known?: Reference[];
  /** Further tables, none of whose columns is named as one of this table. */
  joined?: Sql;
}

/** The FROM and WHERE of a query. */
export function rowsWhere(
  db: Session,
  model: Model,
  where: Sql,
  { alias = 't', known, joined = raw('') }: Scoping = {},
): Sql {
  const condition = and([where, inSight(db, model, alias, [], known)]);
  // With no WHERE at all, SQLite counts by the pages of an index instead of row by row.
  return sql`FROM ${db.table(model)} ${raw(alias)} ${joined} ${condition === TRUE ? raw('') : sql`WHERE ${condition}`}`;
}

/** A row is in sight if its policy allows it and it is not deleted. A link needs its ends to be so as well. */
export function inSight(db: Session, model: Model, alias = 't', path: Model[] = [], known: Reference[] = []): Sql {
  const ends =
    model.join?.parties.filter((end) => !known.includes(end) && ![...path, model].includes(end.target)) ?? [];
  return and([
    satisfies(db, db.viewer.rowsOf(model, 'read')),
    model.softDelete && !db.showsDeleted(model) ? sql`${columnName(model.softDelete, alias)} IS NULL` : TRUE,
    ...ends.map((end) => leadsIntoSight(db, end, alias, [...path, model])),
  ]);
}

/** Correlated, so that it costs a look at an index for each row, however many records are in sight. */
export function leadsIntoSight(db: Session, reference: Reference, alias = 't', path: Model[] = []): Sql {
  const { fields, target, targetFields } = reference;
  const end = `end${path.length}`;
  const isInSight = inSight(db, target, end, path);
  if (isInSight === TRUE) return TRUE;
  const exists = sql`EXISTS (SELECT 1 FROM ${db.table(target)} ${raw(end)} WHERE ${pairwise(targetFields, end, fields, alias)} AND ${isInSight})`;
  const isSet = areSet(fields);
  return isSet === TRUE ? exists : or([not(isSet), exists]);
}

export function subquery(db: Session, model: Model, fields: readonly Field[], where: Sql): Sql {
  return sql`SELECT ${columns(fields)} ${rowsWhere(db, model, where)}`;
}

/** A condition on the table that holds a foreign key: it points at a record in sight that meets `where`. */
export function leadsTo(db: Session, { fields, target, targetFields }: Reference, where: Sql): Sql {
  return inQuery(fields, subquery(db, target, targetFields, where));
}
