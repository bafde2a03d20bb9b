// Every shape of a file comes down to this: each line names records at the two ends of a relation, and links each of
// those at one end to each of those at the other.

import type { Key } from '../../model/fields/keys.js';
import { isCheckbox } from '../../model/fields/texts.js';
import type { Input, Link, Reference } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import { isPlainNo, markIn } from '../../sheets/marks.js';
import { inQuotes, isFilled, type Line } from '../../sheets/sheet.js';
import { groupBy } from '../../util/collections.js';
import { separatorsIn } from '../spreadsheets/directory.js';
import type { CellProblem, ReadLine } from './file.js';
import type { ReadColumn } from './file-columns.js';
import type { ImportRun } from './import-run.js';
import { reportProblems } from './problems.js';
import { Side, type Named } from './side.js';

/** What a line says of one link. Its texts are the payload, and both ends. */
export interface Mention extends ReadLine {
  owner: Key;
  target: Key;
}

export interface LineLinks {
  owners: Named[];
  targets: Named[];
  mentions: Iterable<Mention>;
  /** With the names. Those with the payload are each mention's own. */
  problems: CellProblem[];
}

/** Reads the links of one relation from the lines of a file. */
export class MentionReader {
  readonly near: Side;
  readonly far: Side;
  readonly payload: ReadColumn[];
  /** The payload of each numbered column: "Job 2" goes with "Location 2". */
  private readonly slots = new Map<ReadColumn | undefined, ReadColumn[]>();
  private readonly ends: [Input, Input];

  constructor(
    private readonly job: ImportRun,
    link: Link,
    columns: ReadColumn[],
  ) {
    const at = (end: Reference): ReadColumn[] => columns.filter(({ column }) => column.input.reference === end);
    this.near = new Side(job, at(link.near));
    this.far = new Side(job, at(link.far));
    this.ends = [inputOf(link, link.near), inputOf(link, link.far)];
    this.payload = columns.filter(({ column }) => ![link.near, link.far].some((end) => end === column.input.reference));
    const numbered = this.near.names.length > this.far.names.length ? this.near.names : this.far.names;
    const byInput = [...groupBy(this.payload, ({ column }) => column).values()];
    const isAmongThem = (one: ReadColumn | undefined): boolean =>
      one !== undefined &&
      numbered.some(({ index }) => index < one.index) &&
      numbered.some(({ index }) => index > one.index);
    const isShared = ([first, second]: ReadColumn[]): boolean =>
      !second && (numbered.length < 2 || (first?.ordinal === undefined && !isAmongThem(first)));
    this.slots.set(undefined, byInput.filter(isShared).flat());
    for (const [place, end] of numbered.length > 1 ? numbered.entries() : []) {
      const own = (alike: ReadColumn[]): ReadColumn | undefined =>
        isShared(alike)
          ? alike[0]
          : alike.length === numbered.length && alike.every(({ ordinal }) => ordinal === undefined)
            ? alike[place]
            : alike.find(({ ordinal = 1 }) => ordinal === (end.ordinal ?? place + 1));
      this.slots.set(
        end,
        byInput.flatMap((alike) => own(alike) ?? []),
      );
    }
    const placed = [...this.slots.values()].flat();
    for (const column of this.payload.filter((one) => !placed.includes(one))) {
      const message = `${inQuotes(column.heading)} belongs to none of the numbered columns of names.`;
      reportProblems(job, [{ at: { item: job.file.sheet.header.number }, column, message }]);
    }
  }

  /** `given` is the owner, in a file of records. */
  read(line: Line, given?: Named[]): LineLinks {
    const problems: CellProblem[] = [];
    const owners = given ?? this.near.namedBy(line, problems);
    const targets = this.far.namedBy(line, problems);
    const isWhole = owners.length > 0 && targets.length > 0 && this.slots.size === 1;
    if (!given && !isWhole) problems.push(...this.lacking(line, [owners, targets], problems));
    if (owners.length * targets.length > 1) problems.push(...this.parallelLists(line, [...owners, ...targets]));
    return { owners, targets, problems, mentions: this.mentionsOf(line, owners, targets) };
  }

  private *mentionsOf(line: Line, owners: Named[], targets: Named[]): Generator<Mention> {
    const [near, far] = this.ends;
    for (const owner of owners) {
      for (const target of targets) {
        const payload =
          this.slots.get(target.column) ?? this.slots.get(owner.column) ?? this.slots.get(undefined) ?? [];
        const { number, texts, verbatim, problems } = this.job.file.read(line, payload);
        texts[near.name] = owner.key;
        texts[far.name] = target.key;
        const columns = [...payload, owner.column, target.column].filter((column) => column !== undefined);
        yield { number, source: line, columns, texts, verbatim, problems, owner: owner.key, target: target.key };
      }
    }
  }

  /** "3,4" beside two courses may be a grade for each, or 3.4 for both. */
  private parallelLists({ number, cells }: Line, named: Named[]): CellProblem[] {
    return [...groupBy(this.payload.length > 0 ? named : [], ({ column }) => column)].flatMap(([end, { length }]) =>
      (this.slots.get(end) ?? this.slots.get(undefined) ?? []).flatMap((column) => {
        const cell = cells[column.index];
        if (length < 2 || typeof cell !== 'string' || separatorsIn(cell) !== length - 1 || column.lookup?.has(cell))
          return [];
        const message = `${inQuotes(cell)} may be one value for all ${length} links, or one for each. Give each link a line of its own.`;
        return [{ at: { item: number }, column, message }];
      }),
    );
  }

  /** An end that is left out is an error, unless the line is there to say that a record has no links. */
  private lacking(line: Line, named: Named[][], problems: CellProblem[]): CellProblem[] {
    const isGiven = (column: ReadColumn): boolean => isFilled(line.cells[column.index]);
    const saysSomething = (columns: ReadColumn[] = []): boolean =>
      columns.some(
        (column) =>
          isGiven(column) && !(isCheckbox(column.column.input) && isPlainNo(markIn(line.cells[column.index]) ?? 'yes')),
      );
    return [this.near, this.far].flatMap((side, place) => {
      const input = this.ends[place];
      const required = (column: ReadColumn | undefined): CellProblem[] => [
        { at: { input, item: line.number }, column, message: `${input?.title ?? ''} is required.` },
      ];
      const shared = this.slots.get(undefined) ?? [];
      const emptySlot = side.names.find(
        (column) => !isGiven(column) && saysSomething(this.slots.get(column)?.filter((one) => !shared.includes(one))),
      );
      if (emptySlot) return required(emptySlot);
      if (named[place]?.length || side.marks.length > 0 || problems.some(({ at }) => at.input === input)) return [];
      const mayBeEmpty = side.isList || (side === this.far && this.job.request.choices.replace);
      return mayBeEmpty && !saysSomething(shared) ? [] : required(side.names[0]);
    });
  }
}
