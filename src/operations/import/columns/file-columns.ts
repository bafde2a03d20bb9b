// The columns of an imported file. `mapColumns` decides what each column means, and `ImportFile.scan` adds what is
// needed to parse its cells.

import { truncate } from '../../../model/schema/words.js';
import type { DateOrder } from '../../../sheets/dates.js';
import type { DecimalSeparator } from '../../../sheets/numbers.js';
import { columnIndex, columnLetter, type Line, type Sheet } from '../../../sheets/sheet.js';
import type { HeadingMatch } from '../../spreadsheets/headings.js';
import { foldName } from '../../spreadsheets/name-directory.js';
import type { Lookup } from '../parsing/lookups.js';

/** A column of the file that is imported. */
export interface MappedColumn extends HeadingMatch {
  index: number;
  heading: string;
  /** Set for a column of a grid: the heading names a record, and each cell is a mark for linked or not linked. */
  holdsMarks: boolean;
  how: 'exact' | 'guessed' | 'chosen';
}

/** A column that is not imported: the person chose to ignore it, it holds computed values, or it is not understood. */
interface UnmappedColumn {
  index: number;
  heading: string;
  how: 'chosen' | 'computed' | 'unknown';
}

export type FileColumn = MappedColumn | UnmappedColumn;

export function isMapped(column: FileColumn): column is MappedColumn {
  return 'holdsMarks' in column;
}

/** The heading of the column that says what is wrong, in a download of the failing rows. */
export const PROBLEM_HEADING = 'Import problem';

/** Finds columns by heading, or else by letter. `@C` means the letter even if some heading is "C". */
export function findFileColumns(name: string, columns: FileColumn[]): FileColumn[] {
  const byHeading = columns.filter(({ heading }) => foldName(heading) === foldName(name));
  if (byHeading.length > 0 || !/^@?[A-Z]{1,3}$/.test(name)) return byHeading;
  const index = columnIndex(name.replace('@', ''));
  return index <= columns.length ? [columns[index] ?? { index, heading: '', how: 'unknown' }] : [];
}

/** Names a column for a message, as in "C (Job)". */
export function formatColumn({ index, heading }: FileColumn): string {
  return heading ? `${columnLetter(index)} (${truncate(heading, 60)})` : columnLetter(index);
}

/** What the scan of the whole file found in the cells of one column. */
export interface ColumnStats {
  dateOrders: Set<DateOrder>;
  decimalMarks: Set<DecimalSeparator>;
  blankCount: number;
  hasSeparators: boolean;
}

export interface ScannedColumn extends MappedColumn {
  /** Set if the column names records. */
  lookup: Lookup | undefined;
  /** Rewrites a number or a date from the file's notation to the notation of a form. */
  normalize: (text: string) => string;
  stats: ColumnStats;
}

/** How a file was understood. `ImportFile` implements this, and the report shows it. */
export interface MappedFile {
  sheet: Sheet;
  /** Every column, at its index in the file. */
  allColumns: FileColumn[];
  /** The mapped columns. Empty until the file has been scanned, which needs a valid header. */
  columns: ScannedColumn[];
  /** The marks in a grid, such as "x" or "no", each with whether it means yes. */
  marks: Map<string, boolean>;
  /** The columns in which an empty cell can stand for the cell above it. */
  fillable: ScannedColumn[];
  /** Reads the lines to import, from the start each time. */
  batches(): AsyncGenerator<Line[]>;
}
