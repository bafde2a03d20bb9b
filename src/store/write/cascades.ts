// What follows from a delete or an update for the rows that point at a record. The database does it where it has the
// schema's rule, and the rest is done here.

import { join, raw, sql, Sql } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { defaultValueOf } from '../../model/fields/texts.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isClearable } from '../../model/schema/foreign-keys.js';
import { mapInTurn } from '../../util/collections.js';
import type { Effect } from '../read/delete-plan.js';
import { findByKey, readRecords } from '../rows.js';
import { Session } from '../session.js';
import { assignments, columnName, operand } from '../sql/fragments.js';
import { pointingAt, refersTo } from '../sql/links.js';
import { countUpTo } from '../sql/select.js';
import { Refusal } from './edit.js';
import type { Step } from './journal.js';
import { goesLeavesFirst } from './leaves-first.js';
import { hadTwins, losesUnread, type Reached } from './losses.js';
import { placeOf, rowAfter, touches, type Update } from './row-write.js';
import { deleteRows } from './statements.js';

export type Affected = Omit<Step, 'key'>;

/** Deletes rows as planned. If `isRecorded`, it gives the other rows that were deleted or detached with them. */
export async function deleteAsPlanned(
  db: Session,
  model: Model,
  rows: Row[],
  effects: Effect[],
  isRecorded: boolean,
): Promise<Affected[]> {
  const isByHand = effects.some(
    (effect) => !effect.byDatabase || (effect.rule === 'cascade' && goesLeavesFirst(db, effect.model)),
  );
  const reached = await mapInTurn(isRecorded || isByHand ? effects : [], async (effect) => ({
    ...effect,
    rows:
      effect.model.key.length > 0
        ? await readRecords(db, effect.model, effect.model.fields, { where: effect.where })
        : [],
  }));
  const isLossy = isRecorded && (await losesUnread(db, model, rows, reached));
  if (isByHand) await carryOut(db, model, rows, reached);
  const deleted = await deleteRows(db, model, rows);
  // One row without a key stands for all that cannot be recorded, so that the loss is known.
  const lost =
    isLossy || hadTwins(model, rows, deleted) ? [{ model: { ...model, key: [] }, before: {}, after: undefined }] : [];

  const affected = await mapInTurn(isRecorded ? reached : [], async ({ model: other, rule, rows: found }) => {
    const remaining = rule === 'detach' ? await findByKey(db, other, other.key, found) : undefined;
    return found.map((before) => ({ model: other, before, after: remaining?.get(keyOf(other.key, before)) }));
  });
  return [...affected.flat(), ...lost];
}

async function carryOut(db: Session, root: Model, roots: Row[], effects: Reached[]): Promise<void> {
  for (const { reference, where } of effects.filter(({ rule }) => rule === 'detach').flatMap(({ reaches }) => reaches))
    if (!reference.byDatabase.onDelete)
      await db.execute(sql`UPDATE ${db.table(reference.model)} SET ${lettingGo(reference)} WHERE ${where}`);

  const cascades = effects.filter(({ rule }) => rule === 'cascade');
  const order = pointersFirst(
    root,
    cascades.map(({ model }) => model),
  );
  for (const { model, where, count, rows } of cascades.sort(
    (a, b) => order.indexOf(a.model) - order.indexOf(b.model),
  )) {
    if (goesLeavesFirst(db, model)) {
      await deleteRows(db, model, model === root ? [...rows, ...roots] : rows);
      continue;
    }
    const deleted = await db.execute(sql`DELETE FROM ${db.table(model)} WHERE ${where}`);
    // Where cascades go round in a circle, the rows that led to some of these have gone already.
    if (deleted < count && model.key.length > 0) await deleteRows(db, model, rows);
  }
}

/** Each model comes before those that it points at, so that no constraint is in the way and each can still be found. */
function pointersFirst(root: Model, involved: Model[]): Model[] {
  const [seen, order] = [new Set<Model>(), [] as Model[]];
  const visit = (model: Model): void => {
    seen.add(model);
    for (const { model: other } of model.dependents) if (involved.includes(other) && !seen.has(other)) visit(other);
    order.push(model);
  };
  visit(root);
  return order;
}

/** A column that the row needs besides, such as its company, stays. */
function lettingGo({ fields, detachesToDefault }: Reference): Sql {
  const valueOf = (field: Field): unknown =>
    detachesToDefault ? (operand(field, defaultValueOf(field)) ?? raw(field.actual?.default ?? 'NULL')) : null;
  return join(
    fields
      .filter((field) => detachesToDefault || isClearable(field))
      .map((field) => sql`${columnName(field)} = ${valueOf(field)}`),
  );
}

/** Before a record is updated. A foreign key may point at a column that is not the key, and so can change. */
export async function followUpdate(db: Session, model: Model, write: Update): Promise<void> {
  for (const reference of model.dependents.filter(({ byDatabase }) => !byDatabase.onUpdate)) {
    const { fields, targetFields, onUpdate } = reference;
    if (!touches(write, targetFields) || keyOf(targetFields, write.before) === keyOf(targetFields, rowAfter(write)))
      continue;
    const pointing = refersTo(reference, write.before);
    const isLost =
      onUpdate === 'restrict' ||
      (onUpdate === 'cascade' && reference.required && !optionalKeyOf(targetFields, rowAfter(write)));
    if (isLost && (await countUpTo(db, reference.model, pointing, 1)) > 0) {
      const message = 'This cannot be changed while other records point at it.';
      throw new Refusal([{ at: placeOf(model, write, targetFields), message }]);
    }
    if (isLost) continue;
    const changes =
      onUpdate === 'cascade' ? assignments(fields, pointingAt(reference, rowAfter(write))) : lettingGo(reference);
    await db.execute(sql`UPDATE ${db.table(reference.model)} SET ${changes} WHERE ${pointing}`);
  }
}
