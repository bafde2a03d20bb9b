import { mapInTurn } from '../../collections.js';
import { keyOf } from '../../fields/keys.js';
import type { Effect } from '../read/delete-plan.js';
import { readRecords } from '../read/records.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import type { Journal } from './journal.js';

/** Runs a delete, and notes the rows that the database itself deletes or detaches along with it. */
export async function notingCascades(
  db: Session,
  journal: Journal,
  effects: Effect[],
  work: () => Promise<void>,
): Promise<void> {
  // Backwards, as undo reads them, the deleted rows come back before anything is pointed at them again.
  const detachedFirst = effects.toSorted((a, b) => Number(b.rule === 'detach') - Number(a.rule === 'detach'));
  const affected = await mapInTurn(detachedFirst, async ({ model, rule, where }) => ({
    model,
    rule,
    rows: model.key.length > 0 ? await readRecords(db, model, model.fields, { where }) : [{}],
  }));
  await work();
  for (const { model, rule, rows } of affected) {
    const remaining = rule === 'detach' ? await findByKey(db, model, model.key, rows) : undefined;
    for (const row of rows) journal.note(model, row, remaining?.get(keyOf(model.key, row)));
  }
}
