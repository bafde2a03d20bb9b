import type { Row } from '../../../model/fields/keys.js';
import { defaultValueOf } from '../../../model/fields/form-texts.js';
import { isSecret } from '../../../model/schema/inputs.js';
import type { Draft, Editable } from '../../../operations/drafts/draft.js';
import { validateCell } from '../../../operations/validation/validate-cell.js';
import { readRecord } from '../../../store/read/records.js';
import type { ViewContext } from '../context.js';

/** The record as it is on the form, for an app's `choices`. It has hidden fields too, and null for invalid input. */
export async function recordAsEdited(
  context: ViewContext,
  { rights, model, key, inputs }: Editable,
  { texts, was }: Draft,
): Promise<Row> {
  const record =
    key === undefined
      ? {
          ...Object.fromEntries(model.fields.map((field) => [field.name, defaultValueOf(field) ?? null])),
          ...rights.fillValuesOf(model),
        }
      : await context.read((db) => readRecord(db.unscoped, model, key));
  for (const input of inputs.filter((other) => !isSecret(other))) {
    const text = texts[input.name];
    if (text === undefined || text === was[input.name]) continue;
    const { cell } = await validateCell(input, text, undefined, false);
    Object.assign(record, cell?.text ? cell.values : { [input.fields.at(-1)?.name ?? '']: null });
  }
  return record;
}
