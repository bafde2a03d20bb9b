// A first reading of a whole file: for its limits, and for what only a whole column can tell.

import { withPlainDigits } from '../../model/fields/numbers.js';
import { typeOf } from '../../model/fields/registry.js';
import { numeral } from '../../model/schema/words.js';
import { orderShownBy } from '../../sheets/dates.js';
import { MAX_LINKS, MAX_ROWS, MEGABYTE, tooLarge } from '../../sheets/limits.js';
import { isPlainNo, markIn } from '../../sheets/marks.js';
import { markShownBy } from '../../sheets/numbers.js';
import { columnLetter, inQuotes, isFilled, shown, sizeOf, type Cell } from '../../sheets/sheet.js';
import { mapInTurn } from '../../util/collections.js';
import { isEnd, type Target } from '../spreadsheets/columns.js';
import { Directory, separatorsIn } from '../spreadsheets/directory.js';
import { isUsed, type Evidence, type Reading, type UsedColumn } from './file-columns.js';
import { Lookups } from './lookups.js';
import { Oddities } from './oddities.js';
import { ImportReport } from './report.js';

export interface Survey {
  lines: number;
  evidence: Map<UsedColumn, Evidence>;
  /** All the marks of a grid. */
  marks: Set<string>;
}

/** A small workbook can refer to one long text a million times. */
const MAX_SIZE = 1000 * MEGABYTE;

export async function survey(file: Reading, target: Target, lookups: Lookups, report: ImportReport): Promise<Survey> {
  const { layout: columns, sheet } = file;
  const used = columns.filter(isUsed);
  const evidence = new Map(
    used.map((column): [UsedColumn, Evidence] => [
      column,
      { orders: new Set(), decimals: new Set(), blanks: 0, hasSeparators: false },
    ]),
  );
  const marks = new Set<string>();
  const readers = await mapInTurn(evidence, async ([column, seen]) => {
    const directory = isEnd(column.column, target) ? (await lookups.of(column.column)).directory : undefined;
    return { index: column.index, seen, read: readerOf(column, directory, seen, marks) };
  });
  const oddities = new Oddities(sheet, used, target, report);
  const isHeaded = columns.map(({ heading, how }) => heading !== '' || how !== 'unknown');
  let [lines, links, size] = [0, 0, 0];

  for await (const batch of file.batches()) {
    for (const line of batch) {
      const { number, cells } = line;
      let named = target.link ? -1 : 0;
      for (const { index, seen, read } of readers) {
        if (!isFilled(cells[index])) seen.blanks++;
        named += read(cells[index]);
      }
      links += Math.max(named, 0);
      size += sizeOf(line);
      oddities.see(line);
      const stray = cells.findIndex((cell, index) => !isHeaded[index] && isFilled(cell));
      if (stray >= 0) {
        const message = `This cell has no heading above it: ${inQuotes(shown(cells[stray]))}. If a value holds the separator, put it in quotes.`;
        report.fail({ line: number, column: columnLetter(stray), message });
      }
    }
    if ((lines += batch.length) > MAX_ROWS) throw tooLarge(`has more than ${numeral(MAX_ROWS)} rows`);
    if (links > MAX_LINKS) throw tooLarge(`names more than ${numeral(MAX_LINKS)} links`);
    if (size > MAX_SIZE) throw tooLarge('holds more than 1,000 MB of text');
  }
  oddities.conclude();
  return { lines, evidence, marks };
}

/** It notes what a cell shows, and gives a low estimate of how many ends of links it names. */
function readerOf(
  { column, holdsMarks }: UsedColumn,
  /** Set for a column at an end of links. */
  directory: Directory | undefined,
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
  if (directory) {
    return (cell) => {
      const separators = typeof cell === 'string' ? separatorsIn(cell) : 0;
      seen.hasSeparators ||= separators > 0;
      return isFilled(cell) ? 1 + Math.floor(separators / (directory.separators.most + 1)) : 0;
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
