import { shortened } from '../model/schema/words.js';

export type Cell = string | WorkbookCell;

/** A workbook knows more of a cell than what it shows. */
export interface WorkbookCell {
  /** A `fault` shows what is wrong with it. A `spanned` one is merged with a cell to its left, and shows what that does. */
  kind: 'number' | 'date' | 'fault' | 'spanned';
  readonly shown: string;
  /** A number or a date in a form that no one can misread. */
  value: string;
}

export interface Line {
  /** As an editor or a spreadsheet counts it, from 1. */
  number: number;
  cells: (Cell | undefined)[];
  /** The cells that have their value from a line above, by a merge or by filling down. */
  copied?: number[];
  isHidden?: boolean;
  /** The first and last of each run of columns that its sheet hides. */
  hiddenColumns?: [number, number][];
  /** Whether a formula in it adds up a column. */
  hasSum?: boolean;
}

/** One way to see a file as lines: a sheet of a workbook, or a text split at one delimiter. */
export interface Table {
  /** That of a sheet. */
  name?: string;
  isHidden?: boolean;
  /** Whether the file is of a kind that is saved where the decimal mark is a comma. */
  hasSemicolons?: boolean;
  /** Reads it anew from the file's bytes, a few lines at a time, less the empty ones. */
  read(): AsyncIterable<Line[]> | Iterable<Line[]>;
}

export interface Sheet {
  header: Line;
  /** The first lines beneath the header. */
  sample: Line[];
  /** All of them, read anew each time. */
  batches(): AsyncGenerator<Line[]>;
  /** What a line has beyond its last cell. In a workbook that is an empty cell, and in a text no cell at all. */
  beyondTheEnd: '' | undefined;
  hasSemicolons: boolean;
  /** What had to be assumed in reading it. */
  notes: string[];
}

export interface ReadingOptions {
  encoding?: string;
  sheet?: string;
  dates?: 'dmy' | 'mdy';
  decimal?: 'comma' | 'point';
}

export function shown(cell: Cell | undefined = ''): string {
  return typeof cell === 'string' ? cell : cell.shown;
}

export function isFilled(cell: Cell | undefined): cell is Cell {
  return cell !== undefined && cell !== '' && (typeof cell === 'string' || cell.kind !== 'spanned');
}

/** Roughly the characters that it takes in memory. */
export function sizeOf({ cells }: Line): number {
  return cells.reduce((size: number, cell) => size + (typeof cell === 'string' ? cell.length : 0), 16 * cells.length);
}

/** The first of those with the highest score. */
export function best<T>(items: T[], scoreOf: (item: T) => number): T | undefined {
  const scores = items.map(scoreOf);
  return items[scores.indexOf(Math.max(...scores))];
}

/** "A", "Z", "AA". */
export function columnLetter(index: number): string {
  return (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** A cell as a message quotes it. */
export function inQuotes(text: string): string {
  return `“${shortened(text, 60)}”`;
}

/** 2 for "C" and for "C7". */
export function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = 26 * index + (reference.charCodeAt(at) & 31);
  return index - 1;
}
