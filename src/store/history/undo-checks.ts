// Checks, before an undo writes anything, that the change can be undone and that this person may undo it.

import type { Row } from '../../model/fields/keys.js';
import { groupBy, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { Refusal } from '../write/edit.js';
import { changedFields, type Step } from '../write/journal.js';
import { Writer } from '../write/writer.js';
import { readPartsBackwards } from './parts.js';
import { findChange } from './read.js';
import { decodeSteps, type RecordedStep } from './undo-steps.js';
import { stepsOf, type Change, type Entry } from './tables.js';
import { mayUndoSteps, AddedOrDeletedRecords, type UndoPermissions } from './undo-rights.js';
import { filterVisibleSteps } from './visibility.js';

/** Later changes prevent the undo. The histories of `records` show who made them. */
export class UndoBlocked extends Refusal {
  constructor(
    messages: string[],
    readonly records: Entry[] = [],
  ) {
    const problems = messages.map((message) => ({ at: {}, message }));
    super(problems, [], true);
  }
}

/** The person may not see the whole change, or may not write what the undo would write. */
export class UndoForbidden extends Error {}

/** Yields the entries and decoded steps of each part (slice) of a change, the last part first. */
export async function* readUndoParts(
  db: Session,
  { id }: Change,
): AsyncGenerator<{ recorded: Entry[]; steps: RecordedStep[] }> {
  for await (const recorded of readPartsBackwards(db, id)) {
    const steps = await decodeSteps(db, recorded);
    if (!steps) {
      await requireVisible(db, recorded);
      throw new UndoBlocked(['The app has been changed since, and no longer has a place for what was there.']);
    }
    await db.yieldToEventLoop();
    yield { recorded, steps };
    await db.yieldToEventLoop();
  }
}

/** Checks every part before any is undone, since undoing one part can hide the rows of the others from the person. */
export async function checkUndo(writer: Writer, permissions: UndoPermissions, change: Change): Promise<void> {
  const { db } = writer;
  const reason = whyNotUndoable(change, await findChange(db, { undoes: change.id }));
  let inWholeChange: AddedOrDeletedRecords | undefined;
  for await (const { recorded, steps } of readUndoParts(db, change)) {
    await requireVisible(db, recorded);
    if (!(await mayUndoSteps(db, permissions, steps, inWholeChange ?? new AddedOrDeletedRecords().note(steps)))) {
      // A link may have been added or deleted with a record in another part. That is rare, and means reading all parts.
      inWholeChange = new AddedOrDeletedRecords();
      for await (const part of readUndoParts(db, change)) inWholeChange.note(part.steps);
      if (!(await mayUndoSteps(db, permissions, steps, inWholeChange))) throw new UndoForbidden();
    }
    if (reason) throw new UndoBlocked([reason]);
    await preauthorize(writer, steps);
  }
}

async function requireVisible(db: Session, recorded: Entry[]): Promise<void> {
  if (db.viewer.policy.rows.size === 0) return;
  const visibleSteps = await filterVisibleSteps(db, recorded);
  if (zip(recorded, visibleSteps).some(([entry, steps]) => steps.length < stepsOf(entry).length))
    throw new UndoForbidden();
}

/** Authorizes the records now, since the undo may first remove the links that put them in the person's scope. */
async function preauthorize({ db, guard }: Writer, steps: Step[]): Promise<void> {
  for (const [model, modelSteps] of groupBy(steps, (step) => step.model)) {
    if (!db.viewer.policy.rows.has(model)) continue;
    const afterRows = modelSteps.flatMap(({ after }) => (after ? [after] : []));
    const stored = await findByKey(db.unscoped, model, model.key, afterRows, []);
    const storedRowsOf = (wanted: Step[]): Row[] =>
      wanted.map(({ key }) => stored.get(key)).filter((row) => row !== undefined);
    const inserts = modelSteps.filter(({ before }) => !before);
    await guard.preauthorizeDelete(model, storedRowsOf(inserts));
    const edits = modelSteps.filter(
      (step) => changedFields(step).length > 0 && changedFields(step).every((field) => field !== model.softDelete),
    );
    const located = storedRowsOf(edits).map((record) => ({ record, at: {} }));
    await guard.authorizeChanges(model, located);
  }
}

export function whyNotUndoable(change: Change, undoneBy: Change | undefined): string | undefined {
  if (undoneBy) return `${undoneBy.who} undid this change.`;
  return change.complete
    ? undefined
    : 'This cannot be undone: it deleted hidden values, or replaced or deleted others that the history does not keep.';
}
