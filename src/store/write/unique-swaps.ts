// Updates in which one row takes a unique value that another gives up.

import { keyOf, optionalKeyOf } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { addTo } from '../../util/collections.js';
import { Session } from '../session.js';
import { attempting } from './rejections.js';
import { rowAfter, touches, type Update } from './row-write.js';
import { canBeSpared, isPointedAt, spareValues } from './spare-values.js';
import { updateRow } from './statements.js';

interface Holder {
  write: Update;
  unique: Field[];
}

/** Each giver comes before its taker. Where they go round in a circle, one first steps out of the way. */
export async function orderUniqueSwaps(db: Session, model: Model, updates: Update[]): Promise<Update[]> {
  const awaited = holdersOf(model, updates);
  if (awaited.size === 0) return updates;
  const ordered = new Set<Update>();
  for (const first of updates) {
    const path = [first];
    const isWaiting = new Set(path);
    for (let write = path.at(-1); write; write = path.at(-1)) {
      const holder = awaited.get(write)?.pop();
      if (!holder) {
        ordered.add(write);
        path.pop();
      } else if (ordered.has(holder.write)) continue;
      else if (isWaiting.has(holder.write)) await park(db, model, holder);
      else {
        path.push(holder.write);
        isWaiting.add(holder.write);
      }
    }
  }
  return [...ordered];
}

/** For each update, those that give up what it takes. The positions of links have been seen to. */
function holdersOf(model: Model, updates: Update[]): Map<Update, Holder[]> {
  const awaited = new Map<Update, Holder[]>();
  for (const unique of updates.length > 1 ? model.uniques : []) {
    if (unique.some((field) => field === model.join?.order?.field)) continue;
    const changing = updates.filter(
      (write) => touches(write, unique) && keyOf(unique, write.before) !== keyOf(unique, rowAfter(write)),
    );
    const givers = new Map(changing.map((write) => [optionalKeyOf(unique, write.before), write]));
    for (const taker of changing) {
      const write = givers.get(optionalKeyOf(unique, rowAfter(taker)) ?? '');
      if (write) addTo(awaited, taker, { write, unique });
    }
  }
  return awaited;
}

/** A trigger might keep the spare value somewhere. There, and where none will do, the database refuses the trade. */
async function park(db: Session, model: Model, { write, unique }: Holder): Promise<void> {
  const field = unique.find((one) => touches(write, [one]) && canBeSpared(model, one) && !isPointedAt(model, one));
  if (!field || model.actual?.hasTriggers) return;
  await attempting(db, model, write.at.link, async () => {
    await updateRow(db, model, write.before, await spareValues(db, model, [field]));
    return true;
  });
}
