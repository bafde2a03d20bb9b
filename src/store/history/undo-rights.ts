// Decides whether a person may undo a change. An undo may write only what they could have written through the pages.

import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { linksThrough } from '../../model/schema/relations.js';
import { groupBy } from '../../util/collections.js';
import { fingerprintOf, TextSet } from '../../util/packed-collections.js';
import { permittedKeys } from '../read/records.js';
import { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { toReferencedKey } from '../sql/links.js';
import { changedFields, type Step } from '../write/journal.js';

export interface UndoPermissions {
  /** The inputs and relations that the person's form for an existing record can change. */
  editable(model: Model): { inputs: Input[]; links: ReadonlyMap<Link, unknown> };
  /** Whether the change was an app's action that the person may run. If so, they may undo whatever it set. */
  mayRunAction: boolean;
}

/** Each step must be allowed on its model's own pages, or else in a link editor on the form of one of its ends. */
export async function mayUndoSteps(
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
export class AddedOrDeletedRecords {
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
