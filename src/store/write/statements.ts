// UPDATE and DELETE by key, without any of the writer's checks, and helpers that inserts share. A trigger can silently
// skip an update or a delete, so both verify that they took effect.

import { sql } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { whyNotTransactional } from '../../model/schema/catalogue.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isNullable } from '../../model/schema/foreign-keys.js';
import { lowerFirst } from '../../model/schema/words.js';
import { codecOf } from '../codecs.js';
import { deleteThroughExtensions, updateThroughExtensions } from '../extensions.js';
import { isSameStoredValue } from '../history/row-json.js';
import { findByKey, findRows } from '../rows.js';
import { Session } from '../session.js';
import { setClause, whereEqual, whereKeyInBatches } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { Refusal, toRefusal } from './edit.js';

export function writableFields({ fields }: Model): Field[] {
  return fields.filter(({ actual }) => !actual?.computed);
}

export function writableFieldsIn(model: Model, values: Row): Field[] {
  return writableFields(model).filter(({ name }) => values[name] !== undefined);
}

export function timestampFor(field: Field, now: Date): Date {
  return codecOf(field).toColumnPrecision?.(now) ?? now;
}

/** Reads rows again as they are stored now. A row that cannot be found is returned as it was given. */
export async function reloadRows(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const found = await findByKey(db, model, model.key, rows);
  return rows.map((row) => found.get(keyOf(model.key, row)) ?? row);
}

/** Adds the current time for each `@updatedAt` field that `values` does not set. */
export function withUpdateTimes(model: Model, values: Row): Row {
  const timestampFields = model.fields.filter(({ generatedBy }) => generatedBy === 'updatedAt');
  const timestamps = Object.fromEntries(timestampFields.map((field) => [field.name, timestampFor(field, new Date())]));
  return { ...timestamps, ...values };
}

export async function updateRow(db: Session, model: Model, row: Row, values: Row): Promise<void> {
  const fields = writableFieldsIn(model, values);
  const written = await updateThroughExtensions(db, model, row, pick(values, fields));
  const rest = fields.filter((field) => !written.includes(field));
  if (rest.length > 0) await updateColumns(db, model, row, rest, values);
}

export async function updateColumns(db: Session, model: Model, row: Row, fields: Field[], values: Row): Promise<void> {
  const isThisRow = whereEqual(model.key, row);
  const count = await db.execute(sql`UPDATE ${db.table(model)} SET ${setClause(fields, values)} WHERE ${isThisRow}`);
  if (count > 1 && !model.join) throw sharedKeyRefusal(model);
  // A count of 0 proves nothing, since a database rule may have done the work in a statement of its own.
  if (count > 0) return;
  const [current = row] = await select(db, model, fields, { where: isThisRow });
  if (fields.every((field) => isSameStoredValue(field, row, current)))
    throw toRefusal(
      'The database did not take this change: one of its triggers, rules or policies kept the record as it was.',
    );
}

/** Returns how many rows were deleted. That is more than were given if a link is stored twice. */
export async function deleteRows(db: Session, model: Model, allRows: readonly Row[]): Promise<number> {
  if (allRows.some((row) => optionalKeyOf(model.key, row) === undefined))
    throw toRefusal(
      `One of these ${lowerFirst(model.pluralTitle)} has no ID, so it cannot be deleted here. Ask whoever looks after the database.`,
    );
  if (!mustDeleteLeavesFirst(db, model)) return deleteBatch(db, model, allRows);
  let count = 0;
  for await (const rows of batchLeavesFirst(db, model, allRows)) count += await deleteBatch(db, model, rows);
  return count;
}

async function deleteBatch(db: Session, model: Model, allRows: readonly Row[]): Promise<number> {
  const rows = await deleteThroughExtensions(db, model, allRows);
  let count = 0;
  for (const where of whereKeyInBatches(model.key, rows))
    count += await db.execute(sql`DELETE FROM ${db.table(model)} WHERE ${where}`);
  if (count > rows.length && !model.join) throw sharedKeyRefusal(model);
  // A low count may only mean that a cascade deleted some of the rows first, so look for any that remain.
  if (count < rows.length && (await findRows(db, model, model.key, rows, [])).length > 0)
    throw toRefusal('The database did not delete this: one of its triggers, rules or policies kept it.');
  return count;
}

function sharedKeyRefusal(model: Model): Refusal {
  return toRefusal(`Several ${lowerFirst(model.pluralTitle)} have this ID, so none of them can be changed here.`);
}

/** Refuses a table that is unsafe to write. No page offers that, but an action, an undo or a cascade could reach it. */
export function refuseIfUnsafe({ actual }: Model): void {
  const why = whyNotTransactional(actual);
  if (why) throw toRefusal(why);
}

function selfReferencesOf(model: Model): Reference[] {
  return model.references.filter(({ target, actual }) => target === model && actual);
}

/**
 * Some databases check a foreign key after each row rather than after the statement, and follow a cascade only a few
 * levels down. There, rows that point at each other are deleted from the leaves up.
 */
export function mustDeleteLeavesFirst(db: Session, model: Model): boolean {
  return db.dialect.syntax.checksForeignKeysPerRow && model.key.length > 0 && selfReferencesOf(model).length > 0;
}

/** Yields the rows in batches. Each batch can be deleted once the earlier batches are gone. */
async function* batchLeavesFirst(db: Session, model: Model, given: readonly Row[]): AsyncGenerator<Row[]> {
  const references = selfReferencesOf(model);
  const treeFields = references.flatMap(({ fields, targetFields }) => [...fields, ...targetFields]);
  const rows = await findRows(db, model, model.key, given, treeFields);
  const parentsOf = createParentLookup(references, rows);
  const childCounts = new Map<Row, number>();
  for (const parent of rows.flatMap(parentsOf)) childCounts.set(parent, (childCounts.get(parent) ?? 0) + 1);
  for (let leaves = rows.filter((row) => !childCounts.has(row)); leaves.length > 0;) {
    yield leaves;
    leaves = leaves.flatMap(parentsOf).filter((parent) => {
      const remaining = (childCounts.get(parent) ?? 0) - 1;
      childCounts.set(parent, remaining);
      return remaining === 0 && childCounts.delete(parent);
    });
  }
  const looped = [...childCounts.keys()];
  await clearSelfReferences(db, model, references, looped);
  yield looped;
}

function createParentLookup(references: Reference[], rows: Row[]): (row: Row) => Row[] {
  const indexed = references.map(({ fields, targetFields }) => ({
    fields,
    byKey: new Map(rows.map((row) => [keyOf(targetFields, row), row])),
  }));
  return (row) =>
    indexed
      .map(({ fields, byKey }) => byKey.get(optionalKeyOf(fields, row) ?? ''))
      .filter((parent) => parent !== undefined);
}

/** Rows that form a loop have no leaves, so the loop is cut by clearing their optional foreign keys. */
async function clearSelfReferences(db: Session, model: Model, references: Reference[], rows: Row[]): Promise<void> {
  const fields = references.flatMap((reference) => reference.fields.filter(isNullable));
  for (const where of fields.length > 0 ? whereKeyInBatches(model.key, rows) : [])
    await db.execute(sql`UPDATE ${db.table(model)} SET ${setClause(fields, {})} WHERE ${where}`);
}
