// CSV and its relatives, as leniently as spreadsheets read them. csv-parse would do, but it builds an error for every
// line of another length, and so takes minutes over a file that ends in a few million empty lines.

import { decode, occurrences } from './encoding.js';
import { MAX_COLUMNS, MAX_ROW_LENGTH, tooLong, UnreadableFile } from './limits.js';
import type { Line, Table } from './sheet.js';
import { unguard } from './write.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The text as each delimiter would split it. */
export function readDelimited(bytes: Buffer, encoding: string | undefined): { tables: Table[]; notes: string[] } {
  const { pieces, notes } = decode(bytes, encoding);
  const [start = ''] = pieces();
  const declared = /^"?sep=([^"\n])/i.exec(start)?.[1];
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => ({
    hasSemicolons: delimiter === ';',
    read: () => linesOf(pieces(), delimiter),
  }));
  return { tables, notes };
}

function* linesOf(pieces: Iterable<string>, delimiter: string): Generator<Line[]> {
  const splitter = new Splitter(delimiter);
  for (const piece of pieces) yield splitter.take(piece);
  yield splitter.take('\n', true);
  if (splitter.rest) throw splitter.unclosed();
}

class Splitter {
  /** The start of a line whose end has yet to come. */
  rest = '';
  private number = 1;
  /** A long line is tried again only when it has doubled, or it would take quadratic time. */
  private enough = 0;
  private readonly opening: RegExp;
  private readonly unquoted: RegExp;

  constructor(private readonly delimiter: string) {
    const escaped = delimiter.replace(/[\\\]^-]/, '\\$&');
    this.opening = new RegExp(`[^\\S${escaped}\\n]*"`, 'y');
    this.unquoted = new RegExp(`[^${escaped}\\n]*`, 'y');
  }

  take(piece: string, isLast = false): Line[] {
    const [text, lines] = [(this.rest += piece), [] as Line[]];
    if (text.length < this.enough && !isLast) return lines;
    let start = 0;
    for (let found = this.lineAt(text, start); found; found = this.lineAt(text, start)) {
      const { texts, end } = found;
      if (texts.length > MAX_COLUMNS || end - start > MAX_ROW_LENGTH) throw tooLong(this.number);
      const cells = texts.map((cell) => unguard(cell).trim());
      if (cells.some(Boolean)) lines.push({ number: this.number, cells });
      this.number += 1 + occurrences('\n', text.slice(start, end));
      start = end + 1;
    }
    this.rest = text.slice(start);
    this.enough = Math.min(2 * this.rest.length, MAX_ROW_LENGTH + 1);
    if (this.rest.length > MAX_ROW_LENGTH) throw this.rest.includes('\n') ? this.unclosed() : tooLong(this.number);
    return lines;
  }

  unclosed(): UnreadableFile {
    return new UnreadableFile(`Line ${this.number} has a quotation mark that is not closed, or not doubled.`);
  }

  /** Nothing if the text ends first. */
  private lineAt(text: string, start: number): { texts: string[]; end: number } | undefined {
    let end = text.indexOf('\n', start);
    if (end < 0) return undefined;
    const plain = text.slice(start, end);
    if (!plain.includes('"'))
      return { texts: plain.split(this.delimiter, MAX_COLUMNS + 1).map((cell) => cell.trimStart()), end };

    const texts: string[] = [];
    for (let at = start; ; at = end + 1) {
      const opened = endOfMatch(this.opening, text, at);
      const closing = opened === undefined ? undefined : closingQuote(text, opened);
      if (closing === -1) return undefined;
      const afterQuotes = closing === undefined ? at : closing + 1;
      end = endOfMatch(this.unquoted, text, afterQuotes) ?? afterQuotes;
      if (end === text.length) return undefined;
      const tail = text.slice(afterQuotes, end);
      const quoted = opened === undefined ? undefined : text.slice(opened, closing).replaceAll('""', '"');
      // Where a cell goes on after its closing quote, the quotes were part of it.
      texts.push(quoted === undefined ? tail.trimStart() : tail.trim() ? `"${quoted}"${tail}` : quoted);
      if (text[end] === '\n' || texts.length > MAX_COLUMNS) return { texts, end };
    }
  }
}

function endOfMatch(sticky: RegExp, text: string, at: number): number | undefined {
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : undefined;
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
