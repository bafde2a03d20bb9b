// Every record is read here: by SQL, and by the codecs of its columns.

import { and, or, Sql } from '../database/dialects/sql.js';
import { isWithheld, keyOf, optionalKeyOf, type Key, type Row } from '../model/fields/keys.js';
import type { Field, Model } from '../model/schema/description.js';
import { chunksOf, distinct, mapInTurn } from '../util/collections.js';
import { codecOf, survey } from './codecs.js';
import { isExtended, readThroughExtensions } from './extensions.js';
import { keyBatches } from './key-groups.js';
import { Session } from './session.js';
import { columnName, equals, inGroups } from './sql/fragments.js';
import { hiddenColumns } from './sql/masks.js';
import type { Selection } from './sql/order.js';
import { countUpTo, select } from './sql/select.js';

/** The key is always among what is read. */
export async function readRecords(
  db: Session,
  model: Model,
  fields: readonly Field[],
  selection: Selection,
): Promise<Row[]> {
  const stamp = model.softDelete && isExtended(db, model) ? [model.softDelete] : [];
  const hidden = hiddenColumns(db, model, fields);
  const read = distinct([...model.key, ...fields, ...stamp]).filter((field) => !hidden.includes(field));
  const rows = await readThroughExtensions(db, model, read, await select(db, model, read, selection));
  for (const { name } of hidden) for (const row of rows) row[name] = null;
  return rows;
}

/** The rows whose `by` fields equal those of any of `keys`, in no particular order. */
export async function findRows(
  db: Session,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  wanted: readonly Field[] = model.fields,
): Promise<Row[]> {
  const batches = await mapInTurn(keyBatches(by, keys), (batch) =>
    readRecords(db, model, [...by, ...wanted], { where: inGroups(batch) }),
  );
  return batches.flat();
}

const ALIKE_PER_QUERY = 50;

/**
 * Like `findRows`, where `by` is unique. A row that the database finds under another spelling ("hill" for "HILL") is
 * there under the key that it was asked for by, too.
 */
export async function findByKey(
  db: Session,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  wanted: readonly Field[] = model.fields,
): Promise<Map<Key, Row>> {
  const found = new Map((await findRows(db, model, by, keys, wanted)).map((row) => [keyOf(by, row), row]));
  const missing = by.some((field) => codecOf(field).alike) ? keys.filter((key) => !found.has(keyOf(by, key))) : [];
  if (missing.length > 0) await survey(db, by);

  for (const chunk of chunksOf(missing, ALIKE_PER_QUERY)) {
    const searches = chunk.flatMap((key) => searchForAlike(by, key) ?? []);
    if (searches.length === 0 || (await countUpTo(db, model, or(searches.map(({ where }) => where)), 1)) === 0)
      continue;
    for (const { key, where } of searches) {
      const [row] = await readRecords(db, model, [...by, ...wanted], { where, slice: { offset: 0, limit: 1 } });
      if (row) found.set(key, row);
    }
  }
  return found;
}

function searchForAlike(by: readonly Field[], row: Row): { key: Key; where: Sql } | undefined {
  const key = optionalKeyOf(by, row);
  if (key === undefined || isWithheld(key)) return undefined;
  const alike = by.map((field) => codecOf(field).alike?.(columnName(field), row[field.name]));
  return alike.some(Boolean)
    ? { key, where: and(by.map((field, index) => alike[index] ?? equals([field], row))) }
    : undefined;
}
