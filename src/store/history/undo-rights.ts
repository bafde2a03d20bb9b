// An undo may write only what the person could have written themselves.

import { keyOf, optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model, Reference } from '../../model/schema/description.js';
import { linksThrough } from '../../model/schema/relations.js';
import { groupBy } from '../../util/collections.js';
import { shortFormOf, TextSet } from '../../util/packed-collections.js';
import { permittedKeys } from '../read/records.js';
import { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { pointedAt } from '../sql/links.js';
import { changedFields, type Step } from '../write/journal.js';

export interface Undoer {
  /** What their form of a stored record may change. */
  editable(model: Model): { inputs: Input[]; links: ReadonlyMap<Link, unknown> };
  /** Whether the change was an action that they may run, and so may take back whatever it set. */
  mayRunIt: boolean;
}

export async function mayReverse(
  db: Session,
  undoer: Undoer,
  steps: Step[],
  moved: RecordsComeOrGone,
): Promise<boolean> {
  if (undoer.mayRunIt) return true;
  const comesOrGoes = (reference: Reference, row: Row): boolean => moved.has(reference, row);
  for (const [model, ofModel] of groupBy(steps, (step) => step.model)) {
    // What merely follows its record, as a link does, is not held to the locks on fields, just as a delete is not.
    const follows = ({ before, after }: Step): boolean =>
      before && after
        ? changedFields({ model, before, after }).every((field) =>
            model.references.some((reference) => goesWith(reference, field) && comesOrGoes(reference, before)),
          )
        : (model.join?.parties ?? []).some((end) => comesOrGoes(end, before ?? after ?? {}));
    for (const [isFree, some] of groupBy(ofModel, follows)) {
      const rights = isFree ? db.viewer.unlocked : db.viewer;
      let left = some.filter((step) => !mayReverseDirectly(rights, isFree ? undefined : undoer, step));
      for (const link of linksThrough(model)) {
        const isOffered = isFree || undoer.editable(link.owner).links.has(link);
        if (!isOffered || !rights.canChangeLinks(link) || !rights.can(link.owner, 'edit')) continue;
        const payload = isFree ? undefined : link.payload.filter((input) => rights.canChange(model, input, false));
        const ownerOf = ({ before, after }: Step): Row => pointedAt(link.near, after ?? before ?? {});
        const owners = await permittedKeys(db, link.owner, left.map(ownerOf), 'edit', link.near.targetFields);
        const isOwners = (step: Step): boolean => isFree || owners.has(keyOf(link.near.targetFields, ownerOf(step)));
        left = left.filter((step) => !isOwners(step) || !keepsTo(payload, step));
      }
      if (left.length > 0) return false;
    }
  }
  return true;
}

/** A link that moves to another record takes a place in that one's order. */
function goesWith(reference: Reference, field: Field): boolean {
  const order = reference.model.join?.order;
  return reference.fields.includes(field) || (order?.field === field && order.within === reference);
}

/** On the model's own pages. Which of its rows they may change is for the writer to say. */
function mayReverseDirectly(rights: Rights, undoer: Undoer | undefined, step: Step): boolean {
  const { model, before, after } = step;
  if (!after) return rights.canRestore(model);
  if (!before || isSoftDeleted(model, before) !== isSoftDeleted(model, after))
    return rights.can(model, 'delete') && keepsTo(undoer?.editable(model).inputs, step);
  return rights.can(model, 'edit') && keepsTo(undoer?.editable(model).inputs, step);
}

/** Whether an update changed nothing but these. Without any given, it may change all. */
function keepsTo(inputs: Input[] | undefined, step: Step): boolean {
  const { softDelete, join } = step.model;
  const changed = changedFields(step);
  // A link that came back was put last, from whichever end it was ticked.
  const position = changed.some((field) => field === softDelete) ? join?.order?.field : undefined;
  const allowed = [softDelete, position, ...(inputs ?? []).flatMap(({ fields }) => fields)];
  return !inputs || changed.every((field) => allowed.includes(field));
}

/** The records that a change added or deleted, by whatever other rows point at them with. */
export class RecordsComeOrGone {
  private readonly keys = new TextSet();

  note(steps: Step[]): this {
    for (const { model, before, after } of steps) {
      if (before && after && isSoftDeleted(model, before) === isSoftDeleted(model, after)) continue;
      for (const reference of model.dependents) {
        const key = optionalKeyOf(reference.targetFields, before ?? after ?? {});
        if (key !== undefined) this.keys.add(idOf(reference, key));
      }
    }
    return this;
  }

  has(reference: Reference, row: Row): boolean {
    const key = optionalKeyOf(reference.fields, row);
    return key !== undefined && this.keys.has(idOf(reference, key));
  }
}

function idOf({ target, targetFields }: Reference, key: Key): string {
  return shortFormOf(`${target.name}.${targetFields.map(({ name }) => name).join()} ${key}`);
}
