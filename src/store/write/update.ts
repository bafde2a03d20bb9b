// Updates go in batches, as inserts do. Whatever a batch cannot do, or cannot explain, is done row by row.

import { join, sql } from '../../database/dialects/sql.js';
import type { Model } from '../../model/schema/description.js';
import { chunksOf, groupBy } from '../../util/collections.js';
import { isExtended } from '../extensions.js';
import { Session } from '../session.js';
import { among, columnName, equals, operand } from '../sql/fragments.js';
import { followUpdate } from './cascades.js';
import { attempting, explainingRejections } from './rejections.js';
import { touches, type Update } from './row-write.js';
import { fieldsIn, updateRow } from './statements.js';

/** Each row is compared with all the others of its statement, and Prisma allows SQLite 999 parameters. */
const MAX_ROWS = 100;
const MAX_PARAMETERS = 900;
/** For fewer, the savepoint costs more than it saves. */
const MIN_ROWS = 4;

export async function updateRows(db: Session, model: Model, writes: Update[]): Promise<void> {
  // A trigger may count on finding the other rows as they were, and as they are left, one at a time.
  const isPlain =
    !isExtended(db, model) && !model.actual?.hasTriggers && !writes.some((write) => mustBeFollowed(model, write));
  if (isPlain && writes.length >= MIN_ROWS) {
    const isDone = await attempting(db, model, writes[0]?.at.link, () => updateTogether(db, model, writes));
    if (isDone) return;
  }
  for (const write of writes) {
    await explainingRejections(db.dialect, model, write.at, async () => {
      await followUpdate(db, model, write);
      await updateRow(db, model, write.before, write.values);
    });
  }
}

function mustBeFollowed({ dependents }: Model, write: Update): boolean {
  return dependents.some(({ byDatabase, targetFields }) => !byDatabase.onUpdate && touches(write, targetFields));
}

/** A statement sets only columns that change in all its rows, as rights to columns go by which are set. */
async function updateTogether(db: Session, model: Model, writes: Update[]): Promise<true | undefined> {
  const { key } = model;
  for (const alike of groupBy(writes, ({ values }) => Object.keys(values).join()).values()) {
    const fields = fieldsIn(model, alike[0]?.values ?? {});
    const parameters = (fields.length + 1) * (key.length + 1);
    if (fields.length === 0 || fields.some((field) => key.includes(field))) return undefined;
    for (const chunk of chunksOf(alike, Math.min(MAX_ROWS, Math.ceil(MAX_PARAMETERS / parameters)))) {
      const rows = chunk.map(({ before, values }) => ({ isIt: equals(key, before), values }));
      // The ELSE is never reached. It gives the parameters their type.
      const changes = fields.map((field) => {
        const cases = rows.map(({ isIt, values }) => sql`WHEN ${isIt} THEN ${operand(field, values[field.name])}`);
        return sql`${columnName(field)} = CASE ${join(cases, ' ')} ELSE ${columnName(field)} END`;
      });
      const where = among(
        key,
        chunk.map(({ before }) => before),
      );
      if ((await db.execute(sql`UPDATE ${db.table(model)} SET ${join(changes)} WHERE ${where}`)) !== chunk.length)
        return undefined;
    }
  }
  return true;
}
