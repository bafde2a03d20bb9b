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
 * The fields in which a client extension shows some of these rows with other values than they have. One that only
 * decrypts a value gives back whatever is written through it, and the only way to tell the two apart is to try.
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
    if (row && !(await comesBack(db, model, row, field))) masked.push(field);
  }
  return masked;
}

/** Whether a value that differs from the one shown is read as it was written. Nothing of the trial stays. */
async function comesBack(db: Session, model: Model, row: Row, field: Field): Promise<boolean> {
  const trial = { [field.name]: otherThan(plain(row[field.name])) };
  let isBack = false;
  await attempting(db, model, undefined, async () => {
    try {
      await updateRow(db, model, row, trial);
      isBack = (await readAgain(db, model, [row])).every((read) => isSame(field, read, trial));
    } catch (error) {
      // The extension may allow no such write. What the database says is for the transaction to deal with.
      if (driverFailureOf(error).originalCode) throw error;
    }
    return undefined;
  });
  return isBack;
}

function otherThan(value: unknown): unknown {
  if (typeof value === 'string') return `${value.startsWith('1') ? '2' : '1'}${value.slice(1)}`;
  return typeof value === 'number' ? value + 1 : value;
}

/** A masked value is as good as a secret. */
export async function withoutMasked(db: Session, model: Model, inputs: Input[], rows: Row[]): Promise<Input[]> {
  const masked = await maskedFields(db, model, rows);
  return inputs.filter(({ fields }) => !fields.some((field) => masked.includes(field)));
}
