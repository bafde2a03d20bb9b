import type { Field } from '../schema/description.js';
import { singular, wordsOf } from '../schema/words.js';
import { fieldTypes, typeOf } from './registry.js';

const MONEY = /^(price|total|subtotal|amount|cost|fee|balance|salary|wage|budget|revenue|freight|fare)$/;

export function looksLikeMoney({ name, type }: Field): boolean {
  return (
    (type === 'Decimal' || type === 'Float') &&
    wordsOf(name)
      .slice(-1)
      .some((word) => MONEY.test(singular(word)))
  );
}

/** 12.5 as "12.50", where the column says how many decimals it has or its name says that it is money. */
export function withItsDecimals(text: string, field: Field): string {
  const [, whole, decimals = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  const declared = /^money$/i.test(field.actual?.type ?? '')
    ? 2
    : Number(/,\s*([0-4])\)/.exec(field.actual?.type ?? '')?.[1]);
  const places = Number.isNaN(declared) ? (looksLikeMoney(field) ? 2 : 0) : declared;
  const isOurs = [fieldTypes.decimal, fieldTypes.float].some((type) => type === typeOf(field));
  return !isOurs || whole === undefined || decimals.length >= places
    ? text
    : `${whole}.${decimals.padEnd(places, '0')}`;
}
