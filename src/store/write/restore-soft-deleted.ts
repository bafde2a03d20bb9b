// A soft-deleted row still holds its unique values, so adding a link that was removed earlier restores the old row
// instead of inserting another.

import { keyOf, optionalKeyOf, pick, type Key, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { groupBy } from '../../util/collections.js';
import { endFieldsOf } from '../read/integrity-checks.js';
import { findRows } from '../rows.js';
import { Session } from '../session.js';
import { isSoftDeleted, sortByLatestDeletion, undeleteValues } from '../soft-deletes.js';
import type { RowWrite } from './row-write.js';

export interface RestorePlan {
  /** The given writes, except that each insert of a soft-deleted link has become an update that restores it. */
  writes: RowWrite[];
  /** Soft-deleted links that share a unique value with a new link but join other records: a task's former project. */
  collisions: Row[];
}

export async function planRestores(db: Session, model: Model, given: RowWrite[]): Promise<RestorePlan> {
  const { join, softDelete } = model;
  const inserts = given.filter(({ before }) => !before);
  if (!join || !softDelete || inserts.length === 0) return { writes: given, collisions: [] };
  const ends = endFieldsOf(join);
  // An old row is found by its ends, unless the same ends may repeat (`needsRowList`), and by each unique key.
  // A unique key with the position field is skipped: a position is a place in a list, and identifies no link.
  const uniques = model.uniques.filter((unique) => !unique.some((field) => field === join.order?.field));
  const identifyingFieldSets = join.needsRowList ? uniques : [ends, ...uniques];

  const [restored, collisions] = [new Map<RowWrite, Row>(), new Map<Key, Row>()];
  for (const fields of identifyingFieldSets) {
    const candidates = inserts.filter(({ values }) => optionalKeyOf(fields, values) !== undefined);
    const newRows = candidates.map(({ values }) => values);
    // Only rows that the person may see count. Those are then read in full, unscoped, as the `before` of an update.
    const visible = await findRows(db.withDeleted(), model, fields, newRows, [softDelete]);
    const visibleDeleted = visible.filter((row) => isSoftDeleted(model, row));
    const deletedRows = await findRows(db.unscoped, model, model.key, visibleDeleted);
    const byValue = groupBy(sortByLatestDeletion(model, deletedRows), (row) => keyOf(fields, row));
    for (const write of candidates) {
      const [row] = byValue.get(keyOf(fields, write.values)) ?? [];
      if (row && keyOf(ends, row) !== keyOf(ends, write.values)) collisions.set(keyOf(model.key, row), row);
      else if (row && !restored.has(write)) restored.set(write, row);
    }
  }
  const writes = given.map((write) => {
    const before = restored.get(write);
    if (!before) return write;
    const payload = model.fields.filter(
      (field) => field.name in write.values && !model.key.includes(field) && !ends.includes(field),
    );
    return { ...write, before, values: { ...pick(write.values, payload), ...undeleteValues(model) }, isRestore: true };
  });
  return { writes, collisions: [...collisions.values()] };
}
