// Reads CSV and other delimited text, as leniently as spreadsheets do. The csv-parse library is not used because it
// builds an error for each line of a different length, and takes minutes if a file ends in millions of empty lines.

import { decodeText, countOccurrences } from './encoding.js';
import { MAX_COLUMNS, MAX_ROW_LENGTH, lineTooLong, UnreadableFile } from './limits.js';
import type { Line, Table } from './sheet.js';
import { unescapeFormula } from './write-csv.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** Returns one table for each possible delimiter, for the caller to choose from. A `sep=` line fixes the delimiter. */
export function readDelimited(bytes: Buffer, encoding: string | undefined): { tables: Table[]; notes: string[] } {
  const { chunks, notes } = decodeText(bytes, encoding);
  const [start = ''] = chunks();
  const declared = /^"?sep=([^"\n])/i.exec(start)?.[1];
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => ({
    hasSemicolons: delimiter === ';',
    read: () => readLines(chunks(), delimiter),
  }));
  return { tables, notes };
}

function* readLines(chunks: Iterable<string>, delimiter: string): Generator<Line[]> {
  const splitter = new LineSplitter(delimiter);
  for (const chunk of chunks) yield splitter.push(chunk);
  yield splitter.push('\n', true);
  if (splitter.pending) throw splitter.unclosedQuoteError();
}

/** Splits text into lines of cells, one chunk at a time. A quoted cell may contain line breaks. */
class LineSplitter {
  /** The start of a line whose end is in a later chunk. */
  pending = '';
  private lineNumber = 1;
  /** An unfinished line is parsed again only once it has doubled in length, which avoids quadratic time. */
  private retryLength = 0;
  private readonly openingQuote: RegExp;
  private readonly unquotedText: RegExp;

  constructor(private readonly delimiter: string) {
    const escaped = delimiter.replace(/[\\\]^-]/, '\\$&');
    this.openingQuote = new RegExp(`[^\\S${escaped}\\n]*"`, 'y');
    this.unquotedText = new RegExp(`[^${escaped}\\n]*`, 'y');
  }

  push(chunk: string, isLast = false): Line[] {
    const [text, lines] = [(this.pending += chunk), [] as Line[]];
    if (text.length < this.retryLength && !isLast) return lines;
    let start = 0;
    for (let line = this.parseLine(text, start); line; line = this.parseLine(text, start)) {
      const { texts, end } = line;
      if (texts.length > MAX_COLUMNS || end - start > MAX_ROW_LENGTH) throw lineTooLong(this.lineNumber);
      const cells = texts.map((cell) => unescapeFormula(cell).trim());
      if (cells.some(Boolean)) lines.push({ number: this.lineNumber, cells });
      this.lineNumber += 1 + countOccurrences('\n', text.slice(start, end));
      start = end + 1;
    }
    this.pending = text.slice(start);
    this.retryLength = Math.min(2 * this.pending.length, MAX_ROW_LENGTH + 1);
    if (this.pending.length > MAX_ROW_LENGTH)
      throw this.pending.includes('\n') ? this.unclosedQuoteError() : lineTooLong(this.lineNumber);
    return lines;
  }

  unclosedQuoteError(): UnreadableFile {
    return new UnreadableFile(`Line ${this.lineNumber} has a quotation mark that is not closed, or not doubled.`);
  }

  /** Parses the line that begins at `start`. Returns undefined if the text ends before the line does. */
  private parseLine(text: string, start: number): { texts: string[]; end: number } | undefined {
    let end = text.indexOf('\n', start);
    if (end < 0) return undefined;
    const rawLine = text.slice(start, end);
    if (!rawLine.includes('"'))
      return { texts: rawLine.split(this.delimiter, MAX_COLUMNS + 1).map((cell) => cell.trimStart()), end };

    const texts: string[] = [];
    for (let at = start; ; at = end + 1) {
      const quoteStart = endOfMatch(this.openingQuote, text, at);
      const quoteEnd = quoteStart === undefined ? undefined : findClosingQuote(text, quoteStart);
      if (quoteEnd === -1) return undefined;
      const afterQuotes = quoteEnd === undefined ? at : quoteEnd + 1;
      end = endOfMatch(this.unquotedText, text, afterQuotes) ?? afterQuotes;
      if (end === text.length) return undefined;
      const tail = text.slice(afterQuotes, end);
      const quoted = quoteStart === undefined ? undefined : text.slice(quoteStart, quoteEnd).replaceAll('""', '"');
      // If a cell continues after its closing quote, the quotes are part of its text.
      texts.push(quoted === undefined ? tail.trimStart() : tail.trim() ? `"${quoted}"${tail}` : quoted);
      if (text[end] === '\n' || texts.length > MAX_COLUMNS) return { texts, end };
    }
  }
}

function endOfMatch(stickyPattern: RegExp, text: string, at: number): number | undefined {
  stickyPattern.lastIndex = at;
  return stickyPattern.test(text) ? stickyPattern.lastIndex : undefined;
}

function findClosingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
