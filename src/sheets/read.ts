import { readDelimited } from './delimited.js';
import { MAX_FILE_BYTES, MAX_ROWS, tooLarge, tooManyRows, UnreadableFile } from './limits.js';
import { best, LINES_ABOVE_HEADER, shown, type ReadingOptions, type Score, type Sheet } from './sheet.js';

/** Reads CSV, TSV or a workbook. What it is, is told from its bytes and not from its name. */
export async function readSheet(
  bytes: Buffer,
  isHeading: (text: string) => boolean,
  options: ReadingOptions,
): Promise<Sheet> {
  if (bytes.length > MAX_FILE_BYTES) throw tooLarge('is larger than 50 MB');
  const score: Score = (cells) => cells.filter((cell) => isHeading(shown(cell))).length;
  const isWorkbook = ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
  const read = isWorkbook ? (await import('./workbook.js')).readWorkbook : readDelimited;
  const { lines: all, ...rest } = read(bytes, score, options);

  const filled = all.filter(({ cells }) => cells.some((cell) => shown(cell) !== ''));
  const header = best(filled.slice(0, LINES_ABOVE_HEADER), ({ cells }) => score(cells));
  if (!header) throw new UnreadableFile('The file is empty.');
  const lines = filled.slice(filled.indexOf(header) + 1);
  if (lines.length > MAX_ROWS) throw tooManyRows();
  return { ...rest, header, lines };
}
