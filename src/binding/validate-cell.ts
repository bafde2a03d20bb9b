import { body, type ValidationChain } from 'express-validator';
import { InvalidValue } from '../fields/field-type.js';
import { parseKey, type Row } from '../fields/keys.js';
import { typeOf } from '../fields/registry.js';
import { textOf } from '../fields/texts.js';
import type { Input } from '../schema/description.js';
import type { CellChange } from '../store/write/edit.js';

export interface CellResult {
  cell?: CellChange;
  error?: string;
}

/** Turns the text of one input into its value, or into a sentence that says what is wrong with it. */
export async function validateCell(
  input: Input,
  text: string,
  was: string | undefined,
  isNew: boolean,
): Promise<CellResult> {
  const changeTo = (values: Row): CellResult => ({ cell: { input, was, values, text: textOf(input, values) } });
  const [field] = input.fields;

  // A key may consist of spaces.
  if ((input.reference ? text : text.trim()) === '') {
    // An optional default that the form did not show has not been refused either.
    const isUnshown = was === '' && field.defaultValue !== undefined && !field.list;
    if (isNew && (input.required ? input.fillsItself : (field.generatedBy ?? isUnshown))) return {};
    if (field.list) return changeTo({ [field.name]: [] });
    if (!input.required) return changeTo(Object.fromEntries(input.fields.map(({ name }) => [name, null])));
    return field.defaultValue === '' ? changeTo({ [field.name]: '' }) : { error: `${input.title} is required.` };
  }

  const request: { body: { value: unknown } } = { body: { value: text } };
  const [failure] = (await chainFor(input).run(request)).array();
  if (failure) return { error: `${input.title} ${String(failure.msg)}.` };
  return changeTo(input.reference ? (request.body.value as Row) : { [field.name]: request.body.value });
}

const chains = new WeakMap<Input, ValidationChain>();

/** First the text must be readable. Then it is replaced by its value, for the field type's rules to check. */
function chainFor(input: Input): ValidationChain {
  const known = chains.get(input);
  if (known) return known;
  const [field] = input.fields;
  const parse = (text: string): unknown =>
    input.reference ? parseChoice(input, text) : typeOf(field).parse(text, field);
  const chain = body('value')
    .custom((text: string) => parse(text) !== undefined)
    .bail()
    .customSanitizer(parse);
  if (!input.reference) typeOf(field).rules?.(chain, field);
  chains.set(input, chain);
  return chain;
}

function parseChoice(input: Input, text: string): Row {
  const values = parseKey(input.fields, text);
  if (!values) throw new InvalidValue('is not among the choices');
  return values;
}
