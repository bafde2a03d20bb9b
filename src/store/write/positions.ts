// Maintains the position column of an ordered join. Links are ordered within a group: the links of one record.

import { and, raw, sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import { unwrapValue } from '../../model/fields/stored-value.js';
import type { Field, Model } from '../../model/schema/description.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import {
  comparableColumn,
  comparableColumns,
  whereKeyInBatches,
  numberedColumns,
  whereInRange,
} from '../sql/fragments.js';
import { createRowDecoder, fromSubquery, resultColumns } from '../sql/results.js';
import { whereVisible, scopedFrom } from '../sql/scope.js';
import { rowAfter, setsAnyOf, type RowWrite } from './row-write.js';
import { updateRow } from './statements.js';

/** Gives each new link that has no position the next one at the end of its group. */
export async function withPositions(db: Session, model: Model, writes: RowWrite[]): Promise<RowWrite[]> {
  const order = model.join?.order;
  if (!order) return writes;
  const { field, within } = order;
  const needsPosition = (write: RowWrite): boolean => !write.before && write.values[field.name] === undefined;
  if (!writes.some(needsPosition)) return writes;

  const last = await findLastPositions(db, model, field, within.fields, writes);
  return writes.map((write) => {
    if (!needsPosition(write)) return write;
    const group = keyOf(within.fields, write.values);
    const position = (last.get(group) ?? 0) + 1;
    last.set(group, position);
    return { ...write, values: { ...write.values, [field.name]: position } };
  });
}

/** An editor numbers only the links it shows. Where positions are unique, those of hidden links are skipped. */
export async function skipHiddenPositions(db: Session, model: Model, writes: RowWrite[]): Promise<RowWrite[]> {
  const order = model.join?.order;
  if (!order || whereVisible(db, model) === TRUE || !model.uniques.some((unique) => unique.includes(order.field)))
    return writes;
  const { field } = order;
  const group = order.within.fields;
  const positionOf = (row: Row): number => Number(unwrapValue(row[field.name]));
  const positioned = writes
    .filter((write) => write.at.link && setsAnyOf(write, [field]))
    .sort((a, b) => positionOf(a.values) - positionOf(b.values));
  const rows = positioned.map(rowAfter);
  const visibleKeys = new Set((await findRows(db, model, group, rows, [])).map((row) => keyOf(model.key, row)));
  const allRows = await findRows(db.unscoped, model, group, rows, [field]);
  const hiddenRows = allRows.filter((row) => !visibleKeys.has(keyOf(model.key, row)));
  const taken = new Set(hiddenRows.map((row) => `${keyOf(group, row)} ${positionOf(row)}`));

  const shifted = new Map<RowWrite, RowWrite>();
  for (const write of positioned) {
    let position = positionOf(write.values);
    while (taken.has(`${keyOf(group, rowAfter(write))} ${position}`)) position++;
    if (position === positionOf(write.values)) continue;
    taken.add(`${keyOf(group, rowAfter(write))} ${position}`);
    shifted.set(write, { ...write, values: { ...write.values, [field.name]: position } });
  }
  return writes.map((write) => shifted.get(write) ?? write);
}

/** Two links cannot swap unique positions directly, so each moving link first gets an unused, temporary position. */
export async function vacatePositions(db: Session, model: Model, writes: RowWrite[]): Promise<void> {
  const order = model.join?.order;
  if (!order || !model.uniques.some((unique) => unique.includes(order.field)) || model.key.includes(order.field))
    return;
  const moving = writes.flatMap((write) => (write.before && setsAnyOf(write, [order.field]) ? [write.before] : []));
  if (moving.length < 2) return;
  // A row that changes its group gets its temporary position in the old group, so that group is included too.
  const states = [...writes, ...moving.map((values) => ({ values, at: {} }))];
  const last = await findLastPositions(db, model, order.field, order.within.fields, states);
  let temporaryPosition = Math.max(...last.values());
  for (const row of moving) await updateRow(db, model, row, { [order.field.name]: ++temporaryPosition });
}

/** The highest position in each group that `writes` touch, whether stored already or about to be written. */
export async function findLastPositions(
  db: Session,
  model: Model,
  position: Field,
  group: Field[],
  writes: RowWrite[],
): Promise<Map<Key, number>> {
  const last = new Map<Key, number>();
  const note = (row: Row): void => {
    const [key, value] = [keyOf(group, row), unwrapValue(row[position.name])];
    if (typeof value === 'number') last.set(key, Math.max(value, last.get(key) ?? -Infinity));
  };
  const rows = writes.map(rowAfter);
  for (const row of rows) note(row);
  for (const isInBatch of whereKeyInBatches(group, rows)) {
    const highest = sql`SELECT ${numberedColumns(group)}, max(${comparableColumn(position)}) AS ${raw(`c${group.length}`)} 
      ${scopedFrom(db, model, and([isInBatch, whereInRange(position, undefined, undefined)]))} GROUP BY ${comparableColumns(group)}`;
    const fields = [...group, position];
    const selectList = resultColumns(db, fields, fromSubquery('highest', fields));
    const found = await db.query(sql`SELECT ${selectList} FROM (${highest}) highest`);
    for (const row of found.map(createRowDecoder(fields))) note(row);
  }
  return last;
}
