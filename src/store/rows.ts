// Reads and writes rows by key, in batches that fit the database's limits. Prisma has no model for the table of
// an implicit join, so those rows go through SQL; callers need not tell the two apart.

import { DbNull, JsonNull } from '@prisma/client/runtime/client';
import { chunksOf, distinct, mapInTurn } from '../collections.js';
import { sql } from '../dialects/sql.js';
import { keyOf, type Key, type Row } from '../fields/keys.js';
import type { Field, Model } from '../schema/description.js';
import { fillsItself } from '../schema/inputs.js';
import { keyBatches, type KeyGroup } from './key-groups.js';
import type { Select, Where } from './prisma.js';
import type { Session } from './session.js';
import { columns, decoderFor, inGroups, numbered, tuples } from './sql/fragments.js';
import { select } from './sql/select.js';

const VALUES_PER_INSERT = 2000;

const PLAIN_TYPES = /^(Int|BigInt|Boolean|String)( (Integer|SmallInt|BigInt|Boolean|Text|VarChar|Uuid))?$/;

/**
 * Keys and labels are most of what pages read, and SQL reads them in a third of the time. Other types need Prisma's
 * conversions, and a client with extensions may change or withhold any value.
 */
export function isReadBySql(db: Session, model: Model, fields: readonly Field[]): boolean {
  const isPlain = ({ type, nativeType, list }: Field): boolean =>
    !list && PLAIN_TYPES.test(nativeType ? `${type} ${nativeType.name}` : type);
  return model.implicit || model.key.length === 0 || (!db.hasExtensions && fields.every(isPlain));
}

/** The rows whose `by` fields equal those of any of `keys`, in no particular order. */
export async function findRows(
  db: Session,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  wanted: readonly Field[] = model.fields,
): Promise<Row[]> {
  const fields = distinct([...by, ...wanted]);
  const batches = await mapInTurn(keyBatches(by, keys), (batch) =>
    isReadBySql(db, model, fields)
      ? select(db, model, fields, { where: inGroups(batch) })
      : db.delegate(model).findMany({ where: whereOf(batch), select: selectOf(fields) }),
  );
  return batches.flat();
}

/** Like `findRows`, where `by` is unique. */
export async function findByKey(...args: Parameters<typeof findRows>): Promise<Map<Key, Row>> {
  const [, , by] = args;
  return new Map((await findRows(...args)).map((row) => [keyOf(by, row), row]));
}

/** Gives the rows as stored, with what the database filled in. */
export async function insertRows(db: Session, model: Model, rows: readonly Row[]): Promise<Row[]> {
  const chunks = await mapInTurn(chunksOf(rows, Math.ceil(VALUES_PER_INSERT / model.fields.length)), async (chunk) => {
    const needsNoDefaults = chunk.every((row) => model.fields.every(({ name }) => row[name] !== undefined));
    if (needsNoDefaults && isReadBySql(db, model, model.fields)) return insertBySql(db, model, chunk);
    const data = chunk.map((row) => dataOf(model, { ...noBytes(model), ...row }));
    return db.delegate(model).createManyAndReturn({ data, select: selectOf(model.fields) });
  });
  return chunks.flat();
}

/** Most links are such rows, and a large import spends half its time here otherwise. */
async function insertBySql(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const { fields } = model;
  const insert = sql`INSERT INTO ${db.table(model)} (${columns(fields)}) VALUES ${tuples(fields, rows)}`;
  return (await db.query(sql`${insert} RETURNING ${numbered(fields)}`)).map(decoderFor(fields));
}

export async function updateRow(db: Session, model: Model, row: Row, values: Row): Promise<Row> {
  const [updated] = await db
    .delegate(model)
    .updateManyAndReturn({ where: pick(row, model.key), data: dataOf(model, values), select: selectOf(model.fields) });
  if (!updated) throw new Error(`A ${model.name} that was just read could not be found by its key.`);
  return updated;
}

export async function deleteRows(db: Session, model: Model, rows: readonly Row[]): Promise<void> {
  for (const batch of keyBatches(model.key, rows)) {
    if (model.implicit) await db.execute(sql`DELETE FROM ${db.table(model)} WHERE ${inGroups(batch)}`);
    else await db.delegate(model).deleteMany({ where: whereOf(batch) });
  }
}

export function pick(row: Row, fields: readonly Field[]): Row {
  return Object.fromEntries(fields.map(({ name }) => [name, row[name]]));
}

function whereOf(batch: KeyGroup[]): Where {
  const alternatives = batch.flatMap(({ common, commonFields, field, values }) =>
    // Prisma has no `in` for Booleans.
    (field.type === 'Boolean' ? values : [{ in: values }]).map((test) => ({
      ...pick(common, commonFields),
      [field.name]: test,
    })),
  );
  return { OR: alternatives };
}

function selectOf(fields: readonly Field[]): Select {
  return Object.fromEntries(fields.map(({ name }) => [name, true]));
}

/** Prisma refuses a plain null for a Json column, where it could mean SQL's null or JSON's. */
function dataOf(model: Model, values: Row): Row {
  const jsonNulls = model.fields.filter(({ type, name }) => type === 'Json' && values[name] === null);
  return {
    ...values,
    ...Object.fromEntries(jsonNulls.map(({ name, required }) => [name, required ? JsonNull : DbNull])),
  };
}

/** Binary data cannot be typed, so a new record that must have some starts with none. */
function noBytes({ fields }: Model): Row {
  const required = fields.filter((field) => field.type === 'Bytes' && field.required && !fillsItself(field));
  return Object.fromEntries(required.map(({ name }) => [name, new Uint8Array()]));
}
