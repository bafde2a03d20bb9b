import type { Key } from '../../../model/fields/keys.js';
import { singular } from '../../../model/schema/words.js';
import { isPlaceholder, parseMark } from '../../../sheets/yes-no-marks.js';
import { quoteCell, cellText, type Cell, type Line } from '../../../sheets/sheet.js';
import { splitNames } from '../../spreadsheets/name-lists.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import { toCellProblem, toNameText, type CellProblem } from '../parsing/import-file.js';
import { reportProblems } from '../report/problems.js';
import { createMissing } from '../writing/create-missing.js';

/** A record that a line names, and the column that names it. The owner in a file of records has no column. */
export interface NamedRecord {
  key: Key;
  column?: ScannedColumn;
}

/** The columns of an imported file that name the records at one end of a relation. */
export class EndColumns {
  /** The columns whose cells hold names. */
  readonly nameColumns: ScannedColumn[];
  /** The columns of a grid, whose heading names a record and whose cells say yes or no. */
  readonly markColumns: ScannedColumn[];
  /** The record that each heading of `markColumns` names. Filled by `resolveGridHeadings`. */
  readonly headingKeys = new Map<ScannedColumn, Key>();

  constructor(
    private readonly run: ImportRun,
    readonly columns: ScannedColumn[],
  ) {
    this.nameColumns = columns.filter(({ holdsMarks }) => !holdsMarks);
    this.markColumns = columns.filter(({ holdsMarks }) => holdsMarks);
  }

  /** Whether a line lists any number of records here, even none. The file's first column must always name a record. */
  get isList(): boolean {
    const [first, second] = this.columns;
    if (!first || first.holdsMarks || first.mapsTo.link) return true;
    const isPlural = singular(first.heading) !== first.heading;
    return first !== this.run.file.columns[0] && (second !== undefined || isPlural || first.stats.hasSeparators);
  }

  labelOf(key: Key): string {
    return this.columns[0]?.lookup?.directory.labelOf(key) ?? `#${key}`;
  }

  async resolveGridHeadings(): Promise<void> {
    const { run, markColumns } = this;
    const { header } = run.file.sheet;
    const headings = markColumns.map((column) => ({ column, line: header, cell: column.heading }));
    if (run.request.choices.createMissing) await createMissing(run, headings);
    for (const column of markColumns) {
      try {
        if (column.lookup) this.headingKeys.set(column, column.lookup.findKey(column.heading, column.keysOnly));
      } catch (error) {
        reportProblems(run, [toCellProblem(header, column, error)]);
      }
    }
  }

  /** Whether the line has any cell for this end. An empty cell counts, but a line that ends early has none. */
  hasCellIn(line: Line): boolean {
    if (this.markColumns.length > 0) return true;
    return this.nameColumns.some((column) => this.run.file.cellAt(line, column) !== undefined);
  }

  /** Whether an export had to truncate one of these cells, so that its list of names is incomplete. */
  isTruncatedIn(line: Line): boolean {
    const { file } = this.run;
    return this.nameColumns.some((column) => line.cells[column.index] && file.cellAt(line, column) === undefined);
  }

  /** Returns the records that a line names or marks. Unknown names and invalid marks are added to `problems`. */
  parse(line: Line, problems: CellProblem[]): NamedRecord[] {
    const { file } = this.run;
    const named: NamedRecord[] = [];
    for (const column of this.nameColumns) {
      const cell = file.cellAt(line, column);
      if (cell) this.parseNames(cell, column, named, (error) => problems.push(toCellProblem(line, column, error)));
    }
    for (const column of this.markColumns) {
      const cell = line.cells[column.index];
      const [mark, key] = cell ? [parseMark(cell), this.headingKeys.get(column)] : [''];
      if (mark === undefined) {
        const isFault = typeof cell === 'object' && cell.kind === 'fault';
        const reason = isFault
          ? `This cell holds ${cell.shown}`
          : `${quoteCell(cellText(cell))} is no mark for yes or no`;
        const message = `${reason}. Write x for a link, and nothing for none.`;
        problems.push({ at: { item: line.number }, column, message });
      } else if (key !== undefined && file.marks.get(mark)) {
        named.push({ key, column });
      }
    }
    return named;
  }

  private parseNames(cell: Cell, column: ScannedColumn, into: NamedRecord[], onError: (error: unknown) => void): void {
    const { lookup, keysOnly } = column;
    if (!lookup) return;
    let names: string[] = [];
    try {
      const text = toNameText(cell, column);
      // In a list, a placeholder such as "n/a" means no records, unless a record has that name.
      if (!isPlaceholder(text) || !this.isList || lookup.has(text)) names = splitNames(text, lookup);
    } catch (error) {
      onError(error);
    }
    this.run.report.hasSeveralNamesInACell ||= names.length > 1;
    for (const name of names) {
      try {
        into.push({ key: lookup.findKey(name, keysOnly), column });
      } catch (error) {
        onError(error);
      }
    }
  }
}
