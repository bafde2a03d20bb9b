import { AppMistake } from '../../model/fields/app-values.js';
import { Refused } from '../../model/policies/refused.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input } from '../../model/schema/description.js';
import { messageOf } from '../../util/setup-error.js';
import { validateCell, type CellResult } from './validate-cell.js';

/** Stands in for a secret's text in a `CellChange`. No form's text has this character, so it equals no stored text. */
const SECRET_PLACEHOLDER = '\0';

/** Validates a write-only field, after the policy's `secrets` function, such as a hash, has made its stored value. */
export async function validateSecret({ policy }: Rights, input: Input, typed: string): Promise<CellResult> {
  const [field] = input.fields;
  if (typed === '') return input.required && !input.fillsItself ? { error: `${input.title} is required.` } : {};
  if (typed.trim() === '') return { error: `${input.title} cannot be only spaces.` };
  const option = `policies.${field.modelName}.secrets.${field.name}`;
  let stored: unknown = typed;
  try {
    const toStored = policy.secrets.get(field);
    if (toStored) stored = await toStored(typed);
  } catch (error) {
    if (error instanceof Refused) return { error: error.message };
    throw new AppMistake(`${option} failed: ${messageOf(error).replaceAll(typed, '…')}`);
  }
  if (typeof stored !== 'string' || stored === '') throw new AppMistake(`${option} gave no text.`);
  const { cell, error } = await validateCell(input, stored, undefined, false);
  return { cell: cell && { ...cell, text: SECRET_PLACEHOLDER }, error };
}
