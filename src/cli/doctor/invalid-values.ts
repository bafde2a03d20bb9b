import type { Row } from '../../model/fields/keys.js';
import { isInvalidValue } from '../../model/fields/stored-value.js';
import { toDisplayText, typeNounOf } from '../../model/fields/form-texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import { joinAnd, formatCount, truncate } from '../../model/schema/words.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import { Session } from '../../store/session.js';
import { formatKeyValue, type Finding } from './finding.js';

const MAX_EXAMPLES = 3;

/** Finds stored values that are not valid for their field. There is no SQL fix: only a person knows what was meant. */
export async function findInvalidValues(db: Session, model: Model): Promise<Finding[]> {
  if (model.actual?.isView !== false || model.actual.obstacle) return [];
  const tallies = new Map(model.fields.map((field) => [field, { count: 0, examples: [] as string[] }]));
  for await (const rows of readInBatches(readRunnerFor(db), model, model.fields)) {
    for (const [field, tally] of tallies) {
      for (const row of rows) {
        const value = row[field.name];
        const isInvalid = isInvalidValue(value) || (value === null && field.required && !field.actual?.isReadDenied);
        if (isInvalid && tally.count++ < MAX_EXAMPLES) tally.examples.push(formatExample(model, field, row));
      }
    }
  }
  return [...tallies]
    .filter(([, { count }]) => count > 0)
    .map(([field, { count, examples }]) => ({
      model,
      problem: `Values that do not fit: ${field.column} is not ${typeNounOf(field)} in ${formatCount(count, 'row')}, such as ${joinAnd(examples)}.`,
      fix: "They are shown as stored. Correct each on its record's page or in SQL, or change the field's type in the schema.",
    }));
}

function formatExample({ key }: Model, field: Field, row: Row): string {
  const value = row[field.name];
  const shown =
    value === null
      ? 'NULL'
      : field.hidden
        ? 'a hidden value'
        : JSON.stringify(truncate(toDisplayText(field, value), 40));
  const where = key.map((keyField) => `${keyField.column} = ${formatKeyValue(keyField, row)}`).join(', ');
  return where ? `${shown} (${where})` : shown;
}
