// Finds the rows that are where others are about to move.

import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Join, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { pairOf } from '../../store/read/integrity-checks.js';
import { findByKey } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { isSoftDeleted } from '../../store/soft-deletes.js';
import { rowAfter, touches, type Update } from '../../store/write/row-write.js';
import { groupBy } from '../../util/collections.js';

export interface Arrival {
  move: Update;
  /** The row that is there already, and what the two may not have in common. */
  holder?: { row: Row; by: Field[] };
}

interface Identity {
  fields: Field[];
  isAmongLive: boolean;
  /** Whether rows that share it have nothing to choose between, so that any number can meet one at once. */
  isBare: boolean;
}

/** What no two rows have in common, by the schema or by the database. */
function identitiesOf(model: Model, position: Field | undefined): Identity[] {
  const { join, softDelete, fields } = model;
  const indexed = (model.actual?.indexes ?? [])
    .filter(
      ({ unique, columns }) => unique && columns.every((name) => fields.some(({ actual }) => actual?.name === name)),
    )
    .map(({ columns }) => fields.filter(({ actual }) => columns.includes(actual?.name ?? '')));
  const isNew = (some: Field[], index: number, all: Field[][]): boolean =>
    !all.slice(0, index).some((other) => isSubset(some, other) && isSubset(other, some));
  const uniques = [...model.uniques, ...indexed]
    .filter(isNew)
    .filter((unique) => !unique.some((field) => field === position));
  const pair =
    join && saysOnlyThatItIsThere(join) && isNew(pairOf(join), uniques.length, uniques) ? [pairOf(join)] : [];
  return [
    ...uniques.map((unique) => ({
      fields: unique.filter((field) => field !== softDelete),
      isAmongLive: unique.some((field) => field === softDelete),
      isBare: false,
    })),
    ...pair.map((ends) => ({ fields: ends, isAmongLive: true, isBare: true })),
  ];
}

/** Such a link is there once even where the database does not insist. A row with a time of its own may be a visit. */
function saysOnlyThatItIsThere(join: Join): boolean {
  const { key, fields, softDelete } = join.model;
  const isBookkeeping = (field: Field): boolean =>
    field === softDelete ||
    (!!field.generatedBy && (key.includes(field) || /^(created|inserted|updated|modified)/i.test(field.name)));
  return fields.every((field) => pairOf(join).includes(field) || isBookkeeping(field));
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
  for (const [index, { fields, isAmongLive, isBare }] of identitiesOf(model, position).entries()) {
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
      if (!(row && isBare)) arrival.claims.push(`${index}\n${key}`, ...(row ? [keyOf(model.key, row)] : []));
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
