// Parses the links of one relation from the lines of an imported file. Lists, numbered columns and grids all come down
// to one rule: a line names some owners and some targets, and links each owner to each target.

import type { Key } from '../../../model/fields/keys.js';
import { isCheckbox } from '../../../model/fields/form-texts.js';
import type { Input, Link, Reference } from '../../../model/schema/description.js';
import { inputForEnd } from '../../../model/schema/inputs.js';
import { isNoMark, parseMark } from '../../../sheets/yes-no-marks.js';
import { quoteCell, isFilled, type Line } from '../../../sheets/sheet.js';
import { groupBy, zip } from '../../../util/collections.js';
import { countSeparators } from '../../spreadsheets/name-directory.js';
import type { ScannedColumn } from '../columns/file-columns.js';
import type { ImportRun } from '../import-run.js';
import type { CellProblem, ParsedLine } from '../parsing/import-file.js';
import { reportProblems } from '../report/problems.js';
import { EndColumns, type NamedRecord } from './end-columns.js';

/** One link on a line. Its `texts` hold the payload and the keys of both ends. */
export interface ParsedLink extends ParsedLine {
  owner: Key;
  target: Key;
}

export interface LineLinks {
  owners: NamedRecord[];
  targets: NamedRecord[];
  links: Iterable<ParsedLink>;
  /** The problems with the names on the line. A problem with the payload is in each link's own `problems`. */
  problems: CellProblem[];
}

export class LinkParser {
  readonly near: EndColumns;
  readonly far: EndColumns;
  readonly payloadColumns: ScannedColumn[];
  /** The payload columns that apply to every link on a line. */
  private readonly sharedPayload: ScannedColumn[];
  /** For each numbered column of names, its payload, shared columns included: "Job 2" goes with "Location 2". */
  private readonly payloadByNameColumn = new Map<ScannedColumn | undefined, ScannedColumn[]>();
  private readonly endInputs: [near: Input, far: Input];

  constructor(
    private readonly run: ImportRun,
    link: Link,
    columns: ScannedColumn[],
  ) {
    const columnsFor = (end: Reference): ScannedColumn[] =>
      columns.filter((column) => column.mapsTo.input.reference === end);
    const [near, far] = [new EndColumns(run, columnsFor(link.near)), new EndColumns(run, columnsFor(link.far))];
    [this.near, this.far] = [near, far];
    this.endInputs = [inputForEnd(link, link.near), inputForEnd(link, link.far)];
    this.payloadColumns = columns.filter((column) => !near.columns.includes(column) && !far.columns.includes(column));

    const numbered = near.nameColumns.length > far.nameColumns.length ? near.nameColumns : far.nameColumns;
    const columnsByInput = [...groupBy(this.payloadColumns, (column) => column.mapsTo).values()];
    // An input's only column is shared, unless it has a number or stands between numbered columns of names.
    const isBetweenNumbered = (position: number): boolean =>
      numbered.some(({ index }) => index < position) && numbered.some(({ index }) => index > position);
    const isShared = ([first, second]: ScannedColumn[]): boolean =>
      !!first && !second && (numbered.length < 2 || (first.ordinal === undefined && !isBetweenNumbered(first.index)));
    this.sharedPayload = columnsByInput.filter(isShared).flat();
    for (const [position, nameColumn] of numbered.length > 1 ? numbered.entries() : []) {
      const choose = (candidates: ScannedColumn[]): ScannedColumn | undefined => {
        if (isShared(candidates)) return candidates[0];
        const areUnnumbered = candidates.every(({ ordinal }) => ordinal === undefined);
        if (areUnnumbered && candidates.length === numbered.length) return candidates[position];
        return candidates.find(({ ordinal = 1 }) => ordinal === (nameColumn.ordinal ?? position + 1));
      };
      const payload = columnsByInput.flatMap((candidates) => choose(candidates) ?? []);
      this.payloadByNameColumn.set(nameColumn, payload);
    }
    const assigned = [this.sharedPayload, ...this.payloadByNameColumn.values()].flat();
    for (const column of this.payloadColumns.filter((candidate) => !assigned.includes(candidate))) {
      const message = `${quoteCell(column.heading)} belongs to none of the numbered columns of names.`;
      reportProblems(run, [{ at: { item: run.file.sheet.header.number }, column, message }]);
    }
  }

  /** In a file of records, the caller passes the line's own record as `knownOwners`. */
  parse(line: Line, knownOwners?: NamedRecord[]): LineLinks {
    const problems: CellProblem[] = [];
    const owners = knownOwners ?? this.near.parse(line, problems);
    const targets = this.far.parse(line, problems);
    const isComplete = owners.length > 0 && targets.length > 0 && this.payloadByNameColumn.size === 0;
    if (!knownOwners && !isComplete) problems.push(...this.findMissingEnds(line, [owners, targets], problems));
    if (owners.length * targets.length > 1) problems.push(...this.findAmbiguousPayload(line, [...owners, ...targets]));
    return { owners, targets, problems, links: this.pairUp(line, owners, targets) };
  }

  private *pairUp(line: Line, owners: NamedRecord[], targets: NamedRecord[]): Generator<ParsedLink> {
    const { endInputs, payloadByNameColumn, sharedPayload } = this;
    for (const owner of owners) {
      for (const target of targets) {
        const payload =
          payloadByNameColumn.get(target.column) ?? payloadByNameColumn.get(owner.column) ?? sharedPayload;
        const { number, texts, rawTexts, problems } = this.run.file.parse(line, payload);
        texts[endInputs[0].name] = owner.key;
        texts[endInputs[1].name] = target.key;
        const columns = [...payload, owner.column, target.column].filter((column) => column !== undefined);
        yield { number, source: line, columns, texts, rawTexts, problems, owner: owner.key, target: target.key };
      }
    }
  }

  /** Beside a cell that names two courses, "3,4" may be a grade for each course, or 3.4 for both. */
  private findAmbiguousPayload({ number, cells }: Line, named: NamedRecord[]): CellProblem[] {
    if (this.payloadColumns.length === 0) return [];
    return [...groupBy(named, ({ column }) => column)].flatMap(([nameColumn, { length }]) =>
      (this.payloadByNameColumn.get(nameColumn) ?? this.sharedPayload).flatMap((column) => {
        const cell = cells[column.index];
        if (length < 2 || typeof cell !== 'string' || countSeparators(cell) !== length - 1 || column.lookup?.has(cell))
          return [];
        const message = `${quoteCell(cell)} may be one value for all ${length} links, or one for each. Give each link a line of its own.`;
        return [{ at: { item: number }, column, message }];
      }),
    );
  }

  /** An empty end is an error, unless the line is there to say that a record has no links. */
  private findMissingEnds(line: Line, namedByEnd: NamedRecord[][], problems: CellProblem[]): CellProblem[] {
    const { sharedPayload } = this;
    const hasValue = (column: ScannedColumn): boolean => {
      const cell = line.cells[column.index];
      return isFilled(cell) && !(isCheckbox(column.mapsTo.input) && isNoMark(parseMark(cell) ?? 'yes'));
    };
    const hasOwnPayload = (nameColumn: ScannedColumn): boolean =>
      !!this.payloadByNameColumn.get(nameColumn)?.some((column) => !sharedPayload.includes(column) && hasValue(column));
    return zip([this.near, this.far], this.endInputs).flatMap(([end, input], position) => {
      const required = (column: ScannedColumn | undefined): CellProblem[] => [
        { at: { input, item: line.number }, column, message: `${input.title} is required.` },
      ];
      const emptyColumns = end.nameColumns.filter((column) => !isFilled(line.cells[column.index]));
      const emptyWithPayload = emptyColumns.find(hasOwnPayload);
      if (emptyWithPayload) return required(emptyWithPayload);
      const hasProblem = problems.some(({ at }) => at.input === input);
      if (namedByEnd[position]?.length || end.markColumns.length > 0 || hasProblem) return [];
      const mayBeEmpty = end.isList || (end === this.far && this.run.request.choices.replace);
      return mayBeEmpty && !sharedPayload.some(hasValue) ? [] : required(end.nameColumns[0]);
    });
  }
}
