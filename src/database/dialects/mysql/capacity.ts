// What a column can hold, and would otherwise change without a word. Older databases are full of latin1, and of the "utf8" that has no emoji.

import iconv from 'iconv-lite';
import type { ActualColumn } from '../../../model/schema/catalogue.js';
import { counted, numeral, oneOf } from '../../../model/schema/words.js';

interface Capacity {
  charset: string;
  /** In characters, for a CHAR or a VARCHAR. */
  length: number | undefined;
  /** For the TEXT types. */
  bytes: number | undefined;
}

const WHOLE_UNICODE = /^(utf8mb4|utf16(le)?|utf32|gb18030)$/;
const BASIC_PLANE = /^(utf8(mb3)?|ucs2)$/;
/** Where MySQL means something else by a name than everyone else does, or has a name of its own. */
const ENCODINGS: Record<string, string> = { latin1: 'cp1252', latin7: 'iso885913', ujis: 'eucjp', eucjpms: 'eucjp' };

/** The first character that the character set lacks. Of one that is not known here, the server is the judge. */
export function lackedBy(charset: string, text: string): string | undefined {
  if (WHOLE_UNICODE.test(charset) || /^[ -~]*$/.test(text)) return undefined;
  if (BASIC_PLANE.test(charset)) return /[\u{10000}-\u{10ffff}]/u.exec(text)?.[0];
  const encoding = ENCODINGS[charset] ?? charset;
  if (!iconv.encodingExists(encoding)) return undefined;
  // MySQL's latin1 fills the five gaps of cp1252, and so UTF-8 that was stored in it by mistake reads and writes whole.
  const checked = charset === 'latin1' ? text.replace(/[\x81\x8d\x8f\x90\x9d]/g, '') : text;
  return [...new Set(checked)].find((one) => iconv.decode(iconv.encode(one, encoding), encoding) !== one);
}

function whyTextIsUnfit({ charset, length = Infinity, bytes = Infinity }: Capacity, text: string): string | undefined {
  const lacked = lackedBy(charset, text);
  if (lacked) return `cannot contain “${lacked}”, since the database keeps it in a character set that lacks that`;
  const characters = text.length > length ? Array.from(text).length : text.length;
  if (characters > length) return `can have at most ${numeral(length)} characters, and has ${numeral(characters)}`;
  const size = charset.startsWith('utf8') ? Buffer.byteLength(text) : text.length;
  return size > bytes
    ? `is too long: the database has room for ${numeral(bytes)} bytes, and it takes ${numeral(size)}`
    : undefined;
}

export interface Declared {
  baseType: string;
  modifiers: number[];
  /** Of an ENUM or a SET. */
  members: string[];
  charset: string | undefined;
  /** In characters or in bytes, as its type counts. */
  room: number;
}

export function limitsOf({
  baseType,
  modifiers: [, scale],
  members,
  charset,
  room,
}: Declared): ActualColumn['whyUnfit'] {
  if (baseType === 'year')
    return (text) =>
      Number(text) === 0 || (Number(text) > 1900 && Number(text) < 2156)
        ? undefined
        : 'must be a year from 1901 to 2155';
  if (/^(float|double)$/.test(baseType) && scale !== undefined)
    return (text) =>
      Number(Number(text).toFixed(scale)) === Number(text)
        ? undefined
        : `can have at most ${counted(scale, 'decimal place')}`;
  if (baseType === 'set') {
    const isMember = (part: string): boolean => members.some((member) => member.toLowerCase() === part.toLowerCase());
    return (text) =>
      text === '' || text.split(',').every(isMember)
        ? undefined
        : `must be ${oneOf(members)}, or several of them with only a comma between`;
  }
  if (charset === undefined) return undefined;
  const [length, bytes] = ['char', 'text'].map((kind) => (baseType.endsWith(kind) ? room : undefined));
  return (text) => whyTextIsUnfit({ charset, length, bytes }, text);
}
