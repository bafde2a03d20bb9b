// Inserts for cases where RETURNING cannot be used. Each new row is read back by a key that is known or worked out.

import type { Counting } from '../../database/dialects/dialect.js';
import { isRejection } from '../../database/dialects/failure.js';
import { and, join, raw, sql, Sql } from '../../database/dialects/sql.js';
import { keyOf, type Row } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { mapSeries } from '../../util/collections.js';
import { codecOf } from '../codecs.js';
import { findByKey, findRows, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { columnName, whereEqual } from '../sql/fragments.js';
import { createRowDecoder, storedResultColumns } from '../sql/results.js';
import { trying } from './savepoints.js';
import { writableFieldsIn, insertStatement } from './statements.js';

/**
 * For a table whose rules redirect an insert to another table. The key's default is evaluated first and inserted with
 * the row. If a rule ignores that key, the new row has the sequence's next value instead.
 */
export async function insertRerouted(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const stored = await mapSeries(rows, async (row) => {
    const defaulted = model.key.filter(({ name }) => !(name in row));
    const keyed = { ...row, ...(await evaluateColumns(db, defaulted, 'default')) };
    await db.execute(insertStatement(db, model, [keyed]));
    const found = await findRows(db, model, model.key, [keyed]);
    if (found.length > 0) return found;
    const sequenced = defaulted.filter(({ actual }) => actual?.lastInsertIdSql);
    const lastValues = await evaluateColumns(db, sequenced, 'lastInsertIdSql');
    return findRows(db, model, model.key, [{ ...keyed, ...lastValues }]);
  });
  return stored.flatMap((found) => found.slice(0, 1));
}

/** Has the database evaluate one SQL expression for each field, such as its column's default. */
async function evaluateColumns(db: Session, fields: Field[], expression: 'default' | 'lastInsertIdSql'): Promise<Row> {
  if (fields.length === 0) return {};
  const terms = fields.map((field) => sql`${raw(field.actual?.[expression] ?? 'NULL')} AS ${columnName(field)}`);
  const [result = {}] = await db.query(
    sql`SELECT ${storedResultColumns(fields)} FROM (SELECT ${join(terms)}) evaluated`,
  );
  return createRowDecoder(fields)(result);
}

/** For a database without RETURNING. If a trigger changes the keys, the rows are inserted again one at a time. */
export async function insertThenRead(db: Session, model: Model, rows: Row[], counting: Counting): Promise<Row[]> {
  if (!model.actual?.hasTriggers) return insertAndReadByKey(db, model, rows, counting);
  const allOrNone = async (): Promise<Row[] | undefined> => {
    const found = await insertAndReadByKey(db, model, rows, counting);
    return found.length === rows.length ? found : undefined;
  };
  const inserted = await trying(db, allOrNone, (error) => isRejection(db.dialect, error));
  return inserted ?? (await mapSeries(rows, (row) => insertAndFindByValues(db, model, row))).flat();
}

async function insertAndReadByKey(db: Session, model: Model, rows: Row[], counting: Counting): Promise<Row[]> {
  const missing = model.key.filter(({ name }) => !(name in (rows[0] ?? {})));
  const counter = missing.find(({ actual }) => actual?.lastInsertIdSql);
  const defaulted = missing.filter((field) => field !== counter);
  const withDefaults = await mapSeries(rows, async (row) => ({
    ...row,
    ...(await evaluateColumns(db, defaulted, 'default')),
  }));
  const generatedIdOf = await executeInsert(db, insertStatement(db, model, withDefaults), counter && counting);
  const keyed = counter
    ? withDefaults.map((row, index) => ({ ...row, [counter.name]: codecOf(counter).decode(generatedIdOf(index)) }))
    : withDefaults;
  const found = await findByKey(db, model, model.key, keyed);
  return keyed.map((row) => found.get(keyOf(model.key, row))).filter((row) => row !== undefined);
}

/** Returns a lookup of each row's auto-increment id. One statement's ids are evenly spaced, even if others insert. */
async function executeInsert(db: Session, statement: Sql, counting?: Counting): Promise<(rowIndex: number) => string> {
  // A trigger that this database user cannot see may set the ids itself, leaving the last id that of an earlier insert.
  if (counting) await db.query(counting.reset);
  await db.execute(statement);
  const [{ first = '0', step = '1' } = {}] = counting ? await db.query(counting.select) : [];
  return (rowIndex) => (first === '0' ? '' : String(BigInt(String(first)) + BigInt(rowIndex) * BigInt(String(step))));
}

/** For a row whose key a trigger sets. It is found as the only row with these values that was not there before. */
async function insertAndFindByValues(db: Session, model: Model, row: Row): Promise<Row[]> {
  const comparable = writableFieldsIn(model, row).filter(
    (field) => !model.key.includes(field) && row[field.name] !== null && /String|Int|Enum|Boolean/.test(field.type),
  );
  const where = and(comparable.map((field) => whereEqual([field], row)));
  const matchingBefore = await readRecords(db, model, [], { where });
  const knownKeys = new Set(matchingBefore.map((match) => keyOf(model.key, match)));
  await db.execute(insertStatement(db, model, [row]));
  const matching = await readRecords(db, model, [], { where });
  const added = matching.filter((match) => !knownKeys.has(keyOf(model.key, match)));
  return added.length === 1 ? findRows(db, model, model.key, added) : [];
}
