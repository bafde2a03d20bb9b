// Checks for the `doctor` command. Each finds faulty rows in a join table, and gives SQL to list or repair them.

import { and, integer, join, not, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Field, Join, Reference } from '../../model/schema/description.js';
import { distinct } from '../../util/collections.js';
import { Session } from '../session.js';
import { whereSoftDeleted } from '../soft-deletes.js';
import {
  whereNotNull,
  columnNames,
  comparableColumns,
  whereInSubquery,
  numberedColumns,
  joinOn,
} from '../sql/fragments.js';
import { createRowDecoder, fromSubquery, resultColumns } from '../sql/results.js';
import { countQueryRows } from '../sql/select.js';

export interface IntegrityProblem {
  count: number;
  examples: Row[];
  /** SQL that lists the faulty rows. */
  listing: string;
  /** SQL that repairs the rows, if that loses no data. Joinery never runs it: a person reviews it first. */
  remedy: string | undefined;
}

type CheckResult = IntegrityProblem | undefined;

const EXAMPLES = 3;

async function findProblem(db: Session, fields: Field[], from: Sql, listing: Sql, remedy?: Sql): Promise<CheckResult> {
  const query = sql`SELECT ${numberedColumns(fields)} ${from}`;
  const count = await countQueryRows(db, query);
  if (count === 0) return undefined;
  const first = sql`${query} ORDER BY 1 LIMIT ${integer(EXAMPLES)}`;
  const selectList = resultColumns(db, fields, fromSubquery('found', fields));
  const examples = (await db.query(sql`SELECT ${selectList} FROM (${first}) found`)).map(createRowDecoder(fields));
  return { count, examples, listing: `${listing.sql};`, remedy: remedy && `${remedy.sql};` };
}

/** The foreign key columns of all the ends of a join. */
export function endFieldsOf({ parties }: Join): Field[] {
  return distinct(parties.flatMap(({ fields }) => fields));
}

/** Whether rows hold only their ends and an id: the table has no other column, and no foreign key points at it. */
function holdsOnlyEnds(join: Join): boolean {
  const { actual, key, dependents } = join.model;
  const expected = [...endFieldsOf(join), ...key.filter(({ generatedBy }) => key.length === 1 && generatedBy)];
  if (dependents.length > 0 || !actual) return false;
  return actual.columns.every((column) => expected.some((field) => field.actual === column));
}

/** Finds pairs that are linked more than once. The remedy keeps the first row of each pair. */
export function findDuplicatePairs(db: Session, join: Join): Promise<CheckResult> {
  const [{ model }, pair] = [join, endFieldsOf(join)];
  const table = db.table(model);
  const isLink = and([whereNotNull(pair), model.softDelete ? not(whereSoftDeleted(model)) : TRUE]);
  const repeated = sql`FROM ${table} WHERE ${isLink} GROUP BY ${comparableColumns(pair)} HAVING count(*) > 1`;
  const listing = sql`SELECT * FROM ${table} WHERE ${whereInSubquery(pair, sql`SELECT ${comparableColumns(pair)} ${repeated}`)} ORDER BY ${comparableColumns(pair)}`;

  const isOwnId = model.key.length === 1 && !model.key.some((field) => pair.includes(field));
  const identity = isOwnId ? columnNames(model.key) : db.dialect.syntax.physicalRowId;
  const remedy = identity ? deleteAllButFirstSql(table, pair, identity) : reinsertOnceSql(table, pair, repeated);
  return findProblem(db, pair, repeated, listing, holdsOnlyEnds(join) ? remedy : undefined);
}

function deleteAllButFirstSql(table: Sql, pair: Field[], identity: Sql): Sql {
  const ranked = sql`SELECT ${identity} AS row_id, row_number() OVER (PARTITION BY ${comparableColumns(pair)} ORDER BY ${identity}) AS place FROM ${table} WHERE ${whereNotNull(pair)}`;
  return sql`DELETE FROM ${table} WHERE ${identity} IN (SELECT row_id FROM (${ranked}) ranked WHERE place > 1)`;
}

/** For rows that nothing tells apart: deletes all copies of each repeated pair, and inserts one again. */
function reinsertOnceSql(table: Sql, pair: Field[], repeated: Sql): Sql {
  const pairs = raw('SELECT * FROM joinery_pairs');
  return sql`BEGIN; CREATE TEMPORARY TABLE joinery_pairs AS SELECT ${numberedColumns(pair)} ${repeated}; DELETE FROM ${table} WHERE ${whereInSubquery(pair, pairs)}; INSERT INTO ${table} (${columnNames(pair)}) ${pairs}; COMMIT; DROP TABLE joinery_pairs`;
}

/** Finds links to missing records. Those records may yet be restored, so the remedy moves the links to a new table. */
export function findDanglingLinks(db: Session, join: Join, reference: Reference): Promise<CheckResult> {
  const { model, fields, target, targetFields } = reference;
  const table = db.table(model);
  const exists = sql`SELECT 1 FROM ${db.table(target)} other WHERE ${joinOn(targetFields, 'other', fields, table.sql)}`;
  const from = sql`FROM ${table} WHERE ${whereNotNull(fields)} AND NOT EXISTS (${exists})`;
  const day = new Date().toISOString().slice(0, 10).replaceAll('-', '');
  const name = `lost_${day}_${fields[0]?.column ?? ''}_${model.table.name}`.slice(0, 63);
  const backupTable = db.table({ ...model, table: { ...model.table, name } });
  const remedy = sql`BEGIN; CREATE TABLE ${backupTable} AS SELECT * ${from}; DELETE ${from} AND ${whereInSubquery(fields, sql`SELECT ${comparableColumns(fields)} FROM ${backupTable}`)}; COMMIT`;
  return findProblem(db, fields, from, sql`SELECT * ${from}`, holdsOnlyEnds(join) ? remedy : undefined);
}

/** Finds symmetric links that are stored in one direction only. The remedy inserts the other direction. */
export function findOneSidedLinks(db: Session, { model, parties }: Join): Promise<CheckResult> {
  const table = db.table(model);
  const pair = parties.flatMap(({ fields }) => fields);
  const reversed = parties.toReversed().flatMap(({ fields }) => fields);
  const mirror = sql`SELECT 1 FROM ${table} other WHERE ${joinOn(pair, 'other', reversed, table.sql)}`;
  const from = sql`FROM ${table} WHERE NOT EXISTS (${mirror})`;

  const payload = model.fields.filter(
    (field) => !pair.includes(field) && !model.key.includes(field) && !field.actual?.computed,
  );
  // Prisma makes these ids itself, so the database has no default for them.
  const ownIds = model.key.filter(
    (field) => !pair.includes(field) && field.type === 'String' && field.generatedBy !== 'dbgenerated',
  );
  const values = join([columnNames([...reversed, ...payload]), ...ownIds.map(() => db.dialect.syntax.randomId)]);
  const remedy = sql`INSERT INTO ${table} (${columnNames([...pair, ...payload, ...ownIds])}) SELECT ${values} ${from}`;
  return findProblem(db, pair, from, sql`SELECT * ${from}`, remedy);
}
