// Works out, without changing anything, what a delete would do to other rows: delete them, detach them, or be blocked
// by them. The confirmation page shows this plan, and the writer carries it out.

import { and, not, or, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { defaultValueOf } from '../../model/fields/form-texts.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import type { DeleteRule, Link, Model, Reference } from '../../model/schema/description.js';
import { belongsToOwner } from '../../model/schema/relations.js';
import { mapSeries } from '../../util/collections.js';
import { readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { conditionToSql } from '../sql/conditions.js';
import { whereKeyIn, columnNames, comparableColumns, whereEqual, whereInSubquery, joinOn } from '../sql/fragments.js';
import { directionsOf, toReferencedKey } from '../sql/links.js';
import { scopedSubquery } from '../sql/scope.js';
import { countRows, countUpTo, select } from '../sql/select.js';
import { nameRows, nameTargets, namingFields, type RecordName } from './names.js';

/** What deleting some records would do to the rows of one other model. */
export interface DeleteEffect {
  rule: DeleteRule;
  model: Model;
  /** The foreign keys that lead to these rows. */
  references: Reference[];
  /** Whether all those foreign keys point directly at the records being deleted. */
  direct: boolean;
  /** Whether the database's own foreign key rules would carry out the whole effect. */
  byDatabase: boolean;
  count: number;
  where: Sql;
  paths: DeletePath[];
  /** Set if the rows block the delete because the viewer may not see or change some. Never show their `count`. */
  isForbidden?: boolean;
}

/** The rows that one chain of foreign keys leads to. `reference` is the last key of the chain. */
interface DeletePath {
  reference: Reference;
  rule: DeleteRule;
  direct: boolean;
  where: Sql;
}

/** `alsoCascade` lists foreign keys to the records that cascade whatever their rule. A soft delete has no effects. */
export async function planDelete(
  db: Session,
  model: Model,
  records: Sql,
  alsoCascade: Reference[] = [],
): Promise<DeleteEffect[]> {
  return model.softDelete ? [] : planHardDelete(db, model, records, alsoCascade);
}

export async function planHardDelete(
  db: Session,
  model: Model,
  records: Sql,
  alsoCascade: Reference[],
): Promise<DeleteEffect[]> {
  const effects = await findEffects(db.unscoped, model, records, alsoCascade);
  const checked = await mapSeries(effects, (effect) => restrictIfForbidden(db, effect));
  return checked.some((effect) => effect.isForbidden) ? checked.filter(({ rule }) => rule === 'restrict') : effects;
}

/** Makes an effect a blocker if it would change rows that the viewer's policy does not let them change directly. */
async function restrictIfForbidden(db: Session, effect: DeleteEffect): Promise<DeleteEffect> {
  const { model, rule, where } = effect;
  const action = rule === 'cascade' ? 'delete' : 'edit';
  const allowed = conditionToSql(db, rule === 'restrict' ? EVERY_ROW : db.viewer.extraConditionFor(model, action));
  if (allowed === TRUE && !db.viewer.hasHiddenRows(model)) return effect;
  if ((await countRows(db.withDeleted(), model, and([where, allowed]))) === effect.count) return effect;
  const blocking = rule === 'restrict' ? where : and([where, not(allowed)]);
  return { ...effect, rule: 'restrict', isForbidden: true, where: blocking };
}

/** Follows the foreign keys, counting rows without loading them. */
async function findEffects(db: Session, model: Model, records: Sql, alsoCascade: Reference[]): Promise<DeleteEffect[]> {
  const found = await findPaths(db, model, records, alsoCascade);
  const effects: DeleteEffect[] = [];

  for (const other of new Set(found.map(({ reference }) => reference.model))) {
    const pathsWith = (rule: DeleteRule): DeletePath[] =>
      found.filter((path) => path.reference.model === other && path.rule === rule);
    for (const rule of ['restrict', 'cascade', 'detach'] as const) {
      const paths = pathsWith(rule);
      if (paths.length === 0) continue;
      // A row that is deleted anyway neither blocks the delete nor is detached.
      const cascaded = rule === 'cascade' ? [] : pathsWith('cascade').map((cascade) => cascade.where);
      const deletedAnyway = other === model ? [records, ...cascaded] : cascaded;
      const where = and([or(paths.map((path) => path.where)), ...deletedAnyway.map(not)]);
      effects.push({
        rule,
        model: other,
        references: [...new Set(paths.map((path) => path.reference))],
        direct: paths.every((path) => path.direct),
        // A database may check a restriction before it runs the cascade that would have deleted the blocking row.
        byDatabase:
          pathsWith('restrict').length === 0 &&
          paths.every(({ reference }) => reference.onDelete === rule && reference.byDatabase.onDelete),
        count: await countRows(db, other, where),
        where,
        paths,
      });
    }
  }
  return effects.filter((effect) => effect.count > 0);
}

export function planDeleteOfRows(
  db: Session,
  model: Model,
  rows: Row[],
  alsoCascade?: Reference[],
): Promise<DeleteEffect[]> {
  return planDelete(db, model, whereKeyIn(model.key, rows), alsoCascade);
}

/** Finds the rows that point at the `records`, and continues from those rows wherever the delete cascades. */
async function findPaths(db: Session, root: Model, records: Sql, alsoCascade: Reference[]): Promise<DeletePath[]> {
  const found: DeletePath[] = [];

  // Cascades can loop through several models. From the second lap on, rows are listed by key until none is new.
  async function whereNotYetFound(reference: Reference, pointing: Sql): Promise<Sql | undefined> {
    const { model } = reference;
    const earlier = found.filter((path) => path.reference === reference).map(({ where }) => not(where));
    const rows = model.key.length > 0 ? await select(db, model, model.key, { where: and([pointing, ...earlier]) }) : [];
    return rows.length > 0 ? whereKeyIn(model.key, rows) : undefined;
  }

  async function visit(model: Model, deleted: Sql, ancestors: Reference[]): Promise<void> {
    const isRoot = ancestors.length === 0;
    for (const reference of model.dependents) {
      const rule = isRoot && alsoCascade.includes(reference) ? 'cascade' : await effectiveRule(db, reference, deleted);
      const isTree = rule === 'cascade' && reference.model === model;
      if (isTree && ancestors.at(-1) === reference) continue;
      const parents = scopedSubquery(db, model, reference.targetFields, deleted);
      const deletedKeys = isTree ? withDescendants(db, reference, parents) : parents;
      const pointing = whereInSubquery(reference.fields, db.dialect.syntax.isolateSubquery(deletedKeys));
      const where = await (ancestors.includes(reference)
        ? whereNotYetFound(reference, pointing)
        : whereIfAnyMatch(db, reference.model, pointing));
      if (!where) continue;
      found.push({ reference, rule, direct: isRoot && !isTree, where });
      if (rule === 'cascade') await visit(reference.model, where, [...ancestors, reference]);
    }
  }

  await visit(root, records, []);
  return found;
}

/** SET DEFAULT acts as a restriction if the default points at no record, or at a record that is being deleted. */
async function effectiveRule(db: Session, reference: Reference, deleted: Sql): Promise<DeleteRule> {
  const { fields, target, targetFields, onDelete, detachesToDefault } = reference;
  const defaults = Object.fromEntries(fields.map((field) => [field.name, defaultValueOf(field)]));
  if (!detachesToDefault || optionalKeyOf(fields, defaults) === undefined) return onDelete;
  const isRemainingDefault = and([whereEqual(targetFields, toReferencedKey(reference, defaults)), not(deleted)]);
  return (await whereIfAnyMatch(db, target, isRemainingDefault)) ? onDelete : 'restrict';
}

async function whereIfAnyMatch(db: Session, model: Model, where: Sql): Promise<Sql | undefined> {
  return (await countUpTo(db, model, where, 1)) > 0 ? where : undefined;
}

/** Selects `roots` and all rows below them. UNION drops repeated rows, so a loop in the stored tree ends. */
function withDescendants(db: Session, { model, fields, targetFields }: Reference, roots: Sql): Sql {
  const isChild = joinOn(targetFields, 'joinery_tree', fields, 'child');
  return sql`WITH RECURSIVE joinery_tree (${columnNames(targetFields)}) AS (
    ${roots} UNION SELECT ${comparableColumns(targetFields, 'child')} FROM ${db.table(model)} child JOIN joinery_tree ON ${isChild}
  ) SELECT * FROM joinery_tree`;
}

/** The size of a plan, as `[rows deleted, rows detached]`. */
export function cascadeCounts(effects: DeleteEffect[]): number[] {
  const total = (wanted: DeleteRule): number =>
    effects.reduce((sum, { rule, count: rows }) => sum + (rule === wanted ? rows : 0), 0);
  return [total('cascade'), total('detach')];
}

/** The foreign keys of the links that would block a delete, but belong to the record and may be removed with it. */
export function removableLinkKeys(links: Link[]): Reference[] {
  return links
    .filter(belongsToOwner)
    .flatMap((link) => directionsOf(link).map(({ near }) => near))
    .filter(({ onDelete }) => onDelete === 'restrict');
}

/** Names a few rows of an effect. With `far`, links are named by their far end, which is how people think of them. */
export async function nameAffectedRows(
  db: Session,
  effect: Pick<DeleteEffect, 'model' | 'where' | 'references'>,
  far: Reference | undefined,
  limit: number,
): Promise<RecordName[]> {
  const { model, where } = effect;
  const isHidden = [model, ...effect.references].some((member) => db.viewer.isHidden(member));
  if (model.key.length === 0 || isHidden || !db.viewer.canRead(far?.target ?? model)) return [];
  const rows = await readRecords(db, model, far?.fields ?? namingFields(model), { where, slice: { offset: 0, limit } });
  return far ? [...(await nameTargets(db, far, rows)).values()] : nameRows(db, model, rows);
}
