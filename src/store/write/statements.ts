// Inserts, and updates and deletes by key. A trigger can skip those two without a word, so each makes sure that it was done.

import { sql, Sql } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { whyUnsafe } from '../../model/schema/catalogue.js';
import type { Field, Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { codecOf } from '../codecs.js';
import { deleteThroughExtensions, updateThroughExtensions } from '../extensions.js';
import { isUnchanged } from '../history/values.js';
import { keyBatches } from '../key-groups.js';
import { findByKey, findRows } from '../rows.js';
import { Session } from '../session.js';
import { assignments, columnNames, equals, inGroups, tuples } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { Refusal, refusalOf } from './edit.js';
import { leavesFirst } from './leaves-first.js';

export function writableFields({ fields }: Model): Field[] {
  return fields.filter(({ actual }) => !actual?.computed);
}

export function fieldsIn(model: Model, values: Row): Field[] {
  return writableFields(model).filter(({ name }) => values[name] !== undefined);
}

export function timestampFor(field: Field, now: Date): Date {
  return codecOf(field).rounded?.(now) ?? now;
}

/** Rows as they are stored now. One that cannot be found stays as it was given. */
export async function readAgain(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const found = await findByKey(db, model, model.key, rows);
  return rows.map((row) => found.get(keyOf(model.key, row)) ?? row);
}

/** The values of an update, with the time of it wherever the schema wants that. */
export function withUpdateTimes(model: Model, values: Row): Row {
  const stamped = model.fields.filter(({ generatedBy }) => generatedBy === 'updatedAt');
  return { ...Object.fromEntries(stamped.map((field) => [field.name, timestampFor(field, new Date())])), ...values };
}

/** The rows all give the same columns. */
export function insertion(db: Session, model: Model, rows: Row[]): Sql {
  const fields = fieldsIn(model, rows[0] ?? {});
  if (fields.length === 0) return sql`INSERT INTO ${db.table(model)} ${db.dialect.syntax.noValues}`;
  return sql`INSERT INTO ${db.table(model)} (${columnNames(fields)}) ${db.dialect.syntax.overridingCounter} VALUES ${tuples(fields, rows)}`;
}

export async function updateRow(db: Session, model: Model, row: Row, values: Row): Promise<void> {
  const fields = fieldsIn(model, values);
  const written = await updateThroughExtensions(db, model, row, pick(values, fields));
  const rest = fields.filter((field) => !written.includes(field));
  if (rest.length > 0) await updateColumns(db, model, row, rest, values);
}

export async function updateColumns(db: Session, model: Model, row: Row, fields: Field[], values: Row): Promise<void> {
  const isIt = equals(model.key, row);
  const count = await db.execute(sql`UPDATE ${db.table(model)} SET ${assignments(fields, values)} WHERE ${isIt}`);
  if (count > 1 && !model.join) throw sharedKey(model);
  // A rule may have done the work in a statement of its own, which is not counted.
  if (count > 0) return;
  const [now = row] = await select(db, model, fields, { where: isIt });
  if (fields.every((field) => isUnchanged(field, row, now)))
    throw refusalOf(
      'The database did not take this change: one of its triggers, rules or policies kept the record as it was.',
    );
}

/** Gives how many it deleted: more than were given, where a link is stored twice. */
export async function deleteRows(db: Session, model: Model, all: readonly Row[]): Promise<number> {
  if (all.some((row) => optionalKeyOf(model.key, row) === undefined))
    throw refusalOf(
      `One of these ${lowered(model.pluralTitle)} has no ID, so it cannot be deleted here. Ask whoever looks after the database.`,
    );
  let count = 0;
  for await (const rows of leavesFirst(db, model, all)) count += await deleteTogether(db, model, rows);
  return count;
}

async function deleteTogether(db: Session, model: Model, all: readonly Row[]): Promise<number> {
  const rows = await deleteThroughExtensions(db, model, all);
  let count = 0;
  for (const batch of keyBatches(model.key, rows))
    count += await db.execute(sql`DELETE FROM ${db.table(model)} WHERE ${inGroups(batch)}`);
  if (count > rows.length && !model.join) throw sharedKey(model);
  // Some may have gone with others, by a cascade.
  if (count < rows.length && (await findRows(db, model, model.key, rows, [])).length > 0)
    throw refusalOf('The database did not delete this: one of its triggers, rules or policies kept it.');
  return count;
}

function sharedKey(model: Model): Refusal {
  return refusalOf(`Several ${lowered(model.pluralTitle)} have this ID, so none of them can be changed here.`);
}

/** No page offers it, but an action, an undo or a delete's own links could come to it. */
export function refuseIfUnsafe({ actual }: Model): void {
  const why = whyUnsafe(actual);
  if (why) throw refusalOf(why);
}
