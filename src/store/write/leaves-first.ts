// Some databases check a foreign key after each row rather than after the statement, and follow a cascade only a few
// levels down. There, rows that point at each other are deleted from the leaves up.

import { sql } from '../../database/dialects/sql.js';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isNullable } from '../../model/schema/foreign-keys.js';
import { findRows } from '../rows.js';
import type { Session } from '../session.js';
import { setClause, whereKeyInBatches } from '../sql/fragments.js';

function selfReferencesOf(model: Model): Reference[] {
  return model.references.filter(({ target, actual }) => target === model && actual);
}

export function mustDeleteLeavesFirst(db: Session, model: Model): boolean {
  return db.dialect.syntax.checksForeignKeysPerRow && model.key.length > 0 && selfReferencesOf(model).length > 0;
}

/** Yields the rows in batches. Each batch can be deleted once the earlier batches are gone. */
export async function* batchLeavesFirst(
  db: Session,
  model: Model,
  given: readonly Row[],
): AsyncGenerator<readonly Row[]> {
  if (!mustDeleteLeavesFirst(db, model)) {
    yield given;
    return;
  }
  const references = selfReferencesOf(model);
  const treeFields = references.flatMap(({ fields, targetFields }) => [...fields, ...targetFields]);
  const rows = await findRows(db, model, model.key, given, treeFields);
  const parentsOf = createParentLookup(references, rows);
  const childCounts = new Map<Row, number>();
  for (const parent of rows.flatMap(parentsOf)) childCounts.set(parent, (childCounts.get(parent) ?? 0) + 1);
  for (let leaves = rows.filter((row) => !childCounts.has(row)); leaves.length > 0;) {
    yield leaves;
    leaves = leaves.flatMap(parentsOf).filter((parent) => {
      const remaining = (childCounts.get(parent) ?? 0) - 1;
      childCounts.set(parent, remaining);
      return remaining === 0 && childCounts.delete(parent);
    });
  }
  const looped = [...childCounts.keys()];
  await clearSelfReferences(db, model, references, looped);
  yield looped;
}

function createParentLookup(references: Reference[], rows: Row[]): (row: Row) => Row[] {
  const indexed = references.map(({ fields, targetFields }) => ({
    fields,
    byKey: new Map(rows.map((row) => [keyOf(targetFields, row), row])),
  }));
  return (row) =>
    indexed
      .map(({ fields, byKey }) => byKey.get(optionalKeyOf(fields, row) ?? ''))
      .filter((parent) => parent !== undefined);
}

/** Rows that form a loop have no leaves, so the loop is cut by clearing their optional foreign keys. */
async function clearSelfReferences(db: Session, model: Model, references: Reference[], rows: Row[]): Promise<void> {
  const fields = references.flatMap((reference) => reference.fields.filter(isNullable));
  for (const where of fields.length > 0 ? whereKeyInBatches(model.key, rows) : [])
    await db.execute(sql`UPDATE ${db.table(model)} SET ${setClause(fields, {})} WHERE ${where}`);
}
