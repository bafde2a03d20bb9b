// Applies the ON DELETE and ON UPDATE rules of foreign keys to the rows that point at a record. The database does this
// where its own constraint has the schema's rule, and this file does the rest.

import { join, raw, sql, Sql } from '../../database/dialects/sql.js';
import { defaultValueOf } from '../../model/fields/form-texts.js';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isNullable } from '../../model/schema/foreign-keys.js';
import { mapSeries } from '../../util/collections.js';
import type { DeleteEffect } from '../read/delete-plan.js';
import { findByKey, readRecords } from '../rows.js';
import { Session } from '../session.js';
import { setClause, columnName, toParam } from '../sql/fragments.js';
import { toForeignKey, refersTo } from '../sql/links.js';
import { countUpTo } from '../sql/select.js';
import { Refusal } from './edit.js';
import type { Step } from './journal.js';
import { locationOf, rowAfter, changesAnyOf, type RowUpdate } from './row-write.js';
import { mustDeleteLeavesFirst, deleteRows } from './statements.js';
import { hadRowsSharingKey, deletesUnrecordedValues, type LoadedEffect } from './unrecorded-values.js';

export type AffectedRow = Omit<Step, 'key'>;

/** Deletes rows by a plan from `planHardDelete`. If `isRecorded`, returns the other rows deleted or detached too. */
export async function deleteAsPlanned(
  db: Session,
  model: Model,
  rows: Row[],
  effects: DeleteEffect[],
  isRecorded: boolean,
): Promise<AffectedRow[]> {
  const isManual = effects.some(
    (effect) => !effect.byDatabase || (effect.rule === 'cascade' && mustDeleteLeavesFirst(db, effect.model)),
  );
  const loaded = await mapSeries(isRecorded || isManual ? effects : [], async (effect) => {
    const { model: other, where } = effect;
    return { ...effect, rows: other.key.length > 0 ? await readRecords(db, other, other.fields, { where }) : [] };
  });
  const losesValues = isRecorded && (await deletesUnrecordedValues(db, model, rows, loaded));
  if (isManual) await applyEffects(db, model, rows, loaded);
  const deleted = await deleteRows(db, model, rows);
  // A row without a key tells the history that it lacks some deleted values, so that no undo is offered.
  const isIncomplete = losesValues || hadRowsSharingKey(model, rows, deleted);
  const lost = isIncomplete ? [{ model: { ...model, key: [] }, before: {}, after: undefined }] : [];

  const affected = await mapSeries(isRecorded ? loaded : [], async ({ model: other, rule, rows: found }) => {
    const remaining = rule === 'detach' ? await findByKey(db, other, other.key, found) : undefined;
    return found.map((before) => ({ model: other, before, after: remaining?.get(keyOf(other.key, before)) }));
  });
  return [...affected.flat(), ...lost];
}

async function applyEffects(db: Session, root: Model, roots: Row[], effects: LoadedEffect[]): Promise<void> {
  const detachments = effects.filter(({ rule }) => rule === 'detach');
  for (const { reference, where } of detachments.flatMap(({ paths }) => paths))
    if (!reference.byDatabase.onDelete)
      await db.execute(sql`UPDATE ${db.table(reference.model)} SET ${detachAssignments(reference)} WHERE ${where}`);

  const cascades = effects.filter(({ rule }) => rule === 'cascade');
  const involved = cascades.map(({ model }) => model);
  const order = sortDependentsFirst(root, involved);
  cascades.sort((a, b) => order.indexOf(a.model) - order.indexOf(b.model));
  for (const { model, where, count, rows } of cascades) {
    if (mustDeleteLeavesFirst(db, model)) {
      await deleteRows(db, model, model === root ? [...rows, ...roots] : rows);
      continue;
    }
    const deleted = await db.execute(sql`DELETE FROM ${db.table(model)} WHERE ${where}`);
    // Where cascades form a loop, `where` misses rows whose parents are already gone. Those are deleted by key.
    if (deleted < count && model.key.length > 0) await deleteRows(db, model, rows);
  }
}

/** Puts each model before those it points at, so that no constraint fails and rows are still found by their parents. */
function sortDependentsFirst(root: Model, involved: Model[]): Model[] {
  const [seen, order] = [new Set<Model>(), [] as Model[]];
  const visit = (model: Model): void => {
    seen.add(model);
    for (const { model: other } of model.dependents) if (involved.includes(other) && !seen.has(other)) visit(other);
    order.push(model);
  };
  visit(root);
  return order;
}

/** The SET clause that detaches a row. A column that must keep its value, such as the row's company, is left out. */
function detachAssignments({ fields, detachesToDefault }: Reference): Sql {
  const valueOf = (field: Field): unknown =>
    detachesToDefault ? (toParam(field, defaultValueOf(field)) ?? raw(field.actual?.default ?? 'NULL')) : null;
  const detached = fields.filter((field) => detachesToDefault || isNullable(field));
  return join(detached.map((field) => sql`${columnName(field)} = ${valueOf(field)}`));
}

/** Call before updating a record. If a referenced column changes, this updates or detaches its rows, or refuses. */
export async function cascadeUpdate(db: Session, model: Model, write: RowUpdate): Promise<void> {
  for (const reference of model.dependents.filter(({ byDatabase }) => !byDatabase.onUpdate)) {
    const { fields, targetFields, onUpdate } = reference;
    if (!changesAnyOf(write, targetFields)) continue;
    const pointing = refersTo(reference, write.before);
    const isRestricted =
      onUpdate === 'restrict' ||
      (onUpdate === 'cascade' && reference.required && !optionalKeyOf(targetFields, rowAfter(write)));
    if (isRestricted && (await countUpTo(db, reference.model, pointing, 1)) > 0) {
      const message = 'This cannot be changed while other records point at it.';
      throw new Refusal([{ at: locationOf(model, write, targetFields), message }]);
    }
    if (isRestricted) continue;
    const newKey = toForeignKey(reference, rowAfter(write));
    const changes = onUpdate === 'cascade' ? setClause(fields, newKey) : detachAssignments(reference);
    await db.execute(sql`UPDATE ${db.table(reference.model)} SET ${changes} WHERE ${pointing}`);
  }
}
