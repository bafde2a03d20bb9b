import { isCheckbox, type Texts } from '../fields/texts.js';
import type { Input } from '../schema/description.js';
import { MalformedForm, type PostedForm } from './posted-form.js';

/** What came back for one input. `wasShown` matters for a checkbox, which posts nothing when it is unticked. */
export function postedText(form: PostedForm, name: string, input: Input, wasShown: boolean): string | undefined {
  if (!isCheckbox(input)) return form.one(name);
  return wasShown || form.has(name) ? String(form.isTicked(name)) : undefined;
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

export function asTexts(value: unknown, inputs: readonly Input[]): Texts {
  if (typeof value !== 'object' || value === null) throw damagedBaseline();
  const entries = Object.entries(value).filter(([name]) => inputs.some((input) => input.name === name));
  return Object.fromEntries(entries.map(([name, text]) => [name, asText(text)]));
}

export function damagedBaseline(): MalformedForm {
  return new MalformedForm('The part of the form that records what it showed is damaged.');
}
