import { InvalidValue } from '../model/fields/field-type.js';

/** 1,234 and 1.234: each is a thousand in one country, and little more than one in another. */
const EITHER_WAY = /^[+−-]?[1-9]\d{0,2}([.,])\d{3}$/;

export type Mark = ',' | '.';

/** The decimal mark is learnt from the other numbers of the column. The fields read every other spelling themselves. */
export function numberSpelling(
  seen: Set<Mark>,
  given: 'comma' | 'point' | undefined,
  hasSemicolons: boolean,
): (text: string) => string {
  const marks = given ? new Set([given === 'comma' ? ',' : '.']) : seen;
  // A file that is separated by commas or tabs, and shows no decimal comma, writes numbers as programs do.
  const [mark] = marks.size === 1 ? marks : [];
  const isPointPlain = marks.size === 0 && !hasSemicolons;

  return (text) => {
    const [, separator] = EITHER_WAY.exec(text) ?? [];
    if (separator === undefined || (separator === '.' && isPointPlain)) return text;
    if (mark) return text.replace(separator, separator === mark ? '.' : '');
    throw new InvalidValue(
      `is ambiguous: the mark in ${text} may be for thousands or for decimals. Say which (--decimal)`,
    );
  };
}

export function markShownBy(text: string): Mark | undefined {
  const separators = /^[+−-]?[\d\s'’.,]+$/.test(text) && !EITHER_WAY.test(text) ? (text.match(/[.,]/g) ?? []) : [];
  const last = separators.at(-1) as Mark | undefined;
  if (!last) return undefined;
  // Only the mark for thousands can occur twice.
  return separators.at(-2) === last ? (last === ',' ? '.' : ',') : last;
}
