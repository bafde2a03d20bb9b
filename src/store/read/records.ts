// Reads for list and details pages, and checks of which records the viewer's policy allows an action on.

import { and, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, parseValidKey, type Key, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { distinct, mapSeries } from '../../util/collections.js';
import { isExtended } from '../extensions.js';
import { RecordNotFound } from '../errors.js';
import { findByKey, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { whereSoftDeleted } from '../soft-deletes.js';
import { conditionToSql } from '../sql/conditions.js';
import { filtersToSql, type Filter } from '../sql/filters.js';
import { whereKeyInBatches } from '../sql/fragments.js';
import { sortTermsFor, type Selection, type Sort } from '../sql/order.js';
import { whereVisible } from '../sql/scope.js';
import { relevanceSortTerms, matchesSearch } from '../sql/search.js';
import { countRows, countUpTo, select } from '../sql/select.js';
import { namingFields } from './names.js';

/** Which records of a model a list shows, and in what order. */
export interface ListCriteria {
  search: string;
  filters: Filter[];
  sort: Sort | undefined;
  /** Lists the soft-deleted records instead of the live ones. Needs a session from `sessionForCriteria`. */
  deleted?: boolean;
}

export async function readRecord(db: Session, model: Model, key: Key, fields = model.fields): Promise<Row> {
  const [record] = (await findByKey(db, model, model.key, [parseValidKey(model.key, key)], fields)).values();
  if (!record) throw new RecordNotFound(model);
  return record;
}

export function criteriaToSql(db: Session, model: Model, { search, filters, deleted }: ListCriteria): Sql {
  return and([matchesSearch(db, model, search), filtersToSql(db, filters), deleted ? whereSoftDeleted(model) : TRUE]);
}

export function sessionForCriteria(db: Session, model: Model, { deleted }: Pick<ListCriteria, 'deleted'>): Session {
  return deleted ? db.withDeleted((other) => other === model) : db;
}

/** The keys of those `records` on which the viewer's policy allows `action`. `keyFields` must be unique. */
export async function permittedKeys(
  db: Session,
  model: Model,
  records: readonly Row[],
  action: Action,
  keyFields = model.key,
): Promise<Set<Key>> {
  const condition = db.viewer.allowedRows(model, action);
  return condition === EVERY_ROW
    ? new Set(records.map((record) => keyOf(keyFields, record)))
    : findKeysMatching(db, model, keyFields, records, conditionToSql(db, condition));
}

/** The keys of those `records` that meet a condition, whether or not the viewer may see them. */
export async function findKeysMatching(
  db: Session,
  model: Model,
  keyFields: Field[],
  records: readonly Row[],
  condition: Sql,
): Promise<Set<Key>> {
  const found = await mapSeries(whereKeyInBatches(keyFields, records), (isInBatch) =>
    select(db.unscoped, model, keyFields, { where: and([isInBatch, condition]) }),
  );
  return new Set(found.flat().map((record) => keyOf(keyFields, record)));
}

/** Like `permittedKeys`, for visible records. Needs no query if `action` adds no condition to the one for reading. */
export async function permittedVisibleKeys(
  db: Session,
  model: Model,
  records: readonly Row[],
  action: Action,
  keyFields = model.key,
): Promise<Set<Key>> {
  return db.viewer.extraConditionFor(model, action) === EVERY_ROW
    ? new Set(records.map((record) => keyOf(keyFields, record)))
    : permittedKeys(db, model, records, action, keyFields);
}

/** The record must have been read as the viewer. This does not check that, and may permit a hidden record. */
export async function isPermitted(db: Session, model: Model, visibleRecord: Row, action: Action): Promise<boolean> {
  return (await permittedVisibleKeys(db, model, [visibleRecord], action)).size > 0;
}

export function criteriaToSelection(db: Session, model: Model, criteria: ListCriteria): Selection {
  const { sort, search } = criteria;
  const order = [...(sort ? [] : relevanceSortTerms(db, model, search)), ...sortTermsFor(model, sort)];
  return { where: criteriaToSql(db, model, criteria), order };
}

const FIRST_PAGE_COUNT_LIMIT = 10_000;

type ListCount = { total: number; isAtLeast: boolean };

/** An unfiltered list's first page is opened too often to count a large table row by row, so its count is capped. */
export async function countListed(db: Session, model: Model, where: Sql, page: number): Promise<ListCount> {
  const countReadsEveryRow = db.dialect.syntax.hasSlowCount || whereVisible(db, model) !== TRUE;
  const stopsEarly = countReadsEveryRow && where === TRUE && page === 1;
  const total = await (stopsEarly ? countUpTo(db, model, where, FIRST_PAGE_COUNT_LIMIT) : countRows(db, model, where));
  return { total, isAtLeast: stopsEarly && total === FIRST_PAGE_COUNT_LIMIT };
}

const ROWS_TO_PROBE = 2000;

/** Reads past one page for a side effect: `db.withheld` notes if a client extension drops rows that SQL counts. */
export async function detectWithheldRows(db: Session, model: Model, where: Sql): Promise<void> {
  if (isExtended(db, model)) await readRecords(db, model, [], { where, slice: { offset: 0, limit: ROWS_TO_PROBE } });
}

/** The fields needed to show `inputs`, name the record, and find its links and the rows that point at it. */
export function fieldsToShow(model: Model, inputs: readonly Input[]): Field[] {
  return distinct([
    ...namingFields(model),
    ...inputs.flatMap((input) => input.fields),
    ...model.dependents.filter(({ hidden }) => !hidden).flatMap((incomingKey) => incomingKey.targetFields),
    ...model.links.flatMap((link) => link.near.targetFields),
  ]);
}
