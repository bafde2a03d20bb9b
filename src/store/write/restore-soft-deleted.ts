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
  /** Soft-deleted links to other records that hold a new link's unique value, such as a task's former project. */
  collisions: Row[];
}

export async function planRestores(db: Session, model: Model, given: RowWrite[]): Promise<RestorePlan> {
  const { join, softDelete } = model;
  const inserts = given.filter(({ before }) => !before);
  if (!join || !softDelete || inserts.length === 0) return { writes: given, collisions: [] };
  const ends = endFieldsOf(join);
  const identities = [
    ...(join.needsRowList ? [] : [ends]),
    ...model.uniques.filter((unique) => !unique.some((field) => field === join.order?.field)),
  ];

  const [restored, collisions] = [new Map<RowWrite, Row>(), new Map<Key, Row>()];
  for (const fields of identities) {
    const candidates = inserts.filter(({ values }) => optionalKeyOf(fields, values) !== undefined);
    const keys = candidates.map(({ values }) => values);
    const visible = await findRows(db.withDeleted(), model, fields, keys, [softDelete]);
    const softDeleted = visible.filter((row) => isSoftDeleted(model, row));
    const removed = await findRows(db.unscoped, model, model.key, softDeleted);
    const byValue = groupBy(sortByLatestDeletion(model, removed), (row) => keyOf(fields, row));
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
