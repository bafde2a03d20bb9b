// Whether the person may change the rows that a merge has to move.

import { Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Link, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { linksThrough } from '../../model/schema/relations.js';
import { lowered, raised } from '../../model/schema/words.js';
import { Session } from '../../store/session.js';
import { count } from '../../store/sql/select.js';
import { blocked, Refusal } from '../../store/write/edit.js';
import { holdsUnseenValues } from '../../store/write/losses.js';
import { maskedFields } from '../../store/write/masks.js';
import { touches, type Update } from '../../store/write/row-write.js';
import { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { followsUpdates, referencesInUse } from './pointers.js';
import type { MergeRequest } from './request.js';

/** Whether a row gets another key by moving. It is then written anew, as the history knows a row by its key. */
export function changesKey({ model, fields }: Reference): boolean {
  return fields.some((field) => model.key.includes(field));
}

/** For a foreign key that is in use. It may be one that only the database has. */
export function admitTable({ model, fields }: Reference): void {
  if (model.key.length === 0 || !isSubset(fields, model.fields))
    throw blocked(`Rows of the table “${model.table.name}” would have to move, and these pages cannot change them.`);
}

/** Refuses unless all of the rows that meet `where` may be moved, as far as that can be told without reading them. */
export async function admitMoving(db: Session, request: MergeRequest, reference: Reference, where: Sql): Promise<void> {
  const { model } = reference;
  const isPartlyUnseen =
    db.viewer.isConfined(model) &&
    (await count(db.withDeleted(), model, where)) < (await count(db.unscoped, model, where));
  if (isPartlyUnseen || !mayMove(db.viewer, request, reference)) throw beyondReach(db, model);
  if (changesKey(reference) && (await holdsUnseenValues(db.unscoped, model, () => [where])))
    throw blocked(
      `${raised(titleFor(db, model))} would have to move that hold values which these pages cannot read, and would lose.`,
    );
}

function mayMove(rights: Rights, { editable }: MergeRequest, reference: Reference): boolean {
  const { model } = reference;
  if (rights.isLocked(reference)) return false;
  const isOffered = (link: Link): boolean => rights.can(link.owner, 'edit') && editable(link.owner).links.has(link);
  if (linksThrough(model).some(isOffered)) return true;
  return (
    rights.can(model, 'edit') && (!changesKey(reference) || (rights.can(model, 'delete') && rights.canRestore(model)))
  );
}

/** For a record that goes because the survivor has its twin. A link goes with the right to move it. */
export function admitDropping(db: Session, model: Model): void {
  if (!model.join && !db.viewer.can(model, 'delete'))
    throw blocked(`${raised(titleFor(db, model))} would have to be deleted, which you may not do.`);
}

/** Before anything moves, since it may be a link of the loser's that makes these rows the person's. */
export async function claimMoving({ guard }: Writer, reference: Reference, rows: Row[]): Promise<void> {
  await guard.claim(
    reference.model,
    rows.map((record) => ({ record, at: {} })),
  );
  if (changesKey(reference)) await guard.claimForDelete(reference.model, rows);
}

export function beyondReach(db: Session, model: Model): Refusal {
  return blocked(`${raised(titleFor(db, model))} that you cannot see or may not change would have to move.`);
}

function titleFor({ viewer }: Session, model: Model): string {
  return viewer.canRead(model) ? lowered(model.pluralTitle) : model.join ? 'links' : 'other records';
}

/** For values that are to be written into another row, each with the row that it is from. */
export async function refuseMasks(db: Session, model: Model, taken: [{ fields: Field[] }, Row][]): Promise<void> {
  const masked = await maskedFields(db, model, distinct(taken.map(([, row]) => row)));
  const field = masked.find((one) => taken.some(([{ fields }]) => fields.includes(one)));
  if (field)
    throw blocked(`This app does not show the ${lowered(field.title)} as it is stored, so it cannot be moved.`);
}

/** Nothing tells such rows apart, so only one of them would arrive. Where they are only their key, that is no loss. */
export function refuseSharedKey(db: Session, model: Model): void {
  if (model.fields.length > model.key.length)
    throw blocked(`Several ${titleFor(db, model)} have the same ID, so they cannot be moved.`);
}

/** For rows that keep their key. What points at the columns that change has to follow them by itself. */
export async function admitUpdating(db: Session, model: Model, moves: Update[]): Promise<void> {
  const isInTheWay = (reference: Reference): boolean =>
    !followsUpdates(reference) && moves.some((move) => touches(move, reference.targetFields));
  const used = model.dependents.some(isInTheWay)
    ? await referencesInUse(
        db,
        model,
        moves.map(({ before }) => before),
      )
    : [];
  const reference = used.find(isInTheWay);
  if (reference)
    throw blocked(`They cannot move while ${titleFor(db, reference.model)} point at them by what would change.`);
}
