import type { Field } from '../schema/description.js';
import { singular, splitWords } from '../schema/words.js';
import { fieldTypes, fieldTypeOf } from './registry.js';

const MONEY_WORD = /^(price|total|subtotal|amount|cost|fee|balance|salary|wage|budget|revenue|freight|fare)$/;

/** Guesses from the last word of its name whether a field holds an amount of money. */
export function looksLikeMoney({ name, type }: Field): boolean {
  return (type === 'Decimal' || type === 'Float') && MONEY_WORD.test(singular(splitWords(name).at(-1) ?? ''));
}

/** Pads "12.5" to "12.50" for display, if the column's type declares its scale or its name suggests money. */
export function padDecimals(text: string, field: Field): string {
  const [, whole, decimals = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  const columnType = field.actual?.type ?? '';
  const declaredScale = /^money$/i.test(columnType) ? 2 : Number(/,\s*([0-4])\)/.exec(columnType)?.[1]);
  const scale = Number.isNaN(declaredScale) ? (looksLikeMoney(field) ? 2 : 0) : declaredScale;
  const hasBuiltInType = [fieldTypes.decimal, fieldTypes.float].some((type) => type === fieldTypeOf(field));
  if (!hasBuiltInType || whole === undefined || decimals.length >= scale) return text;
  return `${whole}.${decimals.padEnd(scale, '0')}`;
}
