import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UnreadableFile } from './limits.js';

const MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };
const ADVICE = 'Save it as UTF-8 or as xlsx, or name its encoding (--encoding).';

export function decode(bytes: Buffer, named: string | undefined): { text: string; notes: string[] } {
  const unknown = `There is no encoding named “${named ?? ''}”.`;
  if (named && !iconv.encodingExists(named)) throw new UnreadableFile(unknown);
  const encoding = markedEncoding(bytes) ?? named ?? evidentEncoding(bytes);
  const text = iconv.decode(bytes, encoding ?? 'windows-1252').replace(/\r\n?/g, '\n');
  if (text.includes('\0'))
    throw new UnreadableFile('This is neither a text file nor a workbook. Save it as CSV or xlsx.');

  // Western text has an accented letter here and there. Runs of them are another alphabet, or UTF-8 gone wrong.
  const isSound = encoding === 'utf-8' && isUtf8(bytes);
  const doubt = encoding
    ? isSound
      ? -1
      : text.indexOf('\uFFFD')
    : text.search(/\uFFFD|[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|\p{L}[³¹¿¶±£¥]\p{L}/u);
  if (doubt >= 0) {
    const line = text.slice(0, doubt).split('\n').length;
    throw new UnreadableFile(`Line ${line} does not read as ${encoding ?? 'UTF-8 or as Windows-1252'}. ${ADVICE}`);
  }
  return { text, notes: encoding ? [] : ['The file is not Unicode, and was read as Windows-1252.'] };
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
}

/** In UTF-16 every other byte of a heading is zero. */
function evidentEncoding(bytes: Buffer): string | undefined {
  const zero = bytes.subarray(0, 200).indexOf(0);
  if (zero >= 0) return zero % 2 === 1 ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}
