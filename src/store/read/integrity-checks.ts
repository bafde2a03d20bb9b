// Checks for the `doctor` command. Each finds faulty rows in a join table, and gives SQL to list or repair them.

import { and, integer, join, not, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Field, Join, Reference } from '../../model/schema/description.js';
import { distinct } from '../../util/collections.js';
import { Session } from '../session.js';
import { isDeleted } from '../soft-deletes.js';
import { areSet, columnNames, columns, inQuery, numbered, pairwise } from '../sql/fragments.js';
import { decoderFor, ofSubquery, results } from '../sql/results.js';
import { countOf } from '../sql/select.js';

export interface Decay {
  count: number;
  examples: Row[];
  /** SQL that lists the faulty rows. */
  listing: string;
  /** SQL that repairs the rows, if that loses no data. Joinery never runs it: a person reviews it first. */
  remedy: string | undefined;
}

const EXAMPLES = 3;

async function findProblem(
  db: Session,
  fields: Field[],
  from: Sql,
  listing: Sql,
  remedy: Sql | undefined,
): Promise<Decay | undefined> {
  const query = sql`SELECT ${numbered(fields)} ${from}`;
  const count = await countOf(db, query);
  if (count === 0) return undefined;
  const first = sql`${query} ORDER BY 1 LIMIT ${integer(EXAMPLES)}`;
  const selectList = results(db, fields, ofSubquery('found', fields));
  const examples = (await db.query(sql`SELECT ${selectList} FROM (${first}) found`)).map(decoderFor(fields));
  return { count, examples, listing: `${listing.sql};`, remedy: remedy && `${remedy.sql};` };
}

/** The foreign key columns of all the ends of a join. */
export function pairOf({ parties }: Join): Field[] {
  return distinct(parties.flatMap(({ fields }) => fields));
}

/** Whether rows hold only their ends and an id: the table has no other column, and no foreign key points at it. */
function holdsOnlyEnds(join: Join): boolean {
  const { actual, key, dependents } = join.model;
  const expected = [...pairOf(join), ...key.filter(({ generatedBy }) => key.length === 1 && generatedBy)];
  return (
    dependents.length === 0 && !!actual?.columns.every((column) => expected.some((field) => field.actual === column))
  );
}

/** Finds pairs that are linked more than once. The remedy keeps the first row of each pair. */
export function duplicatePairs(db: Session, join: Join): Promise<Decay | undefined> {
  const [{ model }, pair] = [join, pairOf(join)];
  const table = db.table(model);
  const isLink = and([areSet(pair), model.softDelete ? not(isDeleted(model)) : TRUE]);
  const repeated = sql`FROM ${table} WHERE ${isLink} GROUP BY ${columns(pair)} HAVING count(*) > 1`;
  const listing = sql`SELECT * FROM ${table} WHERE ${inQuery(pair, sql`SELECT ${columns(pair)} ${repeated}`)} ORDER BY ${columns(pair)}`;

  const isOwnId = model.key.length === 1 && !model.key.some((field) => pair.includes(field));
  const identity = isOwnId ? columnNames(model.key) : db.dialect.syntax.rowIdentity;
  const remedy = identity ? deleteAllButFirstSql(table, pair, identity) : reinsertOnceSql(table, pair, repeated);
  return findProblem(db, pair, repeated, listing, holdsOnlyEnds(join) ? remedy : undefined);
}

function deleteAllButFirstSql(table: Sql, pair: Field[], identity: Sql): Sql {
  const ranked = sql`SELECT ${identity} AS row_id, row_number() OVER (PARTITION BY ${columns(pair)} ORDER BY ${identity}) AS place FROM ${table} WHERE ${areSet(pair)}`;
  return sql`DELETE FROM ${table} WHERE ${identity} IN (SELECT row_id FROM (${ranked}) ranked WHERE place > 1)`;
}

/** For rows that nothing tells apart: deletes all copies of each repeated pair, and inserts one again. */
function reinsertOnceSql(table: Sql, pair: Field[], repeated: Sql): Sql {
  const pairs = raw('SELECT * FROM joinery_pairs');
  return sql`BEGIN; CREATE TEMPORARY TABLE joinery_pairs AS SELECT ${numbered(pair)} ${repeated}; DELETE FROM ${table} WHERE ${inQuery(pair, pairs)}; INSERT INTO ${table} (${columnNames(pair)}) ${pairs}; COMMIT; DROP TABLE joinery_pairs`;
}

/** Finds links to missing records. Those records may yet be restored, so the remedy moves the links to a new table. */
export function danglingLinks(db: Session, join: Join, reference: Reference): Promise<Decay | undefined> {
  const { model, fields, target, targetFields } = reference;
  const table = db.table(model);
  const exists = sql`SELECT 1 FROM ${db.table(target)} other WHERE ${pairwise(targetFields, 'other', fields, table.sql)}`;
  const from = sql`FROM ${table} WHERE ${areSet(fields)} AND NOT EXISTS (${exists})`;
  const day = new Date().toISOString().slice(0, 10).replaceAll('-', '');
  const name = `lost_${day}_${fields[0]?.column ?? ''}_${model.table.name}`.slice(0, 63);
  const backupTable = db.table({ ...model, table: { ...model.table, name } });
  const remedy = sql`BEGIN; CREATE TABLE ${backupTable} AS SELECT * ${from}; DELETE ${from} AND ${inQuery(fields, sql`SELECT ${columns(fields)} FROM ${backupTable}`)}; COMMIT`;
  return findProblem(db, fields, from, sql`SELECT * ${from}`, holdsOnlyEnds(join) ? remedy : undefined);
}

/** Finds symmetric links that are stored in one direction only. The remedy inserts the other direction. */
export function oneSidedLinks(db: Session, { model, parties }: Join): Promise<Decay | undefined> {
  const table = db.table(model);
  const pair = parties.flatMap(({ fields }) => fields);
  const reversed = parties.toReversed().flatMap(({ fields }) => fields);
  const mirror = sql`SELECT 1 FROM ${table} other WHERE ${pairwise(pair, 'other', reversed, table.sql)}`;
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
