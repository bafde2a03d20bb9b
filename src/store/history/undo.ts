import { and, not } from '../../database/dialects/sql.js';
import { pick, type Row } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { allOf, lowered } from '../../model/schema/words.js';
import { chunksOf, mapInTurn } from '../../util/collections.js';
import { flatMapPaced } from '../paced.js';
import { planDeleteOf, type Effect } from '../read/delete-plan.js';
import { labelIfSeen, labelOf } from '../read/names.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { isDeleted } from '../soft-deletes.js';
import { count, countUpTo } from '../sql/select.js';
import { missingTargets } from '../write/constraints.js';
import { Refusal } from '../write/edit.js';
import { changedFields, type Step } from '../write/journal.js';
import type { RowWrite } from '../write/row-write.js';
import { describeEffects, ROWS_PER_PLAN, type Writer } from '../write/writer.js';
import { reversedBatches, type RecordedStep } from './reversal.js';
import { actionOf, entries, MERGE, type Change, type Entry } from './tables.js';
import { admit, partsOf, UndoBlocked } from './undo-admission.js';
import type { Undoer } from './undo-rights.js';
import { isSame, isUnchanged } from './values.js';

const MAX_EXPLAINED = 10;

/** Puts back what one change did, by the same writer and so under the same rules as any save. */
export async function undoChange(writer: Writer, undoer: Undoer, change: Change): Promise<void> {
  const { db, journal } = writer;
  await admit(writer, undoer, change);
  [journal.subject] = await entries(db).find(entries(db).is({ changeId: change.id, position: 0 }));
  const progress = db.job.counting(
    await count(db, entries(db).model, entries(db).is({ changeId: change.id })),
    'steps',
  );
  for await (const { recorded, steps } of partsOf(db, change)) {
    await journal.endPart();
    const isMerge = actionOf(change) === MERGE;
    const restoresRecords = steps.some(({ model, after }) => !after && !model.join);
    const reversing = writer.with({
      // `admit` has checked that the person may change every field of the change.
      checksLockedFields: false,
      checksChoices: !isMerge && !restoresRecords,
      reinsertsRows: true,
      movesRows: isMerge,
    });
    for (const batch of reversedBatches(steps)) await reverse(reversing, batch);
    progress.done += recorded.length;
  }
  journal.undoes = change.id;
  journal.action = actionOf(change);
  const what = journal.action === MERGE ? 'a merge' : journal.action ? 'an action' : 'a change to many records';
  journal.summary =
    change.summary === null
      ? undefined
      : `undid ${change.undoes !== null && journal.action === MERGE ? 'an undo' : what}`;
}

/** The steps of a batch have one model, and were all inserts, all updates or all deletes. */
async function reverse(writer: Writer, batch: RecordedStep[]): Promise<void> {
  const { db } = writer;
  const [{ model }] = batch as [RecordedStep];
  const stored = await findByKey(
    db.unscoped,
    model,
    model.key,
    batch.map(({ before, after }) => before ?? after ?? {}),
  );
  const obstacles = await flatMapPaced(db, batch, (step) => {
    const obstacle = obstacleTo(db.viewer, step, stored.get(step.key));
    return obstacle ? [{ step, obstacle }] : [];
  });
  if (obstacles.length > 0) throw await blockedBy(db, obstacles, stored);

  await checkVanished(
    db.unscoped,
    model,
    batch.filter(({ before, key }) => !before && !stored.has(key)),
  );

  const writes = await flatMapPaced(db, batch, ({ key, before, after }): RowWrite[] => {
    const current = stored.get(key);
    if (!before) return [];
    if (!current) return [{ values: before, at: {} }];
    const changed = changedFields({ model, before, after }).filter((field) => !isUnchanged(field, before, current));
    const stamps = writer.options.movesRows ? untouchedStamps(model, after ?? {}, current) : [];
    return changed.length > 0 ? [{ before: current, values: pick(before, [...changed, ...stamps]), at: {} }] : [];
  });
  await writer.write(model, writes).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    throw new UndoBlocked(
      [...new Set(error.problems.map(({ message }) => message))].slice(0, MAX_EXPLAINED),
      entriesBehind(batch),
    );
  });
  await deleteAlone(
    writer,
    model,
    batch.filter(({ before, key }) => !before && stored.has(key)),
    stored,
  );
}

/** Undoing a merge leaves no trace of it, not even in the time of a row's last update, unless a later one set that. */
function untouchedStamps({ fields }: Model, recorded: Row, current: Row): Field[] {
  return fields.filter(
    (field) => field.generatedBy === 'updatedAt' && field.name in recorded && isSame(field, recorded, current),
  );
}

/** A key can hold another record's code, and changes with it. Such a row may be missing only under its old key. */
async function checkVanished(db: Session, model: Model, added: RecordedStep[]): Promise<void> {
  const mayMove = model.references.some(
    ({ fields, target, targetFields }) => isSubset(fields, model.key) && !isSubset(targetFields, target.key),
  );
  const lost = mayMove
    ? await missingTargets(
        db,
        model,
        added.map(({ after = {} }) => ({ values: after, at: {} })),
      )
    : [];
  if (lost.length > 0)
    throw new UndoBlocked(
      ['A record at the end of an added link has been renamed or deleted since.'],
      entriesBehind(added),
    );
}

/** A row that someone has already put back as it was is no obstacle. */
function obstacleTo(rights: Rights, { model, before, after }: Step, current: Row | undefined): string | undefined {
  if (!current) return before && after ? 'has been deleted since' : undefined;
  if (!after)
    return differences(model, before ?? {}, current).length > 0
      ? 'has been added again since, with other values'
      : undefined;
  const changedSince = differences(model, after, current).filter(
    (field) => !before || (!isSame(field, before, after) && !isSame(field, before, current)),
  );
  if (changedSince.length === 0) return undefined;
  const titles = rights
    .inputsOf(model)
    .filter(({ fields }) => fields.some((field) => changedSince.includes(field)))
    .map(({ title }) => lowered(title));
  return `has been changed since${titles.length > 0 ? `, in its ${allOf(titles)}` : ''}`;
}

/** The time of the last update moves on with an undo, as with any other write. */
function differences({ fields }: Model, recorded: Row, current: Row): Field[] {
  return fields.filter(
    (field) =>
      field.name in recorded &&
      field.generatedBy !== 'updatedAt' &&
      !field.actual?.computed &&
      !isSame(field, recorded, current),
  );
}

/** What the change itself attached to these rows is gone by now, so anything that still hangs on them came later. */
async function deleteAlone(
  writer: Writer,
  model: Model,
  steps: RecordedStep[],
  stored: Map<string, Row>,
): Promise<void> {
  const { db } = writer;
  const rowsOf = (some: Step[]): Row[] => some.map(({ key }) => stored.get(key)).filter((row) => row !== undefined);
  // Later rows come first, so those that point at an earlier chunk are gone when it is checked.
  for (const chunk of chunksOf(steps, model.dependents.length > 0 ? ROWS_PER_PLAN : steps.length || 1)) {
    const rows = rowsOf(chunk);
    const effects = model.dependents.length > 0 ? await planDeleteOf(db, model, rows) : [];
    const areRemoved = await mapInTurn(effects, (effect) => isOfRemovedLinks(db, effect));
    if (areRemoved.every(Boolean)) {
      const along = effects.flatMap(({ references }) => references);
      await (writer.options.movesRows && along.length === 0
        ? writer.erase(model, rows)
        : writer.delete(model, rows, {}, along));
      continue;
    }
    const what =
      rows[0] && rows.length === 1 ? `“${await labelOf(db, model, rows[0])}”` : `the ${lowered(model.pluralTitle)}`;
    throw new UndoBlocked(
      [`Undoing this would delete ${what}, now in use by ${describeEffects(db, effects)}.`],
      entriesBehind(chunk),
    );
  }
}

/** Links that were soft-deleted are nobody's loss, and go with the record. */
async function isOfRemovedLinks(db: Session, { model, where, isBeyondReach }: Effect): Promise<boolean> {
  if (!model.join || !model.softDelete || isBeyondReach) return false;
  return (await countUpTo(db.unscoped, model, and([where, not(isDeleted(model))]), 1)) === 0;
}

async function blockedBy(
  db: Session,
  obstacles: { step: RecordedStep; obstacle: string }[],
  stored: Map<string, Row>,
): Promise<UndoBlocked> {
  const explained = obstacles.slice(0, MAX_EXPLAINED);
  const messages: string[] = [];
  for (const {
    step: { model, key, before },
    obstacle,
  } of explained) {
    const row = stored.get(key) ?? (model.join && before);
    // Someone else may have a record under its key by now.
    const name = stored.has(key)
      ? await labelIfSeen(db, model, row ?? {})
      : row && db.viewer.canRead(model) && (await labelOf(db, model, row));
    const label = name ? ` “${name}”` : '';
    messages.push(`The ${model.join ? 'link' : lowered(model.title)}${label} ${obstacle}.`);
  }
  return new UndoBlocked(messages, entriesBehind(explained.map(({ step }) => step)));
}

function entriesBehind(steps: RecordedStep[]): Entry[] {
  return [...new Set(steps.slice(0, ROWS_PER_PLAN).flatMap((step) => step.entries))];
}
