import { hashOf, IntList } from '../../util/packed-collections.js';

export interface Repeat {
  firstLine: number;
  agrees: boolean;
}

/** For each record or link of a file, the line that first spoke of it, and a digest of what it said. */
export class Repeats {
  private readonly lines = new IntList();
  private readonly digests = new IntList();

  has(identity: number): boolean {
    return this.lines.at(identity) > 0;
  }

  /** Nothing for the first mention. */
  note(identity: number, line: number, said: string): Repeat | undefined {
    const firstLine = this.lines.at(identity);
    // Where nothing is said, no room is taken for it.
    const digest = said === '' ? 0 : hashOf(said);
    if (firstLine > 0) return { firstLine, agrees: this.digests.at(identity) === digest };
    this.lines.set(identity, line);
    if (digest !== 0) this.digests.set(identity, digest);
    return undefined;
  }
}
