// Checks, before an undo writes anything, that the change can be undone and that this person may undo it. An undo may
// write only what the person could have written through the pages.

import { type Row, keyOf, optionalKeyOf, type Key } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { linksThrough } from '../../model/schema/relations.js';
import { groupBy, zip } from '../../util/collections.js';
import { fingerprintOf, TextSet } from '../../util/packed-collections.js';
import { permittedKeys } from '../read/records.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { toReferencedKey } from '../sql/links.js';
import { Refusal } from '../write/edit.js';
import { changedFields, type Step } from '../write/journal.js';
import { Writer } from '../write/writer.js';
import { readPartsBackwards } from './parts.js';
import { findChange } from './read.js';
import { stepsOf, type Change, type Entry } from './tables.js';
import { decodeSteps, type RecordedStep } from './undo-steps.js';
import { filterVisibleSteps } from './visibility.js';

export interface UndoPermissions {
  /** The inputs and relations that the person's form for an existing record can change. */
  editable(model: Model): { inputs: Input[]; links: ReadonlyMap<Link, unknown> };
  /** Whether the change was an app's action that the person may run. If so, they may undo whatever it set. */
  mayRunAction: boolean;
}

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

/** Each step must be allowed on its model's own pages, or else in a link editor on the form of one of its ends. */
async function mayUndoSteps(
  db: Session,
  permissions: UndoPermissions,
  steps: Step[],
  addedOrDeleted: AddedOrDeletedRecords,
): Promise<boolean> {
  if (permissions.mayRunAction) return true;
  for (const [model, modelSteps] of groupBy(steps, (step) => step.model)) {
    // As in any delete, locks on fields do not apply to a row that only follows its record.
    for (const [ignoresLocks, group] of groupBy(modelSteps, (step) => followsItsRecord(step, addedOrDeleted))) {
      const rights = ignoresLocks ? db.viewer.withoutFieldRestrictions : db.viewer;
      const formLimits = ignoresLocks ? undefined : permissions;
      let notYetAllowed = group.filter((step) => !mayUndoOnOwnPages(rights, formLimits, step));
      for (const link of linksThrough(model)) {
        const isOffered = ignoresLocks || permissions.editable(link.owner).links.has(link);
        if (!isOffered || !rights.canChangeLinks(link) || !rights.can(link.owner, 'edit')) continue;
        const payload = formLimits && link.payload.filter((input) => rights.canChange(model, input, false));
        const ownerOf = ({ before, after }: Step): Row => toReferencedKey(link.near, after ?? before ?? {});
        const owners = await permittedKeys(db, link.owner, notYetAllowed.map(ownerOf), 'edit', link.near.targetFields);
        const isOwnerEditable = (step: Step): boolean =>
          ignoresLocks || owners.has(keyOf(link.near.targetFields, ownerOf(step)));
        notYetAllowed = notYetAllowed.filter((step) => !isOwnerEditable(step) || !changesOnly(payload, step));
      }
      if (notYetAllowed.length > 0) return false;
    }
  }
  return true;
}

/** Whether a row changed only because the same change added or deleted a record that the row points at. */
function followsItsRecord(step: Step, addedOrDeleted: AddedOrDeletedRecords): boolean {
  const { model, before, after } = step;
  if (!before || !after)
    return (model.join?.parties ?? []).some((end) => addedOrDeleted.has(end, before ?? after ?? {}));
  return changedFields(step).every((field) =>
    model.references.some((reference) => changesWith(reference, field) && addedOrDeleted.has(reference, before)),
  );
}

/** The foreign key's own columns change with it, and so does the position of a link that moves to another record. */
function changesWith(reference: Reference, field: Field): boolean {
  const order = reference.model.join?.order;
  return reference.fields.includes(field) || (order?.field === field && order.within === reference);
}

/** Checks the rights to the model and its fields. The writer checks later which rows the person may change. */
function mayUndoOnOwnPages(rights: Rights, permissions: UndoPermissions | undefined, step: Step): boolean {
  const { model, before, after } = step;
  if (!after) return rights.canRestore(model);
  const undoDeletesOrRestores = !before || isSoftDeleted(model, before) !== isSoftDeleted(model, after);
  const action = undoDeletesOrRestores ? 'delete' : 'edit';
  return rights.can(model, action) && changesOnly(permissions?.editable(model).inputs, step);
}

/** Whether an update changed no fields but those of `inputs`. Without `inputs`, every field is allowed. */
function changesOnly(inputs: Input[] | undefined, step: Step): boolean {
  const { softDelete, join } = step.model;
  const changed = changedFields(step);
  // A restored link was given the last position, whichever end's form restored it.
  const position = changed.some((field) => field === softDelete) ? join?.order?.field : undefined;
  const allowed = [softDelete, position, ...(inputs ?? []).flatMap(({ fields }) => fields)];
  return !inputs || changed.every((field) => allowed.includes(field));
}

/** The records that a change added or deleted. `has` tells whether a row's foreign key points at one of them. */
class AddedOrDeletedRecords {
  private readonly keys = new TextSet();

  note(steps: Step[]): this {
    for (const { model, before, after } of steps) {
      if (before && after && isSoftDeleted(model, before) === isSoftDeleted(model, after)) continue;
      for (const reference of model.dependents) {
        const key = optionalKeyOf(reference.targetFields, before ?? after ?? {});
        if (key !== undefined) this.keys.add(referencedKeyId(reference, key));
      }
    }
    return this;
  }

  has(reference: Reference, row: Row): boolean {
    const key = optionalKeyOf(reference.fields, row);
    return key !== undefined && this.keys.has(referencedKeyId(reference, key));
  }
}

function referencedKeyId({ target, targetFields }: Reference, key: Key): string {
  return fingerprintOf(`${target.name}.${targetFields.map(({ name }) => name).join()} ${key}`);
}
