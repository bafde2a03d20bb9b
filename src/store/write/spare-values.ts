// A unique value cannot be in two rows even for a moment. The row that gives it up does so first, and holds a spare
// one until it is deleted or gets its next.

import { randomInt, randomUUID } from 'node:crypto';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { plain } from '../../model/fields/stored.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isClearable } from '../../model/schema/foreign-keys.js';
import { lowered } from '../../model/schema/words.js';
import { distinct } from '../../util/collections.js';
import { pointerOf } from '../codecs.js';
import { Session } from '../session.js';
import { equals, within } from '../sql/fragments.js';
import { countUpTo, select } from '../sql/select.js';
import { refusalOf } from './edit.js';
/** The fields in which `row` must differ before another can become `wanted`. */
export function fieldsInTheWay(model: Model, row: Row, wanted: Row): Field[] {
  return distinct(
    clashingUniques(model, row, wanted).flatMap(
      (unique) => unique.findLast((field) => canBeSpared(model, field)) ?? [],
    ),
  );
}

export function clashingUniques({ uniques }: Model, row: Row, wanted: Row): Field[][] {
  return uniques.filter(
    (unique) => optionalKeyOf(unique, row) !== undefined && keyOf(unique, row) === keyOf(unique, wanted),
  );
}

/** Null where that will do, which it does not for a column that other rows point at. */
export async function spareValues(db: Session, model: Model, fields: Field[]): Promise<Row> {
  const values: Row = {};
  for (const field of fields) {
    values[field.name] =
      isClearable(field) && !isPointedAt(model, field) ? null : await unusedValue(db.unscoped, model, field);
  }
  return values;
}

const ATTEMPTS = 100;

async function unusedValue(db: Session, model: Model, field: Field): Promise<unknown> {
  for (let attempt = 0; attempt < ATTEMPTS && /String|Int/.test(field.type); attempt++) {
    const value =
      field.type === 'String'
        ? randomText(field)
        : attempt === 0
          ? await afterHighest(db, model, field)
          : randomInteger(field);
    if ((await countUpTo(db, model, equals([field], { [field.name]: value }), 1)) === 0) return value;
  }
  throw refusalOf(
    `The ${lowered(field.title)} cannot move from one ${lowered(model.title)} to another. Keep the one that has it.`,
  );
}

/** The likeliest to pass a CHECK. */
async function afterHighest(db: Session, model: Model, field: Field): Promise<number | bigint> {
  const [row] = await select(db, model, [field], {
    where: within(field, undefined, undefined),
    order: [{ field, asStored: true, descending: true }],
    slice: { offset: 0, limit: 1 },
  });
  const highest = plain(row?.[field.name]);
  return typeof highest === 'number' && highest < 2 ** 15 - 1 ? highest + 1 : randomInteger(field);
}

function randomText({ maxLength }: Field): string {
  return randomUUID().slice(0, maxLength);
}

function randomInteger({ type, actual }: Field): number | bigint {
  const value = randomInt(2 ** (Math.min(actual?.integerBits ?? 32, 32) - 1) - 1);
  return type === 'BigInt' ? BigInt(value) : value;
}

export function canBeSpared({ key }: Model, field: Field): boolean {
  return !key.includes(field) && (isClearable(field) || (!pointerOf(field) && /String|Int/.test(field.type)));
}

export function isPointedAt({ dependents }: Model, field: Field): boolean {
  return dependents.some(({ targetFields }) => targetFields.includes(field));
}
