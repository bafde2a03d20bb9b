// Merged cells in an xlsx sheet. Only the top left cell of a merged range holds the value, and the ranges are listed
// after all the rows, so they are read in a separate pass before the rows are streamed.

import { formatNumber } from '../../model/schema/words.js';
import { IntList } from '../../util/packed-collections.js';
import { MAX_COLUMNS, MAX_LINKS, fileTooLarge } from '../limits.js';
import { columnIndex, cellText, type Cell, type Line } from '../sheet.js';
import { Archive } from './archive.js';

const MERGE_CELL_TAG = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g;

/** Returns four numbers for each range (first row, last row, first column, last column), sorted by first row. */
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
export class MergedCellFiller {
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
