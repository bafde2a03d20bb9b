import { and, not, or, Sql } from '../../database/dialects/sql.js';
import { DAY_MS, instantAt } from '../../model/fields/calendar.js';
import type { Row } from '../../model/fields/keys.js';
import { builtInTypeOf } from '../../model/fields/registry.js';
import type { Field, Input, Link, Reference } from '../../model/schema/description.js';
import type { Session } from '../session.js';
import { among, within } from './fragments.js';
import { hasLinkTo } from './links.js';
import { leadsIntoSight, leadsTo } from './scope.js';
import { contains } from './search.js';

export type ValueFilter =
  | { test: 'among'; input: Input; rows: Row[] }
  | { test: 'contains'; input: Input; text: string }
  | { test: 'range'; input: Input; from: unknown; to: unknown };

export interface LinkFilter {
  test: 'any' | 'all' | 'none';
  link: Link;
  /** None means any record. */
  targets: Row[];
  /** Tested on the very link that leads to the target. */
  payload: Filter[];
}

/** The record that a foreign key points at passes these. */
interface ThroughFilter {
  test: 'through';
  reference: Reference;
  filters: Filter[];
}

export type Filter = ValueFilter | LinkFilter | ThroughFilter;

export function passesFilters(db: Session, filters: readonly Filter[]): Sql {
  return and(
    filters.map((filter) => {
      if (filter.test === 'through') return leadsTo(db, filter.reference, passesFilters(db, filter.filters));
      return 'link' in filter ? passesLinkFilter(db, filter) : passesValueFilter(db, filter);
    }),
  );
}

function passesValueFilter(db: Session, filter: ValueFilter): Sql {
  const { fields, reference } = filter.input;
  const [field] = fields;
  switch (filter.test) {
    case 'among':
      if (reference) return and([among(fields, filter.rows), leadsIntoSight(db.withDeleted(), reference)]);
      // A key is looked for in its stored form, and a number or a date in any.
      return builtInTypeOf(field).filter !== 'range'
        ? among(fields, filter.rows)
        : or(filter.rows.map(({ [field.name]: value }) => between(field, value, value)));
    case 'contains':
      return contains(db, field, filter.text);
    case 'range':
      return between(field, filter.from, filter.to);
  }
}

/** A day lasts until its last moment, since a column of days may hold times as well. */
function between(field: Field, from: unknown, to: unknown): Sql {
  return within(field, from, field.dateOnly && to instanceof Date ? instantAt(to.getTime() + DAY_MS - 1, '999') : to);
}

function passesLinkFilter(db: Session, { test, link, targets, payload }: LinkFilter): Sql {
  const hasPayload = passesFilters(db, payload);
  if (test === 'all' && targets.length > 0) {
    return and(targets.map((target) => hasLinkTo(db, link, [target], hasPayload)));
  }
  const hasAny = hasLinkTo(db, link, targets, hasPayload);
  return test === 'none' ? not(hasAny) : hasAny;
}
