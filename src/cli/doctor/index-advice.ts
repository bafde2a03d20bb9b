// The `doctor` command's advice on indexes that would speed up the pages of large tables. A missing one is no fault.

import { quoteName, TRUE } from '../../database/dialects/sql.js';
import type { Model } from '../../model/schema/description.js';
import { joinAnd } from '../../model/schema/words.js';
import type { Session } from '../../store/session.js';
import { sortTermsFor } from '../../store/sql/order.js';
import { countUpTo } from '../../store/sql/select.js';
import { withPrintableSql, type Finding } from './finding.js';
import { missingIndexFinding, isIndexed, constraintName } from './constraints.js';

/** A table with fewer rows is scanned in a few milliseconds, and gets no advice. */
const LARGE_TABLE_ROWS = 10_000;

export async function adviseIndexes(db: Session): Promise<Finding[]> {
  const advice: Finding[] = [];
  for (const model of db.schema.models) {
    if (!model.actual || model.actual.isView || model.actual.obstacle) continue;
    if ((await countUpTo(db.unscoped, model, TRUE, LARGE_TABLE_ROWS)) < LARGE_TABLE_ROWS) continue;
    advice.push(...(await findSlowSort(db, model)), ...findSlowFilters(db, model));
  }
  return advice.map((finding) => withPrintableSql(db, finding));
}

async function findSlowSort(db: Session, model: Model): Promise<Finding[]> {
  const [first] = sortTermsFor(model);
  if (!first || !('field' in first) || first.asStored || first.field.type !== 'String') return [];
  const { field } = first;
  const table = db.table(model);
  const expression = await db.dialect.textSearch.suggestSortIndex(
    (statement) => db.query(statement),
    model,
    table,
    field,
  );
  if (expression === undefined) return [];
  // Use a suffix of our own, because an existing index on the column may already have Prisma's default name.
  const name = constraintName(model, [field], 'sort');
  const problem = `Slow sort by ${field.column}: each list and picker sorts the whole table.`;
  const fix = `Add @@index([${field.name}], map: "${name}") to the model, and make this the statement of its migration.`;
  return [{ model, problem, fix, sql: `CREATE INDEX ${quoteName(name)} ON ${table.sql} (${expression});` }];
}

/** Skips the foreign keys of a join's ends, which `findMissingIndexes` reports as faults. */
function findSlowFilters(db: Session, model: Model): Finding[] {
  return model.references
    .filter((reference) => !model.join?.parties.includes(reference) && !isIndexed(model, reference.fields))
    .map(({ fields, target }) => {
      const columns = joinAnd(fields.map(({ column }) => column));
      const problem = `Slow filter by ${columns}: finding the records of one ${target.name} reads the whole table.`;
      return missingIndexFinding(db, model, fields, problem);
    });
}
