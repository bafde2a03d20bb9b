// Finds a merge's collisions: a row that is to move to the survivor would break a unique key together with a row that
// is already there. `CollisionResolver` then decides what happens.

import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Join, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { endFieldsOf } from '../../store/read/integrity-checks.js';
import { findByKey } from '../../store/rows.js';
import type { Session } from '../../store/session.js';
import { isSoftDeleted } from '../../store/soft-deletes.js';
import { rowAfter, setsAnyOf, type RowUpdate } from '../../store/write/row-write.js';
import { groupBy } from '../../util/collections.js';

export interface PlannedMove {
  move: RowUpdate;
  /** The existing row, and the unique fields in which the moved row would equal it. */
  collision?: { row: Row; uniqueFields: Field[] };
}

interface UniqueKey {
  fields: Field[];
  ignoresSoftDeleted: boolean;
  /** Set for a join without payload. Combining its rows changes nothing, so many can collide with one row at once. */
  hasNoPayload: boolean;
}

/** Lists what must be unique, according to the schema or the database. Keys that include `position` are left out. */
function uniqueKeysOf(model: Model, position: Field | undefined): UniqueKey[] {
  const { join, softDelete, fields } = model;
  const isInSchema = (column: string): boolean => fields.some(({ actual }) => actual?.name === column);
  const indexed = (model.actual?.indexes ?? [])
    .filter(({ unique, columns }) => unique && columns.every(isInSchema))
    .map(({ columns }) => fields.filter(({ actual }) => columns.includes(actual?.name ?? '')));
  const isAmong = (key: Field[], keys: Field[][]): boolean =>
    keys.some((other) => isSubset(key, other) && isSubset(other, key));
  const uniques = [...model.uniques, ...indexed]
    .filter((unique, index, all) => !isAmong(unique, all.slice(0, index)))
    .filter((unique) => !unique.some((field) => field === position));
  const keys = uniques.map((unique) => ({
    fields: unique.filter((field) => field !== softDelete),
    ignoresSoftDeleted: unique.some((field) => field === softDelete),
    hasNoPayload: false,
  }));
  if (join && isBareLink(join) && !isAmong(endFieldsOf(join), uniques))
    keys.push({ fields: endFieldsOf(join), ignoresSoftDeleted: true, hasNoPayload: true });
  return keys;
}

/** A link without payload counts as unique even without an index. A row with its own date, like a visit, may repeat. */
function isBareLink(join: Join): boolean {
  const { key, fields, softDelete } = join.model;
  const isBookkeeping = (field: Field): boolean =>
    field === softDelete ||
    (!!field.generatedBy && (key.includes(field) || /^(created|inserted|updated|modified)/i.test(field.name)));
  return fields.every((field) => endFieldsOf(join).includes(field) || isBookkeeping(field));
}

/**
 * If several moves would take the same unique value or collide with the same row, only the first is made `now`. The
 * caller tries the `later` moves again afterwards, and they then collide with the result of the first.
 */
export async function findCollisions(
  db: Session,
  model: Model,
  moves: RowUpdate[],
  position: Field | undefined,
): Promise<{ now: PlannedMove[]; later: RowUpdate[] }> {
  // `needs` lists the rows and the unique values that a move must have to itself in this round.
  const planned = moves.map((move): PlannedMove & { after: Row; needs: string[] } => ({
    move,
    after: rowAfter(move),
    needs: [keyOf(model.key, move.before)],
  }));
  for (const [index, { fields, ignoresSoftDeleted, hasNoPayload }] of uniqueKeysOf(model, position).entries()) {
    const affected = planned
      .filter(({ move, after }) => setsAnyOf(move, fields) && optionalKeyOf(fields, after) !== undefined)
      .filter(({ after }) => !(ignoresSoftDeleted && isSoftDeleted(model, after)));
    const scope = ignoresSoftDeleted ? db.withDeleted((other) => other !== model) : db;
    const movedRows = affected.map(({ after }) => after);
    const existing = await findByKey(scope, model, fields, movedRows);
    for (const plan of affected) {
      const key = keyOf(fields, plan.after);
      const row = existing.get(key);
      // No key contains a line break, so a unique value cannot be mistaken for a row's key.
      if (!(row && hasNoPayload)) plan.needs.push(`${index}\n${key}`, ...(row ? [keyOf(model.key, row)] : []));
      plan.collision ??= row && { row, uniqueFields: fields };
    }
  }
  const taken = new Set<string>();
  const byIsFirst = groupBy(planned, ({ needs }) => {
    const isFirst = !needs.some((need) => taken.has(need));
    for (const need of needs) taken.add(need);
    return isFirst;
  });
  return { now: byIsFirst.get(true) ?? [], later: (byIsFirst.get(false) ?? []).map(({ move }) => move) };
}
