// Rows that join another record's order go after its last, and keep their order among themselves.

import { keyOf, pick } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { wordsOf } from '../../model/schema/words.js';
import { pointerOf } from '../../store/codecs.js';
import { Session } from '../../store/session.js';
import { lastPositions } from '../../store/write/positions.js';
import { rowAfter, touches, type Update } from '../../store/write/row-write.js';

export interface Order {
  field: Field;
  /** The rows that agree in these have one order. */
  group: Field[];
}

/** By the words of a name, run together. An order's number is none of these. */
const PLACE_IN_A_LIST =
  /^(\w*position|pos|(sort|display|list)?(order|index|rank)|orderindex|ordinal|sort|seq|sequence|idx|line(no|number)?)$/;

/** A number that is unique within the parent is a position too, if it is called so. */
export function orderWithin(reference: Reference): Order | undefined {
  const { model, fields } = reference;
  const declared = model.join?.order;
  if (declared) return declared.within === reference ? { field: declared.field, group: fields } : undefined;
  const isPosition = (field: Field): boolean =>
    field.type === 'Int' &&
    !pointerOf(field) &&
    !field.generatedBy &&
    PLACE_IN_A_LIST.test(wordsOf(field.name).join(''));
  const [field] = model.uniques
    .filter((unique) => unique.length === fields.length + 1 && isSubset(fields, unique))
    .flatMap((unique) => unique.filter((other) => !fields.includes(other) && isPosition(other)));
  return field && { field, group: fields };
}

export async function placeLast(db: Session, model: Model, { field, group }: Order, moves: Update[]): Promise<void> {
  const placed = moves.filter((move) => move.before[field.name] !== null && touches(move, group));
  const arrivals = placed.map((move) => ({ values: pick(rowAfter(move), group), at: {} }));
  const last = await lastPositions(db, model, field, group, arrivals);
  for (const move of placed) {
    const key = keyOf(group, rowAfter(move));
    const position = (last.get(key) ?? 0) + 1;
    last.set(key, position);
    move.values[field.name] = position;
  }
}
