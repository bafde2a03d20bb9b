// Where links are soft-deleted, a new link may meet one that was removed.

import { keyOf, optionalKeyOf, pick, type Key, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { groupBy } from '../../util/collections.js';
import { pairOf } from '../read/integrity-checks.js';
import { findRows } from '../rows.js';
import { Session } from '../session.js';
import { isSoftDeleted, lastDeletedFirst, revival } from '../soft-deletes.js';
import { titlesOf } from './constraints.js';
import type { Problem } from './edit.js';
import { placeOf, rowAfter, touches, type RowWrite } from './row-write.js';

export interface Revivals {
  /** The same writes, with an update in the place of each insert whose link has been there before. */
  writes: RowWrite[];
  /** Removed links to other records that hold a unique value of a new one, as a task's link to its last project does. */
  inTheWay: Row[];
}

export async function restoreSoftDeleted(db: Session, model: Model, given: RowWrite[]): Promise<Revivals> {
  const { join, softDelete } = model;
  const inserts = given.filter(({ before }) => !before);
  if (!join || !softDelete || inserts.length === 0) return { writes: given, inTheWay: [] };
  const ends = pairOf(join);
  const identities = [
    ...(join.needsRowList ? [] : [ends]),
    ...model.uniques.filter((unique) => !unique.some((field) => field === join.order?.field)),
  ];

  const [revived, inTheWay] = [new Map<RowWrite, Row>(), new Map<Key, Row>()];
  for (const fields of identities) {
    const claims = inserts.filter(({ values }) => optionalKeyOf(fields, values) !== undefined);
    const seen = await findRows(
      db.withDeleted(),
      model,
      fields,
      claims.map(({ values }) => values),
      [softDelete],
    );
    const removed = await findRows(
      db.unscoped,
      model,
      model.key,
      seen.filter((row) => isSoftDeleted(model, row)),
    );
    const byValue = groupBy(lastDeletedFirst(model, removed), (row) => keyOf(fields, row));
    for (const write of claims) {
      const [row] = byValue.get(keyOf(fields, write.values)) ?? [];
      if (row && keyOf(ends, row) !== keyOf(ends, write.values)) inTheWay.set(keyOf(model.key, row), row);
      else if (row && !revived.has(write)) revived.set(write, row);
    }
  }
  const writes = given.map((write) => {
    const before = revived.get(write);
    const payload = model.fields.filter(
      (field) => field.name in write.values && !model.key.includes(field) && !ends.includes(field),
    );
    return before
      ? { ...write, before, values: { ...pick(write.values, payload), ...revival(model) }, isRevival: true }
      : write;
  });
  return { writes, inTheWay: [...inTheWay.values()] };
}

/**
 * A value that is unique together with the time of its deletion is meant to be so among the rows in sight. So is a
 * pair.
 */
export async function liveDuplicates(db: Session, model: Model, writes: RowWrite[]): Promise<Problem[]> {
  const { join, softDelete, uniques } = model;
  if (!softDelete) return [];
  const live = db.unscoped.withDeleted((other) => other !== model);
  const amongLive = uniques
    .filter((unique) => unique.length > 1 && unique.includes(softDelete))
    .map((unique) => unique.filter((field) => field !== softDelete));
  const problems: Problem[] = [];
  for (const fields of [...amongLive, ...(join && !join.needsRowList ? [pairOf(join)] : [])]) {
    const watched = amongLive.includes(fields) ? [...fields, softDelete] : [softDelete];
    const claims = writes.filter(
      (write) =>
        touches(write, watched) && !isSoftDeleted(model, rowAfter(write)) && optionalKeyOf(fields, rowAfter(write)),
    );
    const holders = new Map(
      (await findRows(live, model, fields, claims.map(rowAfter), [])).map((row) => [
        keyOf(fields, row),
        keyOf(model.key, row),
      ]),
    );
    for (const write of claims) {
      const [value, own] = [keyOf(fields, rowAfter(write)), write.before && keyOf(model.key, write.before)];
      const message = join
        ? 'That link is there already.'
        : `Another ${lowered(model.title)} already has this ${titlesOf(db, model, fields)}.`;
      if (holders.has(value) && holders.get(value) !== own)
        problems.push({ at: placeOf(model, write, fields), message });
      else holders.set(value, own ?? '');
    }
  }
  return problems;
}
