import { inChunks } from '../collections.js';
import { IntList, TextIndex, TextList } from '../packed.js';
import { folded } from '../sheets/directory.js';
import { gistOf } from '../sheets/name-index.js';
import type { Cell, Line } from '../sheets/sheet.js';

/**
 * Lines that point at a record which the file has yet to add, as a child may come before its parent. Each is woken by
 * the record that it names, so that a tree of any depth takes time in proportion to its size.
 */
export class Waiting {
  count = 0;
  private readonly lines = new TextList();
  private readonly awaited = new TextIndex();
  private readonly areAwake = new IntList();

  add(line: Line, name: string): void {
    this.lines.add(JSON.stringify(line));
    this.awaited.add(gistOf(/\(#(.*)\)$/.exec(name)?.[1] ?? folded(name)));
    this.count++;
  }

  /** The lines that wait for any of these names or keys. One that is woken by mistake only has to wait again. */
  wake(names: string[]): Generator<Line[]> {
    const gists = this.count > 0 ? new Set(names.map(gistOf)) : [];
    return this.woken(
      [...gists].flatMap((gist) => this.awaited.find(gist, (number) => this.areAwake.at(number) === 0)),
    );
  }

  wakeAll(): Generator<Line[]> {
    return this.woken(this.asleep());
  }

  *peek(): Generator<Line[]> {
    for (const some of inChunks(this.asleep(), LINES_PER_BATCH))
      yield some.map((number) => revived(this.lines.at(number)));
  }

  private asleep(): number[] {
    return Array.from({ length: this.lines.length }, (_, number) => number).filter(
      (number) => this.areAwake.at(number) === 0,
    );
  }

  private *woken(numbers: number[]): Generator<Line[]> {
    for (const some of inChunks(
      numbers.sort((a, b) => a - b),
      LINES_PER_BATCH,
    )) {
      const asleep = some.filter((number) => this.areAwake.at(number) === 0);
      for (const number of asleep) this.areAwake.set(number, 1);
      this.count -= asleep.length;
      if (asleep.length > 0) yield asleep.map((number) => revived(this.lines.at(number)));
    }
  }
}

const LINES_PER_BATCH = 2000;

function revived(json: string): Line {
  const line = JSON.parse(json) as Omit<Line, 'cells'> & { cells: (Cell | null)[] };
  return { ...line, cells: line.cells.map((cell) => cell ?? undefined) };
}
