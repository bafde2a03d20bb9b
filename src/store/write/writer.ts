import { pick, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { joinAnd, formatCount, lowerFirst, plural } from '../../model/schema/words.js';
import { chunksOf, groupBy, zip } from '../../util/collections.js';
import { refreshCodecs } from '../codecs.js';
import { forEachPaced } from '../paced.js';
import { type DeleteEffect, planHardDelete } from '../read/delete-plan.js';
import type { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { whereKeyIn } from '../sql/fragments.js';
import { type AffectedRow, deleteAsPlanned } from './cascades.js';
import { findChoiceViolations } from './choices.js';
import { findUniqueViolations, findMissingTargets, findExactlyOneViolations, findSelfLinks } from './constraints.js';
import { findNewCycles } from './cycles.js';
import { type FormLocation, Refusal, refuseIfAny } from './edit.js';
import { insertOrLocateRejection } from './insert.js';
import { Journal } from './journal.js';
import { maskedFields } from './masks.js';
import { orderUniqueSwaps } from './unique-swaps.js';
import { PolicyGuard } from './policy-guard.js';
import { vacatePositions, skipHiddenPositions, withPositions } from './positions.js';
import { withRejectionMessages } from './rejections.js';
import { planRestores } from './restore-soft-deleted.js';
import { isUpdate, rowAfter, type RowWrite, setsAnyOf, type RowUpdate } from './row-write.js';
import { writableFieldsIn, reloadRows, refuseIfUnsafe, timestampFor, withUpdateTimes } from './statements.js';
import { updateRows } from './update.js';
import { DEFAULT_WRITE_OPTIONS, type WriteOptions } from './write-options.js';

/** How many rows one delete plan covers. Their keys are repeated in each branch of the plan's SQL. */
export const ROWS_PER_PLAN = 200;

/**
 * Every write of a transaction goes through a writer. It checks policies (`guard`) and constraints, runs the
 * statements, and notes each changed row in the `journal`, from which the history is recorded.
 */
export class Writer {
  /** Constraints and the history concern all rows, including those hidden from the person. */
  private readonly unscoped: Session;

  constructor(
    /** The database as the person sees it. */
    readonly db: Session,
    readonly options = DEFAULT_WRITE_OPTIONS,
    readonly journal = new Journal(),
    readonly guard = new PolicyGuard(db),
  ) {
    this.unscoped = db.unscoped;
  }

  /** A writer with other options, whose writes belong to the same change. */
  with(options: Partial<WriteOptions>): Writer {
    return new Writer(this.db, { ...this.options, ...options }, this.journal, this.guard);
  }

  /** Inserts or updates rows, and returns them as stored, in order. `uniques` may omit any that the caller checked. */
  async write(model: Model, requested: RowWrite[], uniques: Field[][] = model.uniques): Promise<Row[]> {
    if (requested.length === 0) return [];
    refuseIfUnsafe(model);
    const { db, unscoped, guard } = this;
    await this.endPartIfRewritten(model, () => requested.map(rowAfter));
    const writes = await this.prepare(model, requested);
    await this.check(model, writes, uniques);

    await vacatePositions(unscoped, model, writes);
    const updates = await orderUniqueSwaps(unscoped, model, writes.filter(isUpdate));
    const inserts = writes.filter((write) => !write.before);
    const updated = await this.update(model, updates);
    const inserted = await insertOrLocateRejection(unscoped, model, inserts);
    await forEachPaced(db, inserted, (after) => this.journal.note(model, undefined, after));

    const storedRows = [...updated, ...inserted];
    const written = zip([...updates, ...inserts], storedRows).map(([write, stored]) => ({ write, stored }));
    const added = written.filter(({ write }) => !write.before || write.isRestore);
    const addedRecords = added.map(({ write, stored }) => ({ record: stored, at: write.at }));
    guard.noteCreated(model, addedRecords);
    refuseIfAny(await findNewCycles(db, model, writes));
    if (this.options.checksChoices) refuseIfAny(await findChoiceViolations(db, model, written));
    const storedByWrite = new Map(written.map(({ write, stored }) => [write, stored]));
    return writes.map((write) => storedByWrite.get(write) ?? {});
  }

  /** Authorizes the writes, gives links their positions, and turns inserts of soft-deleted links into restores. */
  private async prepare(model: Model, requested: RowWrite[]): Promise<RowWrite[]> {
    const { db, unscoped, guard } = this;
    const allowed = await guard.authorizeWrites(model, requested, this.options);
    const positioned = await skipHiddenPositions(db, model, await withPositions(unscoped, model, allowed));
    const { writes, collisions } = await planRestores(db, model, positioned);
    // Colliding soft-deleted links are deleted. If other rows point at them, they stay and the new link is refused.
    const canDeleteCollisions =
      collisions.length === 0 || (await planHardDelete(db, model, whereKeyIn(model.key, collisions), [])).length === 0;
    if (canDeleteCollisions) await this.hardDelete(model, await guard.authorizeDelete(model, collisions, {}), {});
    return this.options.reinsertsRows ? positioned : writes;
  }

  private async check(model: Model, writes: RowWrite[], uniques: Field[][]): Promise<void> {
    const { db, unscoped, guard, journal } = this;
    const { movesRows, reinsertsRows } = this.options;
    // Both are asked: the journal forgets each part that ends, and the guard tracks only models with a policy on rows.
    const isJustAdded = (other: Model, record: Row): boolean =>
      journal.hasAdded(other, record) || guard.wasCreated(other, record);
    // A reinserted or moved row keeps its foreign keys, even to hidden records, so it is checked unscoped. A restored
    // link has all its foreign keys checked, like a new one.
    const toCheck = writes.map((write) => (write.isRestore ? { ...write, values: rowAfter(write) } : write));
    const byKeepsTargets = groupBy(toCheck, ({ before }) => movesRows || (reinsertsRows && !before));
    const targetScope = reinsertsRows ? db.withDeleted() : db;
    refuseIfAny([
      ...findExactlyOneViolations(model, writes),
      ...findSelfLinks(model, writes),
      ...(await findMissingTargets(unscoped, model, byKeepsTargets.get(true) ?? [], undefined, !movesRows)),
      ...(await findMissingTargets(targetScope, model, byKeepsTargets.get(false) ?? [], isJustAdded)),
    ]);
    refuseIfAny(await findUniqueViolations(db, model, writes, uniques));
  }

  private async update(model: Model, writes: RowUpdate[]): Promise<Row[]> {
    if (writes.length === 0) return [];
    refuseIfUnsafe(model);
    const db = this.unscoped;
    const writtenFields = model.fields.filter(
      (field) => field.generatedBy === 'updatedAt' || writes.some((write) => setsAnyOf(write, [field])),
    );
    await refreshCodecs(db, writtenFields);
    const stamped = writes.map((write) => ({ ...write, values: withUpdateTimes(model, write.values) }));
    await updateRows(db, model, stamped);
    const stored = await reloadRows(db, model, stamped.map(rowAfter));
    // Only the fields that were set are noted, so that an undo leaves alone whatever else a trigger changed.
    await forEachPaced(db, zip(stamped, stored), ([{ before, values }, after]) =>
      this.journal.note(model, before, { ...before, ...pick(after, writableFieldsIn(model, values)) }),
    );
    return stored;
  }

  /** Rows that point at these rows through `alsoCascade` are deleted too, whatever the rule of those foreign keys. */
  async delete(model: Model, given: Row[], at: FormLocation, alsoCascade: Reference[] = []): Promise<void> {
    await this.endPartIfRewritten(model, () => given);
    const rows = await this.guard.authorizeDelete(model, given, at);
    await (model.softDelete
      ? this.softDelete(model, model.softDelete, rows, at)
      : this.hardDelete(model, rows, at, alsoCascade));
  }

  /** Deletes permanently, even in a model with soft deletes. Never cascades: any row that points at these blocks it. */
  async hardDeleteAlone(model: Model, given: Row[]): Promise<void> {
    await this.endPartIfRewritten(model, () => given);
    const rows = await this.guard.authorizeDelete(model, given, {});
    // A client extension masks some values. Noting a row without a key tells the history that it is incomplete.
    if (this.options.recordsEveryState && (await maskedFields(this.unscoped, model, rows)).length > 0)
      this.journal.note({ ...model, key: [] }, {}, undefined);
    await this.hardDelete(model, rows, {}, [], true);
  }

  /** A merge may write a row twice. Ending the journal's part in between lets undo retrace each state of the row. */
  private async endPartIfRewritten(model: Model, rows: () => Row[]): Promise<void> {
    if (this.options.recordsEveryState) await this.journal.endPartIfContains(model, rows());
  }

  private async hardDelete(
    model: Model,
    rows: Row[],
    at: FormLocation,
    alsoCascade: Reference[] = [],
    forbidsEffects = false,
  ): Promise<void> {
    const { db, unscoped } = this;
    if (rows.length > 0) refuseIfUnsafe(model);
    const affected: AffectedRow[][] = [];
    for (const chunk of chunksOf(rows, model.dependents.length > 0 ? ROWS_PER_PLAN : rows.length || 1)) {
      const effects =
        model.dependents.length > 0 ? await planHardDelete(db, model, whereKeyIn(model.key, chunk), alsoCascade) : [];
      const blockers = effects.filter(({ rule }) => forbidsEffects || rule === 'restrict');
      if (blockers.length > 0)
        throw new Refusal([{ at, message: describeBlockers(db, rows.length, blockers) }], [], true);
      for (const effect of effects) refuseIfUnsafe(effect.model);
      const isRecorded = this.journal.listeners.length > 0;
      const run = (): Promise<AffectedRow[]> => deleteAsPlanned(unscoped, model, chunk, effects, isRecorded);
      affected.push(await withRejectionMessages(db.dialect, model, at, run));
    }
    // Detached rows are noted first. Undo works backwards, so it restores deleted rows before pointing any at them.
    const all = [...affected.flat(), ...rows.map((before) => ({ model, before, after: undefined }))];
    all.sort((a, b) => Number(!a.after) - Number(!b.after));
    await forEachPaced(db, all, (row) => this.journal.note(row.model, row.before, row.after));
  }

  /** Leaves the rows that point at these rows as they are, so that a restore brings everything back. */
  private async softDelete(model: Model, deletedAtField: Field, rows: Row[], at: FormLocation): Promise<void> {
    await refreshCodecs(this.unscoped, [deletedAtField]);
    const values = { [deletedAtField.name]: timestampFor(deletedAtField, new Date()) };
    const updates = rows.filter((row) => !isSoftDeleted(model, row)).map((before) => ({ before, values, at }));
    await this.update(model, updates);
  }
}

/** Counts the affected rows in words, such as "3 matches and 1 trophy", without revealing hidden models or rows. */
export function describeDeleteEffects(db: Session, effects: DeleteEffect[]): string {
  const titleOf = (model: Model): string =>
    db.viewer.canRead(model) ? model.title : model.join ? 'link' : 'other record';
  const describe = (effect: DeleteEffect): string =>
    effect.isForbidden
      ? `${lowerFirst(plural(titleOf(effect.model)))} that you cannot see or may not change`
      : formatCount(effect.count, titleOf(effect.model));
  return joinAnd(effects.map(describe));
}

/** No page shows a foreign key that only the database has, so the message explains why such rows block the delete. */
function describeBlockers(db: Session, count: number, blockers: DeleteEffect[]): string {
  const isDatabaseOnly = blockers.some(({ model, references }) =>
    references.some((reference) => !model.references.includes(reference)),
  );
  const why = isDatabaseOnly ? ', which would be left pointing at one that does not exist' : '';
  return `${count > 1 ? 'These are' : 'This is'} still used by ${describeDeleteEffects(db, blockers)}${why}.`;
}
