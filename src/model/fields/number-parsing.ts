// What the numeric field types share: parsing numbers as people type them, the range rule and the form control.

import { Decimal } from '@prisma/client/runtime/client';
import type { ValidationChain } from 'express-validator';
import type { Field } from '../schema/description.js';
import { InvalidValue, type Control } from './field-type.js';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?$/;
const MAX_CHARACTERS = 1000;

/** The code point of the digit zero in Arabic, Persian, Devanagari, Bengali and Thai. */
const ZERO_DIGITS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

/** Converts the digits of other scripts, and full-width digits and signs, to ASCII. */
export function toAsciiDigits(text: string): string {
  return text.replace(/(?!\d)[\p{Nd}＋，－．／：٫]/gu, (character) => {
    const code = character.charCodeAt(0);
    const zero = ZERO_DIGITS.find((first) => code >= first && code <= first + 9);
    return zero ? String(code - zero) : character === '٫' ? '.' : character.normalize('NFKC');
  });
}

/** Parses a number with either decimal mark and optional thousands separators, without rounding it to a float. */
export function parseNumber(typed: string): Decimal {
  const text = toAsciiDigits(typed.trim()).replace(/^−/, '-');
  if (text.length > MAX_CHARACTERS) throw new InvalidValue('has too many digits');
  if (PLAIN.test(text)) return new Decimal(text);
  if (AMBIGUOUS.test(text)) {
    const [asThousands, asDecimal] = [text.replace(',', ''), text.replace(',', '.')];
    throw new InvalidValue(`is ambiguous: for ${text} type either ${asThousands} or ${asDecimal}`);
  }
  if (DECIMAL_COMMA.test(text)) return new Decimal(text.replace(',', '.'));

  const [, separator, fraction = ''] = GROUPED.exec(text) ?? [];
  if (separator === undefined) throw new InvalidValue('must be a number');
  const whole = fraction ? text.slice(0, -fraction.length - 1) : text;
  return new Decimal(`${whole.replaceAll(separator, '')}.${fraction || '0'}`);
}

/** Parses an integer that fits the column. `defaultBits` is the size to assume if the real column is unknown. */
export function parseInteger(typed: string, { actual }: Field, defaultBits: number): bigint {
  const number = parseNumber(typed);
  if (!number.isInteger()) throw new InvalidValue('must be a whole number');
  const valueCount = 2n ** BigInt(actual?.integerBits ?? defaultBits);
  const min = actual?.isUnsigned ? 0n : -valueCount / 2n;
  const value = BigInt(number.toFixed());
  if (value < min || value >= min + valueCount)
    throw new InvalidValue(`must be between ${min} and ${min + valueCount - 1n}`);
  return value;
}

export function addRangeRule(chain: ValidationChain, { range }: Field): ValidationChain {
  if (!range) return chain;
  return chain
    .custom((value: number | bigint | Decimal) => {
      const number = new Decimal(value.toString());
      return number.gte(range.min) && number.lte(range.max);
    })
    .withMessage(`must be between ${range.min} and ${range.max}`);
}

/** Uses a text input, because `type="number"` drops what it cannot parse and rounds what it can. */
export function numberControl(field: Field, inputmode: 'numeric' | 'decimal'): Control {
  // A phone's numeric keypad has no minus sign, so ask for it only if the field is never negative.
  const isNeverNegative = field.range !== undefined && !field.range.min.startsWith('-');
  return {
    partial: 'input',
    attributes: { type: 'text', class: 'number', ...(isNeverNegative && { inputmode }) },
    hint: field.range && `From ${field.range.min} to ${field.range.max}`,
  };
}
