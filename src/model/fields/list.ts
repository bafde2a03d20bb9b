import { body } from 'express-validator';
import type { Field } from '../schema/description.js';
import { InvalidValue, type FieldType } from './field-type.js';

/** The type of a scalar list, edited one item to a line, or as a JSON array if an item is blank or multi-line. */
export function listType(itemType: FieldType): FieldType<unknown[]> {
  return {
    handles: (field) => field.list && itemType.handles(field),

    parse: (text, field) =>
      splitItems(text).map((itemText, index) => {
        try {
          return itemType.parse(itemText, field);
        } catch (error) {
          throw error instanceof InvalidValue ? itemError(index, error.message) : error;
        }
      }),

    format: (values, field) => joinItems(values.map((value) => itemType.format(value, field))),
    serialize: (values, field) =>
      joinItems(values.map((value) => (itemType.serialize ?? itemType.format)(value, field))),
    display: (values, field) => values.map((value) => (itemType.display ?? itemType.format)(value, field)).join(', '),
    control: (field) => ({ partial: 'textarea', hint: hintFor(itemType, field) }),

    rules: (chain, field) =>
      chain.custom(async (values: unknown[]) => {
        for (const [index, value] of values.entries()) {
          const result = await itemType.rules?.(body('value'), field).run({ body: { value } });
          const [failure] = result?.array() ?? [];
          if (failure) throw itemError(index, String(failure.msg));
        }
      }),
  };
}

function itemError(index: number, message: string): InvalidValue {
  return new InvalidValue(`has an item, number ${index + 1}, that ${message}`);
}

function splitItems(text: string): string[] {
  return parseJsonArray(text) ?? text.split('\n').filter((line) => line.trim() !== '');
}

function joinItems(texts: string[]): string {
  const lines = texts.join('\n');
  const fitsLines = texts.every((text) => text.trim() !== '' && !/[\r\n]/.test(text)) && !parseJsonArray(lines);
  return fitsLines ? lines : JSON.stringify(texts, null, 2);
}

function parseJsonArray(text: string): string[] | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) && parsed.every((entry) => typeof entry === 'string') ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function hintFor(itemType: FieldType, field: Field): string {
  const { choices, hint } = itemType.control(field, '');
  const detail = choices?.map((choice) => choice.label).join(', ') ?? hint;
  return detail ? `One per line. ${detail}` : 'One per line';
}
