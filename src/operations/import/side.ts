import type { Key } from '../../model/fields/keys.js';
import { singular } from '../../model/schema/words.js';
import { isPlaceholder, markIn } from '../../sheets/marks.js';
import { inQuotes, shown, type Cell, type Line } from '../../sheets/sheet.js';
import { namesIn } from '../spreadsheets/several.js';
import { nameIn, problemAt, type CellProblem } from './file.js';
import type { ReadColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';
import { createMissing } from './missing.js';
import { reportProblems } from './problems.js';

/** A record that a line names, and the column in which it does. */
export interface Named {
  key: Key;
  column: ReadColumn | undefined;
}

/** The columns for one end of a relation. */
export class Side {
  readonly names: ReadColumn[];
  readonly marks: ReadColumn[];
  /** The record that heads each column of marks. */
  readonly headed = new Map<ReadColumn, Key>();

  constructor(
    private readonly job: ImportRun,
    readonly columns: ReadColumn[],
  ) {
    this.names = columns.filter(({ holdsMarks }) => !holdsMarks);
    this.marks = columns.filter(({ holdsMarks }) => holdsMarks);
  }

  /** Whether it lists records, and so may list none. An empty first column is a name that was left out. */
  get isList(): boolean {
    const [first, second] = this.columns;
    if (!first || first.holdsMarks || first.column.link) return true;
    const isPlural = singular(first.heading) !== first.heading;
    return first !== this.job.file.columns[0] && (second !== undefined || isPlural || first.evidence.hasSeparators);
  }

  async readHeadings(): Promise<void> {
    const { job, marks } = this;
    const { header } = job.file.sheet;
    if (job.request.choices.createMissing)
      await createMissing(
        job,
        marks.map((column) => ({ column, line: header, cell: column.heading })),
      );
    for (const column of marks) {
      try {
        if (column.lookup) this.headed.set(column, column.lookup.find(column.heading, column.keysOnly));
      } catch (error) {
        reportProblems(job, [problemAt(header, column, error)]);
      }
    }
  }

  /** Whether the line has a cell for it at all. */
  isStatedBy(line: Line): boolean {
    return this.marks.length > 0 || this.names.some((column) => this.job.file.cellAt(line, column) !== undefined);
  }

  isCutShortIn(line: Line): boolean {
    return this.names.some((column) => line.cells[column.index] && this.job.file.cellAt(line, column) === undefined);
  }

  namedBy(line: Line, problems: CellProblem[]): Named[] {
    const { file } = this.job;
    const named: Named[] = [];
    for (const column of this.names) {
      const cell = file.cellAt(line, column);
      if (cell) this.addNamed(named, cell, column, (error) => problems.push(problemAt(line, column, error)));
    }
    for (const column of this.marks) {
      const cell = line.cells[column.index];
      const [mark, key] = cell ? [markIn(cell), this.headed.get(column)] : [''];
      if (mark === undefined) {
        const isFault = typeof cell === 'object' && cell.kind === 'fault';
        const fault = isFault ? `This cell holds ${cell.shown}` : `${inQuotes(shown(cell))} is no mark for yes or no`;
        const message = `${fault}. Write x for a link, and nothing for none.`;
        problems.push({ at: { item: line.number }, column, message });
      } else if (key !== undefined && file.marks.get(mark)) {
        named.push({ key, column });
      }
    }
    return named;
  }

  private addNamed(named: Named[], cell: Cell, column: ReadColumn, fail: (error: unknown) => void): void {
    const { lookup, keysOnly } = column;
    if (!lookup) return;
    let names: string[] = [];
    try {
      const text = nameIn(cell, column);
      if (!isPlaceholder(text) || !this.isList || lookup.has(text)) names = namesIn(text, lookup);
    } catch (error) {
      fail(error);
    }
    this.job.report.hasSeveralInACell ||= names.length > 1;
    for (const name of names) {
      try {
        named.push({ key: lookup.find(name, keysOnly), column });
      } catch (error) {
        fail(error);
      }
    }
  }
}
