// The types for a spreadsheet or CSV file that is being imported, and small helpers for its cells.

import { truncate } from '../model/schema/words.js';

export type Cell = string | WorkbookCell;

/** A workbook cell that is more than plain text. */
export interface WorkbookCell {
  /** A `fault` is an error such as #DIV/0!. A `spanned` cell is covered by a merged cell to its left. */
  kind: 'number' | 'date' | 'fault' | 'spanned';
  /** The text as displayed. For a `fault` it describes the error, and for a `spanned` cell it is the merged text. */
  readonly shown: string;
  /** A number or a date in a form that does not depend on the locale. */
  value: string;
}

export interface Line {
  /** The line number that an editor or a spreadsheet shows, counted from 1. */
  number: number;
  cells: (Cell | undefined)[];
  /** The indexes of cells that got their value from a line above, through a merged cell or by filling down. */
  copiedIndexes?: number[];
  isHidden?: boolean;
  /** The first and last index of each range of columns that the sheet hides. */
  hiddenColumns?: [number, number][];
  /** Whether a formula in the line sums a column, which suggests a line of totals. */
  hasSum?: boolean;
}

/** One way to read a file as lines: a sheet of a workbook, or a text split at one particular delimiter. */
export interface Table {
  /** The sheet's name, in a workbook. */
  name?: string;
  isHidden?: boolean;
  /** Whether the delimiter is a semicolon, as is usual in countries that write a decimal comma. */
  hasSemicolons?: boolean;
  /** Reads the table again from the file's bytes, a few lines at a time, skipping empty lines. */
  read(): AsyncIterable<Line[]> | Iterable<Line[]>;
}

/** The table that was chosen for an import, with its header found. */
export interface Sheet {
  header: Line;
  /** The first lines beneath the header. */
  sample: Line[];
  /** All the lines beneath the header. Each call reads the file again. */
  batches(): AsyncGenerator<Line[]>;
  /** The value of a cell past the end of a line: empty in a workbook, and absent (undefined) in a text file. */
  missingCell: '' | undefined;
  hasSemicolons: boolean;
  /** Messages for the person about what was assumed while reading the file. */
  notes: string[];
}

export interface ReadingOptions {
  encoding?: string;
  sheet?: string;
  dates?: 'dmy' | 'mdy';
  decimal?: 'comma' | 'point';
}

export function cellText(cell: Cell | undefined = ''): string {
  return typeof cell === 'string' ? cell : cell.shown;
}

export function isFilled(cell: Cell | undefined): cell is Cell {
  return cell !== undefined && cell !== '' && (typeof cell === 'string' || cell.kind !== 'spanned');
}

/** Estimates a line's size in memory, in characters. */
export function estimateSize({ cells }: Line): number {
  return cells.reduce((size: number, cell) => size + (typeof cell === 'string' ? cell.length : 0), 16 * cells.length);
}

/** The item with the highest score. In a tie, the first wins. */
export function maxBy<T>(items: T[], scoreOf: (item: T) => number): T | undefined {
  const scores = items.map(scoreOf);
  return items[scores.indexOf(Math.max(...scores))];
}

/** The spreadsheet name of a column: "A" for 0, "Z" for 25, "AA" for 26. */
export function columnLetter(index: number): string {
  return (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** Quotes a cell's text for a message, shortened if it is long. */
export function quoteCell(text: string): string {
  return `“${truncate(text, 60)}”`;
}

/** The inverse of `columnLetter`: 2 for both "C" and "C7". */
export function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = 26 * index + (reference.charCodeAt(at) & 31);
  return index - 1;
}
