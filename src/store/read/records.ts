import { distinct } from '../../collections.js';
import { and, Sql, TRUE } from '../../dialects/sql.js';
import { rowOfKey, type Key, type Row } from '../../fields/keys.js';
import type { Field, Input, Model } from '../../schema/description.js';
import { RecordNotFound } from '../not-found.js';
import { findByKey } from '../rows.js';
import type { Session } from '../session.js';
import { passesFilters, type Filter } from '../sql/filters.js';
import { orderOf, type Sort } from '../sql/order.js';
import { matchesSearch } from '../sql/search.js';
import { count, countUpTo, type Selection } from '../sql/select.js';
import { namingFields } from './names.js';

/** Which records of a model a list shows, and in what order. */
export interface Criteria {
  search: string;
  filters: Filter[];
  sort: Sort | undefined;
}

export async function readRecord(db: Session, model: Model, key: Key): Promise<Row> {
  const [record] = (await findByKey(db, model, model.key, [rowOfKey(model.key, key)])).values();
  if (!record) throw new RecordNotFound(model);
  return record;
}

export function meetsCriteria(db: Session, model: Model, { search, filters }: Criteria): Sql {
  return and([matchesSearch(db, model, search), passesFilters(db, filters)]);
}

export function selectionOf(db: Session, model: Model, criteria: Criteria): Selection {
  return { where: meetsCriteria(db, model, criteria), order: orderOf(model, criteria.sort) };
}

const COUNTED_AT_FIRST = 10_000;

/** The first page of a whole list is opened too often to count a large table row by row, and stops early. */
export async function countListed(
  db: Session,
  model: Model,
  where: Sql,
  page: number,
): Promise<{ total: number; isAtLeast: boolean }> {
  const stopsEarly = db.dialect.phrasing.countsRowByRow && where === TRUE && page === 1;
  const total = await (stopsEarly ? countUpTo(db, model, where, COUNTED_AT_FIRST) : count(db, model, where));
  return { total, isAtLeast: stopsEarly && total === COUNTED_AT_FIRST };
}

/** What it takes to show some inputs of a record, to name it and to follow its links. */
export function fieldsToShow(model: Model, inputs: readonly Input[]): Field[] {
  return distinct([
    ...namingFields(model),
    ...inputs.flatMap((input) => input.fields),
    ...model.links.flatMap((link) => link.near.targetFields),
  ]);
}
