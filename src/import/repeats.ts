import { hashOf, IntList } from '../packed.js';

/** For each record or link of a file, the line that first spoke of it, and a digest of what it said. */
export class Repeats {
  private readonly lines = new IntList();
  private readonly digests = new IntList();

  has(identity: number): boolean {
    return this.lines.at(identity) > 0;
  }

  /** Nothing for the first mention. */
  note(identity: number, line: number, said: string): { firstLine: number; agrees: boolean } | undefined {
    const firstLine = this.lines.at(identity);
    const digest = hashOf(said);
    if (firstLine > 0) return { firstLine, agrees: this.digests.at(identity) === digest };
    this.lines.set(identity, line);
    this.digests.set(identity, digest);
    return undefined;
  }
}
