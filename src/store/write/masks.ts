import { driverFailureOf } from '../../database/dialects/failure.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import { unwrapValue } from '../../model/fields/stored-value.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { mapSeries } from '../../util/collections.js';
import { isExactInPrisma, isExtended } from '../extensions.js';
import { isSameValue } from '../history/row-json.js';
import { toKeyBatches } from '../key-batches.js';
import { Session } from '../session.js';
import { whereInKeyGroups } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { tryWrite } from './rejections.js';
import { reloadRows, updateRow } from './statements.js';

/**
 * Finds the fields that a client extension masks in some of these rows. An extension that decrypts a field also shows
 * other values than are stored, but gives back whatever is written through it. Only a trial write tells the two apart.
 */
export async function maskedFields({ unscoped: db }: Session, model: Model, given: Row[]): Promise<Field[]> {
  if (!isExtended(db, model)) return [];
  const rows = await reloadRows(db, model, given);
  const found = await mapSeries(toKeyBatches(model.key, rows), (batch) =>
    select(db, model, model.fields, { where: whereInKeyGroups(batch) }),
  );
  const stored = new Map(found.flat().map((row) => [keyOf(model.key, row), row]));
  const masked: Field[] = [];
  for (const field of model.fields) {
    const row = rows.find(
      (one) =>
        isExactInPrisma(field, one[field.name]) && !isSameValue(field, one, stored.get(keyOf(model.key, one)) ?? one),
    );
    if (row && !(await survivesRoundTrip(db, model, row, field))) masked.push(field);
  }
  return masked;
}

/** Whether a new value is read back as it was written. The trial is rolled back. */
async function survivesRoundTrip(db: Session, model: Model, row: Row, field: Field): Promise<boolean> {
  const trial = { [field.name]: otherThan(unwrapValue(row[field.name])) };
  let survives = false;
  await tryWrite(db, model, undefined, async () => {
    try {
      await updateRow(db, model, row, trial);
      survives = (await reloadRows(db, model, [row])).every((read) => isSameValue(field, read, trial));
    } catch (error) {
      // The extension may allow no such write. An error from the database is left to the savepoint.
      if (driverFailureOf(error).originalCode) throw error;
    }
    return undefined;
  });
  return survives;
}

function otherThan(value: unknown): unknown {
  if (typeof value === 'string') return `${value.startsWith('1') ? '2' : '1'}${value.slice(1)}`;
  return typeof value === 'number' ? value + 1 : value;
}

/** Leaves out the inputs of masked fields, which are treated like secrets. */
export async function withoutMasked(db: Session, model: Model, inputs: Input[], rows: Row[]): Promise<Input[]> {
  const masked = await maskedFields(db, model, rows);
  return inputs.filter(({ fields }) => !fields.some((field) => masked.includes(field)));
}
