import { body } from 'express-validator';
import type { Field } from '../schema/description.js';
import { InvalidValue, type FieldType } from './field-type.js';

/** A scalar list, typed one item to a line. Items that lines cannot hold are written as a JSON array of texts. */
export function listOf(item: FieldType): FieldType<unknown[]> {
  return {
    handles: (field) => field.list && item.handles(field),

    parse: (text, field) =>
      itemTexts(text).map((itemText, index) => {
        try {
          return item.parse(itemText, field);
        } catch (error) {
          throw error instanceof InvalidValue ? aboutItem(index, error.message) : error;
        }
      }),

    format: (values, field) => joined(values.map((value) => item.format(value, field))),
    serialize: (values, field) => joined(values.map((value) => (item.serialize ?? item.format)(value, field))),
    display: (values, field) => values.map((value) => (item.display ?? item.format)(value, field)).join(', '),
    control: (field) => ({ partial: 'textarea', hint: hintFor(item, field) }),

    rules: (chain, field) =>
      chain.custom(async (values: unknown[]) => {
        for (const [index, value] of values.entries()) {
          const result = await item.rules?.(body('value'), field).run({ body: { value } });
          const [failure] = result?.array() ?? [];
          if (failure) throw aboutItem(index, String(failure.msg));
        }
      }),
  };
}

function aboutItem(index: number, message: string): InvalidValue {
  return new InvalidValue(`has an item, number ${index + 1}, that ${message}`);
}

function itemTexts(text: string): string[] {
  return asJsonArray(text) ?? text.split('\n').filter((line) => line.trim() !== '');
}

function joined(texts: string[]): string {
  const lines = texts.join('\n');
  const fitsLines = texts.every((text) => text.trim() !== '' && !/[\r\n]/.test(text)) && !asJsonArray(lines);
  return fitsLines ? lines : JSON.stringify(texts, null, 2);
}

function asJsonArray(text: string): string[] | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) && parsed.every((entry) => typeof entry === 'string') ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function hintFor(item: FieldType, field: Field): string {
  const { choices, hint } = item.control(field, '');
  const detail = choices?.map((choice) => choice.label).join(', ') ?? hint;
  return detail ? `One per line. ${detail}` : 'One per line';
}
