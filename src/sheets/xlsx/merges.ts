// A merged cell's value is stored in its first cell alone, and the list of merges comes after all the rows.

import { numeral } from '../../model/schema/words.js';
import { IntList } from '../../util/packed-collections.js';
import { MAX_COLUMNS, MAX_LINKS, tooLarge } from '../limits.js';
import { columnIndex, shown, type Cell, type Line } from '../sheet.js';
import { Archive } from './archive.js';

const MERGE = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g;

/** Four numbers for each merge: its first and last row, and its first and last column. By their first rows. */
export async function mergesOf(archive: Archive, part: string): Promise<IntList> {
  const found = new IntList();
  let rest = '';
  for await (const piece of archive.textOf(part)) {
    const text = rest + piece;
    const end = text.lastIndexOf('>') + 1;
    for (const [, left = '', top, right = '', bottom] of text.includes('mergeCell')
      ? text.slice(0, end).matchAll(MERGE)
      : [])
      for (const number of [Number(top), Number(bottom), columnIndex(left), columnIndex(right)]) found.add(number);
    if (found.length > 4 * MAX_LINKS) throw tooLarge(`has more than ${numeral(MAX_LINKS)} merged cells`);
    rest = text.slice(end).slice(-200);
  }
  const sorted = new IntList();
  const starts = Int32Array.from({ length: found.length / 4 }, (_, index) => 4 * index);
  for (const start of starts.sort((a, b) => found.at(a) - found.at(b)))
    for (let at = start; at < start + 4; at++) sorted.add(found.at(at));
  return sorted;
}

/** Gives the value of each merge to all of its cells, in lines that come in order. */
export class Merging {
  private next = 0;
  private open: { bottom: number; left: number; right: number; cell: Cell }[] = [];

  constructor(private readonly merges: IntList) {}

  fill(line: Line): void {
    const { number, cells } = line;
    const { merges } = this;
    for (; this.next < merges.length && merges.at(this.next) <= number; this.next += 4) {
      const [top, bottom = 0, left = 0, right = 0] = [0, 1, 2, 3].map((offset) => merges.at(this.next + offset));
      const cell = top === number ? cells[left] : undefined;
      if (cell) this.open.push({ bottom, left, right: Math.min(right, MAX_COLUMNS - 1), cell });
    }
    if (this.open.length > 0) this.open = this.open.filter(({ bottom }) => bottom >= number);
    for (const { left, right, cell } of this.open) {
      if (cells[left] !== cell) (line.copied ??= []).push(left);
      cells[left] = cell;
      for (let index = left + 1; index <= right; index++)
        cells[index] = { kind: 'spanned', shown: shown(cell), value: '' };
    }
  }
}
