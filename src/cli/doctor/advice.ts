// Indexes that would make the pages of a large table quicker. Nothing is wrong without them.

import { quoted, TRUE } from '../../database/dialects/sql.js';
import type { Model } from '../../model/schema/description.js';
import { allOf } from '../../model/schema/words.js';
import type { Session } from '../../store/session.js';
import { orderOf } from '../../store/sql/order.js';
import { countUpTo } from '../../store/sql/select.js';
import { printable, type Finding } from './finding.js';
import { indexFinding, isIndexed, nameFor } from './structure.js';

/** A smaller table is read whole in a few milliseconds. */
const LARGE = 10_000;

export async function adviseIndexes(db: Session): Promise<Finding[]> {
  const advice: Finding[] = [];
  for (const model of db.schema.models) {
    if (!model.actual || model.actual.isView || model.actual.obstacle) continue;
    if ((await countUpTo(db.unscoped, model, TRUE, LARGE)) < LARGE) continue;
    advice.push(...(await slowSort(db, model)), ...slowFilters(db, model));
  }
  return advice.map((finding) => printable(db, finding));
}

async function slowSort(db: Session, model: Model): Promise<Finding[]> {
  const [first] = orderOf(model);
  if (!first || !('field' in first) || first.asStored || first.field.type !== 'String') return [];
  const { field } = first;
  const table = db.table(model);
  const term = await db.dialect.textSearch.wantedIndex((statement) => db.query(statement), model, table, field);
  if (term === undefined) return [];
  // An index that the table has on the column may have Prisma's name already.
  const name = nameFor(model, [field], 'sort');
  return [
    {
      model,
      problem: `Slow sort by ${field.column}: each list and picker sorts the whole table.`,
      fix: `Add @@index([${field.name}], map: "${name}") to the model, and make this the statement of its migration.`,
      sql: `CREATE INDEX ${quoted(name)} ON ${table.sql} (${term});`,
    },
  ];
}

/** Those of a join's ends are findings. */
function slowFilters(db: Session, model: Model): Finding[] {
  return model.references
    .filter((reference) => !model.join?.parties.includes(reference) && !isIndexed(model, reference.fields))
    .map(({ fields, target }) => {
      const columns = allOf(fields.map(({ column }) => column));
      const problem = `Slow filter by ${columns}: finding the records of one ${target.name} reads the whole table.`;
      return indexFinding(db, model, fields, problem);
    });
}
