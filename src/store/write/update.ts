// Updates rows in batches where possible. If a batch fails, rows are updated one by one to find which is to blame.

import { join, sql } from '../../database/dialects/sql.js';
import type { Model } from '../../model/schema/description.js';
import { chunksOf, groupBy } from '../../util/collections.js';
import { isExtended } from '../extensions.js';
import { Session } from '../session.js';
import { whereKeyIn, columnName, whereEqual, toParam } from '../sql/fragments.js';
import { cascadeUpdate } from './cascades.js';
import { tryWrite, withRejectionMessages } from './rejections.js';
import { setsAnyOf, type RowUpdate } from './row-write.js';
import { writableFieldsIn, updateRow } from './statements.js';

/** A batch's CASE compares each row with all the others, and Prisma allows a SQLite statement 999 parameters. */
const MAX_ROWS = 100;
const MAX_PARAMETERS = 900;
/** For fewer rows, a batch's savepoint costs more than the batch saves. */
const MIN_ROWS = 4;

export async function updateRows(db: Session, model: Model, writes: RowUpdate[]): Promise<void> {
  // A trigger may rely on the rows being updated one at a time, in order.
  const canBatch =
    !isExtended(db, model) && !model.actual?.hasTriggers && !writes.some((write) => needsManualCascade(model, write));
  if (canBatch && writes.length >= MIN_ROWS) {
    const isDone = await tryWrite(db, model, writes[0]?.at.link, () => updateInBatches(db, model, writes));
    if (isDone) return;
  }
  for (const write of writes) {
    await withRejectionMessages(db.dialect, model, write.at, async () => {
      await cascadeUpdate(db, model, write);
      await updateRow(db, model, write.before, write.values);
    });
  }
}

function needsManualCascade({ dependents }: Model, write: RowUpdate): boolean {
  return dependents.some(({ byDatabase, targetFields }) => !byDatabase.onUpdate && setsAnyOf(write, targetFields));
}

/**
 * Returns undefined if the batch must be rolled back. Rows are grouped by the columns that they change, because the
 * database checks its column privileges for every column that a statement sets.
 */
async function updateInBatches(db: Session, model: Model, writes: RowUpdate[]): Promise<true | undefined> {
  const { key } = model;
  for (const group of groupBy(writes, ({ values }) => Object.keys(values).join()).values()) {
    const fields = writableFieldsIn(model, group[0]?.values ?? {});
    const parameters = (fields.length + 1) * (key.length + 1);
    if (fields.length === 0 || fields.some((field) => key.includes(field))) return undefined;
    for (const chunk of chunksOf(group, Math.min(MAX_ROWS, Math.ceil(MAX_PARAMETERS / parameters)))) {
      const rows = chunk.map(({ before, values }) => ({ isRow: whereEqual(key, before), values }));
      // The ELSE is never reached. It lets the database infer the type of the parameters.
      const changes = fields.map((field) => {
        const cases = rows.map(({ isRow, values }) => sql`WHEN ${isRow} THEN ${toParam(field, values[field.name])}`);
        return sql`${columnName(field)} = CASE ${join(cases, ' ')} ELSE ${columnName(field)} END`;
      });
      const storedRows = chunk.map(({ before }) => before);
      const where = whereKeyIn(key, storedRows);
      if ((await db.execute(sql`UPDATE ${db.table(model)} SET ${join(changes)} WHERE ${where}`)) !== chunk.length)
        return undefined;
    }
  }
  return true;
}
