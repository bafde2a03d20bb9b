import { normalizedName } from '../../model/fields/folding.js';
import { numeral } from '../../model/schema/words.js';
import { UnreadableFile } from '../../sheets/limits.js';
import type { Cell, Line } from '../../sheets/sheet.js';
import { inChunks } from '../../util/collections.js';
import { IntList, TextIndex, TextList } from '../../util/packed-collections.js';
import { folded } from '../spreadsheets/directory.js';

/**
 * Lines that point at a record which the file has yet to add, as a child may come before its parent. Each is woken by
 * the record that it names, so that a tree of any depth takes time in proportion to its size.
 */
export class Waiting {
  count = 0;
  private lines = new TextList();
  private names = new TextList();
  private awaited = new TextIndex();
  private areAwake = new IntList();

  add(line: Line, name: string): void {
    if (this.count === MAX_WAITING)
      throw new UnreadableFile(
        `More than ${numeral(MAX_WAITING)} lines come before the records that they point at. Sort the file so that those come first.`,
        true,
      );
    this.keep(
      JSON.stringify([line.number, line.copied ?? [], line.cells]),
      normalizedName(/\(#(.*)\)$/.exec(name)?.[1] ?? folded(name)),
    );
    this.count++;
  }

  /** The lines that wait for any of these names or keys. One that is woken by mistake only has to wait again. */
  wake(names: string[]): Generator<Line[]> {
    const gists = this.count > 0 ? new Set(names.map(normalizedName)) : [];
    return this.woken(
      [...gists].flatMap((gist) => this.awaited.find(gist, (number) => this.areAwake.at(number) === 0)),
    );
  }

  wakeAll(): Generator<Line[]> {
    return this.woken(this.asleep());
  }

  /** To be called while no waking is under way. */
  forgetWoken(): void {
    if (this.lines.length < 2 * this.count + LINES_PER_BATCH) return;
    const { lines, names } = this;
    const asleep = this.asleep();
    [this.lines, this.names, this.awaited, this.areAwake] = [
      new TextList(),
      new TextList(),
      new TextIndex(),
      new IntList(),
    ];
    for (const number of asleep) this.keep(lines.at(number), names.at(number));
  }

  private keep(line: string, gist: string): void {
    this.lines.add(line);
    this.names.add(gist);
    this.awaited.add(gist);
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
const MAX_WAITING = 250_000;

function revived(json: string): Line {
  const [number, copied, cells] = JSON.parse(json) as [number, number[], (Cell | null)[]];
  return { number, copied, cells: cells.map((cell) => cell ?? undefined) };
}
