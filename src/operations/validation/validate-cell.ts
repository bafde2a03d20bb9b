import { body, type ValidationChain } from 'express-validator';
import { AppMistake } from '../../model/fields/app-values.js';
import { InvalidValue } from '../../model/fields/field-type.js';
import { toFormText } from '../../model/fields/form-texts.js';
import { parseKey, type Row } from '../../model/fields/keys.js';
import { fieldTypeOf } from '../../model/fields/registry.js';
import { Refused } from '../../model/policies/refused.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Input } from '../../model/schema/description.js';
import type { CellChange } from '../../store/write/edit.js';
import { messageOf } from '../../util/setup-error.js';

interface CellResult {
  cell?: CellChange;
  error?: string;
}

/** Turns the text of one input into its value, or into a sentence that says what is wrong with it. */
export async function validateCell(input: Input, text: string, was?: string, isNew = false): Promise<CellResult> {
  const changeTo = (values: Row): CellResult => ({ cell: { input, was, values, text: toFormText(input, values) } });
  const [field] = input.fields;

  // The text of a foreign key is not trimmed, since a key may consist of spaces.
  if ((input.reference ? text : text.trim()) === '') {
    // If the form did not show an optional field's default, leaving the field empty does not reject that default.
    const wasDefaultHidden = was === '' && field.defaultValue !== undefined && !field.list;
    if (isNew && (input.required ? input.fillsItself : (field.generatedBy ?? wasDefaultHidden))) return {};
    if (field.list) return changeTo({ [field.name]: [] });
    if (!input.required) return changeTo(Object.fromEntries(input.fields.map(({ name }) => [name, null])));
    return field.defaultValue === '' ? changeTo({ [field.name]: '' }) : { error: `${input.title} is required.` };
  }

  const request: { body: { value: unknown } } = { body: { value: undefined } };
  try {
    request.body.value = input.reference ? parseChoice(input, text) : fieldTypeOf(field).parse(text, field);
  } catch (error) {
    return { error: `${input.title} ${messageOf(error)}.` };
  }
  if (request.body.value === undefined) return { error: `${input.title} is not valid.` };
  const [failure] = (await rulesFor(input)?.run(request))?.array() ?? [];
  if (failure) return { error: `${input.title} ${String(failure.msg)}.` };
  return changeTo(input.reference ? (request.body.value as Row) : { [field.name]: request.body.value });
}

const chains = new WeakMap<Input, ValidationChain | undefined>();

/** The field type's rules for a value, if it has any. Most have none, which spares an import a chain for each cell. */
function rulesFor(input: Input): ValidationChain | undefined {
  if (!input.reference && !chains.has(input)) {
    const [[field], chain] = [input.fields, body('value')];
    fieldTypeOf(field).rules?.(chain, field);
    addColumnLimits(chain, field);
    chains.set(input, chain.builder.build().stack.length > 0 ? chain : undefined);
  }
  return chains.get(input);
}

function parseChoice(input: Input, text: string): Row {
  const values = parseKey(input.fields, text);
  if (!values) throw new InvalidValue('is not among the choices');
  return values;
}

function addColumnLimits(chain: ValidationChain, { actual, type }: Field): void {
  const whyCannotStore = type === 'Json' || type === 'Enum' ? undefined : actual?.whyCannotStore;
  if (!whyCannotStore) return;
  const problemWith = (value: unknown): string | undefined => whyCannotStore(String(value));
  chain.bail();
  chain.custom((value) => problemWith(value) === undefined).withMessage(problemWith);
}

/** Stands in for a secret's text in a `CellChange`. No form's text has this character, so it equals no stored text. */
const SECRET_TEXT = '\0';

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
  const { cell, error } = await validateCell(input, stored);
  return { cell: cell && { ...cell, text: SECRET_TEXT }, error };
}
