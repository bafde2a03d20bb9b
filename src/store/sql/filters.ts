// The filters of a list page, and their translation to SQL conditions.

import { and, not, or, Sql } from '../../database/dialects/sql.js';
import { DAY_MS, preciseDate } from '../../model/fields/calendar.js';
import type { Row } from '../../model/fields/keys.js';
import { builtInTypeOf } from '../../model/fields/registry.js';
import type { Field, Input, Link, Reference } from '../../model/schema/description.js';
import type { Session } from '../session.js';
import { whereKeyIn, whereInRange } from './fragments.js';
import { hasLinkTo } from './links.js';
import { whereTargetVisible, whereTargetMatches } from './scope.js';
import { containsText } from './search.js';

export type ValueFilter =
  | { test: 'among'; input: Input; rows: Row[] }
  | { test: 'contains'; input: Input; text: string }
  | { test: 'range'; input: Input; from: unknown; to: unknown };

interface LinkFilter {
  test: 'any' | 'all' | 'none';
  link: Link;
  /** An empty list stands for any record. */
  targets: Row[];
  /** Filters on the columns of the same link that leads to the target. */
  payload: Filter[];
}

/** Filters on the record that a foreign key points at. */
interface ParentFilter {
  test: 'through';
  reference: Reference;
  filters: Filter[];
}

export type Filter = ValueFilter | LinkFilter | ParentFilter;

export function filtersToSql(db: Session, filters: readonly Filter[]): Sql {
  const conditions = filters.map((filter) => {
    if (filter.test === 'through') return whereTargetMatches(db, filter.reference, filtersToSql(db, filter.filters));
    return 'link' in filter ? linkFilterToSql(db, filter) : valueFilterToSql(db, filter);
  });
  return and(conditions);
}

function valueFilterToSql(db: Session, filter: ValueFilter): Sql {
  const { fields, reference } = filter.input;
  const [field] = fields;
  switch (filter.test) {
    case 'among':
      if (reference) return and([whereKeyIn(fields, filter.rows), whereTargetVisible(db.withDeleted(), reference)]);
      // A number or a date is matched in any stored form, by a range. Other values are matched as they are stored.
      return builtInTypeOf(field).filter !== 'range'
        ? whereKeyIn(fields, filter.rows)
        : or(filter.rows.map(({ [field.name]: value }) => whereBetween(field, value, value)));
    case 'contains':
      return containsText(db, field, filter.text);
    case 'range':
      return whereBetween(field, filter.from, filter.to);
  }
}

/** For a date-only field, `to` extends to the end of its day, since the column may hold times as well. */
function whereBetween(field: Field, from: unknown, to: unknown): Sql {
  const end = field.dateOnly && to instanceof Date ? preciseDate(to.getTime() + DAY_MS - 1, '999') : to;
  return whereInRange(field, from, end);
}

function linkFilterToSql(db: Session, { test, link, targets, payload }: LinkFilter): Sql {
  const hasPayload = filtersToSql(db, payload);
  if (test === 'all' && targets.length > 0)
    return and(targets.map((target) => hasLinkTo(db, link, [target], hasPayload)));
  const hasAny = hasLinkTo(db, link, targets, hasPayload);
  return test === 'none' ? not(hasAny) : hasAny;
}
