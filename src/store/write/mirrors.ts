// A symmetric link is two rows, one in each direction. These functions add the second row to a piece of work.

import { keyOf, renamed, type Row } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { findByKey, findRows } from '../rows.js';
import type { Session } from '../session.js';
import { isSoftDeleted, revival } from '../soft-deletes.js';
import type { RowWrite } from './row-write.js';

interface Mirror {
  pair: Field[];
  /** The same values, with those of the two ends exchanged. */
  of(values: Row): Row;
}

function mirrorOf({ join, key }: Model): Mirror | undefined {
  const [a, b] = join?.symmetric ? join.parties : [];
  if (!a || !b) return undefined;
  const pair = [...a.fields, ...b.fields];
  const ownId = key.filter((field) => !pair.includes(field)).map(({ name }) => name);
  return {
    pair,
    of: (values) =>
      Object.fromEntries(
        Object.entries({ ...values, ...renamed(values, pair, [...b.fields, ...a.fields]) }).filter(
          ([name, value]) => value !== undefined && !ownId.includes(name),
        ),
      ),
  };
}

export async function withMirroredWrites(db: Session, model: Model, writes: RowWrite[]): Promise<RowWrite[]> {
  const mirror = mirrorOf(model);
  if (!mirror) return writes;
  const reversed = (write: RowWrite): Row => mirror.of(write.before ?? write.values);
  const covered = new Set(writes.map((write) => keyOf(mirror.pair, write.before ?? write.values)));
  const stored = await findByKey(db.unscoped, model, mirror.pair, writes.map(reversed));
  // A missing half is made from the whole of the other, hidden values too.
  const halves = writes.flatMap((write) =>
    write.before && !stored.has(keyOf(mirror.pair, reversed(write))) ? [write.before] : [],
  );
  const whole = await findByKey(db.unscoped, model, model.key, halves);

  const mirrored = writes.flatMap((write): RowWrite[] => {
    const key = keyOf(mirror.pair, reversed(write));
    if (covered.has(key)) return [];
    const before = stored.get(key);
    const half = write.before && (whole.get(keyOf(model.key, write.before)) ?? write.before);
    const values = mirror.of(
      before ? { ...(isSoftDeleted(model, before) && revival(model)), ...write.values } : { ...half, ...write.values },
    );
    return [{ before, values, at: write.at, isMirror: true }];
  });
  return [...writes, ...mirrored];
}

export async function withMirroredRows(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const mirror = mirrorOf(model);
  if (!mirror) return rows;
  const mirrored = await findRows(
    db,
    model,
    mirror.pair,
    rows.map((row) => mirror.of(row)),
  );
  return [...new Map([...rows, ...mirrored].map((row) => [keyOf(model.key, row), row])).values()];
}
