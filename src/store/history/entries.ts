// Reads history entries, newest first, and filters them for the viewer. An entry is what one change did to one record.

import { Sql } from '../../database/dialects/sql.js';
import { allModels } from '../../model/schema/lookup.js';
import { zip } from '../../util/collections.js';
import { Session } from '../session.js';
import type { Slice } from '../sql/order.js';
import { canSeeModelOrItsLinks, canSeeStep } from './step-rights.js';
import { entries, stepsOf, type Change, type Entry } from './tables.js';
import { filterVisibleSteps } from './visibility.js';

export function hasPolicies({ viewer: { policy } }: Session): boolean {
  return policy.rows.size + policy.restrictions.size > 0;
}

function readEntries(db: Session, where: Sql, slice: Slice): Promise<Entry[]> {
  const table = entries(db);
  const order = [{ field: table.field('changeId'), descending: true }, { field: table.field('position') }];
  return table.find(where, { order, slice });
}

const MAX_BATCH_SIZE = 10_000;

/** Visibility can be checked only after an entry is read, so growing batches are read until the slice is full. */
export async function readVisibleEntries(db: Session, where: Sql, wanted: Slice): Promise<Entry[]> {
  if (!hasPolicies(db)) return readEntries(db, where, wanted);
  const end = wanted.offset + wanted.limit;
  const visible: Entry[] = [];
  let [offset, limit] = [0, Math.min(end, MAX_BATCH_SIZE)];
  while (visible.length < end) {
    const batch = await readEntries(db, where, { offset, limit });
    visible.push(...(await filterVisibleEntries(db, batch)));
    if (batch.length < limit) break;
    offset += limit;
    limit = Math.min(4 * limit, MAX_BATCH_SIZE);
  }
  return visible.slice(wanted.offset, end);
}

/** Removes the steps that the viewer may not see, and drops the entries that have none left. */
export async function filterVisibleEntries(db: Session, found: Entry[]): Promise<Entry[]> {
  return zip(found, await filterVisibleSteps(db, found)).flatMap(([entry, visibleSteps]) => {
    const model = db.schema.models.find(({ name }) => name === entry.model);
    const steps = model ? visibleSteps.filter((step) => canSeeStep(db.viewer, model, step)) : [];
    return steps.length > 0 ? [{ ...entry, steps: JSON.stringify(steps) }] : [];
  });
}

const MAX_ENTRIES_CHECKED = 2000;

/** A change's summary names models and counts records, so it is shown only to a viewer who may see the whole change. */
export async function canSeeWholeChange(db: Session, { id }: Change): Promise<boolean> {
  const { schema, viewer } = db;
  if (!hasPolicies(db) && schema.models.every((model) => model.hidden || viewer.canRead(model))) return true;
  const slice = { offset: 0, limit: MAX_ENTRIES_CHECKED + 1 };
  const found = await readEntries(db, entries(db).where({ changeId: id }), slice);
  const steps = found.flatMap(stepsOf);
  const names = new Set([...found.map(({ model }) => model), ...steps.map(([, name]) => name)]);
  const models = allModels(schema).filter(({ name }) => names.has(name));
  if (!models.every((model) => canSeeModelOrItsLinks(viewer, model))) return false;
  if (!models.some((model) => viewer.hasHiddenRows(model))) return true;
  return found.length <= MAX_ENTRIES_CHECKED && (await filterVisibleSteps(db, found)).flat().length === steps.length;
}
