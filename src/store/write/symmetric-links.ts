// A symmetric link is stored as two rows, one in each direction. These functions add the other row, the mirror, to a
// list of writes or of rows to delete.

import { keyOf, renameFields, type Row } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { findByKey, findRows } from '../rows.js';
import type { Session } from '../session.js';
import { isSoftDeleted, undeleteValues } from '../soft-deletes.js';
import type { RowWrite } from './row-write.js';

interface Mirror {
  pair: Field[];
  /** Returns the same values with the two ends exchanged, and without the row's own id. */
  reverse(values: Row): Row;
}

function createMirror({ join, key }: Model): Mirror | undefined {
  const [a, b] = join?.symmetric ? join.parties : [];
  if (!a || !b) return undefined;
  const pair = [...a.fields, ...b.fields];
  const ownIdNames = key.filter((field) => !pair.includes(field)).map(({ name }) => name);
  const reverse = (values: Row): Row => {
    const entries = Object.entries({ ...values, ...renameFields(values, pair, [...b.fields, ...a.fields]) });
    return Object.fromEntries(entries.filter(([name, value]) => value !== undefined && !ownIdNames.includes(name)));
  };
  return { pair, reverse };
}

export async function withMirroredWrites(db: Session, model: Model, writes: RowWrite[]): Promise<RowWrite[]> {
  const mirror = createMirror(model);
  if (!mirror) return writes;
  const reversed = (write: RowWrite): Row => mirror.reverse(write.before ?? write.values);
  const covered = new Set(writes.map((write) => keyOf(mirror.pair, write.before ?? write.values)));
  const stored = await findByKey(db.unscoped, model, mirror.pair, writes.map(reversed));
  // A missing mirror is created as a copy of the existing row, so that row is read with its hidden values.
  const oneSided = writes.flatMap((write) =>
    write.before && !stored.has(keyOf(mirror.pair, reversed(write))) ? [write.before] : [],
  );
  const fullRows = await findByKey(db.unscoped, model, model.key, oneSided);

  const mirrored = writes.flatMap((write): RowWrite[] => {
    const key = keyOf(mirror.pair, reversed(write));
    if (covered.has(key)) return [];
    const before = stored.get(key);
    const original = write.before && (fullRows.get(keyOf(model.key, write.before)) ?? write.before);
    const base = before ? isSoftDeleted(model, before) && undeleteValues(model) : original;
    const values = mirror.reverse({ ...base, ...write.values });
    return [{ before, values, at: write.at, isMirror: true }];
  });
  return [...writes, ...mirrored];
}

export async function withMirroredRows(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const mirror = createMirror(model);
  if (!mirror) return rows;
  const reversedRows = rows.map((row) => mirror.reverse(row));
  const mirrored = await findRows(db, model, mirror.pair, reversedRows);
  return [...new Map([...rows, ...mirrored].map((row) => [keyOf(model.key, row), row])).values()];
}
