import { FALSE, sql, Sql } from '../database/dialects/sql.js';
import type { Row } from '../model/fields/keys.js';
import { plain } from '../model/fields/stored.js';
import type { Model } from '../model/schema/description.js';
import { columnName } from './sql/fragments.js';

export function isSoftDeleted({ softDelete }: Model, row: Row): boolean {
  return softDelete !== undefined && row[softDelete.name] != null;
}

/** A condition on the model's table. */
export function isDeleted({ softDelete }: Model): Sql {
  return softDelete ? sql`${columnName(softDelete)} IS NOT NULL` : FALSE;
}

/** The values that bring a soft-deleted row back. */
export function revival({ softDelete }: Model): Row {
  return softDelete ? { [softDelete.name]: null } : {};
}

/** A row before and after as people think of it: one that is soft-deleted is not there. */
export function asPerceived(
  model: Model,
  before: Row | undefined,
  after: Row | undefined,
): [Row | undefined, Row | undefined] {
  const [was, is] = [before, after].map((row) => (row && !isSoftDeleted(model, row) ? row : undefined));
  return (was ?? is) ? [was, is] : [before, after];
}

export function lastDeletedFirst({ softDelete }: Model, rows: Row[]): Row[] {
  const deletedAt = (row: Row): number => Number(plain(row[softDelete?.name ?? ''])) || 0;
  return rows.toSorted((a, b) => deletedAt(b) - deletedAt(a));
}
