// Reads a table of any size in batches, so that memory stays bounded.

import { and, join, not, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { StoredValue } from '../../model/fields/stored-value.js';
import type { Field, Model } from '../../model/schema/description.js';
import { chunksOf } from '../../util/collections.js';
import type { Work } from '../database.js';
import { readRecords } from '../rows.js';
import { Session } from '../session.js';
import { whereNotNull, toParam, keysetColumn } from '../sql/fragments.js';
import { keySortTerms, selectionToSql, type SortTerm } from '../sql/order.js';
import { storedResultColumns } from '../sql/results.js';
import { countRows } from '../sql/select.js';

/** Runs one read. A runner may give each read its own transaction, or run them all in one that is already open. */
export type ReadRunner = <T>(work: Work<T>) => Promise<T>;

/** A runner that does every read in the given session. */
export function readRunnerFor(db: Session): ReadRunner {
  return (work) => work(db);
}

const BATCH_SIZE = 2000;
/** Each read by offset scans all the earlier rows again, so these reads double in size up to this limit. */
const MAX_BATCH_SIZE = 32_000;

interface BatchQuery {
  read: ReadRunner;
  model: Model;
  fields: Field[];
  whereFor: (db: Session) => Sql;
}

/** Without `order`, records come in key order, followed by any whose key has a null. */
export async function* readInBatches(
  read: ReadRunner,
  model: Model,
  fields: Field[],
  whereFor: BatchQuery['whereFor'] = () => TRUE,
  order?: SortTerm[],
): AsyncGenerator<Row[]> {
  const queryWith = (also: Sql): BatchQuery => ({ read, model, fields, whereFor: (db) => and([whereFor(db), also]) });
  if (order || model.key.length === 0) {
    yield* readByOffset(queryWith(TRUE), order ?? keySortTerms(model));
    return;
  }
  const hasKey = whereNotNull(model.key);
  yield* readByKeyset(queryWith(hasKey));
  if (hasKey !== TRUE) yield* readByOffset(queryWith(not(hasKey)), keySortTerms({ ...model, key: [] }));
}

/**
 * Keyset pagination: each batch starts after the last key of the previous one. That costs the same at any depth, and
 * neither skips nor repeats a record while others write. The key is sent back exactly as it is stored, and rows that
 * share it stay in one batch.
 */
async function* readByKeyset({ read, model, fields, whereFor }: BatchQuery): AsyncGenerator<Row[]> {
  const { key } = model;
  const order = key.map((field) => ({ field, asStored: true }));
  const compareKeyTo = (operator: '>' | '<=', boundary: Row | undefined): Sql => {
    if (!boundary) return TRUE;
    const terms = key.map((field) => keysetColumn(field));
    const values = key.map((field, index) =>
      toParam(field, new StoredValue(boundary[`c${index}`] as string, undefined)),
    );
    // Not every database uses an index for `(a, b) > (?, ?)`, so the first column is also compared alone.
    const byFirst = key.length > 1 ? sql`${terms[0]} ${raw(operator === '>' ? '>=' : '<=')} ${values[0]}` : TRUE;
    return and([byFirst, sql`(${join(terms)}) ${raw(operator)} (${join(values)})`]);
  };
  const seenEnds = new Set<string>();
  let start: Row | undefined;
  do {
    const { end, rows } = await read(async (db) => {
      const remaining = and([whereFor(db), compareKeyTo('>', start)]);
      const slice = { offset: BATCH_SIZE - 1, limit: 1 };
      const fromLastRow = await selectionToSql(db, model, { where: remaining, order, slice });
      const [last] = await db.query(sql`SELECT ${storedResultColumns(key)} ${fromLastRow}`);
      const where = and([remaining, compareKeyTo('<=', last)]);
      return { end: last, rows: await readRecords(db, model, fields, { where, order }) };
    });
    if (seenEnds.has(JSON.stringify(end)))
      throw new Error(`The keys of ${model.name} do not come back as they were read.`);
    seenEnds.add(JSON.stringify(end));
    if (rows.length > 0) yield rows;
    start = end;
  } while (start);
}

async function* readByOffset({ read, model, fields, whereFor }: BatchQuery, order: SortTerm[]): AsyncGenerator<Row[]> {
  const total = await read((db) => countRows(db, model, whereFor(db)));
  let [offset, limit] = [0, BATCH_SIZE];
  while (offset < total) {
    const slice = { offset, limit };
    const rows = await read((db) => readRecords(db, model, fields, { where: whereFor(db), order, slice }));
    yield* chunksOf(rows, BATCH_SIZE);
    offset += limit;
    limit = Math.min(2 * limit, MAX_BATCH_SIZE);
  }
}
