import { and, join, raw, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Link, Reference } from '../../model/schema/description.js';
import { Session } from '../session.js';
import { among, areSet, column, numbered } from './fragments.js';
import { directionsOf, mayRepeat, pointingAt } from './links.js';
import { rowsWhere } from './scope.js';

/** What a record has a number of: its links of one relation, or the children that point at it by one foreign key. */
export type Countable = Link | Reference;

export function towardsOwner(counted: Countable): Reference {
  return 'join' in counted ? counted.near : counted;
}

/** Both ends of links, as the columns c0, c1, ... Without `owners`, those of every record. */
export function pairsOf(db: Session, link: Link, owners?: Row[]): Sql {
  const queries = directionsOf(link).map(({ near, far }) => {
    const where = and([pointsAtAny(near, owners), areSet(far.fields)]);
    return sql`SELECT ${raw(mayRepeat(link) ? 'DISTINCT' : '')} ${numbered([...near.fields, ...far.fields])}
      ${rowsWhere(db, link.join.model, where, { known: [near] })}`;
  });
  return join(queries, ' UNION ');
}

function pointsAtAny(reference: Reference, owners: Row[] | undefined): Sql {
  return owners
    ? among(
        reference.fields,
        owners.map((owner) => pointingAt(reference, owner)),
      )
    : TRUE;
}

/** A row for each record that has any: what it is pointed at with as c0, c1, ..., and then the `total`. */
export function countsOf(db: Session, counted: Countable, owners?: Row[]): Sql {
  const rows =
    'join' in counted
      ? pairsOf(db, counted, owners)
      : sql`SELECT ${numbered(counted.fields)} ${rowsWhere(db, counted.model, pointsAtAny(counted, owners))}`;
  const owner = raw(
    towardsOwner(counted)
      .fields.map((_, index) => `c${index}`)
      .join(),
  );
  return sql`SELECT ${owner}, count(*) AS total FROM (${rows}) counted GROUP BY ${owner}`;
}

/** Gives each row of the table `t` its number. One pass counts them all, so no index is needed. */
export function withCounts(db: Session, counted: Countable): { joined: Sql; total: Sql } {
  const { targetFields } = towardsOwner(counted);
  const renamed = targetFields.map((_, index) => raw(`c${index} AS joinery_c${index}`));
  const isOwner = targetFields.map((field, index) => sql`${column(field, 't')} = ${raw(`joinery_c${index}`)}`);
  return {
    joined: sql`LEFT JOIN (SELECT ${join(renamed)}, total AS joinery_total FROM (${countsOf(db, counted)}) counts) counts
      ON ${and(isOwner)}`,
    total: raw('coalesce(joinery_total, 0)'),
  };
}
