/** A workbook knows what a number or a date is, however it shows it. `value` is that in a form no one can misread. */
export type Cell = string | { shown: string; value: string };

export interface Line {
  /** As an editor or a spreadsheet counts it, from 1. */
  number: number;
  cells: Cell[];
}

export interface Sheet {
  header: Line;
  lines: Line[];
  /** Whether the file is of a kind that is saved where the decimal mark is a comma. */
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

/** How many of a line's cells are headings that the import knows. */
export type Score = (cells: Cell[]) => number;

/** How far down a header may be, below a title and whatever else. */
export const LINES_ABOVE_HEADER = 30;

export function shown(cell: Cell): string {
  return typeof cell === 'string' ? cell : cell.shown;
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
