import { isCheckbox, type FormTexts } from '../../model/fields/form-texts.js';
import type { Input } from '../../model/schema/description.js';
import { stateField } from '../../operations/drafts/field-names.js';
import { MalformedRequest } from '../../operations/errors.js';
import type { PostedForm } from './posted-form.js';

/** The text posted for one input. `was` is its baseline, by which an unticked checkbox is told from an absent one. */
export function postedText(form: PostedForm, name: string, input: Input, was: unknown): string | undefined {
  if (!isCheckbox(input)) return form.one(name);
  // A stored value that is neither true nor false was shown in a dropdown, and may come back unchanged.
  if (typeof was === 'string' && form.all(name).length === 1 && form.one(name) === was) return was;
  return was !== undefined || form.has(name) ? String(form.isTicked(name)) : undefined;
}

/** Whether a conflict was answered with the other person's value. Typing a third value overrules that answer. */
export function choseTheirs(form: PostedForm, name: string): boolean {
  if (form.one(stateField.choice(name)) !== 'theirs') return false;
  const mine = form.json(stateField.mine(name));
  return mine === undefined || mine === (form.one(name) ?? mine);
}

/** A baseline comes from the browser, so its shape is checked like any other input. */
export function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  throw damagedBaseline();
}

export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw damagedBaseline();
}

export function asTexts(value: unknown, inputs: readonly Input[]): FormTexts {
  if (typeof value !== 'object' || value === null) throw damagedBaseline();
  const texts: FormTexts = {};
  for (const { name } of inputs) if (Object.hasOwn(value, name)) texts[name] = asText((value as FormTexts)[name]);
  return texts;
}

export function damagedBaseline(): MalformedRequest {
  return new MalformedRequest('The part of the form that records what it showed is damaged.');
}
