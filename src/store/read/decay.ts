// Finds the rows of a join that should not be as they are, and gives the statement that would mend them.

import { zip } from '../../collections.js';
import { and, join, raw, Sql, sql } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import type { Field, Join, Model, Reference } from '../../schema/description.js';
import type { Session } from '../session.js';
import { areSet, column, columns, decoded, numbered } from '../sql/fragments.js';
import { countOf } from '../sql/select.js';

export interface Decay {
  count: number;
  examples: Row[];
  /** SQL, for a person to review and run. */
  remedy: string;
}

const EXAMPLES = 3;

async function found(db: Session, fields: Field[], from: Sql, remedy: Sql): Promise<Decay | undefined> {
  const query = sql`SELECT ${numbered(fields)} ${from}`;
  const count = await countOf(db, query);
  if (count === 0) return undefined;
  const examples = await db.query(sql`${query} ORDER BY 1 LIMIT ${raw(String(EXAMPLES))}`);
  return { count, examples: examples.map((row) => decoded(fields, row)), remedy: `${remedy.sql};` };
}

function pairs(left: Field[], leftAlias: string, right: Field[], rightAlias: string): Sql {
  return and(zip(left, right).map(([one, other]) => sql`${column(one, leftAlias)} = ${column(other, rightAlias)}`));
}

/** The remedy keeps the first row of each pair. */
export function duplicatePairs(db: Session, model: Model, pair: Field[]): Promise<Decay | undefined> {
  const table = db.table(model);
  const isOwnId = model.key.length === 1 && !model.key.some((field) => pair.includes(field));
  const identity = isOwnId ? columns(model.key) : db.dialect.phrasing.rowIdentity;
  const ranked = sql`SELECT ${identity} AS row_id, row_number() OVER (PARTITION BY ${columns(pair)} ORDER BY ${identity}) AS place FROM ${table} WHERE ${areSet(pair)}`;
  const remedy = sql`DELETE FROM ${table} WHERE ${identity} IN (SELECT row_id FROM (${ranked}) ranked WHERE place > 1)`;
  return found(
    db,
    pair,
    sql`FROM ${table} WHERE ${areSet(pair)} GROUP BY ${columns(pair)} HAVING count(*) > 1`,
    remedy,
  );
}

export function danglingLinks(
  db: Session,
  { model, fields, target, targetFields }: Reference,
): Promise<Decay | undefined> {
  const table = db.table(model);
  const exists = sql`SELECT 1 FROM ${db.table(target)} other WHERE ${pairs(targetFields, 'other', fields, table.sql)}`;
  const from = sql`FROM ${table} WHERE ${areSet(fields)} AND NOT EXISTS (${exists})`;
  return found(db, fields, from, sql`DELETE ${from}`);
}

export function oneSidedLinks(db: Session, { model, parties }: Join): Promise<Decay | undefined> {
  const table = db.table(model);
  const [pair, reversed] = [parties, parties.toReversed()].map((ends) => ends.flatMap(({ fields }) => fields)) as [
    Field[],
    Field[],
  ];
  const mirror = sql`SELECT 1 FROM ${table} other WHERE ${pairs(pair, 'other', reversed, table.sql)}`;
  const from = sql`FROM ${table} WHERE NOT EXISTS (${mirror})`;

  const payload = model.fields.filter((field) => !pair.includes(field) && !model.key.includes(field));
  // Prisma makes these ids itself, so the database has no default for them.
  const ownIds = model.key.filter(
    (field) => !pair.includes(field) && field.type === 'String' && field.generatedBy !== 'dbgenerated',
  );
  const values = join([columns([...reversed, ...payload]), ...ownIds.map(() => db.dialect.phrasing.randomId)]);
  return found(
    db,
    pair,
    from,
    sql`INSERT INTO ${table} (${columns([...pair, ...payload, ...ownIds])}) SELECT ${values} ${from}`,
  );
}
