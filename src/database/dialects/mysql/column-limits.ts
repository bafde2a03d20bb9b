// Checks that a value fits a MySQL column, because the server may otherwise alter the value silently. Character sets
// matter too: older databases often use latin1, or the three-byte "utf8" that cannot store emoji.

import iconv from 'iconv-lite';
import type { ActualColumn } from '../../../model/schema/catalogue.js';
import { formatCount, formatNumber, joinOr } from '../../../model/schema/words.js';

export interface ColumnType {
  /** The type without its modifiers, such as `varchar`. */
  baseType: string;
  /** `[5, 2]` for `decimal(5,2)`. */
  modifiers: number[];
  /** The allowed values of a SET, which are checked here, or of an ENUM, which introspection turns into an enum. */
  allowedValues: string[];
  /** Undefined for a column that does not hold text. */
  charset: string | undefined;
  /** In characters for CHAR and VARCHAR, and in bytes for the TEXT types. */
  maxLength: number;
}

const FULL_UNICODE = /^(utf8mb4|utf16(le)?|utf32|gb18030)$/;
const BASIC_PLANE = /^(utf8(mb3)?|ucs2)$/;
/** Maps MySQL's character set names to iconv's, where the two differ. */
const ENCODINGS: Record<string, string> = { latin1: 'cp1252', latin7: 'iso885913', ujis: 'eucjp', eucjpms: 'eucjp' };

/** Returns the first character that the character set cannot store. Unknown sets are left for the server to check. */
export function findUnstorableCharacter(charset: string, text: string): string | undefined {
  if (FULL_UNICODE.test(charset) || /^[ -~]*$/.test(text)) return undefined;
  if (BASIC_PLANE.test(charset)) return /[\u{10000}-\u{10ffff}]/u.exec(text)?.[0];
  const encoding = ENCODINGS[charset] ?? charset;
  if (!iconv.encodingExists(encoding)) return undefined;
  // MySQL's latin1 can store these five control characters, which iconv's cp1252 lacks, so they skip the test.
  const checked = charset === 'latin1' ? text.replace(/[\x81\x8d\x8f\x90\x9d]/g, '') : text;
  const roundTrip = (character: string): string => iconv.decode(iconv.encode(character, encoding), encoding);
  return [...new Set(checked)].find((character) => roundTrip(character) !== character);
}

/** CHAR and VARCHAR have a limit in characters, and the TEXT types have one in bytes. */
type TextLimits = Record<'length' | 'bytes', number>;

function checkText(text: string, charset: string, { length, bytes }: TextLimits): string | undefined {
  const missing = findUnstorableCharacter(charset, text);
  if (missing) return `cannot contain “${missing}”, since the database keeps it in a character set that lacks that`;
  const characters = text.length > length ? Array.from(text).length : text.length;
  if (characters > length)
    return `can have at most ${formatNumber(length)} characters, and has ${formatNumber(characters)}`;
  const size = charset.startsWith('utf8') ? Buffer.byteLength(text) : text.length;
  if (size > bytes)
    return `is too long: the database has room for ${formatNumber(bytes)} bytes, and it takes ${formatNumber(size)}`;
  return undefined;
}

/** Returns no check if the type needs none. A check returns why a value does not fit, or undefined if it fits. */
export function createValueCheck(type: ColumnType): ActualColumn['whyCannotStore'] {
  const { baseType, modifiers, allowedValues, charset, maxLength } = type;
  const [, scale] = modifiers;
  if (baseType === 'year') {
    const isYear = (year: number): boolean => year === 0 || (year > 1900 && year < 2156);
    return (text) => (isYear(Number(text)) ? undefined : 'must be a year from 1901 to 2155');
  }
  if (/^(float|double)$/.test(baseType) && scale !== undefined) {
    const fitsScale = (number: number): boolean => Number(number.toFixed(scale)) === number;
    return (text) => (fitsScale(Number(text)) ? undefined : `can have at most ${formatCount(scale, 'decimal place')}`);
  }
  if (baseType === 'set') {
    const isAllowed = (item: string): boolean =>
      allowedValues.some((allowed) => allowed.toLowerCase() === item.toLowerCase());
    const problem = `must be ${joinOr(allowedValues)}, or several of them with only a comma between`;
    return (text) => (text === '' || text.split(',').every(isAllowed) ? undefined : problem);
  }
  if (charset === undefined) return undefined;
  const length = baseType.endsWith('char') ? maxLength : Infinity;
  const bytes = baseType.endsWith('text') ? maxLength : Infinity;
  return (text) => checkText(text, charset, { length, bytes });
}
