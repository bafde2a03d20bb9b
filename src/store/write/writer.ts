import { pick, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { allOf, counted, lowered, plural } from '../../model/schema/words.js';
import { chunksOf, groupBy, zip } from '../../util/collections.js';
import { survey } from '../codecs.js';
import { forEachPaced } from '../paced.js';
import { type Effect, planRealDelete } from '../read/delete-plan.js';
import type { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { among } from '../sql/fragments.js';
import { type Affected, deleteAsPlanned } from './cascades.js';
import { notAmongChoices } from './choices.js';
import { duplicates, missingTargets, notExactlyOne, selfLinks } from './constraints.js';
import { newCycles } from './cycles.js';
import { type Place, Refusal, refuseIfAny } from './edit.js';
import { Guard } from './guard.js';
import { Journal } from './journal.js';
import { maskedFields } from './masks.js';
import { parkMovingRows, pastUnseenPositions, withPositions } from './positions.js';
import { explainingRejections, insertNamingCulprit } from './rejections.js';
import { liveDuplicates, restoreSoftDeleted } from './restore-soft-deleted.js';
import { isUpdate, rowAfter, type RowWrite, touches, type Update } from './row-write.js';
import { fieldsIn, readAgain, refuseIfUnsafe, timestampFor, withUpdateTimes } from './statements.js';
import { orderUniqueSwaps } from './unique-swaps.js';
import { updateRows } from './update.js';
import { DEFAULT_WRITE_OPTIONS, type WriteOptions } from './write-options.js';

/** The keys of the rows to delete are repeated in each branch of a delete plan. */
export const ROWS_PER_PLAN = 200;

/** Every write goes through here, so that the rules hold for all of them and none goes unrecorded. */
export class Writer {
  /** The rules and the history are about all rows, whoever may see them. */
  private readonly unscoped: Session;

  constructor(
    /** As the person sees it. */
    readonly db: Session,
    readonly options = DEFAULT_WRITE_OPTIONS,
    readonly journal = new Journal(),
    readonly guard = new Guard(db),
  ) {
    this.unscoped = db.unscoped;
  }

  /** A writer with other options, whose writes belong to the same change. */
  with(options: Partial<WriteOptions>): Writer {
    return new Writer(this.db, { ...this.options, ...options }, this.journal, this.guard);
  }

  /** Gives the rows as stored, in the order given. `uniques` can leave out one that the caller has checked. */
  async write(model: Model, requested: RowWrite[], uniques: Field[][] = model.uniques): Promise<Row[]> {
    if (requested.length === 0) return [];
    refuseIfUnsafe(model);
    const { db, unscoped, guard } = this;
    await this.keepEachState(model, () => requested.map(rowAfter));
    const writes = await this.prepared(model, requested);
    await this.check(model, writes, uniques);

    await parkMovingRows(unscoped, model, writes);
    const updates = await orderUniqueSwaps(unscoped, model, writes.filter(isUpdate));
    const inserts = writes.filter((write) => !write.before);
    const updated = await this.update(model, updates);
    const inserted = await insertNamingCulprit(unscoped, model, inserts);
    await forEachPaced(db, inserted, (after) => this.journal.note(model, undefined, after));

    const written = zip([...updates, ...inserts], [...updated, ...inserted]).map(([write, stored]) => ({
      write,
      stored,
    }));
    const added = written.filter(({ write }) => !write.before || write.isRevival);
    guard.claimNew(
      model,
      added.map(({ write, stored }) => ({ record: stored, at: write.at })),
    );
    refuseIfAny(await newCycles(db, model, writes));
    if (this.options.checksChoices) refuseIfAny(await notAmongChoices(db, model, written));
    const storedOf = new Map(written.map(({ write, stored }) => [write, stored]));
    return writes.map((write) => storedOf.get(write) ?? {});
  }

  private async prepared(model: Model, requested: RowWrite[]): Promise<RowWrite[]> {
    const { db, unscoped, guard } = this;
    const admitted = await pastUnseenPositions(
      db,
      model,
      await withPositions(unscoped, model, await guard.admit(model, requested, this.options)),
    );
    const { writes, inTheWay } = await restoreSoftDeleted(db, model, admitted);
    // One that has records of its own stays, and the new link is refused as a duplicate.
    const isBare =
      inTheWay.length === 0 || (await planRealDelete(db, model, among(model.key, inTheWay), [])).length === 0;
    if (isBare) await this.deleteForGood(model, await guard.admitDelete(model, inTheWay, {}), {});
    return this.options.reinsertsRows ? admitted : writes;
  }

  private async check(model: Model, writes: RowWrite[], uniques: Field[][]): Promise<void> {
    const { db, unscoped, guard, journal } = this;
    const { movesRows, reinsertsRows } = this.options;
    // The journal forgets each part that ends, and the guard knows only of models with a policy on rows.
    const isJustAdded = (other: Model, record: Row): boolean =>
      journal.hasAdded(other, record) || guard.hasClaimedNew(other, record);
    // A row that comes back or is moved points where it did, whoever may see that. A revived link is held to its
    // ends like a new one.
    const pointing = groupBy(
      writes.map((write) => (write.isRevival ? { ...write, values: rowAfter(write) } : write)),
      ({ before }) => movesRows || (reinsertsRows && !before),
    );
    refuseIfAny([
      ...notExactlyOne(model, writes),
      ...selfLinks(model, writes),
      ...(await missingTargets(unscoped, model, pointing.get(true) ?? [], undefined, !movesRows)),
      ...(await missingTargets(reinsertsRows ? db.withDeleted() : db, model, pointing.get(false) ?? [], isJustAdded)),
    ]);
    refuseIfAny([...(await duplicates(db, model, writes, uniques)), ...(await liveDuplicates(db, model, writes))]);
  }

  private async update(model: Model, writes: Update[]): Promise<Row[]> {
    if (writes.length === 0) return [];
    refuseIfUnsafe(model);
    const db = this.unscoped;
    await survey(
      db,
      model.fields.filter(
        (field) => field.generatedBy === 'updatedAt' || writes.some((write) => touches(write, [field])),
      ),
    );
    const stamped = writes.map((write) => ({ ...write, values: withUpdateTimes(model, write.values) }));
    await updateRows(db, model, stamped);
    const stored = await readAgain(db, model, stamped.map(rowAfter));
    // What a trigger changes besides is not this change's to take back.
    await forEachPaced(db, zip(stamped, stored), ([{ before, values }, after]) =>
      this.journal.note(model, before, { ...before, ...pick(after, fieldsIn(model, values)) }),
    );
    return stored;
  }

  /** The rows that point at these through `along` go with them, whatever the rule of those foreign keys. */
  async delete(model: Model, given: Row[], at: Place, along: Reference[] = []): Promise<void> {
    await this.keepEachState(model, () => given);
    const rows = await this.guard.admitDelete(model, given, at);
    await (model.softDelete
      ? this.softDelete(model, model.softDelete, rows, at)
      : this.deleteForGood(model, rows, at, along));
  }

  /** For good, even where deletes are soft, and with no other row: whatever points at these blocks it. */
  async erase(model: Model, given: Row[]): Promise<void> {
    await this.keepEachState(model, () => given);
    const rows = await this.guard.admitDelete(model, given, {});
    // As in a delete's plan, a row without a key stands for what the history will lack.
    if (this.options.recordsEveryState && (await maskedFields(this.unscoped, model, rows)).length > 0)
      this.journal.note({ ...model, key: [] }, {}, undefined);
    await this.deleteForGood(model, rows, {}, [], true);
  }

  /** In a merge a row may make way for another and then be written again, which undo must retrace. */
  private async keepEachState(model: Model, rows: () => Row[]): Promise<void> {
    if (this.options.recordsEveryState) await this.journal.endPartIfItHas(model, rows());
  }

  private async deleteForGood(
    model: Model,
    rows: Row[],
    at: Place,
    along: Reference[] = [],
    isAlone = false,
  ): Promise<void> {
    const { db, unscoped } = this;
    if (rows.length > 0) refuseIfUnsafe(model);
    const affected: Affected[][] = [];
    for (const chunk of chunksOf(rows, model.dependents.length > 0 ? ROWS_PER_PLAN : rows.length || 1)) {
      const effects =
        model.dependents.length > 0 ? await planRealDelete(db, model, among(model.key, chunk), along) : [];
      const blockers = effects.filter(({ rule }) => isAlone || rule === 'restrict');
      if (blockers.length > 0) throw new Refusal([{ at, message: stillUsed(db, rows.length, blockers) }], [], true);
      for (const effect of effects) refuseIfUnsafe(effect.model);
      affected.push(
        await explainingRejections(db.dialect, model, at, () =>
          deleteAsPlanned(unscoped, model, chunk, effects, this.journal.listeners.length > 0),
        ),
      );
    }
    // Backwards, as undo reads them, all deleted rows come back before anything is pointed at them again.
    const all = [...affected.flat(), ...rows.map((before) => ({ model, before, after: undefined }))];
    all.sort((a, b) => Number(!a.after) - Number(!b.after));
    await forEachPaced(db, all, (row) => this.journal.note(row.model, row.before, row.after));
  }

  /** A soft delete leaves all that points at the rows as it is, so that they can come back whole. */
  private async softDelete(model: Model, stamp: Field, rows: Row[], at: Place): Promise<void> {
    await survey(this.unscoped, [stamp]);
    const values = { [stamp.name]: timestampFor(stamp, new Date()) };
    await this.update(
      model,
      rows.filter((row) => !isSoftDeleted(model, row)).map((before) => ({ before, values, at })),
    );
  }
}

/** "3 matches and 1 trophy". */
export function describeEffects(db: Session, effects: Effect[]): string {
  const titleOf = (model: Model): string =>
    db.viewer.canRead(model) ? model.title : model.join ? 'link' : 'other record';
  const inWords = ({ model, count, isBeyondReach }: Effect): string =>
    isBeyondReach
      ? `${lowered(plural(titleOf(model)))} that you cannot see or may not change`
      : counted(count, titleOf(model));
  return allOf(effects.map(inWords));
}

/** No page shows a foreign key that only the database has, so it takes a word more. */
function stillUsed(db: Session, count: number, blockers: Effect[]): string {
  const isUnseen = blockers.some(({ model, references }) =>
    references.some((reference) => !model.references.includes(reference)),
  );
  const why = isUnseen ? ', which would be left pointing at one that does not exist' : '';
  return `${count > 1 ? 'These are' : 'This is'} still used by ${describeEffects(db, blockers)}${why}.`;
}
