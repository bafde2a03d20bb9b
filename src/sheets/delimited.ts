import { CsvError, parse, type Options } from 'csv-parse/sync';
import { decode } from './encoding.js';
import { MAX_ROWS, tooManyRows, UnreadableFile } from './limits.js';
import { best, LINES_ABOVE_HEADER, type Line, type ReadingOptions, type Score, type Sheet } from './sheet.js';
import { unguard } from './write.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, ltrim: true, record_delimiter: '\n' };
const SAMPLE_LENGTH = 20_000;

/** CSV and its relatives. The delimiter is the one that makes the best header. */
export function readDelimited(bytes: Buffer, score: Score, { encoding }: ReadingOptions): Omit<Sheet, 'header'> {
  const { text: decoded, notes } = decode(bytes, encoding);
  // DOS ended a text file with this character.
  const text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded;
  if (countRows(text) > MAX_ROWS + LINES_ABOVE_HEADER) throw tooManyRows();

  const sample = text.slice(0, SAMPLE_LENGTH).split('\n').filter(Boolean).slice(0, LINES_ABOVE_HEADER);
  const headerScore = (delimiter: string): number =>
    Math.max(0, ...sample.map((line) => score(line.split(delimiter).map((cell) => cell.replaceAll('"', '').trim()))));
  const delimiter = /^"?sep=(.)/i.exec(text)?.[1] ?? best(DELIMITERS, headerScore) ?? ',';

  const lines: Line[] = [];
  let number = 1;
  const onRecord = (cells: string[]): null => {
    lines.push({ number, cells: cells.map((cell) => unguard(cell).trim()) });
    for (const cell of cells) if (cell.includes('\n')) number += cell.split('\n').length - 1;
    number++;
    return null;
  };
  try {
    parse(withoutSpaceAfterQuotes(text, delimiter), { ...LENIENT, delimiter, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new UnreadableFile(`Line ${number} has a quotation mark that is not closed, or not doubled.`);
  }
  return { lines, notes, hasSemicolons: delimiter === ';' };
}

/** Far quicker than parsing, so that a file that is too long is refused at once. Empty lines do not count. */
function countRows(text: string): number {
  let rows = 0;
  for (const [token] of text.matchAll(/"[^"]*"|(?<!\n)\n/g)) {
    if (token === '\n' && ++rows > 2 * MAX_ROWS) break;
  }
  return rows;
}

/** The parser would take `"a" ,` for a cell that goes on after its closing quote, and keep the quotes. */
function withoutSpaceAfterQuotes(text: string, delimiter: string): string {
  if (!/" /.test(text)) return text;
  const boundary = `[${delimiter.replace(/[\\\]^]/, '\\$&')}\\n]`;
  return text.replace(new RegExp(`((?:^|${boundary}) *"[^"]*(?:""[^"]*)*") *`, 'g'), '$1');
}
