import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UnreadableFile } from './limits.js';

const MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };
const ADVICE = 'Save it as UTF-8 or as xlsx, or name its encoding (--encoding).';
const BYTES_PER_PIECE = 32 * 1024;
/** Western text has an accented letter here and there. Runs of them are another alphabet, or UTF-8 gone wrong. */
const NOT_WESTERN = /\uFFFD|[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|\p{L}[³¹¿¶±£¥]\p{L}/u;

export interface Text {
  /** All of it, a piece at a time, with plain line breaks. */
  pieces: () => Iterable<string>;
  notes: string[];
}

/** Reads the text through once, to refuse what is none or is in another encoding. */
export function decode(bytes: Buffer, named: string | undefined): Text {
  const unknown = `There is no encoding named “${named ?? ''}”.`;
  if (named && !iconv.encodingExists(named)) throw new UnreadableFile(unknown);
  const encoding = markedEncoding(bytes) ?? named ?? evidentEncoding(bytes);
  const pieces = (): Iterable<string> => piecesOf(bytes, encoding ?? 'windows-1252');
  const doubtful = !encoding ? NOT_WESTERN : encoding === 'utf-8' && isUtf8(bytes) ? undefined : /\uFFFD/;

  let linesBefore = 0;
  for (const piece of pieces()) {
    const lineAt = (index: number): number => linesBefore + occurrences('\n', piece.slice(0, index)) + 1;
    const [zero, doubt] = [piece.indexOf('\0'), doubtful ? piece.search(doubtful) : -1];
    if (zero >= 0 && linesBefore === 0 && isBinary(piece))
      throw new UnreadableFile('This is neither a text file nor a workbook. Save it as CSV or xlsx.');
    if (zero >= 0) {
      const before = piece.slice(0, zero).split('\n').at(-1)?.slice(-30);
      throw new UnreadableFile(
        `Line ${lineAt(zero)} has a stray null byte (NUL)${before ? ` after “${before}”` : ''}. Remove it.`,
      );
    }
    if (doubt >= 0)
      throw new UnreadableFile(
        `Line ${lineAt(doubt)} does not read as ${encoding ?? 'UTF-8 or as Windows-1252'}. ${ADVICE}`,
      );
    linesBefore += occurrences('\n', piece);
  }
  return { pieces, notes: encoding ? [] : ['The file is not Unicode, and was read as Windows-1252.'] };
}

function* piecesOf(bytes: Buffer, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_PIECE) {
    const text = held + decoder.write(bytes.subarray(start, start + BYTES_PER_PIECE));
    // Either may mean something else by what follows: DOS ended a text file with the second.
    held = text.endsWith('\r') || text.endsWith('\x1a') ? text.slice(-1) : '';
    yield text.slice(0, text.length - held.length).replace(/\r\n?/g, '\n');
  }
  yield decoder.end() ?? '';
}

export function occurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function isBinary(start: string): boolean {
  return (start.slice(0, 1000).match(/[^\P{Cc}\t\n\0]/gu)?.length ?? 0) > 2;
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
}

/** In UTF-16 each delimiter and line break has a zero beside it, whatever the alphabet. One stray zero does not. */
function evidentEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 2000);
  const delimiters = [...start.keys()].filter((at) => ',;\t|\r\n'.includes(String.fromCharCode(start[at] ?? 0)));
  for (const [encoding, parity] of [
    ['utf-16le', 0],
    ['utf-16be', 1],
  ] as const) {
    const beside = delimiters.filter((at) => at % 2 === parity && start[at ^ 1] === 0);
    if (beside.length > delimiters.length / 2) return encoding;
  }
  return isUtf8(bytes) ? 'utf-8' : undefined;
}
