// Turns a long list of keys into compact conditions that stay within the database's limits for one statement.

import { keyOf, type Row } from '../model/fields/keys.js';
import type { Field } from '../model/schema/description.js';
import { chunksOf, groupBy } from '../util/collections.js';

/** Rows that agree in every field but one: `techId = 1 AND locationId IN (4, 5, 6)`. */
export interface KeyGroup {
  common: Row;
  commonFields: Field[];
  field: Field;
  values: unknown[];
}

/** Prisma allows a SQLite statement 999 parameters, and SQLite nests at most 1,000 ORs. */
const MAX_PARAMETERS = 900;
const MAX_GROUPS = 200;

/** Splits a list of keys into batches that each fit one statement. A batch matches if any of its groups does. */
export function toKeyBatches(fields: readonly Field[], rows: readonly Row[]): KeyGroup[][] {
  const batches: KeyGroup[][] = [];
  let parameterCount = Infinity;
  for (const group of toKeyGroups(fields, rows)) {
    const size = group.commonFields.length + group.values.length;
    const batch = batches.at(-1);
    if (batch && parameterCount + size <= MAX_PARAMETERS && batch.length < MAX_GROUPS) {
      batch.push(group);
      parameterCount += size;
    } else {
      batches.push([group]);
      parameterCount = size;
    }
  }
  return batches;
}

export function toKeyGroups(fields: readonly Field[], rows: readonly Row[]): KeyGroup[] {
  const field = findMostVariedField(fields, rows);
  if (!field) return [];
  const commonFields = fields.filter((other) => other !== field);
  const groups = commonFields.length > 0 ? [...groupBy(rows, (row) => keyOf(commonFields, row)).values()] : [rows];
  return groups.flatMap((group) => {
    const values = new Map(group.map((row) => [keyOf([field], row), row[field.name]]));
    return chunksOf([...values.values()], MAX_PARAMETERS - fields.length).map((chunk) => ({
      common: group[0] ?? {},
      commonFields,
      field,
      values: chunk,
    }));
  });
}

function findMostVariedField(fields: readonly Field[], rows: readonly Row[]): Field | undefined {
  if (fields.length === 1) return fields[0];
  const distinctCounts = fields.map((field) => new Set(rows.map((row) => keyOf([field], row))).size);
  return fields[distinctCounts.lastIndexOf(Math.max(...distinctCounts))];
}
