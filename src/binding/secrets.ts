// A write-only field goes one way. What was typed into it is never sent back, so a form that returns asks for it again.

import { AppMistake } from '../fields/given.js';
import { Refused } from '../policies/refused.js';
import { Rights } from '../policies/rights.js';
import type { Input, Schema } from '../schema/description.js';
import { messageOf } from '../setup-error.js';
import type { Draft } from './draft.js';
import { beside, fieldName, NEW_RECORD } from './names.js';
import { PostedForm } from './posted-form.js';
import { validateCell, type CellResult } from './validate-cell.js';

/** Stands for the value in a `CellChange`. No form's text holds this character, so it equals nothing that is stored. */
const UNTOLD = '\0';

export const RETYPE_ADVICE = 'Type it again to save it. For safety it is never filled in for you.';

/** Left empty, it stays as it is. */
export function bindSecret(form: PostedForm, name: string, input: Input, draft: Draft): void {
  const typed = form.one(name);
  if (typed) draft.texts[input.name] = typed;
  else if (form.has(beside.retype(name)))
    draft.problems.push({ at: { input }, message: `${input.title} was not kept. ${RETYPE_ADVICE}` });
}

export async function validateSecret({ ruling }: Rights, input: Input, typed: string): Promise<CellResult> {
  const [field] = input.fields;
  if (typed === '') return input.required && !input.fillsItself ? { error: `${input.title} is required.` } : {};
  if (typed.trim() === '') return { error: `${input.title} cannot be only spaces.` };
  let stored: unknown = typed;
  try {
    const toStored = ruling.secrets.get(field);
    if (toStored) stored = await toStored(typed);
  } catch (error) {
    if (error instanceof Refused) return { error: error.message };
    throw new AppMistake(
      `policies.${field.modelName}.secrets.${field.name} failed: ${messageOf(error).replaceAll(typed, '…')}`,
    );
  }
  if (typeof stored !== 'string' || stored === '')
    throw new AppMistake(`policies.${field.modelName}.secrets.${field.name} gave no text.`);
  const { cell, error } = await validateCell(input, stored, undefined, false);
  return { cell: cell && { ...cell, text: UNTOLD }, error };
}

/** A posted form that may be put on a page again. Where a secret was, it says that there was one. */
export function withoutSecrets({ models }: Schema, form: PostedForm): PostedForm {
  const secrets = new Map(
    models.flatMap((model) =>
      model.secrets.map((input) => [fieldName(model, input).toLowerCase(), fieldName(model, input)]),
    ),
  );
  return new PostedForm(
    form.entries().map(([name, value]) => {
      const secret = secrets.get(name.split('.').slice(-2).join('.').toLowerCase());
      const isTyped = secret && value !== '' && (name.startsWith(`${NEW_RECORD}.`) || !name.startsWith('_'));
      return isTyped ? [beside.retype(name.startsWith('_') ? name : secret), 'true'] : [name, value];
    }),
  );
}
