// Enforces an app's `choices`: the records that a picker may offer. Unchanged foreign keys and links are not checked.

import { FALSE } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import { resolveChoices } from '../../model/policies/choices.js';
import { NO_ROW } from '../../model/policies/condition.js';
import type { Link, Model, Reference } from '../../model/schema/description.js';
import { linksThrough } from '../../model/schema/relations.js';
import { lowerFirst } from '../../model/schema/words.js';
import { groupBy, mapSeries } from '../../util/collections.js';
import { findKeysMatching } from '../read/records.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { isSoftDeleted } from '../soft-deletes.js';
import { conditionToSql } from '../sql/conditions.js';
import { toReferencedKey } from '../sql/links.js';
import type { Problem } from './edit.js';
import { locationOf, type RowWrite } from './row-write.js';

export interface WrittenRow {
  write: RowWrite;
  stored: Row;
}

export async function findChoiceViolations(db: Session, model: Model, written: WrittenRow[]): Promise<Problem[]> {
  const { choices } = db.viewer.policy;
  const pickers = [...model.references, ...linksThrough(model)].filter((picker) => choices.has(picker));
  return (await mapSeries(pickers, (picker) => findViolationsFor(db, picker, written))).flat();
}

/** `picker` is a foreign key or a many-to-many relation. A link's choices depend on its owner, the near end. */
async function findViolationsFor(db: Session, picker: Reference | Link, written: WrittenRow[]): Promise<Problem[]> {
  const [near, far] = 'join' in picker ? [picker.near, picker.far] : [undefined, picker];
  const { model, fields, target, targetFields } = far;
  const watched = [...fields, ...(near ? [...near.fields, ...(model.softDelete ? [model.softDelete] : [])] : [])];
  const chosen = written.filter(
    ({ write: { before, isMirror }, stored }) =>
      !isMirror &&
      optionalKeyOf(fields, stored) !== undefined &&
      (!near || !isSoftDeleted(model, stored)) &&
      (!before || keyOf(watched, before) !== keyOf(watched, stored)),
  );
  const ownerKeys = near ? chosen.map(({ stored }) => toReferencedKey(near, stored)) : [];
  const owners = near && (await findByKey(db.unscoped, near.target, near.targetFields, ownerKeys));

  // Each record has its own condition, but most are equal. Grouping them takes one query for each distinct condition.
  const byRecord = groupBy(chosen, ({ stored }) => (near && owners?.get(keyOf(near.fields, stored))) ?? stored);
  const conditions = await mapSeries(byRecord, async ([record, rows]) => ({
    rows,
    allowed: conditionToSql(db, (await resolveChoices(db.viewer, picker, record)).condition ?? NO_ROW),
  }));
  const problems: Problem[] = [];
  const byCondition = groupBy(conditions, ({ allowed }) => JSON.stringify([allowed.text, allowed.values.map(String)]));
  for (const group of byCondition.values()) {
    const [rows, allowed = FALSE] = [group.flatMap((item) => item.rows), group[0]?.allowed];
    const targets = rows.map(({ stored }) => toReferencedKey(far, stored));
    const keys = await findKeysMatching(db, target, targetFields, targets, allowed);
    const message = `That ${lowerFirst(target.title)} is not among the choices for this ${lowerFirst((near?.target ?? model).title)}.`;
    for (const { write } of rows.filter(({ stored }) => !keys.has(keyOf(fields, stored))))
      problems.push({ at: locationOf(model, write, fields), message });
  }
  return problems;
}
