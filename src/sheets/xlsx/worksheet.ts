import { formatNumber } from '../../model/schema/words.js';
import { IntList } from '../../util/packed-collections.js';
import { MAX_COLUMNS, MAX_ROW_LENGTH, lineTooLong, MAX_LINKS, fileTooLarge } from '../limits.js';
import { columnIndex, cellText, type Line, type Cell } from '../sheet.js';
import { isXmlTrue, type Archive } from './archive.js';
import { toCell, TextCollector, type RawCell, type WorkbookData } from './cells.js';

/** Matches a formula that sums a single column, such as SUM(B2:B9). */
const SUM_OF_COLUMN = /\b(?:SUM\(|SUBTOTAL\(\d+,\s*)(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^@[\]]+\])\)/i;
const MERGE_CELL_TAG = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g;

/** Streams the lines of one xlsx sheet. In its XML, `c` is a cell, `f` a formula, and the attribute `r` a position. */
export async function* readWorksheet(
  archive: Archive,
  path: string,
  shared: WorkbookData,
  mergedRanges: IntList,
): AsyncGenerator<Line[]> {
  const mergedCells = new MergedCellFiller(mergedRanges);
  const collector = new TextCollector();
  const finishedLines: Line[] = [];
  const hiddenColumns: [number, number][] = [];
  let line: Line = { number: 0, cells: [] };
  let rawCell: RawCell | undefined;
  let [column, isInFormula] = [-1, false];
  /** The current line's size in characters, counting both its XML and the shared strings that it refers to. */
  let lineLength = 0;
  const addLength = (amount: number): void => {
    if ((lineLength += amount) > 2 * MAX_ROW_LENGTH || column >= MAX_COLUMNS) throw lineTooLong(line.number);
  };

  const chunks = archive.parseInChunks(path, {
    open(name, attributes) {
      if (name === 'row') {
        const number = Number(attributes.r) || line.number + 1;
        line = { number, cells: [], isHidden: isXmlTrue(attributes.hidden), hiddenColumns };
        [column, lineLength] = [-1, 0];
      } else if (name === 'c') {
        column = attributes.r ? columnIndex(attributes.r) : column + 1;
        rawCell = { type: attributes.t, style: Number(attributes.s ?? 0), text: '', formula: undefined };
      } else if (rawCell) {
        isInFormula = name === 'f';
        if (isInFormula) rawCell.formula = '';
        collector.open(name);
      } else if (name === 'col' && isXmlTrue(attributes.hidden)) {
        hiddenColumns.push([Number(attributes.min) - 1, Number(attributes.max) - 1]);
      } else if (name === 'mergeCell') {
        // The list of merged ranges follows the last row, and must not count towards that row's length.
        lineLength = 0;
      }
    },
    text(text) {
      if (rawCell && isInFormula) rawCell.formula = text;
      else collector.add(text);
    },
    close(name) {
      isInFormula = false;
      collector.close(name);
      if (name === 'c' && rawCell) {
        rawCell.text = collector.take();
        const cell = toCell(rawCell, shared);
        if (rawCell.formula && SUM_OF_COLUMN.test(rawCell.formula)) line.hasSum = true;
        rawCell = undefined;
        addLength(typeof cell === 'string' ? cell.length : 0);
        if (cell) line.cells[column] = cell;
      } else if (name === 'row' && line.cells.length > 0) {
        mergedCells.fill(line);
        finishedLines.push(line);
      }
    },
  });
  for await (const chunkLength of chunks) {
    addLength(chunkLength);
    yield finishedLines.splice(0);
  }
}

/**
 * Only the top left cell of a merged range holds the value, and the ranges are listed after all the rows, so they need
 * a pass of their own. Returns four numbers for each range (first and last row, first and last column), by first row.
 */
export async function readMergedRanges(archive: Archive, path: string): Promise<IntList> {
  const found = new IntList();
  let pending = '';
  for await (const chunk of archive.readChunks(path)) {
    const text = pending + chunk;
    const end = text.lastIndexOf('>') + 1;
    const matches = text.includes('mergeCell') ? text.slice(0, end).matchAll(MERGE_CELL_TAG) : [];
    for (const [, left = '', top, right = '', bottom] of matches)
      for (const number of [Number(top), Number(bottom), columnIndex(left), columnIndex(right)]) found.add(number);
    if (found.length > 4 * MAX_LINKS) throw fileTooLarge(`has more than ${formatNumber(MAX_LINKS)} merged cells`);
    pending = text.slice(end).slice(-200);
  }
  const sorted = new IntList();
  const starts = Int32Array.from({ length: found.length / 4 }, (_, index) => 4 * index);
  for (const start of starts.sort((a, b) => found.at(a) - found.at(b)))
    for (let at = start; at < start + 4; at++) sorted.add(found.at(at));
  return sorted;
}

/** Copies the value of each merged range into all of its cells. Lines must be passed to `fill` in order. */
class MergedCellFiller {
  private nextRange = 0;
  private activeRanges: { bottom: number; left: number; right: number; cell: Cell }[] = [];

  constructor(private readonly ranges: IntList) {}

  fill(line: Line): void {
    const { number, cells } = line;
    const { ranges } = this;
    for (; this.nextRange < ranges.length && ranges.at(this.nextRange) <= number; this.nextRange += 4) {
      const [top, bottom = 0, left = 0, right = 0] = [0, 1, 2, 3].map((offset) => ranges.at(this.nextRange + offset));
      const cell = top === number ? cells[left] : undefined;
      if (cell) this.activeRanges.push({ bottom, left, right: Math.min(right, MAX_COLUMNS - 1), cell });
    }
    if (this.activeRanges.length > 0) this.activeRanges = this.activeRanges.filter(({ bottom }) => bottom >= number);
    for (const { left, right, cell } of this.activeRanges) {
      if (cells[left] !== cell) (line.copiedIndexes ??= []).push(left);
      cells[left] = cell;
      for (let index = left + 1; index <= right; index++)
        cells[index] = { kind: 'spanned', shown: cellText(cell), value: '' };
    }
  }
}
