// The checks that a merge makes before it moves the rows that point at a duplicate: whether the person may change those
// rows, and whether the rows can move without losing data. Each `assert` function throws a `Refusal`.

import type { Sql } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Link, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { linksThrough } from '../../model/schema/relations.js';
import { lowerFirst, upperFirst } from '../../model/schema/words.js';
import { findByKey } from '../../store/rows.js';
import type { Session } from '../../store/session.js';
import { countRows } from '../../store/sql/select.js';
import { blockedRefusal, type Refusal } from '../../store/write/edit.js';
import { hasUnmappedValues } from '../../store/write/unrecorded-values.js';
import { maskedFields } from '../../store/write/masks.js';
import { setsAnyOf, type RowUpdate } from '../../store/write/row-write.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import type { PlannedMove } from './collisions.js';
import { cascadesUpdates, findReferencesInUse } from './references.js';
import type { MergeRequest } from './request.js';

/** Whether moving a row changes its key. Such a row is deleted and inserted, as the history knows a row by its key. */
function movingChangesKey({ model, fields }: Reference): boolean {
  return fields.some((field) => model.key.includes(field));
}

/** A foreign key that is in use may belong to a table without a key, or to columns that only the database has. */
export function assertTableIsWritable({ model, fields }: Reference): void {
  const message = `Rows of the table “${model.table.name}” would have to move, and these pages cannot change them.`;
  if (model.key.length === 0 || !isSubset(fields, model.fields)) throw blockedRefusal(message);
}

/** Checks all the rows that match `where`, as far as that is possible without reading them. */
export async function assertCanMove(
  db: Session,
  request: MergeRequest,
  reference: Reference,
  where: Sql,
): Promise<void> {
  const { model } = reference;
  const hasHiddenRows =
    db.viewer.hasHiddenRows(model) &&
    (await countRows(db.withDeleted(), model, where)) < (await countRows(db.unscoped, model, where));
  if (hasHiddenRows || !hasRightToMove(db.viewer, request, reference)) throw forbiddenMove(db, model);
  if (movingChangesKey(reference) && (await hasUnmappedValues(db.unscoped, model, () => [where]))) {
    const rows = upperFirst(pluralNoun(db, model));
    throw blockedRefusal(`${rows} would have to move that hold values which these pages cannot read, and would lose.`);
  }
}

function hasRightToMove(rights: Rights, { editable }: MergeRequest, reference: Reference): boolean {
  const { model } = reference;
  if (rights.isLocked(reference)) return false;
  const isEditableLink = (link: Link): boolean =>
    rights.can(link.owner, 'edit') && editable(link.owner).links.has(link);
  if (linksThrough(model).some(isEditableLink)) return true;
  if (!rights.can(model, 'edit')) return false;
  return !movingChangesKey(reference) || (rights.can(model, 'delete') && rights.canRestore(model));
}

/** Deleting a colliding record needs the right to delete. For a link, the right to move it is enough. */
export function assertCanDelete(db: Session, model: Model): void {
  if (!model.join && !db.viewer.can(model, 'delete'))
    throw blockedRefusal(`${upperFirst(pluralNoun(db, model))} would have to be deleted, which you may not do.`);
}

/** Call this before anything moves, since a link of a duplicate may be what makes the policy allow these rows. */
export async function assertPolicyAllowsMove({ guard }: Writer, reference: Reference, rows: Row[]): Promise<void> {
  const records = rows.map((record) => ({ record, at: {} }));
  await guard.authorizeChanges(reference.model, records);
  if (movingChangesKey(reference)) await guard.preauthorizeDelete(reference.model, rows);
}

/** Refuses if a colliding row is hidden from the person. Asking which value to keep would reveal its values. */
export async function assertCollisionsAreVisible(db: Session, model: Model, moves: PlannedMove[]): Promise<void> {
  if (!db.viewer.hasHiddenRows(model)) return;
  const rows = moves.flatMap(({ collision }) => (collision ? [collision.row] : []));
  const visible = await findByKey(db.withDeleted(), model, model.key, rows, []);
  if (rows.some((row) => !visible.has(keyOf(model.key, row)))) throw forbiddenMove(db, model);
}

/** Refuses to copy a value that a client extension masks. `copied` has the fields to copy, each with its source row. */
export async function assertNotMasked(db: Session, model: Model, copied: [{ fields: Field[] }, Row][]): Promise<void> {
  const masked = await maskedFields(db, model, distinct(copied.map(([, row]) => row)));
  const field = masked.find((candidate) => copied.some(([{ fields }]) => fields.includes(candidate)));
  if (!field) return;
  throw blockedRefusal(`This app does not show the ${lowerFirst(field.title)} as it is stored, so it cannot be moved.`);
}

/** Of several rows with one key, only one would survive a move. That is no loss if the key is all that they hold. */
export function assertRepeatedKeyIsHarmless(db: Session, model: Model): void {
  if (model.fields.length > model.key.length)
    throw blockedRefusal(`Several ${pluralNoun(db, model)} have the same ID, so they cannot be moved.`);
}

/** For rows that keep their key: any foreign key that points at a changing column must have ON UPDATE CASCADE. */
export async function assertUpdatesCascade(db: Session, model: Model, moves: RowUpdate[]): Promise<void> {
  const wouldBreak = (reference: Reference): boolean =>
    !cascadesUpdates(reference) && moves.some((move) => setsAnyOf(move, reference.targetFields));
  if (!model.dependents.some(wouldBreak)) return;
  const rows = moves.map(({ before }) => before);
  const broken = (await findReferencesInUse(db, model, rows)).find(wouldBreak);
  if (broken)
    throw blockedRefusal(`They cannot move while ${pluralNoun(db, broken.model)} point at them by what would change.`);
}

function forbiddenMove(db: Session, model: Model): Refusal {
  const rows = upperFirst(pluralNoun(db, model));
  return blockedRefusal(`${rows} that you cannot see or may not change would have to move.`);
}

/** A message must not name a model that the person cannot read. */
function pluralNoun({ viewer }: Session, model: Model): string {
  return viewer.canRead(model) ? lowerFirst(model.pluralTitle) : model.join ? 'links' : 'other records';
}
