// An import's first pass over the whole file. It enforces the size limits, collects what only a whole column can tell,
// such as the order of day and month, and warns about content that is probably not meant as data.

import { toAsciiDigits } from '../../../model/fields/number-parsing.js';
import { fieldTypeOf } from '../../../model/fields/registry.js';
import { joinAnd, lowerFirst, formatNumber, truncate } from '../../../model/schema/words.js';
import { detectDateOrder } from '../../../sheets/dates.js';
import { MAX_LINKS, MAX_ROWS, MEGABYTE, fileTooLarge } from '../../../sheets/limits.js';
import { isIntegerColumn, isNoMark, parseMark } from '../../../sheets/yes-no-marks.js';
import { detectDecimalSeparator } from '../../../sheets/numbers.js';
import {
  columnLetter,
  quoteCell,
  isFilled,
  cellText,
  estimateSize,
  type Cell,
  type Line,
} from '../../../sheets/sheet.js';
import { mapSeries } from '../../../util/collections.js';
import { isLinkEnd, type SheetSubject } from '../../spreadsheets/columns.js';
import { countSeparators, type NameDirectory } from '../../spreadsheets/name-directory.js';
import { HIDDEN_LINES } from '../choices.js';
import {
  formatColumn,
  isMapped,
  type ColumnStats,
  type MappedColumn,
  type MappedFile,
} from '../columns/file-columns.js';
import type { ImportReport } from '../report/report.js';
import type { Lookups } from './lookups.js';

interface ScanResult {
  lineCount: number;
  statsByColumn: Map<MappedColumn, ColumnStats>;
  /** The distinct marks in a grid, such as "x" and "no". */
  marks: Set<string>;
}

/** The size of the file is no limit on its text, since a small workbook can refer to one long text a million times. */
const MAX_TEXT_SIZE = 1000 * MEGABYTE;
const MAX_LISTED_LINES = 5;
const TOTAL = '(?:grand |sub-? ?|zwischen|gesamt)?(?:totals?|totale|totaal|summe|summa|somme|gesamt|итого|合计|合計)';
const TOTALS_LABEL = new RegExp(String.raw`^${TOTAL}(?!\p{L})|\s${TOTAL}:?$|^(sum|average|mean|count):?$`, 'iu');

export async function scanFile(
  file: MappedFile,
  subject: SheetSubject,
  lookups: Lookups,
  report: ImportReport,
): Promise<ScanResult> {
  const columns = file.allColumns.filter(isMapped);
  const marks = new Set<string>();
  const scanners = await mapSeries(columns, async (column) => {
    const stats: ColumnStats = { dateOrders: new Set(), decimalMarks: new Set(), blankCount: 0, hasSeparators: false };
    const directory = isLinkEnd(column.mapsTo, subject) ? (await lookups.get(column.mapsTo)).directory : undefined;
    return { column, stats, scanCell: createCellScanner(column, directory, stats, marks) };
  });
  const mayHaveCells = file.allColumns.map(({ heading, how }) => heading !== '' || how !== 'unknown');
  const firstHiddenLines: string[] = [];
  let [lineCount, hiddenCount, linkCount, textSize] = [0, 0, 0, 0];

  for await (const batch of file.batches()) {
    for (const line of batch) {
      const { number, cells } = line;
      // In a file of links, one name on each line is the owner's and is not a link.
      let linksInLine = subject.link ? -1 : 0;
      for (const { column, stats, scanCell } of scanners) {
        if (!isFilled(cells[column.index])) stats.blankCount++;
        linksInLine += scanCell(cells[column.index]);
      }
      linkCount += Math.max(linksInLine, 0);
      textSize += estimateSize(line);
      if (line.isHidden && hiddenCount++ < MAX_LISTED_LINES) firstHiddenLines.push(String(number));
      warnIfNotData(line, columns, report);
      const stray = cells.findIndex((cell, index) => !mayHaveCells[index] && isFilled(cell));
      if (stray >= 0) {
        const message = `This cell has no heading above it: ${quoteCell(cellText(cells[stray]))}. If a value holds the separator, put it in quotes.`;
        report.addError({ line: number, column: columnLetter(stray), message });
      }
    }
    if ((lineCount += batch.length) > MAX_ROWS) throw fileTooLarge(`has more than ${formatNumber(MAX_ROWS)} rows`);
    if (linkCount > MAX_LINKS) throw fileTooLarge(`names more than ${formatNumber(MAX_LINKS)} links`);
    if (textSize > MAX_TEXT_SIZE) throw fileTooLarge('holds more than 1,000 MB of text');
  }
  if (hiddenCount > MAX_LISTED_LINES) firstHiddenLines.push(`${formatNumber(hiddenCount - MAX_LISTED_LINES)} more`);
  if (hiddenCount > 0)
    report.warn({ text: formatHidden('Line', joinAnd(firstHiddenLines), hiddenCount), skip: HIDDEN_LINES });
  warnAboutColumns(file, columns, report);
  return { lineCount, statsByColumn: new Map(scanners.map(({ column, stats }) => [column, stats])), marks };
}

/** The scanner adds a cell to `stats` or `marks`, and returns a low estimate of how many linked records it names. */
function createCellScanner(
  column: MappedColumn,
  linkedRecords: NameDirectory | undefined,
  stats: ColumnStats,
  marks: Set<string>,
): (cell: Cell | undefined) => number {
  const [field] = column.mapsTo.input.fields;
  if (column.holdsMarks) {
    return (cell) => {
      const mark = parseMark(cell);
      if (mark !== undefined) marks.add(mark);
      return Number(mark !== undefined && !isNoMark(mark));
    };
  }
  if (linkedRecords) {
    return (cell) => {
      const separators = typeof cell === 'string' ? countSeparators(cell) : 0;
      stats.hasSeparators ||= separators > 0;
      return isFilled(cell) ? 1 + Math.floor(separators / (linkedRecords.separators.maxPerName + 1)) : 0;
    };
  }
  if (column.mapsTo.input.reference || fieldTypeOf(field).filter !== 'range') return () => 0;
  return (cell) => {
    const text = typeof cell === 'string' ? toAsciiDigits(cell) : '';
    const [dateOrder, decimalMark] =
      field.type === 'DateTime' ? [detectDateOrder(text)] : [undefined, detectDecimalSeparator(text)];
    if (dateOrder) stats.dateOrders.add(dateOrder);
    if (decimalMark) stats.decimalMarks.add(decimalMark);
    return 0;
  };
}

function warnIfNotData({ number, cells, hasSum }: Line, columns: MappedColumn[], report: ImportReport): void {
  const isHeader = columns.every(({ index, heading }) => cellText(cells[index]) === heading);
  if (!isHeader && !hasSum && !TOTALS_LABEL.test(cellText(cells.find(isFilled)))) return;
  const text = `Line ${number} looks like ${isHeader ? 'the header again' : 'a row of totals'}: ${quoteCell(cells.filter(isFilled).map(cellText).join(', '))}.`;
  report.warnIfAddedOrFailed(number, { text, skip: String(number) });
}

/** Warns about columns that the workbook hides, and about columns of links that may really hold counts. */
function warnAboutColumns({ sheet }: MappedFile, columns: MappedColumn[], report: ImportReport): void {
  const { hiddenColumns = [] } = sheet.header;
  const hidden = columns.filter(({ index }) => hiddenColumns.some(([from, to]) => index >= from && index <= to));
  if (hidden.length > 0)
    report.warn({ text: formatHidden('Column', truncate(joinAnd(hidden.map(formatColumn)), 200), hidden.length) });

  for (const column of columns) {
    const { link } = column.mapsTo;
    if (!link || column.keysOnly || column.holdsMarks || !isIntegerColumn(sheet.sample, column.index)) continue;
    const text = `The numbers under ${quoteCell(column.heading)} are read as IDs or names of ${lowerFirst(link.target.pluralTitle)}. If they are counts, ignore that column.`;
    report.warn({ text });
  }
}

function formatHidden(noun: string, list: string, count: number): string {
  return count === 1
    ? `${noun} ${list} is hidden in the workbook, and is read all the same.`
    : `${noun}s ${list} are hidden in the workbook, and are read all the same.`;
}
