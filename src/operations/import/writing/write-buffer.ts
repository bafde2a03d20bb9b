import { estimateSize } from '../../../sheets/sheet.js';
import type { ImportRun } from '../import-run.js';
import type { ParsedLine } from '../parsing/import-file.js';
import { withRefusalReported } from '../report/problems.js';

const MAX_CHANGES = 2500;
const MAX_TEXT_SIZE = 600_000;

/** Collects an import's changes to write them together, since two rows can swap a unique value only in one write. */
export class WriteBuffer<Change> {
  private changes: Change[] = [];
  /** The lines that the changes come from, for quoting their cells if the write is refused. */
  private lines: ParsedLine[] = [];
  private textSize = 0;

  constructor(private readonly run: ImportRun) {}

  get length(): number {
    return this.changes.length;
  }

  /** If a flush falls between two rows that swap a value, the first is refused, since its new value is still taken. */
  get isFull(): boolean {
    return this.changes.length >= MAX_CHANGES || this.textSize >= MAX_TEXT_SIZE;
  }

  add(change: Change, line?: ParsedLine): void {
    this.changes.push(change);
    // One line of the file (`source`) can give several links, each with its own `ParsedLine`. Keep only the first.
    if (!line || line.source === this.lines.at(-1)?.source) return;
    this.lines.push(line);
    this.textSize += estimateSize(line.source);
  }

  /** Passes the changes to `save` and empties the buffer. Once the file has an error, the changes are discarded. */
  async flush<T>(save: (changes: Change[]) => Promise<T>): Promise<T | undefined> {
    const { run, changes, lines } = this;
    [this.changes, this.lines, this.textSize] = [[], [], 0];
    if (run.report.errorCount > 0 || changes.length === 0) return undefined;
    await run.writer.journal.endPartIfFull();
    return withRefusalReported(run, lines, () => save(changes));
  }
}
