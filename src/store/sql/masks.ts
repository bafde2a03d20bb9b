// What a row loses on its way to a person, so that no page has it to give away.

import { Sql } from '../../database/dialects/sql.js';
import type { Field, Model } from '../../model/schema/description.js';
import { unsharedColumnsOf } from '../../model/schema/relations.js';
import { Session } from '../session.js';
import { leadsIntoSight } from './scope.js';

/** Columns that the viewer may not see, and that nothing else needs. They are read as null. */
export function hiddenColumns({ viewer }: Session, model: Model, fields: readonly Field[]): Field[] {
  if (viewer.policy.restrictions.size === 0) return [];
  return fields.filter((field) => {
    const references = model.references.filter((reference) => reference.fields.includes(field));
    const parts = references.length > 0 ? references : [field];
    return parts.every((part) => viewer.isHidden(part)) && !isStructural(model, field);
  });
}

export interface GuardedKey {
  /** The columns that are read as `WITHHELD` where the test fails. */
  own: Field[];
  test: Sql;
}

/** The foreign keys that may point at a record which does not exist for the viewer. A key can be an email address. */
export function guardedKeys(db: Session, model: Model, fields: readonly Field[]): GuardedKey[] {
  const guarded = model.references.filter(({ target }) => db.viewer.isConfined(target) && db.viewer.canRead(target));
  return guarded.flatMap((reference) => {
    const own = unsharedColumnsOf(reference).filter((field) => fields.includes(field) && !isStructural(model, field));
    return own.length > 0 ? [{ own, test: leadsIntoSight(db.withDeleted(), reference) }] : [];
  });
}

export function isMasked(db: Session, model: Model): boolean {
  return hiddenColumns(db, model, model.fields).length > 0 || guardedKeys(db, model, model.fields).length > 0;
}

/** Whether rows are found or linked by it. */
function isStructural({ key, join, dependents }: Model, field: Field): boolean {
  const uses = [
    key,
    ...(join?.parties ?? []).map(({ fields }) => fields),
    ...dependents.map(({ targetFields }) => targetFields),
  ];
  return uses.some((fields) => fields.includes(field));
}
