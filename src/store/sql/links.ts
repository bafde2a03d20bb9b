import { and, join, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import { renameFields, type Row } from '../../model/fields/keys.js';
import type { Link, Reference } from '../../model/schema/description.js';
import { isEnforcedUnique } from '../../model/schema/joins.js';
import { codecOf } from '../codecs.js';
import type { Session } from '../session.js';
import { whereKeyIn, whereNotNull, whereEqual, whereInSubquery, numberedColumns } from './fragments.js';
import { scopedFrom, scopedSubquery } from './scope.js';

export interface Direction {
  near: Reference;
  far: Reference;
}

/** A symmetric link counts whichever way it is stored, since other programs may have written only one direction. */
export function directionsOf({ join: { symmetric }, near, far }: Link): Direction[] {
  const forwards = { near, far };
  return symmetric ? [forwards, { near: far, far: near }] : [forwards];
}

/** The values that a foreign key needs in order to point at a record. */
export function toForeignKey(reference: Reference, record: Row): Row {
  return renameFields(record, reference.targetFields, reference.fields);
}

/** The reverse of `toForeignKey`: the values of the referenced record that a row's foreign key holds. */
export function toReferencedKey(reference: Reference, row: Row): Row {
  return renameFields(row, reference.fields, reference.targetFields);
}

/** A condition on the table that holds the foreign key: the row points at `record`. */
export function refersTo(reference: Reference, record: Row): Sql {
  return whereEqual(reference.fields, toForeignKey(reference, record));
}

/**
 * A query for the far ends of an owner's links, as the columns c0, c1, ... A caller that applies the target's scope
 * itself passes `areTargetsScoped`, so that it is not applied twice.
 */
export function farEndsOf(db: Session, link: Link, owner: Row, areTargetsScoped = false): Sql {
  const queries = directionsOf(link).map(({ near, far }) => {
    const where = and([refersTo(near, owner), whereNotNull(far.fields)]);
    const known = areTargetsScoped ? [near, far] : [near];
    return sql`SELECT ${numberedColumns(far.fields)} ${scopedFrom(db, link.join.model, where, { known })}`;
  });
  return join(queries, ' UNION ');
}

/** A condition on the target's table: the record is linked to `owner`. */
export function isLinkedFrom(db: Session, link: Link, owner: Row): Sql {
  return whereInSubquery(link.far.targetFields, farEndsOf(db, link, owner, true));
}

/** A condition on the owner's table: the record has a link that meets `payload`, to one of `targets` if given. */
export function hasLinkTo(db: Session, link: Link, targets: Row[], payload: Sql = TRUE): Sql {
  const queries = directionsOf(link).map(({ near, far }) => {
    const pointers = targets.map((target) => toForeignKey(far, target));
    const where = targets.length > 0 ? and([whereKeyIn(far.fields, pointers), payload]) : payload;
    return scopedSubquery(db, link.join.model, near.fields, where);
  });
  return whereInSubquery(link.near.targetFields, join(queries, ' UNION '));
}

/** Whether one link may be stored as several rows. Where a link is identified by its row, each row is another link. */
export function mayRepeat({ identity, join: { model }, near, far }: Link): boolean {
  const pair = [...near.fields, ...far.fields];
  if (identity !== 'target') return false;
  return !isEnforcedUnique(model, pair) || pair.some((field) => codecOf(field).mayDifferFromTarget);
}
