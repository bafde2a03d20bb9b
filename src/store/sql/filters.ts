import { and, not, raw, Sql, sql } from '../../dialects/sql.js';
import type { Row } from '../../fields/keys.js';
import type { Input, Link } from '../../schema/description.js';
import type { Session } from '../session.js';
import { among, column, parameter } from './fragments.js';
import { hasLinkTo } from './links.js';
import { contains } from './search.js';

export type ValueFilter =
  | { test: 'among'; input: Input; rows: Row[] }
  | { test: 'contains'; input: Input; text: string }
  | { test: 'from' | 'to'; input: Input; value: unknown };

export interface LinkFilter {
  test: 'any' | 'all' | 'none';
  link: Link;
  /** None means any record. */
  targets: Row[];
  /** Tested on the very link that leads to the target. */
  payload: ValueFilter[];
}

export type Filter = ValueFilter | LinkFilter;

export function passesFilters(db: Session, filters: readonly Filter[]): Sql {
  return and(
    filters.map((filter) => ('link' in filter ? passesLinkFilter(db, filter) : passesValueFilter(db, filter))),
  );
}

function passesValueFilter(db: Session, filter: ValueFilter): Sql {
  const [field] = filter.input.fields;
  switch (filter.test) {
    case 'among':
      return among(filter.input.fields, filter.rows);
    case 'contains':
      return contains(db, field, filter.text);
    case 'from':
    case 'to':
      return sql`${column(field)} ${raw(filter.test === 'from' ? '>=' : '<=')} ${parameter(field, filter.value)}`;
  }
}

function passesLinkFilter(db: Session, { test, link, targets, payload }: LinkFilter): Sql {
  const hasPayload = passesFilters(db, payload);
  if (test === 'all' && targets.length > 0) {
    return and(targets.map((target) => hasLinkTo(db, link, [target], hasPayload)));
  }
  const hasAny = hasLinkTo(db, link, targets, hasPayload);
  return test === 'none' ? not(hasAny) : hasAny;
}
