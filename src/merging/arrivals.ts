// Finds the rows that are where others are about to move.

import { groupBy } from '../collections.js';
import { keyOf, optionalKeyOf, type Row } from '../fields/keys.js';
import type { Field, Input, Model } from '../schema/description.js';
import { isSubset } from '../schema/joins.js';
import { pairOf } from '../store/read/decay.js';
import { findByKey } from '../store/rows.js';
import { Session } from '../store/session.js';
import { isSoftDeleted } from '../store/soft-deletes.js';
import { rowAfter, touches, type Update } from '../store/write/row-write.js';

export interface Arrival {
  move: Update;
  /** The row that is there already, and what the two may not have in common. */
  holder?: { row: Row; by: Field[] };
}

interface Identity {
  fields: Field[];
  isAmongLive: boolean;
}

/** What no two rows have in common. A link is there once even where the database does not insist. */
function identitiesOf(model: Model, position: Field | undefined): Identity[] {
  const { join, softDelete, uniques } = model;
  const says = ({ reference, fields: [field] }: Input): boolean =>
    reference ? !join?.parties.includes(reference) : !field.generatedBy;
  const ends = join && (!join.needsRowList || !model.inputs.some(says)) ? pairOf(join) : undefined;
  const isStated = ends && uniques.some((unique) => isSubset(unique, ends) && isSubset(ends, unique));
  return [
    ...uniques
      .filter((unique) => !unique.some((field) => field === position))
      .map((unique) => ({
        fields: unique.filter((field) => field !== softDelete),
        isAmongLive: unique.some((field) => field === softDelete),
      })),
    ...(ends && !isStated ? [{ fields: ends, isAmongLive: true }] : []),
  ];
}

/** Of moves that come to one place or meet one row, only the first is made `now`. The next then finds it there. */
export async function arrivalsOf(
  db: Session,
  model: Model,
  moves: Update[],
  position: Field | undefined,
): Promise<{ now: Arrival[]; later: Update[] }> {
  const arrivals = moves.map((move): Arrival & { after: Row; claims: string[] } => ({
    move,
    after: rowAfter(move),
    claims: [keyOf(model.key, move.before)],
  }));
  for (const [index, { fields, isAmongLive }] of identitiesOf(model, position).entries()) {
    const concerned = arrivals.filter(
      ({ move, after }) =>
        touches(move, fields) &&
        optionalKeyOf(fields, after) !== undefined &&
        !(isAmongLive && isSoftDeleted(model, after)),
    );
    const holders = await findByKey(
      isAmongLive ? db.withDeleted((other) => other !== model) : db,
      model,
      fields,
      concerned.map(({ after }) => after),
    );
    for (const arrival of concerned) {
      const key = keyOf(fields, arrival.after);
      const row = holders.get(key);
      // No key holds a line break.
      arrival.claims.push(`${index}\n${key}`, ...(row ? [keyOf(model.key, row)] : []));
      arrival.holder ??= row && { row, by: fields };
    }
  }
  const claimed = new Set<string>();
  const byTurn = groupBy(arrivals, ({ claims }) => {
    const isFirst = !claims.some((claim) => claimed.has(claim));
    for (const claim of claims) claimed.add(claim);
    return isFirst;
  });
  return { now: byTurn.get(true) ?? [], later: (byTurn.get(false) ?? []).map(({ move }) => move) };
}
