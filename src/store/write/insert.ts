import { sql } from '../../database/dialects/sql.js';
import { generateId } from '../../model/fields/generated-ids.js';
import { optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { defaultValueOf } from '../../model/fields/form-texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import { hasDefault } from '../../model/schema/inputs.js';
import { lowerFirst } from '../../model/schema/words.js';
import { chunksOf, mapSeries, groupConsecutive, zip } from '../../util/collections.js';
import { foreignKeyOf, refreshCodecs } from '../codecs.js';
import { insertThroughExtensions, isCarried, isExtended } from '../extensions.js';
import { Session } from '../session.js';
import { createRowDecoder, storedResultColumns } from '../sql/results.js';
import { toRefusal } from './edit.js';
import { insertRerouted, insertThenRead } from './insert-without-returning.js';
import {
  writableFieldsIn,
  insertStatement,
  reloadRows,
  timestampFor,
  updateColumns,
  writableFields,
} from './statements.js';

const VALUES_PER_INSERT = 2000;

/** Inserts rows in batches. Returns them as stored, with the values that the database filled in. */
export async function insertRows(db: Session, model: Model, given: readonly Row[]): Promise<Row[]> {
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
      (field) => (!isCarried(field, row[field.name]) && !foreignKeyOf(field)) || isRenumbered(field),
    );
    if (wrong.length > 0) await updateColumns(db, model, stored, wrong, row);
    return { ...stored, ...pick(row, wrong) };
  });
  return reloadRows(db, model, corrected);
}
