// Inserts rows and reads them back: by RETURNING where possible, or else by a key that is known or worked out.

import type { Counting } from '../../database/dialects/dialect.js';
import { isRejection } from '../../database/dialects/failure.js';
import { sql, and, join, raw, Sql } from '../../database/dialects/sql.js';
import { defaultValueOf } from '../../model/fields/form-texts.js';
import { generateId } from '../../model/fields/generated-ids.js';
import { optionalKeyOf, pick, type Row, keyOf } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { hasDefault } from '../../model/schema/inputs.js';
import { lowerFirst } from '../../model/schema/words.js';
import { chunksOf, mapSeries, groupConsecutive, zip } from '../../util/collections.js';
import { foreignKeyOf, refreshCodecs, codecOf } from '../codecs.js';
import { insertThroughExtensions, isExactInPrisma, isExtended } from '../extensions.js';
import { findByKey, findRows, readRecords } from '../rows.js';
import { Session } from '../session.js';
import { columnName, whereEqual, columnNames, valueTuples } from '../sql/fragments.js';
import { createRowDecoder, storedResultColumns } from '../sql/results.js';
import { toRefusal } from './edit.js';
import { tryWrite, withRejectionMessages } from './rejections.js';
import type { RowWrite } from './row-write.js';
import { tryInSavepoint } from './savepoints.js';
import { writableFieldsIn, reloadRows, timestampFor, updateColumns, writableFields } from './statements.js';

const VALUES_PER_INSERT = 2000;

/** The database does not say which of many rows it rejected, so a failed insert is bisected to find that row. */
export async function insertOrLocateRejection(db: Session, model: Model, inserts: RowWrite[]): Promise<Row[]> {
  const rows = inserts.map(({ values }) => values);
  const insert = (): Promise<Row[]> => insertRows(db, model, rows);
  if (inserts.length <= 1) return withRejectionMessages(db.dialect, model, inserts[0]?.at ?? {}, insert);

  const inserted = await tryWrite(db, model, inserts[0]?.at.link, insert);
  if (inserted) return inserted;
  const halves = chunksOf(inserts, Math.ceil(inserts.length / 2));
  return (await mapSeries(halves, (half) => insertOrLocateRejection(db, model, half))).flat();
}

/** Inserts rows in batches. Returns them as stored, with the values that the database filled in. */
async function insertRows(db: Session, model: Model, given: readonly Row[]): Promise<Row[]> {
  if (given.length === 0) return [];
  await refreshCodecs(db, model.fields);
  const rows = withDefaults(model, given);
  const insertBySql = model.actual?.reroutesInserts ? insertRerouted : insertDirectly;
  const insert = isExtended(db, model) ? insertWithExtensions : insertBySql;
  const inserted = (await mapSeries(splitIntoStatements(model, rows), (run) => insert(db, model, run))).flat();
  if (inserted.length < rows.length)
    throw toRefusal('The database did not keep this: one of its triggers or rules took it elsewhere.');
  if (inserted.some((row) => optionalKeyOf(model.key, row) === undefined))
    throw toRefusal(
      `The database gives a new ${lowerFirst(model.title)} no ID by itself, as this app expects it to. Ask whoever looks after the database.`,
    );
  return inserted;
}

/** Fills in the defaults of the Prisma schema, which the database may not have. The rest is left to the database. */
function withDefaults(model: Model, rows: readonly Row[]): Row[] {
  const now = new Date();
  const defaults = writableFields(model).map((field) => {
    const isTimestamp = field.generatedBy === 'now' || field.generatedBy === 'updatedAt';
    // A form cannot take binary data, so a required binary field starts empty.
    const emptyBytes = field.type === 'Bytes' && field.required && !hasDefault(field) ? new Uint8Array() : undefined;
    return { field, defaultValue: isTimestamp ? timestampFor(field, now) : (defaultValueOf(field) ?? emptyBytes) };
  });
  return rows.map((row) => {
    const filled: Row = {};
    for (const { field, defaultValue } of defaults) {
      const value = row[field.name] === undefined ? (defaultValue ?? generateId(field)) : row[field.name];
      if (value !== undefined) filled[field.name] = value;
    }
    return filled;
  });
}

/** The rows of one statement must set the same columns. Rows stay in order, so their generated ids do too. */
function splitIntoStatements(model: Model, rows: Row[]): Row[][] {
  const runs = groupConsecutive(rows, (row) => Object.keys(row).join() || row);
  return runs.flatMap((run) => chunksOf(run, Math.ceil(VALUES_PER_INSERT / model.fields.length)));
}

/** All the rows must set the same columns. */
function insertStatement(db: Session, model: Model, rows: Row[]): Sql {
  const fields = writableFieldsIn(model, rows[0] ?? {});
  if (fields.length === 0) return sql`INSERT INTO ${db.table(model)} ${db.dialect.syntax.defaultValues}`;
  return sql`INSERT INTO ${db.table(model)} (${columnNames(fields)}) ${db.dialect.syntax.overrideIdentity} VALUES ${valueTuples(fields, rows)}`;
}

async function insertDirectly(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const { fields } = model;
  const { lastInsertId } = db.dialect.syntax;
  if (lastInsertId) return insertThenRead(db, model, rows, lastInsertId);
  const returned = await db.query(sql`${insertStatement(db, model, rows)} RETURNING ${storedResultColumns(fields)}`);
  const inserted = returned.map(createRowDecoder(fields));
  // RETURNING does not show what AFTER triggers change.
  return model.actual?.hasTriggers ? reloadRows(db, model, inserted) : inserted;
}

/** Inserts through the Prisma client, so that its extensions run, then sets by SQL the values it cannot carry. */
async function insertWithExtensions(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const keys = await insertThroughExtensions(db, model, rows);
  const inserted = await reloadRows(db, model, keys);
  const corrected = await mapSeries(zip(rows, inserted), async ([row, stored]) => {
    // An auto-increment column may treat an id of 0 as no id, and generate one instead.
    const isRenumbered = (field: Field): boolean =>
      !!field.actual?.lastInsertIdSql && Number(row[field.name]) === 0 && Number(stored[field.name]) !== 0;
    const wrong = writableFieldsIn(model, row).filter(
      (field) => (!isExactInPrisma(field, row[field.name]) && !foreignKeyOf(field)) || isRenumbered(field),
    );
    if (wrong.length > 0) await updateColumns(db, model, stored, wrong, row);
    return { ...stored, ...pick(row, wrong) };
  });
  return reloadRows(db, model, corrected);
}

/**
 * For a table whose rules redirect an insert to another table. The key's default is evaluated first and inserted with
 * the row. If a rule ignores that key, the new row has the sequence's next value instead.
 */
async function insertRerouted(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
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
async function insertThenRead(db: Session, model: Model, rows: Row[], counting: Counting): Promise<Row[]> {
  if (!model.actual?.hasTriggers) return insertAndReadByKey(db, model, rows, counting);
  const allOrNone = async (): Promise<Row[] | undefined> => {
    const found = await insertAndReadByKey(db, model, rows, counting);
    return found.length === rows.length ? found : undefined;
  };
  const inserted = await tryInSavepoint(db, allOrNone, (error) => isRejection(db.dialect, error));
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
