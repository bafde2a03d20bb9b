import { driverFailureOf } from '../../database/dialects/failure.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import { plain } from '../../model/fields/stored.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { mapInTurn } from '../../util/collections.js';
import { isCarried, isExtended } from '../extensions.js';
import { isSame } from '../history/values.js';
import { keyBatches } from '../key-groups.js';
import { Session } from '../session.js';
import { inGroups } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { attempting } from './rejections.js';
import { readAgain, updateRow } from './statements.js';

/**
 * Finds the fields that a client extension masks in some of these rows. An extension that decrypts a field also shows
 * other values than are stored, but gives back whatever is written through it. Only a trial write tells the two apart.
 */
export async function maskedFields({ unscoped: db }: Session, model: Model, given: Row[]): Promise<Field[]> {
  if (!isExtended(db, model)) return [];
  const rows = await readAgain(db, model, given);
  const found = await mapInTurn(keyBatches(model.key, rows), (batch) =>
    select(db, model, model.fields, { where: inGroups(batch) }),
  );
  const stored = new Map(found.flat().map((row) => [keyOf(model.key, row), row]));
  const masked: Field[] = [];
  for (const field of model.fields) {
    const row = rows.find(
      (one) => isCarried(field, one[field.name]) && !isSame(field, one, stored.get(keyOf(model.key, one)) ?? one),
    );
    if (row && !(await survivesRoundTrip(db, model, row, field))) masked.push(field);
  }
  return masked;
}

/** Whether a new value is read back as it was written. The trial is rolled back. */
async function survivesRoundTrip(db: Session, model: Model, row: Row, field: Field): Promise<boolean> {
  const trial = { [field.name]: otherThan(plain(row[field.name])) };
  let survives = false;
  await attempting(db, model, undefined, async () => {
    try {
      await updateRow(db, model, row, trial);
      survives = (await readAgain(db, model, [row])).every((read) => isSame(field, read, trial));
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
