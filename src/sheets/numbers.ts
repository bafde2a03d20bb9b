// For imports: works out whether a column's numbers use a comma or a point as their decimal separator.

import { InvalidValue } from '../model/fields/field-type.js';

/** In 1,234 and 1.234 the separator may be for thousands or for decimals, depending on the country. */
const AMBIGUOUS = /^[+−-]?[1-9]\d{0,2}([.,])\d{3}$/;

export type DecimalSeparator = ',' | '.';

/**
 * Returns a function that rewrites a column's ambiguous numbers; the field types parse all others themselves. The
 * separator comes from the person's option, or else from what `detectDecimalSeparator` saw in the column.
 */
export function numberNormalizer(
  seen: Set<DecimalSeparator>,
  chosen: 'comma' | 'point' | undefined,
  hasSemicolons: boolean,
): (text: string) => string {
  const candidates = chosen ? new Set([chosen === 'comma' ? ',' : '.']) : seen;
  const [decimalSeparator] = candidates.size === 1 ? candidates : [];
  // With no other evidence, a point is decimal, except in a file with semicolons, which suggest a decimal comma.
  const assumesPoint = candidates.size === 0 && !hasSemicolons;

  return (text) => {
    const [, separator] = AMBIGUOUS.exec(text) ?? [];
    if (separator === undefined || (separator === '.' && assumesPoint)) return text;
    if (decimalSeparator) return text.replace(separator, separator === decimalSeparator ? '.' : '');
    throw new InvalidValue(
      `is ambiguous: the mark in ${text} may be for thousands or for decimals. Say which (--decimal)`,
    );
  };
}

/** The decimal separator that a number proves, if it proves one. */
export function detectDecimalSeparator(text: string): DecimalSeparator | undefined {
  const separators = /^[+−-]?[\d\s'’.,]+$/.test(text) && !AMBIGUOUS.test(text) ? (text.match(/[.,]/g) ?? []) : [];
  const last = separators.at(-1) as DecimalSeparator | undefined;
  if (!last) return undefined;
  // Only a thousands separator can occur twice, so the decimal separator is then the other character.
  return separators.at(-2) === last ? (last === ',' ? '.' : ',') : last;
}
