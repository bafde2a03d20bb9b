import { sql } from '../../database/dialects/sql.js';
import { generatedId } from '../../model/fields/generated.js';
import { optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import { defaultValueOf } from '../../model/fields/texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import { fillsItself } from '../../model/schema/inputs.js';
import { lowered } from '../../model/schema/words.js';
import { chunksOf, mapInTurn, runsBy, zip } from '../../util/collections.js';
import { pointerOf, survey } from '../codecs.js';
import { insertThroughExtensions, isCarried, isExtended } from '../extensions.js';
import { Session } from '../session.js';
import { decoderFor, exactResults } from '../sql/results.js';
import { refusalOf } from './edit.js';
import { insertRerouted, insertThenRead } from './insert-without-returning.js';
import { fieldsIn, insertion, readAgain, timestampFor, updateColumns, writableFields } from './statements.js';

const VALUES_PER_INSERT = 2000;

/** Gives the rows as stored, with what the database filled in. */
export async function insertRows(db: Session, model: Model, given: readonly Row[]): Promise<Row[]> {
  if (given.length === 0) return [];
  await survey(db, model.fields);
  const rows = withDefaults(model, given);
  const insert = isExtended(db, model)
    ? insertExtended
    : model.actual?.reroutesInserts
      ? insertRerouted
      : insertPlainly;
  const inserted = (await mapInTurn(runsOf(model, rows), (run) => insert(db, model, run))).flat();
  if (inserted.length < rows.length)
    throw refusalOf('The database did not keep this: one of its triggers or rules took it elsewhere.');
  if (inserted.some((row) => optionalKeyOf(model.key, row) === undefined))
    throw refusalOf(
      `The database gives a new ${lowered(model.title)} no ID by itself, as this app expects it to. Ask whoever looks after the database.`,
    );
  return inserted;
}

/** Fills in what the schema promises and the database may know nothing of. The rest is left to the database. */
function withDefaults(model: Model, rows: readonly Row[]): Row[] {
  const now = new Date();
  const fillers = writableFields(model).map((field) => {
    const isTimestamp = field.generatedBy === 'now' || field.generatedBy === 'updatedAt';
    // Binary data cannot be typed, so a new record that must have some starts with none.
    const noBytes = field.type === 'Bytes' && field.required && !fillsItself(field) ? new Uint8Array() : undefined;
    return { field, fixed: isTimestamp ? timestampFor(field, now) : (defaultValueOf(field) ?? noBytes) };
  });
  return rows.map((row) => {
    const filled: Row = {};
    for (const { field, fixed } of fillers) {
      const value = row[field.name] === undefined ? (fixed ?? generatedId(field)) : row[field.name];
      if (value !== undefined) filled[field.name] = value;
    }
    return filled;
  });
}

/** The rows of one statement all give the same columns. They stay in order, and so do the ids that they get. */
function runsOf(model: Model, rows: Row[]): Row[][] {
  const runs = runsBy(rows, (row) => Object.keys(row).join() || row);
  return runs.flatMap((run) => chunksOf(run, Math.ceil(VALUES_PER_INSERT / model.fields.length)));
}

async function insertPlainly(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const { fields } = model;
  const { counting } = db.dialect.syntax;
  if (counting) return insertThenRead(db, model, rows, counting);
  const inserted = (await db.query(sql`${insertion(db, model, rows)} RETURNING ${exactResults(fields)}`)).map(
    decoderFor(fields),
  );
  // What is returned comes before the triggers that run afterwards.
  return model.actual?.hasTriggers ? readAgain(db, model, inserted) : inserted;
}

async function insertExtended(db: Session, model: Model, rows: Row[]): Promise<Row[]> {
  const keys = await insertThroughExtensions(db, model, rows);
  const inserted = await readAgain(db, model, keys);
  const corrected = await mapInTurn(zip(rows, inserted), async ([row, stored]) => {
    // A counter may take an id of 0 for none, and give its next.
    const isRenumbered = (field: Field): boolean =>
      !!field.actual?.lastCounted && Number(row[field.name]) === 0 && Number(stored[field.name]) !== 0;
    const wrong = fieldsIn(model, row).filter(
      (field) => (!isCarried(field, row[field.name]) && !pointerOf(field)) || isRenumbered(field),
    );
    if (wrong.length > 0) await updateColumns(db, model, stored, wrong, row);
    return { ...stored, ...pick(row, wrong) };
  });
  return readAgain(db, model, corrected);
}
