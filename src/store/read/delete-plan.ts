import { zip } from '../../collections.js';
import { and, not, or, Sql, sql } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import type { DeleteRule, Model, Reference } from '../../schema/description.js';
import type { Session } from '../session.js';
import { among, column, columns, inQuery } from '../sql/fragments.js';
import { count, countUpTo, select, subquery } from '../sql/select.js';
import { nameRows, nameTargets, namingFields, type Name } from './names.js';
import { readRecords } from './records.js';

/** What deleting some records would do to the rows of one other model. */
export interface Effect {
  rule: DeleteRule;
  model: Model;
  /** The foreign keys that lead to these rows. */
  references: Reference[];
  /** Whether they all point straight at the records being deleted. */
  direct: boolean;
  count: number;
  where: Sql;
}

interface Reach {
  reference: Reference;
  direct: boolean;
  where: Sql;
}

/** Follows the foreign keys as the database would, counting rows without loading them. */
export async function planDelete(db: Session, model: Model, records: Sql): Promise<Effect[]> {
  const reached: Reach[] = [];
  await follow(db, model, records, [], reached);
  const effects: Effect[] = [];

  for (const other of new Set(reached.map(({ reference }) => reference.model))) {
    const by = (rule: DeleteRule): Reach[] =>
      reached.filter(({ reference }) => reference.model === other && reference.onDelete === rule);
    for (const rule of ['restrict', 'cascade', 'detach'] as const) {
      const reaches = by(rule);
      if (reaches.length === 0) continue;
      // A row that goes anyway neither blocks the delete nor outlives it.
      const goesAnyway = [
        ...(other === model ? [records] : []),
        ...(rule === 'cascade' ? [] : by('cascade').map((r) => r.where)),
      ];
      const where = and([or(reaches.map((reach) => reach.where)), ...goesAnyway.map(not)]);
      effects.push({
        rule,
        model: other,
        references: [...new Set(reaches.map((reach) => reach.reference))],
        direct: reaches.every((reach) => reach.direct),
        count: await count(db, other, where),
        where,
      });
    }
  }
  return effects.filter((effect) => effect.count > 0);
}

export function planDeleteOf(db: Session, model: Model, rows: Row[]): Promise<Effect[]> {
  return planDelete(db, model, among(model.key, rows));
}

async function follow(db: Session, model: Model, deleted: Sql, path: Reference[], reached: Reach[]): Promise<void> {
  for (const reference of model.dependents) {
    const cascades = reference.onDelete === 'cascade';
    const isTree = cascades && reference.model === model;
    if (isTree && path.at(-1) === reference) continue;
    const parents = subquery(db, model, reference.targetFields, deleted);
    const pointing = inQuery(reference.fields, isTree ? withDescendants(db, reference, parents) : parents);
    const where = await (path.includes(reference)
      ? notYetReached(db, reference, pointing, reached)
      : ifAny(db, reference.model, pointing));
    if (!where) continue;
    reached.push({ reference, direct: path.length === 0 && !isTree, where });
    if (cascades) await follow(db, reference.model, where, [...path, reference], reached);
  }
}

async function ifAny(db: Session, model: Model, where: Sql): Promise<Sql | undefined> {
  return (await countUpTo(db, model, where, 1)) > 0 ? where : undefined;
}

/** Cascades can go round through several models. From the second round on, rows are named by key until none is new. */
async function notYetReached(
  db: Session,
  reference: Reference,
  pointing: Sql,
  reached: Reach[],
): Promise<Sql | undefined> {
  const { model } = reference;
  const earlier = reached.filter((reach) => reach.reference === reference).map(({ where }) => not(where));
  const rows = model.key.length > 0 ? await select(db, model, model.key, { where: and([pointing, ...earlier]) }) : [];
  return rows.length > 0 ? among(model.key, rows) : undefined;
}

/** UNION drops rows that it has seen, so a loop in the stored tree ends. */
function withDescendants(db: Session, { model, fields, targetFields }: Reference, roots: Sql): Sql {
  const isChild = and(
    zip(fields, targetFields).map(([from, to]) => sql`${column(from, 'child')} = ${column(to, 'joinery_tree')}`),
  );
  return sql`WITH RECURSIVE joinery_tree (${columns(targetFields)}) AS (
    ${roots} UNION SELECT ${columns(targetFields, 'child')} FROM ${db.table(model)} child JOIN joinery_tree ON ${isChild}
  ) SELECT * FROM joinery_tree`;
}

/** A few of the rows of an effect. Links are named by their far end, which is how people think of them. */
export async function nameAffected(
  db: Session,
  effect: Effect,
  far: Reference | undefined,
  limit: number,
): Promise<Name[]> {
  const { model, where } = effect;
  if (model.key.length === 0 || !db.viewer.canRead(far?.target ?? model)) return [];
  const rows = await readRecords(db, model, far?.fields ?? namingFields(model), { where, slice: { offset: 0, limit } });
  return far ? [...(await nameTargets(db, far, rows)).values()] : nameRows(db, model, rows);
}
