import { and, not, or, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { defaultValueOf } from '../../model/fields/texts.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import type { DeleteRule, Link, Model, Reference } from '../../model/schema/description.js';
import { isOwnersOwn } from '../../model/schema/relations.js';
import { mapInTurn } from '../../util/collections.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { satisfies } from '../sql/conditions.js';
import { among, columnNames, columns, equals, inQuery, pairwise } from '../sql/fragments.js';
import { directionsOf, pointedAt } from '../sql/links.js';
import { subquery } from '../sql/scope.js';
import { count, countUpTo, select } from '../sql/select.js';
import { nameRows, nameTargets, namingFields, type Name } from './names.js';

/** What deleting some records would do to the rows of one other model. */
export interface Effect {
  rule: DeleteRule;
  model: Model;
  /** The foreign keys that lead to these rows. */
  references: Reference[];
  /** Whether they all point straight at the records being deleted. */
  direct: boolean;
  /** Whether the database would do all of this by itself. */
  byDatabase: boolean;
  count: number;
  where: Sql;
  reaches: Reach[];
  /**
   * Set where rows block because the viewer's policies keep some of them out of reach. Their count is not to be
   * told.
   */
  isBeyondReach?: boolean;
}

/** The rows that one way through the foreign keys leads to. */
export interface Reach {
  reference: Reference;
  rule: DeleteRule;
  direct: boolean;
  where: Sql;
}

/** Those foreign keys that are among `along` cascade from the records. A soft delete has no effects. */
export async function planDelete(db: Session, model: Model, records: Sql, along: Reference[] = []): Promise<Effect[]> {
  return model.softDelete ? [] : planRealDelete(db, model, records, along);
}

export async function planRealDelete(db: Session, model: Model, records: Sql, along: Reference[]): Promise<Effect[]> {
  const effects = await effectsOf(db.unscoped, model, records, along);
  const judged = await mapInTurn(effects, (effect) => withinReach(db, effect));
  return judged.some(({ isBeyondReach }) => isBeyondReach) ? judged.filter(({ rule }) => rule === 'restrict') : effects;
}

/** Nobody changes a row by way of a cascade that their policy would not let them change. */
async function withinReach(db: Session, effect: Effect): Promise<Effect> {
  const { model, rule, where } = effect;
  const allowed = satisfies(
    db,
    rule === 'restrict' ? EVERY_ROW : db.viewer.narrowingFor(model, rule === 'cascade' ? 'delete' : 'edit'),
  );
  if (allowed === TRUE && !db.viewer.isConfined(model)) return effect;
  if ((await count(db.withDeleted(), model, and([where, allowed]))) === effect.count) return effect;
  return {
    ...effect,
    rule: 'restrict',
    isBeyondReach: true,
    where: rule === 'restrict' ? where : and([where, not(allowed)]),
  };
}

/** Follows the foreign keys, counting rows without loading them. */
async function effectsOf(db: Session, model: Model, records: Sql, along: Reference[]): Promise<Effect[]> {
  const reached: Reach[] = [];
  await follow(db, model, records, [], reached, along);
  const effects: Effect[] = [];

  for (const other of new Set(reached.map(({ reference }) => reference.model))) {
    const by = (rule: DeleteRule): Reach[] =>
      reached.filter((reach) => reach.reference.model === other && reach.rule === rule);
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
        // A database may check a restriction before it gets to the cascade that would have lifted it.
        byDatabase:
          by('restrict').length === 0 &&
          reaches.every(({ reference }) => reference.onDelete === rule && reference.byDatabase.onDelete),
        count: await count(db, other, where),
        where,
        reaches,
      });
    }
  }
  return effects.filter((effect) => effect.count > 0);
}

export function planDeleteOf(db: Session, model: Model, rows: Row[], along?: Reference[]): Promise<Effect[]> {
  return planDelete(db, model, among(model.key, rows), along);
}

async function follow(
  db: Session,
  model: Model,
  deleted: Sql,
  path: Reference[],
  reached: Reach[],
  along: Reference[] = [],
): Promise<void> {
  for (const reference of model.dependents) {
    const rule = along.includes(reference) ? 'cascade' : await ruleOf(db, reference, deleted);
    const cascades = rule === 'cascade';
    const isTree = cascades && reference.model === model;
    if (isTree && path.at(-1) === reference) continue;
    const parents = subquery(db, model, reference.targetFields, deleted);
    const pointing = inQuery(
      reference.fields,
      db.dialect.syntax.apart(isTree ? withDescendants(db, reference, parents) : parents),
    );
    const where = await (path.includes(reference)
      ? notYetReached(db, reference, pointing, reached)
      : ifAny(db, reference.model, pointing));
    if (!where) continue;
    reached.push({ reference, rule, direct: path.length === 0 && !isTree, where });
    if (cascades) await follow(db, reference.model, where, [...path, reference], reached);
  }
}

/** Rows cannot fall back on a default that points at nothing, or at what is being deleted. */
async function ruleOf(db: Session, reference: Reference, deleted: Sql): Promise<DeleteRule> {
  const { fields, target, targetFields, onDelete, detachesToDefault } = reference;
  const defaults = Object.fromEntries(fields.map((field) => [field.name, defaultValueOf(field)]));
  if (!detachesToDefault || optionalKeyOf(fields, defaults) === undefined) return onDelete;
  return (await ifAny(db, target, and([equals(targetFields, pointedAt(reference, defaults)), not(deleted)])))
    ? onDelete
    : 'restrict';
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
  const isChild = pairwise(targetFields, 'joinery_tree', fields, 'child');
  return sql`WITH RECURSIVE joinery_tree (${columnNames(targetFields)}) AS (
    ${roots} UNION SELECT ${columns(targetFields, 'child')} FROM ${db.table(model)} child JOIN joinery_tree ON ${isChild}
  ) SELECT * FROM joinery_tree`;
}

/** How much a plan takes along: the rows deleted, and the rows detached. */
export function cascadeCounts(effects: Effect[]): number[] {
  const total = (wanted: DeleteRule): number =>
    effects.reduce((sum, { rule, count: rows }) => sum + (rule === wanted ? rows : 0), 0);
  return [total('cascade'), total('detach')];
}

/** The foreign keys of those links that would block a delete, and are the record's own to take along. */
export function ownLinksAmong(links: Link[]): Reference[] {
  return links
    .filter(isOwnersOwn)
    .flatMap((link) => directionsOf(link).map(({ near }) => near))
    .filter(({ onDelete }) => onDelete === 'restrict');
}

/** A few of the rows of an effect. Links are named by their far end, which is how people think of them. */
export async function nameAffected(
  db: Session,
  effect: Pick<Effect, 'model' | 'where' | 'references'>,
  far: Reference | undefined,
  limit: number,
): Promise<Name[]> {
  const { model, where } = effect;
  const isHidden = [model, ...effect.references].some((part) => db.viewer.isHidden(part));
  if (model.key.length === 0 || isHidden || !db.viewer.canRead(far?.target ?? model)) return [];
  const rows = await readRecords(db, model, far?.fields ?? namingFields(model), { where, slice: { offset: 0, limit } });
  return far ? [...(await nameTargets(db, far, rows)).values()] : nameRows(db, model, rows);
}
