import { Decimal } from '@prisma/client/runtime/client';
import type { ValidationChain } from 'express-validator';
import type { Field } from '../schema/description.js';
import { InvalidValue, type Control } from './field-type.js';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?$/;
const MAX_CHARACTERS = 1000;

/** The zero of each: Arabic, Persian, Devanagari, Bengali and Thai. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

/** Digits of other scripts, and the wide digits and signs of East Asian keyboards, as plain ones. */
export function withPlainDigits(text: string): string {
  return text.replace(/(?!\d)[\p{Nd}＋，－．／：٫]/gu, (character) => {
    const code = character.charCodeAt(0);
    const zero = ZEROS.find((first) => code >= first && code <= first + 9);
    return zero ? String(code - zero) : character === '٫' ? '.' : character.normalize('NFKC');
  });
}

/** Reads a number as people type it, without passing it through a float. */
export function readNumber(typed: string): Decimal {
  const text = withPlainDigits(typed.trim()).replace(/^−/, '-');
  if (text.length > MAX_CHARACTERS) throw new InvalidValue('has too many digits');
  if (PLAIN.test(text)) return new Decimal(text);
  if (AMBIGUOUS.test(text)) {
    throw new InvalidValue(
      `is ambiguous: for ${text} type either ${text.replace(',', '')} or ${text.replace(',', '.')}`,
    );
  }
  if (DECIMAL_COMMA.test(text)) return new Decimal(text.replace(',', '.'));

  const [, separator, fraction = ''] = GROUPED.exec(text) ?? [];
  if (separator === undefined) throw new InvalidValue('must be a number');
  const whole = fraction ? text.slice(0, -fraction.length - 1) : text;
  return new Decimal(`${whole.replaceAll(separator, '')}.${fraction || '0'}`);
}

/** Reads a whole number that fits its column, or until that is known one of `usualBits`. */
export function readInteger(typed: string, { actual }: Field, usualBits: number): bigint {
  const number = readNumber(typed);
  if (!number.isInteger()) throw new InvalidValue('must be a whole number');
  const count = 2n ** BigInt(actual?.integerBits ?? usualBits);
  const least = actual?.isUnsigned ? 0n : -count / 2n;
  const value = BigInt(number.toFixed());
  if (value < least || value >= least + count)
    throw new InvalidValue(`must be between ${least} and ${least + count - 1n}`);
  return value;
}

export function withinRange(chain: ValidationChain, { range }: Field): ValidationChain {
  if (!range) return chain;
  return chain
    .custom((value: number | bigint | Decimal) => {
      const number = new Decimal(value.toString());
      return number.gte(range.min) && number.lte(range.max);
    })
    .withMessage(`must be between ${range.min} and ${range.max}`);
}

/** A text input, because `type="number"` drops what it cannot read and rounds what it can. */
export function numberControl(field: Field, inputmode: 'numeric' | 'decimal'): Control {
  // The numeric keypads of phones have no minus sign.
  const isNeverNegative = field.range !== undefined && !field.range.min.startsWith('-');
  return {
    partial: 'input',
    attributes: { type: 'text', class: 'number', ...(isNeverNegative && { inputmode }) },
    hint: field.range && `From ${field.range.min} to ${field.range.max}`,
  };
}
