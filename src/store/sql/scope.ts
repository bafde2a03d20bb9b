// Limits a query to the rows that the session's viewer may see. Every read of records takes its FROM and WHERE from
// here. Only code that writes, or that needs every row, names a table itself.

import { and, not, or, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { Session } from '../session.js';
import { conditionToSql } from './conditions.js';
import { whereNotNull, columnName, comparableColumns, whereInSubquery, joinOn } from './fragments.js';

export interface ScopeOptions {
  /** The table's alias in the statement. */
  alias?: string;
  /** Foreign keys of a join that need no check, because the rest of the query limits them to visible records. */
  known?: Reference[];
  /** JOIN clauses. The joined tables must not share a column name with the model's table. */
  joined?: Sql;
}

/** The FROM and WHERE clauses of a query for the visible rows that meet `where`. */
export function scopedFrom(db: Session, model: Model, where: Sql, options: ScopeOptions = {}): Sql {
  const { alias = 't', known, joined = raw('') } = options;
  const condition = and([where, whereVisible(db, model, alias, [], known)]);
  // With no WHERE at all, SQLite counts by the pages of an index instead of row by row.
  return sql`FROM ${db.table(model)} ${raw(alias)} ${joined} ${condition === TRUE ? raw('') : sql`WHERE ${condition}`}`;
}

/**
 * A row is visible if its policy allows reading it and it is not soft-deleted. A link also needs its ends to be
 * visible. `path` lists the models that are already being checked, which ends the recursion.
 */
export function whereVisible(db: Session, model: Model, alias = 't', path: Model[] = [], known: Reference[] = []): Sql {
  const ends =
    model.join?.parties.filter((end) => !known.includes(end) && ![...path, model].includes(end.target)) ?? [];
  return and([
    conditionToSql(db, db.viewer.allowedRows(model, 'read')),
    model.softDelete && !db.showsDeleted(model) ? sql`${columnName(model.softDelete, alias)} IS NULL` : TRUE,
    ...ends.map((end) => whereTargetVisible(db, end, alias, [...path, model])),
  ]);
}

/** The foreign key is null or points at a visible record. A correlated subquery, so one index lookup for each row. */
export function whereTargetVisible(db: Session, reference: Reference, alias = 't', path: Model[] = []): Sql {
  const { fields, target, targetFields } = reference;
  const targetAlias = `end${path.length}`;
  const isVisible = whereVisible(db, target, targetAlias, path);
  if (isVisible === TRUE) return TRUE;
  const exists = sql`EXISTS (SELECT 1 FROM ${db.table(target)} ${raw(targetAlias)} WHERE ${joinOn(targetFields, targetAlias, fields, alias)} AND ${isVisible})`;
  const isSet = whereNotNull(fields);
  return isSet === TRUE ? exists : or([not(isSet), exists]);
}

export function scopedSubquery(db: Session, model: Model, fields: readonly Field[], where: Sql): Sql {
  return sql`SELECT ${comparableColumns(fields)} ${scopedFrom(db, model, where)}`;
}

/** A condition on the table that holds the foreign key: the key points at a visible record that meets `where`. */
export function whereTargetMatches(db: Session, { fields, target, targetFields }: Reference, where: Sql): Sql {
  return whereInSubquery(fields, scopedSubquery(db, target, targetFields, where));
}
