// Whether a change can be undone at all, and by this person.

import type { Row } from '../../model/fields/keys.js';
import { groupBy, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { Refusal } from '../write/edit.js';
import { changedFields, type Step } from '../write/journal.js';
import { Writer } from '../write/writer.js';
import { partsBackwards } from './parts.js';
import { findChange } from './read.js';
import { recordedSteps, type RecordedStep } from './reversal.js';
import { stepsOf, type Change, type Entry } from './tables.js';
import { mayReverse, RecordsComeOrGone, type Undoer } from './undo-rights.js';
import { stepsInSight } from './visibility.js';

/** Later changes are in the way. The histories of `records` say whose they are. */
export class UndoBlocked extends Refusal {
  constructor(
    messages: string[],
    readonly records: Entry[] = [],
  ) {
    super(
      messages.map((message) => ({ at: {}, message })),
      [],
      true,
    );
  }
}

export class UndoForbidden extends Error {}

export async function* partsOf(
  db: Session,
  { id }: Change,
): AsyncGenerator<{ recorded: Entry[]; steps: RecordedStep[] }> {
  for await (const recorded of partsBackwards(db, id)) {
    const steps = await recordedSteps(db, recorded);
    if (!steps) {
      await checkSight(db, recorded);
      throw new UndoBlocked(['The app has been changed since, and no longer has a place for what was there.']);
    }
    await db.yieldToEventLoop();
    yield { recorded, steps };
    await db.yieldToEventLoop();
  }
}

/** All parts are judged before any is taken back, since that can put the others out of the person's sight. */
export async function admit(writer: Writer, undoer: Undoer, change: Change): Promise<void> {
  const { db } = writer;
  const reason = whyNotUndoable(change, await findChange(db, { undoes: change.id }));
  let inAllParts: RecordsComeOrGone | undefined;
  for await (const { recorded, steps } of partsOf(db, change)) {
    await checkSight(db, recorded);
    if (!(await mayReverse(db, undoer, steps, inAllParts ?? new RecordsComeOrGone().note(steps)))) {
      // A link may follow a record of another part. Few people need that said, and it takes reading them all.
      inAllParts = new RecordsComeOrGone();
      for await (const part of partsOf(db, change)) inAllParts.note(part.steps);
      if (!(await mayReverse(db, undoer, steps, inAllParts))) throw new UndoForbidden();
    }
    if (reason) throw new UndoBlocked([reason]);
    await claimBeforehand(writer, steps);
  }
}

async function checkSight(db: Session, recorded: Entry[]): Promise<void> {
  if (db.viewer.policy.rows.size === 0) return;
  const seen = await stepsInSight(db, recorded);
  if (zip(recorded, seen).some(([entry, own]) => own.length < stepsOf(entry).length)) throw new UndoForbidden();
}

/** The links that make a record the person's may be taken back before the record itself is. */
async function claimBeforehand({ db, guard }: Writer, steps: Step[]): Promise<void> {
  for (const [model, some] of groupBy(steps, (step) => step.model)) {
    if (!db.viewer.policy.rows.has(model)) continue;
    const stored = await findByKey(
      db.unscoped,
      model,
      model.key,
      some.flatMap(({ after }) => (after ? [after] : [])),
      [],
    );
    const recordsOf = (wanted: (step: Step) => boolean): Row[] =>
      some
        .filter(wanted)
        .map(({ key }) => stored.get(key))
        .filter((row) => row !== undefined);
    await guard.claimForDelete(
      model,
      recordsOf(({ before }) => !before),
    );
    const changed = recordsOf(
      (step) => changedFields(step).length > 0 && changedFields(step).every((field) => field !== model.softDelete),
    );
    await guard.claim(
      model,
      changed.map((record) => ({ record, at: {} })),
    );
  }
}

export function whyNotUndoable(change: Change, undoneBy: Change | undefined): string | undefined {
  if (undoneBy) return `${undoneBy.who} undid this change.`;
  return change.complete
    ? undefined
    : 'This cannot be undone: it deleted hidden values, or replaced or deleted others that the history does not keep.';
}
