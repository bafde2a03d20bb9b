// Decides which values are removed from a row as it is read, so that no page can reveal them to the viewer.

import { Sql } from '../../database/dialects/sql.js';
import type { Field, Model } from '../../model/schema/description.js';
import { unsharedColumnsOf } from '../../model/schema/relations.js';
import { Session } from '../session.js';
import { whereTargetVisible } from './scope.js';

/** The columns that the viewer may not see and that Joinery does not need itself. They are read as null. */
export function hiddenColumns({ viewer }: Session, model: Model, fields: readonly Field[]): Field[] {
  if (viewer.policy.restrictions.size === 0) return [];
  return fields.filter((field) => {
    const references = model.references.filter((reference) => reference.fields.includes(field));
    const members = references.length > 0 ? references : [field];
    return members.every((member) => viewer.isHidden(member)) && !isStructural(model, field);
  });
}

export interface MaskedForeignKey {
  /** These columns are read as `MASKED_VALUE` in the rows for which `isTargetVisible` is false. */
  columns: Field[];
  isTargetVisible: Sql;
}

/** The foreign keys that may point at a hidden record. A key can itself be sensitive, such as an email address. */
export function maskedForeignKeys(db: Session, model: Model, fields: readonly Field[]): MaskedForeignKey[] {
  const references = model.references.filter(
    ({ target }) => db.viewer.hasHiddenRows(target) && db.viewer.canRead(target),
  );
  return references.flatMap((reference): MaskedForeignKey[] => {
    const masked = unsharedColumnsOf(reference).filter(
      (field) => fields.includes(field) && !isStructural(model, field),
    );
    if (masked.length === 0) return [];
    return [{ columns: masked, isTargetVisible: whereTargetVisible(db.withDeleted(), reference) }];
  });
}

export function hasHiddenValues(db: Session, model: Model): boolean {
  return hiddenColumns(db, model, model.fields).length > 0 || maskedForeignKeys(db, model, model.fields).length > 0;
}

/** Whether the field identifies or links rows: it is in the primary key or an end of a join, or is referenced. */
function isStructural({ key, join, dependents }: Model, field: Field): boolean {
  return (
    key.includes(field) ||
    !!join?.parties.some(({ fields }) => fields.includes(field)) ||
    dependents.some(({ targetFields }) => targetFields.includes(field))
  );
}
