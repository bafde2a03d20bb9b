// When a merge moves ordered rows to the survivor, they go after the survivor's last row and keep their own order.

import { keyOf, pick } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { splitWords } from '../../model/schema/words.js';
import { foreignKeyOf } from '../../store/codecs.js';
import type { Session } from '../../store/session.js';
import { findLastPositions } from '../../store/write/positions.js';
import { rowAfter, setsAnyOf, type RowUpdate } from '../../store/write/row-write.js';

interface Ordering {
  model: Model;
  /** The field that holds a row's position. */
  field: Field;
  /** Rows with the same values in these fields form one ordered list. */
  group: Field[];
}

/** Matched against a field's name in lower case, without separators. It must not match "order number". */
const POSITION_NAME =
  /^(\w*position|pos|(sort|display|list)?(order|index|rank)|orderindex|ordinal|sort|seq|sequence|idx|line(no|number)?)$/;

/** Finds the declared order, or else an integer that is unique within the parent and is named like a position. */
export function findOrdering(reference: Reference): Ordering | undefined {
  const { model, fields } = reference;
  const declared = model.join?.order;
  if (declared) return declared.within === reference ? { model, field: declared.field, group: fields } : undefined;
  const hasPositionName = ({ name }: Field): boolean => POSITION_NAME.test(splitWords(name).join(''));
  const isPosition = (field: Field): boolean =>
    field.type === 'Int' && !foreignKeyOf(field) && !field.generatedBy && hasPositionName(field);
  const [field] = model.uniques
    .filter((unique) => unique.length === fields.length + 1 && isSubset(fields, unique))
    .flatMap((unique) => unique.filter((other) => !fields.includes(other) && isPosition(other)));
  return field && { model, field, group: fields };
}

/** Adds a new position to the `values` of each move. A row without a position stays without one. */
export async function assignLastPositions(db: Session, ordering: Ordering, moves: RowUpdate[]): Promise<void> {
  const { model, field, group } = ordering;
  const positioned = moves.filter((move) => move.before[field.name] !== null && setsAnyOf(move, group));
  const destinations = positioned.map((move) => ({ values: pick(rowAfter(move), group), at: {} }));
  const lastByGroup = await findLastPositions(db, model, field, group, destinations);
  for (const move of positioned) {
    const key = keyOf(group, rowAfter(move));
    const position = (lastByGroup.get(key) ?? 0) + 1;
    lastByGroup.set(key, position);
    move.values[field.name] = position;
  }
}
