import { mapInTurn } from '../../collections.js';
import { keyOf, pick, type Key, type Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import { isCarried, isExtended } from '../extensions.js';
import { isSame } from '../history/values.js';
import { keyBatches } from '../key-groups.js';
import { Session } from '../session.js';
import { inGroups } from '../sql/fragments.js';
import { select } from '../sql/select.js';
import { attempting } from './rejections.js';
import { updateRow } from './statements.js';

/**
 * The fields in which a client extension shows some of these rows with other values than are stored, and would store
 * what it shows. One that decrypts a value encrypts it again, and the only way to tell the two apart is to try.
 */
export async function maskedFields(db: Session, model: Model, rows: Row[]): Promise<Field[]> {
  if (!isExtended(db, model)) return [];
  const storedOf = async (some: Row[]): Promise<Map<Key, Row>> => {
    const found = await mapInTurn(keyBatches(model.key, some), (batch) =>
      select(db, model, model.fields, { where: inGroups(batch) }),
    );
    return new Map(found.flat().map((row) => [keyOf(model.key, row), row]));
  };
  const stored = await storedOf(rows);
  const masked: Field[] = [];
  for (const field of model.fields) {
    const row = rows.find(
      (one) => isCarried(field, one[field.name]) && !isSame(field, one, stored.get(keyOf(model.key, one)) ?? one),
    );
    if (!row) continue;
    await attempting(db, model, undefined, async () => {
      await updateRow(db, model, row, pick(row, [field]));
      const [written = row] = (await storedOf([row])).values();
      if (isSame(field, row, written)) masked.push(field);
      return undefined;
    });
  }
  return masked;
}
