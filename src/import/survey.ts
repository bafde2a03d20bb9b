// A first reading of a whole file: for its limits, and for what only a whole column can tell.

import { HIDDEN_LINES } from '../binding/import-choices.js';
import { withPlainDigits } from '../fields/numbers.js';
import { typeOf } from '../fields/registry.js';
import { allOf, numeral } from '../schema/words.js';
import { isEnd, type Target } from '../sheets/columns.js';
import { orderShownBy } from '../sheets/dates.js';
import { separatorsIn } from '../sheets/directory.js';
import { MAX_LINKS, MAX_ROWS, MEGABYTE, tooLarge } from '../sheets/limits.js';
import { isPlainNo, markIn } from '../sheets/marks.js';
import { markShownBy } from '../sheets/numbers.js';
import { columnLetter, inQuotes, isFilled, shown, sizeOf, type Cell, type Line } from '../sheets/sheet.js';
import { isUsed, type Evidence, type FileColumn, type UsedColumn } from './file-columns.js';
import { Report } from './report.js';

export interface Survey {
  lines: number;
  evidence: Map<UsedColumn, Evidence>;
  /** All the marks of a grid. */
  marks: Set<string>;
}

/** A small workbook can refer to one long text a million times. */
const MAX_SIZE = 1000 * MEGABYTE;
const TOTAL =
  '(?:grand |sub-? ?|zwischen|gesamt)?(?:totals?|totale|totaal|sum|summe|summa|somme|gesamt|итого|合计|合計)';
const IS_TOTAL = new RegExp(String.raw`^${TOTAL}\s*[:=]?$`, 'i');
const HAS_TOTAL = new RegExp(String.raw`^${TOTAL}\b|\b${TOTAL}:?$`, 'i');

export async function survey(
  batches: AsyncIterable<Line[]>,
  columns: FileColumn[],
  target: Target,
  report: Report,
): Promise<Survey> {
  const used = columns.filter(isUsed);
  const evidence = new Map(
    used.map((column): [UsedColumn, Evidence] => [
      column,
      { orders: new Set(), decimals: new Set(), blanks: 0, hasSeparators: false },
    ]),
  );
  const marks = new Set<string>();
  const readers = [...evidence].map(([column, seen]) => ({
    index: column.index,
    seen,
    read: readerOf(column, target, seen, marks),
  }));
  const hidden = { count: 0, first: [] as number[] };
  let [lines, links, size, last] = [0, 0, 0, undefined as Line | undefined];

  for await (const batch of batches) {
    for (const line of batch) {
      const { number, cells } = (last = line);
      let named = target.link ? -1 : 0;
      for (const { index, seen, read } of readers) {
        if (!isFilled(cells[index])) seen.blanks++;
        named += read(cells[index]);
      }
      links += Math.max(named, 0);
      size += sizeOf(line);
      if (line.isHidden && hidden.count++ < 5) hidden.first.push(number);
      if (line.hasSum ?? IS_TOTAL.test(shown(cells.find(isFilled)))) suspectTotals(line, report);
      const stray = cells.findIndex(
        (cell, index) =>
          !columns[index]?.heading &&
          columns[index]?.how !== 'chosen' &&
          !isUsed(columns[index] ?? UNHEADED) &&
          isFilled(cell),
      );
      if (stray >= 0) {
        const message = `This cell has no heading above it: ${inQuotes(shown(cells[stray]))}. If a value holds the separator, put it in quotes.`;
        report.fail({ line: number, column: columnLetter(stray), message });
      }
    }
    if ((lines += batch.length) > MAX_ROWS) throw tooLarge(`has more than ${numeral(MAX_ROWS)} rows`);
    if (links > MAX_LINKS) throw tooLarge(`names more than ${numeral(MAX_LINKS)} links`);
    if (size > MAX_SIZE) throw tooLarge('holds more than 1,000 MB of text');
  }
  if (last && lines > 2 && HAS_TOTAL.test(shown(last.cells.find(isFilled)))) suspectTotals(last, report);
  if (hidden.count > 0) {
    const listed = allOf([
      ...hidden.first.map(String),
      ...(hidden.count > 5 ? [`${numeral(hidden.count - 5)} more`] : []),
    ]);
    const text =
      hidden.count === 1
        ? `Line ${listed} is hidden in the workbook, and is read all the same.`
        : `Lines ${listed} are hidden in the workbook, and are read all the same.`;
    report.warn({ text, skip: HIDDEN_LINES });
  }
  return { lines, evidence, marks };
}

const UNHEADED: FileColumn = { index: -1, heading: '', how: 'unknown' };

/** It notes what a cell shows, and gives about how many ends of links it names. */
function readerOf(
  { column, holdsMarks }: UsedColumn,
  target: Target,
  seen: Evidence,
  marks: Set<string>,
): (cell: Cell | undefined) => number {
  const [field] = column.input.fields;
  if (holdsMarks) {
    return (cell) => {
      const mark = markIn(cell);
      if (mark !== undefined) marks.add(mark);
      return Number(mark !== undefined && !isPlainNo(mark));
    };
  }
  if (isEnd(column, target)) {
    return (cell) => {
      const separators = typeof cell === 'string' ? separatorsIn(cell) : 0;
      seen.hasSeparators ||= separators > 0;
      return isFilled(cell) ? 1 + separators : 0;
    };
  }
  if (column.input.reference || typeOf(field).filter !== 'range') return () => 0;
  return (cell) => {
    const text = typeof cell === 'string' ? withPlainDigits(cell) : '';
    const [order, decimal] = field.type === 'DateTime' ? [orderShownBy(text)] : [undefined, markShownBy(text)];
    if (order) seen.orders.add(order);
    if (decimal) seen.decimals.add(decimal);
    return 0;
  };
}

function suspectTotals({ number, cells }: Line, report: Report): void {
  const text = `Line ${number} looks like a row of totals: ${inQuotes(cells.filter(isFilled).map(shown).join(', '))}.`;
  report.suspect(number, { text, skip: String(number) });
}
