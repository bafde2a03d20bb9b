// The columns of a file, as an import has understood them.

import { shortened } from '../../model/schema/words.js';
import type { Order } from '../../sheets/dates.js';
import type { Mark } from '../../sheets/numbers.js';
import { columnIndex, columnLetter, type Line, type Sheet } from '../../sheets/sheet.js';
import { folded } from '../spreadsheets/directory.js';
import type { Match } from '../spreadsheets/headings.js';
import { Lookup } from './lookups.js';

/** A column that is read. */
export interface UsedColumn extends Match {
  index: number;
  heading: string;
  /** Set in a grid, where the heading names a record and the cells say whether it is linked. */
  holdsMarks: boolean;
  how: 'exact' | 'guessed' | 'chosen';
}

export interface UnusedColumn {
  index: number;
  heading: string;
  /** An `unknown` one is ignored too, where that is safe. */
  how: 'chosen' | 'computed' | 'unknown';
}

export type FileColumn = UsedColumn | UnusedColumn;

export function isUsed(column: FileColumn): column is UsedColumn {
  return 'column' in column;
}

/** The heading of the column that says what is wrong, in a download of the failing rows. */
export const PROBLEM_HEADING = 'Import problem';

/** By heading, or else by letter. `@C` is the letter even where some heading is "C". */
export function columnsCalled(name: string, columns: FileColumn[]): FileColumn[] {
  const byHeading = columns.filter(({ heading }) => folded(heading) === folded(name));
  if (byHeading.length > 0 || !/^@?[A-Z]{1,3}$/.test(name)) return byHeading;
  const index = columnIndex(name.replace('@', ''));
  return [columns[index] ?? { index, heading: '', how: 'unknown' as const }].filter(() => index <= columns.length);
}

/** "C (Job)" */
export function nameOf({ index, heading }: FileColumn): string {
  return heading ? `${columnLetter(index)} (${shortened(heading, 60)})` : columnLetter(index);
}

/** What the cells of one column show. */
export interface Evidence {
  orders: Set<Order>;
  decimals: Set<Mark>;
  blanks: number;
  hasSeparators: boolean;
}

/** A column with what it takes to read its cells. */
export interface ReadColumn extends UsedColumn {
  lookup: Lookup | undefined;
  /** Turns a cell's spelling of a number or a date into the form's. */
  spell: (text: string) => string;
  evidence: Evidence;
}

/** How a file was read. */
export interface Reading {
  sheet: Sheet;
  /** All its columns, in their places. */
  layout: FileColumn[];
  /** Those that are read. Empty until the header is in order. */
  columns: ReadColumn[];
  /** The marks that it holds, each with whether it means yes. */
  marks: Map<string, boolean>;
  /** The columns of names in which an empty cell can stand for the one above it. */
  fillable: ReadColumn[];
  /** The lines to import. */
  batches(): AsyncGenerator<Line[]>;
}
