// Orders updates in which one row takes a unique value that another row gives up, so that no two rows ever collide.

import { optionalKeyOf } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { addToGroup } from '../../util/collections.js';
import { Session } from '../session.js';
import { tryWrite } from './rejections.js';
import { changesAnyOf, rowAfter, setsAnyOf, type RowUpdate } from './row-write.js';
import { canHoldPlaceholder, isReferencedField, createPlaceholderValues } from './placeholder-values.js';
import { updateRow } from './statements.js';

/** An update whose row holds, and gives up, a value of `unique` that another update takes. */
interface Holder {
  write: RowUpdate;
  unique: Field[];
}

/** A depth-first sort that puts each holder before its taker. A cycle is broken by giving one holder a placeholder. */
export async function orderUniqueSwaps(db: Session, model: Model, updates: RowUpdate[]): Promise<RowUpdate[]> {
  const holders = findHolders(model, updates);
  if (holders.size === 0) return updates;
  const ordered = new Set<RowUpdate>();
  for (const first of updates) {
    const stack = [first];
    const started = new Set(stack);
    for (let write = stack.at(-1); write; write = stack.at(-1)) {
      const holder = holders.get(write)?.pop();
      if (!holder) {
        ordered.add(write);
        stack.pop();
      } else if (ordered.has(holder.write)) continue;
      else if (started.has(holder.write)) await setPlaceholder(db, model, holder);
      else {
        stack.push(holder.write);
        started.add(holder.write);
      }
    }
  }
  return [...ordered];
}

/** For each update, the updates that give up values which it takes. Positions of links are left to positions.ts. */
function findHolders(model: Model, updates: RowUpdate[]): Map<RowUpdate, Holder[]> {
  const holders = new Map<RowUpdate, Holder[]>();
  for (const unique of updates.length > 1 ? model.uniques : []) {
    if (unique.some((field) => field === model.join?.order?.field)) continue;
    const changing = updates.filter((write) => changesAnyOf(write, unique));
    const givers = new Map(changing.map((write) => [optionalKeyOf(unique, write.before), write]));
    for (const taker of changing) {
      const write = givers.get(optionalKeyOf(unique, rowAfter(taker)) ?? '');
      if (write) addToGroup(holders, taker, { write, unique });
    }
  }
  return holders;
}

/** Skipped if no field can hold a placeholder, or if a trigger might save it elsewhere. The swap then fails. */
async function setPlaceholder(db: Session, model: Model, { write, unique }: Holder): Promise<void> {
  const written = unique.filter((field) => setsAnyOf(write, [field]));
  const field = written.find(
    (candidate) => canHoldPlaceholder(model, candidate) && !isReferencedField(model, candidate),
  );
  if (!field || model.actual?.hasTriggers) return;
  await tryWrite(db, model, write.at.link, async () => {
    await updateRow(db, model, write.before, await createPlaceholderValues(db, model, [field]));
    return true;
  });
}
