import { chunksOf, mapInTurn } from '../../collections.js';
import type { Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import { allOf, counted } from '../../schema/words.js';
import { planDeleteOf, type Effect } from '../read/delete-plan.js';
import { deleteRows, updateRow } from '../rows.js';
import type { Session } from '../session.js';
import { withAffected, type Affected } from './cascades.js';
import { newCycles } from './cycles.js';
import { Refusal, refuseIfAny, type Place } from './edit.js';
import { Journal } from './journal.js';
import { parkMovingRows, withPositions } from './positions.js';
import { explainingRejections, insertNamingCulprit } from './rejections.js';
import type { RowWrite } from './row-write.js';
import { duplicates, missingTargets, notExactlyOne, selfLinks } from './rules.js';

/** The keys of the rows to delete are repeated in each branch of a delete plan. */
export const ROWS_PER_PLAN = 200;

/** Every write goes through here, so that the rules hold for all of them and none goes unrecorded. */
export class Writer {
  readonly journal = new Journal();

  constructor(
    readonly db: Session,
    /** Whether the journal will go into the history. If not, it need not follow cascades. */
    readonly isRecorded: boolean,
  ) {}

  /** Gives the rows as stored, updated ones first. `uniques` can leave out one that the caller has checked. */
  async write(model: Model, requested: RowWrite[], uniques: Field[][] = model.uniques): Promise<Row[]> {
    if (requested.length === 0) return [];
    const { db } = this;
    const writes = await withPositions(db, model, requested);
    refuseIfAny([
      ...notExactlyOne(model, writes),
      ...selfLinks(model, writes),
      ...(await missingTargets(db, model, writes)),
    ]);
    refuseIfAny(await duplicates(db, model, writes, uniques));

    await parkMovingRows(db, model, writes);
    const updated = await mapInTurn(writes.filter(isUpdate), async ({ before, values, at }) => {
      const after = await explainingRejections(db.dialect, model, at, () => updateRow(db, model, before, values));
      this.journal.note(model, before, after);
      return after;
    });
    const inserted = await insertNamingCulprit(
      db,
      model,
      writes.filter((write) => !write.before),
    );
    for (const after of inserted) this.journal.note(model, undefined, after);

    refuseIfAny(await newCycles(db, model, writes));
    return [...updated, ...inserted];
  }

  async delete(model: Model, rows: Row[], at: Place): Promise<void> {
    const affected: Affected[][] = [];
    for (const chunk of chunksOf(rows, model.dependents.length > 0 ? ROWS_PER_PLAN : rows.length || 1)) {
      const effects = model.dependents.length > 0 ? await planDeleteOf(this.db, model, chunk) : [];
      const blockers = effects.filter(({ rule }) => rule === 'restrict');
      if (blockers.length > 0) {
        throw new Refusal(
          [
            {
              at,
              message: `${rows.length > 1 ? 'These are' : 'This is'} still used by ${describeEffects(this.db, blockers)}.`,
            },
          ],
          [],
          true,
        );
      }
      affected.push(
        await withAffected(this.db, this.isRecorded ? effects : [], () =>
          explainingRejections(this.db.dialect, model, at, () => deleteRows(this.db, model, chunk)),
        ),
      );
    }
    // Backwards, as undo reads them, all deleted rows come back before anything is pointed at them again.
    const all = [...affected.flat(), ...rows.map((before) => ({ model, before, after: undefined }))];
    for (const row of all.sort((a, b) => Number(!a.after) - Number(!b.after)))
      this.journal.note(row.model, row.before, row.after);
  }
}

/** "3 matches and 1 trophy". */
export function describeEffects(db: Session, effects: Effect[]): string {
  const titleOf = (model: Model): string =>
    db.viewer.canRead(model) ? model.title : model.join ? 'link' : 'other record';
  return allOf(effects.map(({ model, count }) => counted(count, titleOf(model))));
}

function isUpdate(write: RowWrite): write is Required<RowWrite> {
  return write.before !== undefined;
}
