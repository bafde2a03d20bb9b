import { sizeOf } from '../../sheets/sheet.js';
import type { ReadLine } from './file.js';
import type { ImportRun } from './import-run.js';
import { reportingRefusal } from './problems.js';

const FULL_AT = 2500;
const FULL_AT_SIZE = 600_000;

/** Changes that wait to be written together, since two rows can trade a unique value only within one write. */
export class Pending<Change> {
  private changes: Change[] = [];
  private lines: ReadLine[] = [];
  private size = 0;

  constructor(private readonly job: ImportRun) {}

  get length(): number {
    return this.changes.length;
  }

  get isFull(): boolean {
    return this.changes.length >= FULL_AT || this.size >= FULL_AT_SIZE;
  }

  add(change: Change, line?: ReadLine): void {
    this.changes.push(change);
    if (!line || line.source === this.lines.at(-1)?.source) return;
    this.lines.push(line);
    this.size += sizeOf(line.source);
  }

  /** Writes nothing once the file has an error. */
  async write<T>(save: (changes: Change[]) => Promise<T>): Promise<T | undefined> {
    const { job, changes, lines } = this;
    [this.changes, this.lines, this.size] = [[], [], 0];
    if (job.report.errorCount > 0 || changes.length === 0) return undefined;
    await job.writer.journal.endPartIfFull();
    return reportingRefusal(job, lines, () => save(changes));
  }
}
