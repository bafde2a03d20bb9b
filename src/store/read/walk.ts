import { and, join, not, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { Stored } from '../../model/fields/stored.js';
import type { Field, Model } from '../../model/schema/description.js';
import { chunksOf } from '../../util/collections.js';
import type { Work } from '../database.js';
import { readRecords } from '../rows.js';
import { Session } from '../session.js';
import { areSet, operand, stepped } from '../sql/fragments.js';
import { keyOrder, selectedRows, type SortTerm } from '../sql/order.js';
import { exactResults } from '../sql/results.js';
import { count } from '../sql/select.js';

/** Runs a piece of work: each in a transaction of its own, or all in one that is already open. */
export type Reader = <T>(work: Work<T>) => Promise<T>;

export function readerOf(db: Session): Reader {
  return (work) => work(db);
}

const BATCH_SIZE = 2000;
/** Each batch by offset reads all those before it again, so they grow. */
const MAX_BATCH_SIZE = 32_000;

interface Walk {
  read: Reader;
  model: Model;
  fields: Field[];
  whereIn: (db: Session) => Sql;
}

/** Reads any number of records, a batch at a time. Without an order they come by key. */
export async function* walk(
  read: Reader,
  model: Model,
  fields: Field[],
  whereIn: Walk['whereIn'] = () => TRUE,
  order?: SortTerm[],
): AsyncGenerator<Row[]> {
  const only = (condition: Sql): Walk => ({ read, model, fields, whereIn: (db) => and([whereIn(db), condition]) });
  if (order || model.key.length === 0) {
    yield* byOffset(only(TRUE), order ?? keyOrder(model));
    return;
  }
  const hasKey = areSet(model.key);
  yield* byKey(only(hasKey));
  if (hasKey !== TRUE) yield* byOffset(only(not(hasKey)), keyOrder({ ...model, key: [] }));
}

/**
 * Each batch starts after the last one's key, which costs the same at any depth and neither skips nor repeats a record
 * while others write. That key goes back exactly as it is stored, and rows that share it stay in one batch.
 */
async function* byKey({ read, model, fields, whereIn }: Walk): AsyncGenerator<Row[]> {
  const { key } = model;
  const order = key.map((field) => ({ field, asStored: true }));
  const compared = (operator: '>' | '<=', edge: Row | undefined): Sql => {
    if (!edge) return TRUE;
    const terms = key.map((field) => stepped(field));
    const values = key.map((field, index) => operand(field, new Stored(edge[`c${index}`] as string, undefined)));
    // Not every database uses an index to compare rows of several values.
    const byFirst = key.length > 1 ? sql`${terms[0]} ${raw(operator === '>' ? '>=' : '<=')} ${values[0]}` : TRUE;
    return and([byFirst, sql`(${join(terms)}) ${raw(operator)} (${join(values)})`]);
  };
  const passed = new Set<string>();
  let start: Row | undefined;
  do {
    const { end, rows } = await read(async (db) => {
      const rest = and([whereIn(db), compared('>', start)]);
      const edge = await selectedRows(db, model, { where: rest, order, slice: { offset: BATCH_SIZE - 1, limit: 1 } });
      const [last] = await db.query(sql`SELECT ${exactResults(key)} ${edge}`);
      return {
        end: last,
        rows: await readRecords(db, model, fields, { where: and([rest, compared('<=', last)]), order }),
      };
    });
    if (passed.has(JSON.stringify(end)))
      throw new Error(`The keys of ${model.name} do not come back as they were read.`);
    passed.add(JSON.stringify(end));
    if (rows.length > 0) yield rows;
    start = end;
  } while (start);
}

async function* byOffset({ read, model, fields, whereIn }: Walk, order: SortTerm[]): AsyncGenerator<Row[]> {
  const total = await read((db) => count(db, model, whereIn(db)));
  for (
    let offset = 0, limit = BATCH_SIZE;
    offset < total;
    offset += limit, limit = Math.min(2 * limit, MAX_BATCH_SIZE)
  ) {
    const rows = await read((db) =>
      readRecords(db, model, fields, { where: whereIn(db), order, slice: { offset, limit } }),
    );
    yield* chunksOf(rows, BATCH_SIZE);
  }
}
