import { mapInTurn } from '../../collections.js';
import { keyOf } from '../../fields/keys.js';
import type { Effect } from '../read/delete-plan.js';
import { readRecords } from '../read/records.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import type { Step } from './journal.js';

export type Affected = Omit<Step, 'key'>;

/** Runs a delete, and gives the rows that the database itself deletes or detaches along with it. */
export async function withAffected(db: Session, effects: Effect[], work: () => Promise<void>): Promise<Affected[]> {
  const reached = await mapInTurn(effects, async ({ model, rule, where }) => ({
    model,
    rule,
    // Rows without a key cannot be recorded. One empty row stands for them, so that the loss is known.
    rows: model.key.length > 0 ? await readRecords(db, model, model.fields, { where }) : [{}],
  }));
  await work();
  const affected = await mapInTurn(reached, async ({ model, rule, rows }) => {
    const remaining = rule === 'detach' ? await findByKey(db, model, model.key, rows) : undefined;
    return rows.map((before) => ({ model, before, after: remaining?.get(keyOf(model.key, before)) }));
  });
  return affected.flat();
}
