import type { Row } from '../../model/fields/keys.js';
import { isMisfit } from '../../model/fields/stored.js';
import { displayOf, nounOf } from '../../model/fields/texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import { allOf, counted, shortened } from '../../model/schema/words.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { formatKeyValue, type Finding } from './finding.js';

const MAX_EXAMPLES = 3;

/** Finds stored values that are not valid for their field. There is no SQL fix: only a person knows what was meant. */
export async function findInvalidValues(db: Session, model: Model): Promise<Finding[]> {
  if (model.actual?.isView !== false || model.actual.obstacle) return [];
  const tallies = new Map(model.fields.map((field) => [field, { count: 0, examples: [] as string[] }]));
  for await (const rows of walk(readerOf(db), model, model.fields)) {
    for (const [field, tally] of tallies) {
      for (const row of rows) {
        const value = row[field.name];
        const isInvalid = isMisfit(value) || (value === null && field.required && !field.actual?.isWithheld);
        if (isInvalid && tally.count++ < MAX_EXAMPLES) tally.examples.push(formatExample(model, field, row));
      }
    }
  }
  return [...tallies]
    .filter(([, { count }]) => count > 0)
    .map(([field, { count, examples }]) => ({
      model,
      problem: `Values that do not fit: ${field.column} is not ${nounOf(field)} in ${counted(count, 'row')}, such as ${allOf(examples)}.`,
      fix: "They are shown as stored. Correct each on its record's page or in SQL, or change the field's type in the schema.",
    }));
}

function formatExample({ key }: Model, field: Field, row: Row): string {
  const value = row[field.name];
  const shown =
    value === null ? 'NULL' : field.hidden ? 'a hidden value' : JSON.stringify(shortened(displayOf(field, value), 40));
  const where = key.map((keyField) => `${keyField.column} = ${formatKeyValue(keyField, row)}`).join(', ');
  return where ? `${shown} (${where})` : shown;
}
