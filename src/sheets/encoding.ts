// Detects the character encoding of an uploaded text file, and decodes the file in chunks.

import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UnreadableFile } from './limits.js';

/** Byte order marks, in hexadecimal. */
const BOMS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };
const ADVICE = 'Save it as UTF-8 or as xlsx, or name its encoding (--encoding).';
const CHUNK_BYTES = 32 * 1024;
/** Signs that a text is not Windows-1252, such as a run of non-ASCII characters, or UTF-8 decoded as single bytes. */
const NOT_WESTERN = /\uFFFD|[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|\p{L}[³¹¿¶±£¥]\p{L}/u;

interface DecodedText {
  /** Decodes the whole text again, one chunk at a time, with LF line breaks. */
  chunks: () => Iterable<string>;
  notes: string[];
}

/** Scans the whole file once, and throws if it is not text or does not match the encoding. */
export function decodeText(bytes: Buffer, chosenEncoding: string | undefined): DecodedText {
  if (chosenEncoding && !iconv.encodingExists(chosenEncoding))
    throw new UnreadableFile(`There is no encoding named “${String(chosenEncoding)}”.`);
  const encoding = encodingFromBom(bytes) ?? chosenEncoding ?? guessEncoding(bytes);
  const chunks = (): Iterable<string> => decodeChunks(bytes, encoding ?? 'windows-1252');
  const suspiciousPattern = !encoding ? NOT_WESTERN : encoding === 'utf-8' && isUtf8(bytes) ? undefined : /\uFFFD/;

  let linesBefore = 0;
  for (const chunk of chunks()) {
    const lineAt = (index: number): number => linesBefore + countOccurrences('\n', chunk.slice(0, index)) + 1;
    const [nullAt, suspiciousAt] = [chunk.indexOf('\0'), suspiciousPattern ? chunk.search(suspiciousPattern) : -1];
    if (nullAt >= 0 && linesBefore === 0 && isBinary(chunk))
      throw new UnreadableFile('This is neither a text file nor a workbook. Save it as CSV or xlsx.');
    if (nullAt >= 0) {
      const before = chunk.slice(0, nullAt).split('\n').at(-1)?.slice(-30);
      throw new UnreadableFile(
        `Line ${lineAt(nullAt)} has a stray null byte (NUL)${before ? ` after “${before}”` : ''}. Remove it.`,
      );
    }
    if (suspiciousAt >= 0)
      throw new UnreadableFile(
        `Line ${lineAt(suspiciousAt)} does not read as ${encoding ?? 'UTF-8 or as Windows-1252'}. ${ADVICE}`,
      );
    linesBefore += countOccurrences('\n', chunk);
  }
  return { chunks, notes: encoding ? [] : ['The file is not Unicode, and was read as Windows-1252.'] };
}

function* decodeChunks(bytes: Buffer, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let heldBack = '';
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const text = heldBack + decoder.write(bytes.subarray(start, start + CHUNK_BYTES));
    // Hold back a final CR, which may start a CRLF, and a final Ctrl-Z, which DOS put at the end of a file.
    heldBack = text.endsWith('\r') || text.endsWith('\x1a') ? text.slice(-1) : '';
    yield text.slice(0, text.length - heldBack.length).replace(/\r\n?/g, '\n');
  }
  yield decoder.end() ?? '';
}

export function countOccurrences(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function isBinary(start: string): boolean {
  return (start.slice(0, 1000).match(/[^\P{Cc}\t\n\0]/gu)?.length ?? 0) > 2;
}

function encodingFromBom(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return Object.entries(BOMS).find(([mark]) => start.startsWith(mark))?.[1];
}

/** Without a byte order mark, a file is UTF-16 if most delimiters and line breaks have a zero byte beside them. */
function guessEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 2000);
  const delimiters = [...start.keys()].filter((at) => ',;\t|\r\n'.includes(String.fromCharCode(start[at] ?? 0)));
  const mostlyHaveZeroByte = (parity: number): boolean =>
    delimiters.filter((at) => at % 2 === parity && start[at ^ 1] === 0).length > delimiters.length / 2;
  if (mostlyHaveZeroByte(0)) return 'utf-16le';
  if (mostlyHaveZeroByte(1)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}
