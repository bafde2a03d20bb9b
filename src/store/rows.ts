// The basic reads that all others build on. They apply the viewer's policy and the Prisma client's extensions.

import { and, or, Sql } from '../database/dialects/sql.js';
import { isMaskedKey, keyOf, optionalKeyOf, type Key, type Row } from '../model/fields/keys.js';
import type { Field, Model } from '../model/schema/description.js';
import { chunksOf, distinct, mapSeries } from '../util/collections.js';
import { codecOf, refreshCodecs } from './codecs.js';
import { isExtended, readThroughExtensions } from './extensions.js';
import { Session } from './session.js';
import { columnName, whereEqual, whereKeyInBatches } from './sql/fragments.js';
import { hiddenColumns, countUpTo, select } from './sql/select.js';
import type { Selection } from './sql/order.js';

/** Reads `fields` of the selected rows, and always the primary key. Fields hidden from the viewer come as null. */
export async function readRecords(
  db: Session,
  model: Model,
  fields: readonly Field[],
  selection: Selection,
): Promise<Row[]> {
  const softDeleteFields = model.softDelete && isExtended(db, model) ? [model.softDelete] : [];
  const hidden = hiddenColumns(db, model, fields);
  const selected = distinct([...model.key, ...fields, ...softDeleteFields]).filter((field) => !hidden.includes(field));
  const rows = await readThroughExtensions(db, model, selected, await select(db, model, selected, selection));
  for (const { name } of hidden) for (const row of rows) row[name] = null;
  return rows;
}

/** Finds the rows whose `keyFields` equal those of any of `keys`, in no particular order. */
export async function findRows(
  db: Session,
  model: Model,
  keyFields: readonly Field[],
  keys: readonly Row[],
  fields: readonly Field[] = model.fields,
): Promise<Row[]> {
  const batches = await mapSeries(whereKeyInBatches(keyFields, keys), (where) =>
    readRecords(db, model, [...keyFields, ...fields], { where }),
  );
  return batches.flat();
}

const LOOSE_MATCHES_PER_QUERY = 50;

/**
 * Like `findRows`, for unique `keyFields`, and returns the rows by key. A row that the database finds under another
 * spelling ("hill" for "HILL") is also listed under the key that was asked for.
 */
export async function findByKey(
  db: Session,
  model: Model,
  keyFields: readonly Field[],
  keys: readonly Row[],
  fields: readonly Field[] = model.fields,
): Promise<Map<Key, Row>> {
  const rows = await findRows(db, model, keyFields, keys, fields);
  const found = new Map(rows.map((row) => [keyOf(keyFields, row), row]));
  const hasOtherForms = keyFields.some((field) => codecOf(field).looselyEquals);
  const missing = hasOtherForms ? keys.filter((key) => !found.has(keyOf(keyFields, key))) : [];
  if (missing.length > 0) await refreshCodecs(db, keyFields);

  for (const chunk of chunksOf(missing, LOOSE_MATCHES_PER_QUERY)) {
    const searches = chunk.flatMap((key) => toLooseMatch(keyFields, key) ?? []);
    if (searches.length === 0 || (await countUpTo(db, model, or(searches.map(({ where }) => where)), 1)) === 0)
      continue;
    for (const { key, where } of searches) {
      const [row] = await readRecords(db, model, [...keyFields, ...fields], { where, slice: { offset: 0, limit: 1 } });
      if (row) found.set(key, row);
    }
  }
  return found;
}

/** A condition for the rows that store this key in another form, if any of its columns allows other forms. */
function toLooseMatch(keyFields: readonly Field[], row: Row): { key: Key; where: Sql } | undefined {
  const key = optionalKeyOf(keyFields, row);
  if (key === undefined || isMaskedKey(key)) return undefined;
  const conditions = keyFields.map((field) => codecOf(field).looselyEquals?.(columnName(field), row[field.name]));
  if (!conditions.some(Boolean)) return undefined;
  return { key, where: and(keyFields.map((field, index) => conditions[index] ?? whereEqual([field], row))) };
}
