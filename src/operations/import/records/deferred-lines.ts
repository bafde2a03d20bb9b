import { normalizedName } from '../../../model/fields/folding.js';
import { formatNumber } from '../../../model/schema/words.js';
import { UnreadableFile } from '../../../sheets/limits.js';
import type { Cell, Line } from '../../../sheets/sheet.js';
import { lazyChunksOf } from '../../../util/collections.js';
import { IntList, TextIndex, TextList } from '../../../util/packed-collections.js';
import { foldName } from '../../spreadsheets/name-directory.js';

const LINES_PER_BATCH = 2000;
const MAX_DEFERRED = 250_000;

/**
 * Holds imported lines that refer to a record which the file has yet to add, as when a child comes before its parent.
 * The lines are indexed by the name that they wait for, so a tree of any depth is imported in linear time.
 */
export class DeferredLines {
  count = 0;
  /** The next four lists have an entry for each line, at the same index. A taken line stays until `compact`. */
  private serialized = new TextList();
  private awaitedNames = new TextList();
  private byAwaitedName = new TextIndex();
  private takenFlags = new IntList();

  add(line: Line, awaitedName: string): void {
    if (this.count === MAX_DEFERRED) {
      const message = `More than ${formatNumber(MAX_DEFERRED)} lines come before the records that they point at. Sort the file so that those come first.`;
      throw new UnreadableFile(message, true);
    }
    // A line that says "Label (#key)" waits for the key.
    const awaited = /\(#(.*)\)$/.exec(awaitedName)?.[1] ?? foldName(awaitedName);
    this.store(JSON.stringify([line.number, line.copiedIndexes ?? [], line.cells]), normalizedName(awaited));
    this.count++;
  }

  /** Takes the lines that wait for any of these labels or keys. A line taken by mistake is deferred again. */
  takeWaitingFor(names: string[]): Generator<Line[]> {
    const normalized = this.count > 0 ? [...new Set(names.map(normalizedName))] : [];
    return this.take(normalized.flatMap((name) => this.byAwaitedName.find(name, (index) => this.isWaiting(index))));
  }

  takeAll(): Generator<Line[]> {
    return this.take(this.waitingIndexes());
  }

  *peekAll(): Generator<Line[]> {
    for (const chunk of lazyChunksOf(this.waitingIndexes(), LINES_PER_BATCH))
      yield chunk.map((index) => this.lineAt(index));
  }

  /** Frees the memory of taken lines. This changes the indexes, so no generator of this class may be in use. */
  compact(): void {
    if (this.serialized.length < 2 * this.count + LINES_PER_BATCH) return;
    const [{ serialized, awaitedNames }, waiting] = [this, this.waitingIndexes()];
    this.serialized = new TextList();
    this.awaitedNames = new TextList();
    this.byAwaitedName = new TextIndex();
    this.takenFlags = new IntList();
    for (const index of waiting) this.store(serialized.at(index), awaitedNames.at(index));
  }

  private store(serializedLine: string, awaitedName: string): void {
    this.serialized.add(serializedLine);
    this.awaitedNames.add(awaitedName);
    this.byAwaitedName.add(awaitedName);
  }

  private isWaiting(index: number): boolean {
    return this.takenFlags.at(index) === 0;
  }

  private waitingIndexes(): number[] {
    return Array.from({ length: this.serialized.length }, (_, index) => index).filter((index) => this.isWaiting(index));
  }

  private *take(indexes: number[]): Generator<Line[]> {
    indexes.sort((a, b) => a - b);
    for (const chunk of lazyChunksOf(indexes, LINES_PER_BATCH)) {
      const waiting = chunk.filter((index) => this.isWaiting(index));
      for (const index of waiting) this.takenFlags.set(index, 1);
      this.count -= waiting.length;
      if (waiting.length > 0) yield waiting.map((index) => this.lineAt(index));
    }
  }

  private lineAt(index: number): Line {
    const [number, copied, cells] = JSON.parse(this.serialized.at(index)) as [number, number[], (Cell | null)[]];
    return { number, copiedIndexes: copied, cells: cells.map((cell) => cell ?? undefined) };
  }
}
