// Two rows cannot hold a unique value even for a moment, so the row that gives a value up must be updated first. Where
// that cannot be, the row takes a placeholder, which it holds until it is deleted or gets its final value.

import { randomInt, randomUUID } from 'node:crypto';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { unwrapValue } from '../../model/fields/stored-value.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isNullable } from '../../model/schema/foreign-keys.js';
import { lowerFirst } from '../../model/schema/words.js';
import { distinct, addToGroup } from '../../util/collections.js';
import { foreignKeyOf } from '../codecs.js';
import { Session } from '../session.js';
import { whereEqual, whereInRange } from '../sql/fragments.js';
import { countUpTo, select } from '../sql/select.js';
import { toRefusal } from './edit.js';
import { tryWrite } from './rejections.js';
import { changesAnyOf, rowAfter, setsAnyOf, type RowUpdate } from './row-write.js';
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
  const written = unique.filter((field) => setsAnyOf(write, [field]) && !isReferencedField(model, field));
  const field = written.find((candidate) => canHoldPlaceholder(model, candidate));
  if (!field || model.actual?.hasTriggers) return;
  await tryWrite(db, model, write.at.link, async () => {
    await updateRow(db, model, write.before, await createPlaceholderValues(db, model, [field]));
    return true;
  });
}

/** The fields of `row` that need a placeholder before another row can take the values in `wanted`. */
export function fieldsToVacate(model: Model, row: Row, wanted: Row): Field[] {
  const uniques = collidingUniques(model, row, wanted);
  return distinct(uniques.flatMap((unique) => unique.findLast((field) => canHoldPlaceholder(model, field)) ?? []));
}

export function collidingUniques({ uniques }: Model, row: Row, wanted: Row): Field[][] {
  return uniques.filter(
    (unique) => optionalKeyOf(unique, row) !== undefined && keyOf(unique, row) === keyOf(unique, wanted),
  );
}

/** Uses null where the column allows it and no foreign key references the column. Otherwise finds an unused value. */
export async function createPlaceholderValues(db: Session, model: Model, fields: Field[]): Promise<Row> {
  const values: Row = {};
  for (const field of fields) {
    values[field.name] =
      isNullable(field) && !isReferencedField(model, field) ? null : await findUnusedValue(db.unscoped, model, field);
  }
  return values;
}

const ATTEMPTS = 100;

async function findUnusedValue(db: Session, model: Model, field: Field): Promise<unknown> {
  for (let attempt = 0; attempt < ATTEMPTS && /String|Int/.test(field.type); attempt++) {
    let value: unknown;
    if (field.type === 'String') value = randomUUID().slice(0, field.maxLength);
    else value = attempt === 0 ? await nextAfterHighest(db, model, field) : randomInteger(field);
    if ((await countUpTo(db, model, whereEqual([field], { [field.name]: value }), 1)) === 0) return value;
  }
  throw toRefusal(
    `The ${lowerFirst(field.title)} cannot move from one ${lowerFirst(model.title)} to another. Keep the one that has it.`,
  );
}

/** The integer after the column's highest is the one most likely to pass a CHECK constraint. */
async function nextAfterHighest(db: Session, model: Model, field: Field): Promise<number | bigint> {
  const [row] = await select(db, model, [field], {
    where: whereInRange(field, undefined, undefined),
    order: [{ field, asStored: true, descending: true }],
    slice: { offset: 0, limit: 1 },
  });
  const highest = unwrapValue(row?.[field.name]);
  return typeof highest === 'number' && highest < 2 ** 15 - 1 ? highest + 1 : randomInteger(field);
}

function randomInteger({ type, actual }: Field): number | bigint {
  const value = randomInt(2 ** (Math.min(actual?.integerBits ?? 32, 32) - 1) - 1);
  return type === 'BigInt' ? BigInt(value) : value;
}

function canHoldPlaceholder({ key }: Model, field: Field): boolean {
  return !key.includes(field) && (isNullable(field) || (!foreignKeyOf(field) && /String|Int/.test(field.type)));
}

function isReferencedField({ dependents }: Model, field: Field): boolean {
  return dependents.some(({ targetFields }) => targetFields.includes(field));
}
