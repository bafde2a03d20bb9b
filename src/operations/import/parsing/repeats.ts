import { hashText, IntList } from '../../../util/packed-collections.js';

export interface Repeat {
  firstLine: number;
  /** Whether the first line gave the same values. */
  agrees: boolean;
}

/** Detects lines of a file that are about the same record or link. The caller numbers the records or links from 0. */
export class RepeatTracker {
  private readonly firstLines = new IntList();
  private readonly valueHashes = new IntList();

  has(identity: number): boolean {
    return this.firstLines.at(identity) > 0;
  }

  /** Returns undefined if this is the first line about the record or link. */
  add(identity: number, line: number, values: string): Repeat | undefined {
    const firstLine = this.firstLines.at(identity);
    // An `IntList` reads 0 where nothing was set, so a file without values takes no memory for hashes.
    const hash = values === '' ? 0 : hashText(values);
    if (firstLine > 0) return { firstLine, agrees: this.valueHashes.at(identity) === hash };
    this.firstLines.set(identity, line);
    if (hash !== 0) this.valueHashes.set(identity, hash);
    return undefined;
  }
}
