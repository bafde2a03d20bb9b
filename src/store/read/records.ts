import { and, Sql, TRUE } from '../../database/dialects/sql.js';
import { keyOf, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import { EVERY_ROW } from '../../model/policies/condition.js';
import type { Action } from '../../model/policies/resolved-policy.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { distinct, mapInTurn } from '../../util/collections.js';
import { isExtended } from '../extensions.js';
import { keyBatches } from '../key-groups.js';
import { RecordNotFound } from '../not-found.js';
import { findByKey, readRecords } from '../rows.js';
import type { Session } from '../session.js';
import { isDeleted } from '../soft-deletes.js';
import { satisfies } from '../sql/conditions.js';
import { passesFilters, type Filter } from '../sql/filters.js';
import { inGroups } from '../sql/fragments.js';
import { orderOf, type Selection, type Sort } from '../sql/order.js';
import { inSight } from '../sql/scope.js';
import { bestMatchesFirst, matchesSearch } from '../sql/search.js';
import { count, countUpTo, select } from '../sql/select.js';
import { namingFields } from './names.js';

/** Which records of a model a list shows, and in what order. */
export interface Criteria {
  search: string;
  filters: Filter[];
  sort: Sort | undefined;
  /** The soft-deleted ones instead of the others. Only a session from `sightFor` finds any. */
  deleted?: boolean;
}

export async function readRecord(db: Session, model: Model, key: Key, wanted = model.fields): Promise<Row> {
  const [record] = (await findByKey(db, model, model.key, [rowOfKey(model.key, key)], wanted)).values();
  if (!record) throw new RecordNotFound(model);
  return record;
}

export function meetsCriteria(db: Session, model: Model, { search, filters, deleted }: Criteria): Sql {
  return and([matchesSearch(db, model, search), passesFilters(db, filters), deleted ? isDeleted(model) : TRUE]);
}

export function sightFor(db: Session, model: Model, { deleted }: Pick<Criteria, 'deleted'>): Session {
  return deleted ? db.withDeleted((other) => other === model) : db;
}

/** Of some records, those that the viewer's policy allows an action for, as keys of the unique fields `by`. */
export async function permittedKeys(
  db: Session,
  model: Model,
  records: readonly Row[],
  action: Action,
  by = model.key,
): Promise<Set<Key>> {
  const condition = db.viewer.rowsOf(model, action);
  return condition === EVERY_ROW
    ? new Set(records.map((record) => keyOf(by, record)))
    : keysMeeting(db, model, by, records, satisfies(db, condition));
}

/** Of some records, known by the unique fields `by`, those that meet a condition, whoever may see them. */
export async function keysMeeting(
  db: Session,
  model: Model,
  by: Field[],
  records: readonly Row[],
  condition: Sql,
): Promise<Set<Key>> {
  const found = await mapInTurn(keyBatches(by, records), (batch) =>
    select(db.unscoped, model, by, { where: and([inGroups(batch), condition]) }),
  );
  return new Set(found.flat().map((record) => keyOf(by, record)));
}

/** The same for records that the viewer has just read, which mostly takes no query. */
export async function permittedAmongSeen(
  db: Session,
  model: Model,
  records: readonly Row[],
  action: Action,
  by = model.key,
): Promise<Set<Key>> {
  return db.viewer.narrowingFor(model, action) === EVERY_ROW
    ? new Set(records.map((record) => keyOf(by, record)))
    : permittedKeys(db, model, records, action, by);
}

export async function isPermitted(db: Session, model: Model, seen: Row, action: Action): Promise<boolean> {
  return (await permittedAmongSeen(db, model, [seen], action)).size > 0;
}

export function selectionOf(db: Session, model: Model, criteria: Criteria): Selection {
  const { sort, search } = criteria;
  return {
    where: meetsCriteria(db, model, criteria),
    order: [...(sort ? [] : bestMatchesFirst(db, model, search)), ...orderOf(model, sort)],
  };
}

const COUNTED_AT_FIRST = 10_000;

/** The first page of a whole list is opened too often to count a large table row by row, and stops early. */
export async function countListed(
  db: Session,
  model: Model,
  where: Sql,
  page: number,
): Promise<{ total: number; isAtLeast: boolean }> {
  const isRowByRow = db.dialect.syntax.countsRowByRow || inSight(db, model) !== TRUE;
  const stopsEarly = isRowByRow && where === TRUE && page === 1;
  const total = await (stopsEarly ? countUpTo(db, model, where, COUNTED_AT_FIRST) : count(db, model, where));
  return { total, isAtLeast: stopsEarly && total === COUNTED_AT_FIRST };
}

const PROBED = 2000;

/** An extension may keep back rows beyond the page, which would be counted without anyone knowing. */
export async function probeExtensions(db: Session, model: Model, where: Sql): Promise<void> {
  if (isExtended(db, model)) await readRecords(db, model, [], { where, slice: { offset: 0, limit: PROBED } });
}

/** What it takes to show some inputs of a record, to name it and to follow its links and children. */
export function fieldsToShow(model: Model, inputs: readonly Input[]): Field[] {
  return distinct([
    ...namingFields(model),
    ...inputs.flatMap((input) => input.fields),
    ...model.dependents.filter(({ hidden }) => !hidden).flatMap(({ targetFields }) => targetFields),
    ...model.links.flatMap((link) => link.near.targetFields),
  ]);
}
