// A host's client may have extensions that change values on their way in or out, to encrypt or mask them. They see only
// what goes through Prisma's delegates. So with such a client, each value that Prisma carries exactly also passes
// through a delegate. The codecs alone handle the rest: dates, JSON's two nulls, and values that do not fit.

import type { Select, Where } from '../database/connections/connection.js';
import { and, sql } from '../database/dialects/sql.js';
import { JsonNull } from '../model/fields/json-null.js';
import { keyOf, pick, type Key, type Row } from '../model/fields/keys.js';
import { unwrapValue, unwrapRow, UnparsedValue } from '../model/fields/stored-value.js';
import type { Field, Model, ScalarType } from '../model/schema/description.js';
import { groupBy, mapSeries } from '../util/collections.js';
import { foreignKeyOf } from './codecs.js';
import { toKeyBatches } from './key-batches.js';
import { RecordNotFound } from './errors.js';
import { Session } from './session.js';
import { isSoftDeleted } from './soft-deletes.js';
import { columnName, whereEqual, whereInKeyGroups, toParam } from './sql/fragments.js';
import { countUpTo, select } from './sql/select.js';
import { exactDelegate } from './zones.js';

export function isExtended(db: Session, model: Model): boolean {
  return db.connection.hasExtensions === true && !model.implicit && model.key.length > 0;
}

/** Whether Prisma reads and writes this value without changing it. */
export function isExactInPrisma({ type, actual }: Field, stored: unknown): boolean {
  if (actual?.isUnreadableByPrisma) return false;
  const value = unwrapValue(stored);
  if (type === 'Json') return value !== null && value !== JsonNull && !(value instanceof UnparsedValue);
  return type !== 'DateTime' && !(value instanceof UnparsedValue) && !(type === 'Int' && typeof value === 'bigint');
}

/** Whether Prisma is sure to find a row by its key. Many apps have an extension that hides soft-deleted rows. */
function isFindableByPrisma(model: Model, row: Row): boolean {
  return (
    !isSoftDeleted(model, row) &&
    model.key.every((field) => row[field.name] !== null && isExactInPrisma(field, row[field.name]))
  );
}

/** Whether Prisma accepts the row's key in a query. It may still miss a date that is stored in another form. */
function hasQueryableKey({ key }: Model, row: Row): boolean {
  return key.every(
    (field) =>
      unwrapValue(row[field.name]) instanceof Date ||
      (row[field.name] !== null && isExactInPrisma(field, row[field.name])),
  );
}

/** The rows as the extensions give them. A row that they withhold is left out, and noted in `db.withheld`. */
export async function readThroughExtensions(db: Session, model: Model, fields: Field[], rows: Row[]): Promise<Row[]> {
  if (!isExtended(db, model)) return rows;
  const values = fields.filter((field) => !model.key.includes(field) && !foreignKeyOf(field));
  const carriedOf = (row: Row): Field[] => values.filter((field) => isExactInPrisma(field, row[field.name]));
  const byCarriedFields = groupBy(
    rows.filter((row) => hasQueryableKey(model, row)),
    (row) =>
      carriedOf(row)
        .map(({ name }) => name)
        .join(),
  );

  const given = new Map<Key, Row>();
  for (const group of byCarriedFields.values()) {
    const carried = carriedOf(group[0] ?? {});
    for (const where of wheresOf(model, group)) {
      for (const row of await exactDelegate(db, model).findMany({
        where,
        select: selectOf([...model.key, ...carried]),
      }))
        given.set(keyOf(model.key, row), pick(row, carried));
    }
  }
  return rows.flatMap((row) => {
    const theirs = given.get(keyOf(model.key, unwrapRow(row)));
    if (theirs || !isFindableByPrisma(model, row)) return [{ ...row, ...theirs }];
    db.withheld.add(model);
    return [];
  });
}

/** Gives the key of each new row. The caller must then write again the values that Prisma does not carry. */
export function insertThroughExtensions(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const dataOf = (row: Row): Row => {
    const entries = model.fields.flatMap((field): [string, unknown][] => {
      const value = unwrapValue(row[field.name]);
      if (value === undefined || (value === null && field.list)) return [];
      if (value instanceof Date || isExactInPrisma(field, value)) return [[field.name, value]];
      return field.required ? [[field.name, placeholderFor(field)]] : [];
    });
    return Object.fromEntries(entries);
  };
  const [delegate, select] = [exactDelegate(db, model), selectOf(model.key)];
  return returnsRows(db)
    ? delegate.createManyAndReturn({ data: rows.map(dataOf), select })
    : mapSeries(rows, (row) => delegate.create({ data: dataOf(row), select }));
}

/** Prisma insists on a value for a required field, even if the caller overwrites it at once. */
function placeholderFor({ type, enumValues }: Field): unknown {
  const others: Partial<Record<ScalarType, unknown>> = {
    Json: {},
    String: '',
    Boolean: false,
    DateTime: new Date(),
    Bytes: new Uint8Array(),
    Enum: enumValues[0]?.name,
  };
  return others[type] ?? 0;
}

/** Where the database has no RETURNING, Prisma lacks the operations that need it. */
function returnsRows({ dialect }: Session): boolean {
  return dialect.syntax.lastInsertId === undefined;
}

async function updateMatching(db: Session, model: Model, where: Where, data: Row): Promise<number> {
  const [delegate, select] = [exactDelegate(db, model), selectOf(model.key)];
  if (returnsRows(db)) return (await delegate.updateManyAndReturn({ where, data, select })).length;
  // `updateMany` counts no row if there is nothing to change.
  return (await delegate.updateMany({ where, data })).count || (await delegate.findMany({ where, select })).length;
}

/** Gives the fields that need no further write. The extensions see dates too, but Prisma may store one inexactly. */
export async function updateThroughExtensions(db: Session, model: Model, row: Row, values: Row): Promise<Field[]> {
  const carried = model.fields.filter((field) => field.name in values && isExactInPrisma(field, values[field.name]));
  if (!isExtended(db, model) || !hasQueryableKey(model, row)) return [];
  const dates = model.fields.filter(
    ({ name, type }) => type === 'DateTime' && (values[name] === null || unwrapValue(values[name]) instanceof Date),
  );
  const where = unwrapRow(pick(row, model.key));
  const updated = await updateMatching(db, model, where, unwrapRow(pick(values, [...carried, ...dates])));
  if (updated === 0 && isFindableByPrisma(model, row)) throw new RecordNotFound(model);
  if (updated === 0) return [];
  const areExact = await mapSeries(dates, async (field) => {
    const isExact = sql`${columnName(field)} = ${toParam(field, values[field.name])}`;
    return (
      values[field.name] === null || (await countUpTo(db, model, and([whereEqual(model.key, row), isExact]), 1)) > 0
    );
  });
  return [...carried, ...dates.filter((_, index) => areExact[index])];
}

/** Gives the rows that may still exist, for the caller to delete in SQL. */
export async function deleteThroughExtensions(
  db: Session,
  model: Model,
  rows: readonly Row[],
): Promise<readonly Row[]> {
  if (!isExtended(db, model)) return rows;
  for (const where of wheresOf(
    model,
    rows.filter((row) => hasQueryableKey(model, row)),
  ))
    await exactDelegate(db, model).deleteMany({ where });
  const unsure = rows.filter((row) => !isFindableByPrisma(model, row));
  const left = await mapSeries(toKeyBatches(model.key, unsure), async (batch) =>
    readThroughExtensions(db, model, model.key, await select(db, model, model.key, { where: whereInKeyGroups(batch) })),
  );
  return left.flat();
}

function wheresOf({ key }: Model, rows: readonly Row[]): Where[] {
  return toKeyBatches(
    key,
    rows.map((row) => unwrapRow(pick(row, key))),
  ).map((batch) => ({
    OR: batch.flatMap(({ common, commonFields, field, values }) =>
      // Prisma has no `in` for Booleans.
      (field.type === 'Boolean' ? values : [{ in: values }]).map((test) => ({
        ...pick(common, commonFields),
        [field.name]: test,
      })),
    ),
  }));
}

function selectOf(fields: readonly Field[]): Select {
  return Object.fromEntries(fields.map(({ name }) => [name, true]));
}
