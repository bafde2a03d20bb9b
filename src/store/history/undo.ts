import { and, not } from '../../database/dialects/sql.js';
import { pick, type Row } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { joinAnd, lowerFirst } from '../../model/schema/words.js';
import { chunksOf, distinct, mapSeries } from '../../util/collections.js';
import { flatMapPaced } from '../paced.js';
import { planDeleteOfRows, type DeleteEffect } from '../read/delete-plan.js';
import { readLabelIfVisible, readLabel } from '../read/names.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { whereSoftDeleted } from '../soft-deletes.js';
import { countRows, countUpTo } from '../sql/select.js';
import { findMissingTargets } from '../write/constraints.js';
import { Refusal } from '../write/edit.js';
import { changedFields } from '../write/journal.js';
import type { RowWrite } from '../write/row-write.js';
import { describeDeleteEffects, ROWS_PER_PLAN, type Writer } from '../write/writer.js';
import { toUndoBatches, type RecordedStep } from './undo-steps.js';
import { actionOf, entries, MERGE, type Change, type Entry } from './tables.js';
import { checkUndo, readUndoParts, UndoBlocked, type UndoPermissions } from './undo-checks.js';
import { isSameValue, isSameStoredValue } from './row-json.js';

const MAX_EXPLAINED = 10;
const MAX_BLOCKED_STEPS_LISTED = 200;

/** A change has an entry per record, and an entry has a step per row. `current` is the row as stored now, if any. */
type UndoStep = RecordedStep & { current: Row | undefined };

/** Undoes a change from the history, last step first. It uses the writer, so the rules of any save apply. */
export async function undoChange(writer: Writer, permissions: UndoPermissions, change: Change): Promise<void> {
  const { db, journal } = writer;
  await checkUndo(writer, permissions, change);
  // The undo is about the same record as the change, and that record's entry has position 0.
  [journal.subject] = await entries(db).find(entries(db).where({ changeId: change.id, position: 0 }));
  const entryCount = await countRows(db, entries(db).model, entries(db).where({ changeId: change.id }));
  const progress = db.job.startStage(entryCount, 'steps');
  const isMerge = actionOf(change) === MERGE;
  for await (const { recorded: partEntries, steps } of readUndoParts(db, change)) {
    await journal.endPart();
    const restoresRecords = steps.some(({ model, after }) => !after && !model.join);
    const undoWriter = writer.with({
      // `checkUndo` has checked that the person may change every field of the change.
      checksLockedFields: false,
      // Records that come back get the foreign keys and links that they had, even those that no picker offers today.
      checksChoices: !isMerge && !restoresRecords,
      reinsertsRows: true,
      movesRows: isMerge,
    });
    for (const batch of toUndoBatches(steps)) await undoBatch(undoWriter, batch, isMerge);
    progress.done += partEntries.length;
  }
  journal.undoes = change.id;
  journal.action = actionOf(change);
  let changeDescription = journal.action ? 'an action' : 'a change to many records';
  if (isMerge) changeDescription = change.undoes === null ? 'a merge' : 'an undo';
  journal.summary = change.summary === null ? undefined : `undid ${changeDescription}`;
}

/** The steps of a batch have the same model, and were all inserts, all updates or all deletes. */
async function undoBatch(writer: Writer, steps: RecordedStep[], isMerge: boolean): Promise<void> {
  const { db } = writer;
  const [{ model }] = steps as [RecordedStep];
  const keys = steps.map(({ before, after }) => before ?? after ?? {});
  const stored = await findByKey(db.unscoped, model, model.key, keys);
  const batch = steps.map((step): UndoStep => ({ ...step, current: stored.get(step.key) }));
  const blocked = await flatMapPaced(db, batch, (step) => (findObstacle(db.viewer, step) ? [step] : []));
  if (blocked.length > 0) throw await describeObstacles(db, blocked.slice(0, MAX_EXPLAINED));

  const missingInserts = batch.filter(({ before, current }) => !before && !current);
  await checkMissingInserts(db.unscoped, model, missingInserts);

  const writes = await flatMapPaced(db, batch, (step): RowWrite[] => {
    const { before, after, current } = step;
    if (!before) return [];
    if (!current) return [{ values: before, at: {} }];
    const changed = changedFields(step).filter((field) => !isSameStoredValue(field, before, current));
    const timestamps = isMerge ? restorableTimestamps(model, after ?? {}, current) : [];
    return changed.length > 0 ? [{ before: current, values: pick(before, [...changed, ...timestamps]), at: {} }] : [];
  });
  await writer.write(model, writes).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    const messages = distinct(error.problems.map(({ message }) => message));
    throw new UndoBlocked(messages.slice(0, MAX_EXPLAINED), entriesOfSteps(batch));
  });
  const inserts = batch.filter(({ before, current }) => !before && current);
  await deleteInsertedRows(writer, model, inserts, isMerge);
}

/** Undoing a merge also restores a row's `@updatedAt` fields, unless a later update has set them. */
function restorableTimestamps({ fields }: Model, recorded: Row, current: Row): Field[] {
  return fields.filter(
    (field) => field.generatedBy === 'updatedAt' && field.name in recorded && isSameValue(field, recorded, current),
  );
}

/**
 * An inserted row that cannot be found is usually deleted already. But if its key includes a foreign key to an editable
 * column, such as a product's SKU, an edit of that column may have given the row a new key. Then the undo is refused.
 */
async function checkMissingInserts(db: Session, model: Model, added: RecordedStep[]): Promise<void> {
  const keyMayChange = model.references.some(
    ({ fields, target, targetFields }) => isSubset(fields, model.key) && !isSubset(targetFields, target.key),
  );
  if (!keyMayChange) return;
  const writes = added.map(({ after = {} }) => ({ values: after, at: {} }));
  if ((await findMissingTargets(db, model, writes)).length === 0) return;
  const message = 'A record at the end of an added link has been renamed or deleted since.';
  throw new UndoBlocked([message], entriesOfSteps(added));
}

/** Says how a later change prevents undoing a step. A row that someone has already put back is no obstacle. */
function findObstacle(rights: Rights, { model, before, after, current }: UndoStep): string | undefined {
  if (!current) return before && after ? 'has been deleted since' : undefined;
  if (!after)
    return differingFields(model, before ?? {}, current).length > 0
      ? 'has been added again since, with other values'
      : undefined;
  // Undoing an update leaves a field alone if the update did not change it, or if it has its old value again.
  const isLeftAlone = (field: Field): boolean =>
    !!before && (isSameValue(field, before, after) || isSameValue(field, before, current));
  const changedSince = differingFields(model, after, current).filter((field) => !isLeftAlone(field));
  if (changedSince.length === 0) return undefined;
  const titles = rights
    .inputsOf(model)
    .filter(({ fields }) => fields.some((field) => changedSince.includes(field)))
    .map(({ title }) => lowerFirst(title));
  return `has been changed since${titles.length > 0 ? `, in its ${joinAnd(titles)}` : ''}`;
}

/** Ignores `@updatedAt` fields, which every write changes (an undo too), and columns that the database computes. */
function differingFields({ fields }: Model, recorded: Row, current: Row): Field[] {
  const isIgnored = ({ generatedBy, actual }: Field): boolean => generatedBy === 'updatedAt' || !!actual?.computed;
  return fields.filter(
    (field) => field.name in recorded && !isIgnored(field) && !isSameValue(field, recorded, current),
  );
}

/** Whatever the change attached to these rows is already undone. A row that still uses them came later, and blocks. */
async function deleteInsertedRows(writer: Writer, model: Model, steps: UndoStep[], isMerge: boolean): Promise<void> {
  if (steps.length === 0) return;
  const { db } = writer;
  // The newest rows come first, so rows that point at a chunk are gone by the time that chunk is checked.
  for (const chunk of chunksOf(steps, model.dependents.length > 0 ? ROWS_PER_PLAN : steps.length)) {
    const rows = chunk.map(({ current }) => current).filter((row) => row !== undefined);
    const effects = model.dependents.length > 0 ? await planDeleteOfRows(db, model, rows) : [];
    const areHarmless = await mapSeries(effects, (effect) => affectsOnlySoftDeletedLinks(db, effect));
    if (areHarmless.every(Boolean)) {
      const alsoCascade = effects.flatMap(({ references }) => references);
      // A merge inserts a row to move it to a new key. A soft delete would leave that copy, holding its unique values.
      await (isMerge && alsoCascade.length === 0
        ? writer.hardDeleteAlone(model, rows)
        : writer.delete(model, rows, {}, alsoCascade));
      continue;
    }
    const [first, second] = rows;
    const what = first && !second ? `“${await readLabel(db, model, first)}”` : `the ${lowerFirst(model.pluralTitle)}`;
    const message = `Undoing this would delete ${what}, now in use by ${describeDeleteEffects(db, effects)}.`;
    throw new UndoBlocked([message], entriesOfSteps(chunk));
  }
}

/** Nobody misses links that were soft-deleted, so they are deleted with the record. */
async function affectsOnlySoftDeletedLinks(db: Session, effect: DeleteEffect): Promise<boolean> {
  const { model, where } = effect;
  if (!model.join || !model.softDelete || effect.isForbidden) return false;
  return (await countUpTo(db.unscoped, model, and([where, not(whereSoftDeleted(model))]), 1)) === 0;
}

async function describeObstacles(db: Session, blocked: UndoStep[]): Promise<UndoBlocked> {
  const messages = await mapSeries(blocked, async (step) => {
    const { model, before, current } = step;
    // The key may belong to someone else's record by now, so a stored row is named only if it is visible.
    const name = current
      ? await readLabelIfVisible(db, model, current)
      : model.join && before && db.viewer.canRead(model) && (await readLabel(db, model, before));
    const label = name ? ` “${name}”` : '';
    return `The ${model.join ? 'link' : lowerFirst(model.title)}${label} ${findObstacle(db.viewer, step) ?? ''}.`;
  });
  return new UndoBlocked(messages, entriesOfSteps(blocked));
}

function entriesOfSteps(steps: RecordedStep[]): Entry[] {
  return distinct(steps.slice(0, MAX_BLOCKED_STEPS_LISTED).flatMap((step) => step.entries));
}
