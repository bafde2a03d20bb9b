// New rows where the INSERT does not give them back, so that each has to be found by a key that is known or worked out.

import type { Counting } from '../../database/dialects/dialect.js';
import { isRejection } from '../../database/dialects/failure.js';
import { and, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { ActualColumn } from '../../model/schema/catalogue.js';
import type { Field, Model } from '../../model/schema/description.js';
import { mapInTurn } from '../../util/collections.js';
import { codecOf } from '../codecs.js';
import { findByKey, findRows, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { columnName, equals } from '../sql/fragments.js';
import { decoderFor, exactResults } from '../sql/results.js';
import { trying } from './savepoints.js';
import { fieldsIn, insertion } from './statements.js';

/** For a table whose rules send a row elsewhere. The key is drawn first. Where a rule drops it, the row has the counter's next. */
export async function insertRerouted(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const stored = await mapInTurn(rows, async (row) => {
    const drawn = model.key.filter(({ name }) => !(name in row));
    const keyed = { ...row, ...(await evaluated(db, drawn, (column) => column.default)) };
    await db.execute(insertion(db, model, [keyed]));
    const found = await findRows(db, model, model.key, [keyed]);
    if (found.length > 0) return found;
    const counted = drawn.filter(({ actual }) => actual?.lastCounted);
    return findRows(db, model, model.key, [
      { ...keyed, ...(await evaluated(db, counted, (column) => column.lastCounted)) },
    ]);
  });
  return stored.flatMap((found) => found.slice(0, 1));
}

async function evaluated(
  db: Session,
  fields: Field[],
  expressionOf: (column: ActualColumn) => string | undefined,
): Promise<Row> {
  if (fields.length === 0) return {};
  const terms = fields.map(
    (field) => sql`${raw((field.actual && expressionOf(field.actual)) ?? 'NULL')} AS ${columnName(field)}`,
  );
  const [result = {}] = await db.query(sql`SELECT ${exactResults(fields)} FROM (SELECT ${join(terms)}) drawn`);
  return decoderFor(fields)(result);
}

/** For a database that has no RETURNING. */
export async function insertThenRead(db: Session, model: Model, rows: Row[], counting: Counting): Promise<Row[]> {
  if (!model.actual?.hasTriggers) return insertKeyed(db, model, rows, counting);
  const allOrNone = async (): Promise<Row[] | undefined> => {
    const found = await insertKeyed(db, model, rows, counting);
    return found.length === rows.length ? found : undefined;
  };
  const inserted = await trying(db, allOrNone, (error) => isRejection(db.dialect, error));
  return inserted ?? (await mapInTurn(rows, (row) => insertAndSpot(db, model, row))).flat();
}

async function insertKeyed(db: Session, model: Model, rows: Row[], counting: Counting): Promise<Row[]> {
  const missing = model.key.filter(({ name }) => !(name in (rows[0] ?? {})));
  const counter = missing.find(({ actual }) => actual?.lastCounted);
  const drawn = missing.filter((field) => field !== counter);
  const given = await mapInTurn(rows, async (row) => ({
    ...row,
    ...(await evaluated(db, drawn, (column) => column.default)),
  }));
  const numbers = await insertCounting(db, insertion(db, model, given), counter && counting);
  const keyed = counter
    ? given.map((row, index) => ({ ...row, [counter.name]: codecOf(counter).decode(numbers(index)) }))
    : given;
  const found = await findByKey(db, model, model.key, keyed);
  return keyed.map((row) => found.get(keyOf(model.key, row))).filter((row) => row !== undefined);
}

/** Gives the number that each row got. Those of one statement are in step, even while others insert too. */
async function insertCounting(
  db: Session,
  statement: Sql,
  counting: Counting | undefined,
): Promise<(row: number) => string> {
  // A trigger that this user cannot see may number the rows itself, and leave the last number that of some other row.
  if (counting) await db.query(counting.reset);
  await db.execute(statement);
  const [{ first = '0', step = '1' } = {}] = counting ? await db.query(counting.last) : [];
  return (row) => (first === '0' ? '' : String(BigInt(String(first)) + BigInt(row) * BigInt(String(step))));
}

/** A trigger has given it a key of its own. It is the one row with its other values that was not there before. */
async function insertAndSpot(db: Session, model: Model, row: Row): Promise<Row[]> {
  const telling = fieldsIn(model, row).filter(
    (field) => !model.key.includes(field) && row[field.name] !== null && /String|Int|Enum|Boolean/.test(field.type),
  );
  const where = and(telling.map((field) => equals([field], row)));
  const before = new Set((await readRecords(db, model, [], { where })).map((one) => keyOf(model.key, one)));
  await db.execute(insertion(db, model, [row]));
  const added = (await readRecords(db, model, [], { where })).filter((one) => !before.has(keyOf(model.key, one)));
  return added.length === 1 ? findRows(db, model, model.key, added) : [];
}
