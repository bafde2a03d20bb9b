// SQL that counts each record's links or children, for showing the counts in a list and sorting by them.

import { and, join, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Link, Reference } from '../../model/schema/description.js';
import { Session } from '../session.js';
import { whereKeyIn, whereNotNull, comparableColumn, numberedColumns } from './fragments.js';
import { directionsOf, mayRepeat, toForeignKey } from './links.js';
import { scopedFrom } from './scope.js';

/** A many-to-many relation, whose links are counted, or a foreign key, whose child rows are counted. */
export type CountedRelation = Link | Reference;

export function ownerReferenceOf(relation: CountedRelation): Reference {
  return 'join' in relation ? relation.near : relation;
}

/** Selects the near and then the far key of the links of `owners` (by default of all records), as c0, c1, ... */
export function selectLinkPairs(db: Session, link: Link, owners?: Row[]): Sql {
  const queries = directionsOf(link).map(({ near, far }) => {
    const where = and([wherePointsAtAny(near, owners), whereNotNull(far.fields)]);
    return sql`SELECT ${raw(mayRepeat(link) ? 'DISTINCT' : '')} ${numberedColumns([...near.fields, ...far.fields])}
      ${scopedFrom(db, link.join.model, where, { known: [near] })}`;
  });
  return join(queries, ' UNION ');
}

function wherePointsAtAny(reference: Reference, owners: Row[] | undefined): Sql {
  if (!owners) return TRUE;
  const keys = owners.map((owner) => toForeignKey(reference, owner));
  return whereKeyIn(reference.fields, keys);
}

/** Selects a row for each owner that has links or children: the owner's key as c0, c1, ..., and then the `total`. */
export function selectCounts(db: Session, relation: CountedRelation, owners?: Row[]): Sql {
  const rows =
    'join' in relation
      ? selectLinkPairs(db, relation, owners)
      : sql`SELECT ${numberedColumns(relation.fields)} ${scopedFrom(db, relation.model, wherePointsAtAny(relation, owners))}`;
  const { fields } = ownerReferenceOf(relation);
  const ownerColumns = raw(fields.map((_, index) => `c${index}`).join());
  return sql`SELECT ${ownerColumns}, count(*) AS total FROM (${rows}) counted GROUP BY ${ownerColumns}`;
}

/** A JOIN that gives each row of the table `t` its count. One pass counts for all rows, so no index is needed. */
export function joinCounts(db: Session, relation: CountedRelation): { joined: Sql; total: Sql } {
  const { targetFields } = ownerReferenceOf(relation);
  const renamed = targetFields.map((_, index) => raw(`c${index} AS joinery_c${index}`));
  const isOwner = targetFields.map(
    (field, index) => sql`${comparableColumn(field, 't')} = ${raw(`joinery_c${index}`)}`,
  );
  return {
    joined: sql`LEFT JOIN (SELECT ${join(renamed)}, total AS joinery_total FROM (${selectCounts(db, relation)}) counts) counts
      ON ${and(isOwner)}`,
    total: raw('coalesce(joinery_total, 0)'),
  };
}
