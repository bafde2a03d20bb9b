// Entries, newest first, as far as the viewer may know of them.

import { Sql } from '../../database/dialects/sql.js';
import { allModels } from '../../model/schema/lookup.js';
import { zip } from '../../util/collections.js';
import { Session } from '../session.js';
import type { Slice } from '../sql/order.js';
import { isAboutSomethingKnown, isDisclosed } from './disclosure.js';
import { entries, stepsOf, type Change, type Entry } from './tables.js';
import { stepsInSight } from './visibility.js';

export function hasPolicies({ viewer: { policy } }: Session): boolean {
  return policy.rows.size + policy.restrictions.size > 0;
}

export function newestFirst(db: Session, where: Sql, slice: Slice): Promise<Entry[]> {
  const table = entries(db);
  return table.find(where, {
    order: [{ field: table.field('changeId'), descending: true }, { field: table.field('position') }],
    slice,
  });
}

const MAX_BATCH_SIZE = 10_000;

/** What a policy leaves of an entry shows only once it is read, so entries are read until the slice is full. */
export async function disclosedEntries(db: Session, where: Sql, wanted: Slice): Promise<Entry[]> {
  const end = wanted.offset + wanted.limit;
  const disclosed: Entry[] = [];
  for (
    let offset = 0, limit = Math.min(end, MAX_BATCH_SIZE);
    disclosed.length < end;
    offset += limit, limit = Math.min(4 * limit, MAX_BATCH_SIZE)
  ) {
    const batch = await newestFirst(db, where, { offset, limit });
    disclosed.push(...(await disclosedOf(db, batch)));
    if (batch.length < limit) break;
  }
  return disclosed.slice(wanted.offset, end);
}

export async function disclosedOf(db: Session, found: Entry[]): Promise<Entry[]> {
  return zip(found, await stepsInSight(db, found)).flatMap(([entry, seen]) => {
    const model = db.schema.models.find(({ name }) => name === entry.model);
    const steps = model ? seen.filter((step) => isDisclosed(db.viewer, model, step)) : [];
    return steps.length > 0 ? [{ ...entry, steps: JSON.stringify(steps) }] : [];
  });
}

const MAX_JUDGED = 2000;

/** A summary names models and counts records, so it is for those who may know of all that the change did. */
export async function isWhollyKnown(db: Session, { id }: Change): Promise<boolean> {
  const { schema, viewer } = db;
  if (!hasPolicies(db) && schema.models.every((model) => model.hidden || viewer.canRead(model))) return true;
  const found = await newestFirst(db, entries(db).is({ changeId: id }), { offset: 0, limit: MAX_JUDGED + 1 });
  const steps = found.flatMap(stepsOf);
  const names = new Set([...found.map(({ model }) => model), ...steps.map(([, name]) => name)]);
  const models = allModels(schema).filter(({ name }) => names.has(name));
  if (!models.every((model) => isAboutSomethingKnown(viewer, model))) return false;
  if (!models.some((model) => viewer.isConfined(model))) return true;
  return found.length <= MAX_JUDGED && (await stepsInSight(db, found)).flat().length === steps.length;
}
