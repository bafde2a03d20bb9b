// Detects when a delete destroys data that Joinery did not read. The history lacks it, so undo cannot restore it.

import { and, or, quoteName, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import type { DeleteEffect } from '../read/delete-plan.js';
import { Session } from '../session.js';
import { whereKeyInBatches } from '../sql/fragments.js';
import { countUpTo } from '../sql/select.js';

export type LoadedEffect = DeleteEffect & { rows: Row[] };

/** Call before the delete, while the rows can still be queried. */
export async function deletesUnrecordedValues(
  db: Session,
  root: Model,
  records: Row[],
  effects: LoadedEffect[],
): Promise<boolean> {
  for (const { model, rule, where, rows } of effects) {
    if (model.key.length === 0 || hadRowsSharingKey(model, rows, rows.length)) return true;
    if (rule === 'cascade' && (await hasUnmappedValues(db, model, () => [where]))) return true;
  }
  return hasUnmappedValues(db, root, () => whereKeyInBatches(root.key, records));
}

/** Whether any of the rows has a value in a column that the schema has no field for. */
export async function hasUnmappedValues(db: Session, model: Model, batches: () => Iterable<Sql>): Promise<boolean> {
  const notNullTests = (model.actual?.columns ?? [])
    .filter((column) => !column.computed && !model.fields.some(({ actual }) => actual === column))
    .map(({ name, isReadDenied }) => (isReadDenied ? TRUE : sql`${raw(quoteName(name))} IS NOT NULL`));
  for (const where of notNullTests.length > 0 ? batches() : [])
    if ((await countUpTo(db, model, and([where, or(notNullTests)]), 1)) > 0) return true;
  return false;
}

/** Whether deleted rows shared a key, as "us" and "US" can. That loses nothing if the rows hold only their key. */
export function hadRowsSharingKey({ key, fields }: Model, rows: Row[], deletedCount: number): boolean {
  return fields.length > key.length && new Set(rows.map((row) => keyOf(key, row))).size < deletedCount;
}
