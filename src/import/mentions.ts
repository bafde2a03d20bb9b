// Every shape of a file comes down to this: each line names records at the two ends of a relation, and links each of
// those at one end to each of those at the other.

import { groupBy } from '../collections.js';
import type { Key } from '../fields/keys.js';
import { isCheckbox } from '../fields/texts.js';
import type { Input, Link, Reference } from '../schema/description.js';
import { inputOf } from '../schema/inputs.js';
import { singular } from '../schema/words.js';
import { separatorsIn } from '../sheets/directory.js';
import { isPlaceholder, isPlainNo, markIn } from '../sheets/marks.js';
import { namesIn } from '../sheets/several.js';
import { inQuotes, isFilled, shown, type Cell, type Line } from '../sheets/sheet.js';
import type { ReadColumn } from './file-columns.js';
import { nameIn, problemAt, type CellProblem, type ReadLine } from './file.js';
import type { Job } from './job.js';
import { createMissing } from './missing.js';
import { reportProblems } from './problems.js';

/** A record that a line names, and the column in which it does. */
export interface Named {
  key: Key;
  column: ReadColumn | undefined;
}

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

/** The columns for one end of a relation. */
export class Side {
  readonly names: ReadColumn[];
  readonly marks: ReadColumn[];
  /** The record that heads each column of marks. */
  readonly headed = new Map<ReadColumn, Key>();

  constructor(
    private readonly job: Job,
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

/** Reads the links of one relation from the lines of a file. */
export class MentionReader {
  readonly near: Side;
  readonly far: Side;
  readonly payload: ReadColumn[];
  /** The payload of each numbered column: "Job 2" goes with "Location 2". */
  private readonly slots = new Map<ReadColumn | undefined, ReadColumn[]>();
  private readonly ends: [Input, Input];

  constructor(
    private readonly job: Job,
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
