// Finds the rows of a join that should not be as they are, and gives a statement about them.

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
  /** SQL that lists them. */
  listing: string;
  /** SQL that mends them, where that loses nothing. For a person to review and run. */
  remedy: string | undefined;
}

const EXAMPLES = 3;

async function found(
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
  const examples = await db.query(
    sql`SELECT ${results(db, fields, ofSubquery('found', fields))} FROM (${first}) found`,
  );
  return {
    count,
    examples: examples.map(decoderFor(fields)),
    listing: `${listing.sql};`,
    remedy: remedy && `${remedy.sql};`,
  };
}

export function pairOf({ parties }: Join): Field[] {
  return distinct(parties.flatMap(({ fields }) => fields));
}

/**
 * Whether a row says nothing but that its ends are linked: it has no other column, even unseen, and nothing points
 * at it.
 */
function isBare(join: Join): boolean {
  const { actual, key, dependents } = join.model;
  const accounted = [...pairOf(join), ...key.filter(({ generatedBy }) => key.length === 1 && generatedBy)];
  return (
    dependents.length === 0 && !!actual?.columns.every((column) => accounted.some((field) => field.actual === column))
  );
}

/** The remedy keeps the first row of each pair. */
export function duplicatePairs(db: Session, join: Join): Promise<Decay | undefined> {
  const [{ model }, pair] = [join, pairOf(join)];
  const table = db.table(model);
  const isLink = and([areSet(pair), model.softDelete ? not(isDeleted(model)) : TRUE]);
  const repeated = sql`FROM ${table} WHERE ${isLink} GROUP BY ${columns(pair)} HAVING count(*) > 1`;
  const listing = sql`SELECT * FROM ${table} WHERE ${inQuery(pair, sql`SELECT ${columns(pair)} ${repeated}`)} ORDER BY ${columns(pair)}`;

  const isOwnId = model.key.length === 1 && !model.key.some((field) => pair.includes(field));
  const identity = isOwnId ? columnNames(model.key) : db.dialect.syntax.rowIdentity;
  const remedy = identity ? keepingFirsts(table, pair, identity) : storingAnew(table, pair, repeated);
  return found(db, pair, repeated, listing, isBare(join) ? remedy : undefined);
}

function keepingFirsts(table: Sql, pair: Field[], identity: Sql): Sql {
  const ranked = sql`SELECT ${identity} AS row_id, row_number() OVER (PARTITION BY ${columns(pair)} ORDER BY ${identity}) AS place FROM ${table} WHERE ${areSet(pair)}`;
  return sql`DELETE FROM ${table} WHERE ${identity} IN (SELECT row_id FROM (${ranked}) ranked WHERE place > 1)`;
}

/** For rows that nothing tells apart. */
function storingAnew(table: Sql, pair: Field[], repeated: Sql): Sql {
  const pairs = raw('SELECT * FROM joinery_pairs');
  return sql`BEGIN; CREATE TEMPORARY TABLE joinery_pairs AS SELECT ${numbered(pair)} ${repeated}; DELETE FROM ${table} WHERE ${inQuery(pair, pairs)}; INSERT INTO ${table} (${columnNames(pair)}) ${pairs}; COMMIT; DROP TABLE joinery_pairs`;
}

/** The missing records may yet be restored, so the remedy sets the rows aside in a table of their own. */
export function danglingLinks(db: Session, join: Join, reference: Reference): Promise<Decay | undefined> {
  const { model, fields, target, targetFields } = reference;
  const table = db.table(model);
  const exists = sql`SELECT 1 FROM ${db.table(target)} other WHERE ${pairwise(targetFields, 'other', fields, table.sql)}`;
  const from = sql`FROM ${table} WHERE ${areSet(fields)} AND NOT EXISTS (${exists})`;
  const day = new Date().toISOString().slice(0, 10).replaceAll('-', '');
  const aside = db.table({
    ...model,
    table: { ...model.table, name: `lost_${day}_${fields[0]?.column ?? ''}_${model.table.name}`.slice(0, 63) },
  });
  const remedy = sql`BEGIN; CREATE TABLE ${aside} AS SELECT * ${from}; DELETE ${from} AND ${inQuery(fields, sql`SELECT ${columns(fields)} FROM ${aside}`)}; COMMIT`;
  return found(db, fields, from, sql`SELECT * ${from}`, isBare(join) ? remedy : undefined);
}

export function oneSidedLinks(db: Session, { model, parties }: Join): Promise<Decay | undefined> {
  const table = db.table(model);
  const [pair, reversed] = [parties, parties.toReversed()].map((ends) => ends.flatMap(({ fields }) => fields)) as [
    Field[],
    Field[],
  ];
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
  return found(db, pair, from, sql`SELECT * ${from}`, remedy);
}
