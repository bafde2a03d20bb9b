// The report that every step of an import writes to. The preview page and the command show it.

import { createHash } from 'node:crypto';
import type { Model } from '../../../model/schema/description.js';
import { formatCount, formatNumber } from '../../../model/schema/words.js';
import type { CellChange } from '../../../store/write/edit.js';
import { foldName } from '../../spreadsheets/name-directory.js';
import type { MappedFile } from '../columns/file-columns.js';
import { FailingLines } from './failing-rows.js';
import { CountWithExamples, type Outcome, type OutcomeCounts } from './outcome-counts.js';

interface Warning {
  text: string;
  /** The value to add to `ImportChoices.skipped` in order to skip the lines that the warning is about. */
  skip?: string;
}

export interface ImportError {
  line?: number;
  /** The letter and the heading, as in "C (Job)". */
  column?: string;
  message: string;
}

/** A name in the file that matches no record. */
interface UnknownName {
  model: Model;
  text: string;
  line: number | undefined;
  suggestion: string | undefined;
  canBeCreated: boolean;
}

/** What the import does to one record or link. */
interface ItemOutcome {
  outcome: Outcome;
  line: number | undefined;
  /** Identifies the record or link in the fingerprint. */
  id: string;
  cells: CellChange[];
  /** Called only for the first few items, which become the examples. */
  describe: () => string;
}

/** The longest list that a person is asked to look through. */
const MAX_LISTED = 200;
const MAX_ERRORS = 1000;

/** What an import did, or would do, or why it cannot. The lists are capped, so a huge file gives a small report. */
export class ImportReport {
  file: MappedFile | undefined;
  records: OutcomeCounts | undefined;
  links: OutcomeCounts | undefined;
  /** The records that the choice `createMissing` created. */
  readonly created = new Map<Model, CountWithExamples>();
  /** The lines that were matched to a stored record only by a name, which need not be unique. */
  readonly matchedByName = { changed: new CountWithExamples(MAX_LISTED), 'left alone': new CountWithExamples() };
  hasSeveralNamesInACell = false;
  /** How many records and links the choice "only add" or "only update" excluded. */
  excludedByOnly = 0;
  readonly notes = new Set<string>();
  readonly unknownNames = new Map<string, UnknownName>();
  readonly errors: ImportError[] = [];
  errorCount = 0;
  readonly failingLines = new FailingLines();
  private readonly listedWarnings: Warning[] = [];
  private unlistedWarningCount = 0;
  private readonly conditionalWarnings = new Map<number, Warning>();
  private readonly confirmedLines = new Set<number>();
  private readonly changesHash = createHash('sha256');

  addOutcome(counts: OutcomeCounts, { outcome, line, id, cells, describe }: ItemOutcome): void {
    counts.byOutcome[outcome].add(line, describe);
    if (outcome === 'added') {
      this.confirmWarning(line);
      this.changesHash.update(`+${line ?? ''}`);
    } else if (outcome !== 'left alone') {
      this.changesHash.update(JSON.stringify([outcome, id, cells.map(({ was }) => was)]));
    }
  }

  addCreated(model: Model, name: string, line: number | undefined): void {
    const names = this.created.get(model) ?? new CountWithExamples(MAX_LISTED);
    this.created.set(model, names);
    names.add(line, () => name);
    this.confirmWarning(line);
    this.changesHash.update(JSON.stringify([model.name, name]));
  }

  addError(error: ImportError): void {
    if (this.errorCount++ < MAX_ERRORS) this.errors.push(error);
    if (error.line !== undefined) this.failingLines.add(error.line, formatImportError(error));
    this.confirmWarning(error.line);
  }

  /** Returns the name's entry, unless the list is full. `advise` is slow, and is called once for each listed name. */
  addUnknownName(
    model: Model,
    text: string,
    line: number | undefined,
    advise: () => Pick<UnknownName, 'suggestion' | 'canBeCreated'>,
  ): Partial<UnknownName> {
    const id = `${model.name} ${foldName(text)}`;
    if (!this.unknownNames.has(id) && this.unknownNames.size < MAX_LISTED)
      this.unknownNames.set(id, { model, text, line, ...advise() });
    return this.unknownNames.get(id) ?? {};
  }

  get hasRoomForWarnings(): boolean {
    return this.listedWarnings.length < MAX_LISTED;
  }

  warn(warning: Warning): void {
    if (this.hasRoomForWarnings) this.listedWarnings.push(warning);
    else this.unlistedWarningCount++;
  }

  /** Warns only if the line later adds something or fails. A stored company may well be called "Total". */
  warnIfAddedOrFailed(line: number, warning: Warning): void {
    if (this.conditionalWarnings.size < MAX_LISTED) this.conditionalWarnings.set(line, warning);
  }

  private confirmWarning(line: number | undefined): void {
    if (line !== undefined && this.conditionalWarnings.has(line)) this.confirmedLines.add(line);
  }

  get warnings(): Warning[] {
    const unlisted = this.unlistedWarningCount;
    return [
      ...[...this.conditionalWarnings].flatMap(([line, warning]) => (this.confirmedLines.has(line) ? [warning] : [])),
      // A line that has an error needs no warning as well.
      ...this.listedWarnings.filter(({ skip }) => !this.failingLines.messagesOf(Number(skip) || 0)),
      ...(unlisted > 0 ? [{ text: `There are ${formatNumber(unlisted)} more like these.` }] : []),
    ];
  }

  /** Equal for a preview and its import only if both map the same columns and change the same stored values. */
  get fingerprint(): string {
    const columns = this.file?.columns ?? [];
    const mapping = columns.map((column) => [column.index, column.mapsTo.heading, column.keysOnly, column.holdsMarks]);
    return this.changesHash.copy().update(JSON.stringify(mapping)).digest('base64url');
  }

  get changesAnything(): boolean {
    return this.created.size > 0 || [this.records, this.links].some((counts) => counts?.hasChanges);
  }

  /** For example "1 job post added, 0 changed, 0 left alone; 2 links added, ...; 1 job tag created". */
  get summary(): string {
    const created = [...this.created].map(([{ title }, { count }]) => `${formatCount(count, title)} created`);
    return [...[this.records, this.links].flatMap((counts) => counts?.summary ?? []), ...created].join('; ');
  }
}

/** Thrown to roll back the transaction of an import that has errors. */
export class ImportRefused extends Error {
  override readonly name = 'ImportRefused';

  constructor(readonly report: ImportReport) {
    super('The file has errors.');
    report.errors.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }
}

/** For example "Line 4, column C (Job): Job is required." */
export function formatImportError({ line, column, message }: ImportError): string {
  return line === undefined ? message : `Line ${line}${column ? `, column ${column}` : ''}: ${message}`;
}
