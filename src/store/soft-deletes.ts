// Helpers for models whose rows are not deleted but marked, by a timestamp in the model's `softDelete` field.

import { FALSE, sql, Sql } from '../database/dialects/sql.js';
import type { Row } from '../model/fields/keys.js';
import { unwrapValue } from '../model/fields/stored-value.js';
import type { Model } from '../model/schema/description.js';
import { columnName } from './sql/fragments.js';

export function isSoftDeleted({ softDelete }: Model, row: Row): boolean {
  return softDelete !== undefined && row[softDelete.name] != null;
}

export function whereSoftDeleted({ softDelete }: Model): Sql {
  return softDelete ? sql`${columnName(softDelete)} IS NOT NULL` : FALSE;
}

/** The values that restore a soft-deleted row. */
export function undeleteValues({ softDelete }: Model): Row {
  return softDelete ? { [softDelete.name]: null } : {};
}

/** Presents a soft delete as a delete, and a restore as an insert. A row that stays deleted keeps both its states. */
export function toLiveStates(
  model: Model,
  before: Row | undefined,
  after: Row | undefined,
): [Row | undefined, Row | undefined] {
  const [liveBefore, liveAfter] = [before, after].map((row) => (row && !isSoftDeleted(model, row) ? row : undefined));
  return (liveBefore ?? liveAfter) ? [liveBefore, liveAfter] : [before, after];
}

export function sortByLatestDeletion({ softDelete }: Model, rows: Row[]): Row[] {
  const deletedAt = (row: Row): number => Number(unwrapValue(row[softDelete?.name ?? ''])) || 0;
  return rows.toSorted((a, b) => deletedAt(b) - deletedAt(a));
}
