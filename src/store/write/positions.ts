import { sql } from '../../dialects/sql.js';
import { keyOf, type Key, type Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import { keyBatches } from '../key-groups.js';
import { updateRow } from '../rows.js';
import type { Session } from '../session.js';
import { column, columns, decoded, inGroups, numbered } from '../sql/fragments.js';
import { rowAfter, touches, type RowWrite } from './row-write.js';

/** Gives each new link that has no position the one after the last of its group. */
export async function withPositions(db: Session, model: Model, writes: RowWrite[]): Promise<RowWrite[]> {
  const order = model.join?.order;
  if (!order) return writes;
  const { field, within } = order;
  const needsOne = (write: RowWrite): boolean => !write.before && write.values[field.name] === undefined;
  if (!writes.some(needsOne)) return writes;

  const last = await lastPositions(db, model, field, within.fields, writes);
  return writes.map((write) => {
    if (!needsOne(write)) return write;
    const group = keyOf(within.fields, write.values);
    const position = (last.get(group) ?? 0) + 1;
    last.set(group, position);
    return { ...write, values: { ...write.values, [field.name]: position } };
  });
}

/** Where positions are unique, two links cannot trade theirs directly: each first steps out of the way. */
export async function parkMovingRows(db: Session, model: Model, writes: RowWrite[]): Promise<void> {
  const order = model.join?.order;
  if (!order || !model.uniques.some((unique) => unique.includes(order.field)) || model.key.includes(order.field))
    return;
  const moving = writes.flatMap((write) => (write.before && touches(write, [order.field]) ? [write.before] : []));
  if (moving.length < 2) return;
  let free = Math.max(...(await lastPositions(db, model, order.field, order.within.fields, writes)).values());
  for (const row of moving) await updateRow(db, model, row, { [order.field.name]: ++free });
}

/** The highest position in each group that `writes` touch, whether stored or about to be. */
async function lastPositions(
  db: Session,
  model: Model,
  position: Field,
  group: Field[],
  writes: RowWrite[],
): Promise<Map<Key, number>> {
  const last = new Map<Key, number>();
  const note = (row: Row, value: unknown): void => {
    const key = keyOf(group, row);
    if (value != null) last.set(key, Math.max(Number(value), last.get(key) ?? -Infinity));
  };
  const rows = writes.map(rowAfter);
  for (const row of rows) note(row, row[position.name]);
  for (const batch of keyBatches(group, rows)) {
    const results = await db.query(sql`
      SELECT ${numbered(group)}, max(${column(position)}) AS highest FROM ${db.table(model)}
      WHERE ${inGroups(batch)} GROUP BY ${columns(group)}`);
    for (const result of results) note(decoded(group, result), result.highest);
  }
  return last;
}
