import { createHash } from 'node:crypto';
import type { Model } from '../../model/schema/description.js';
import { counted, numeral } from '../../model/schema/words.js';
import type { CellChange } from '../../store/write/edit.js';
import { folded } from '../spreadsheets/directory.js';
import { FailingLines } from './failing-lines.js';
import type { Reading } from './file-columns.js';
import { Listing, Tally, type Outcome } from './tally.js';

export interface ImportError {
  line?: number;
  /** "C (Job)" */
  column?: string;
  message: string;
}

export interface Warning {
  text: string;
  /** What to leave out in order to be rid of it. */
  skip?: string;
}

export interface UnknownName {
  model: Model;
  text: string;
  line: number | undefined;
  suggestion: string | undefined;
  canBeCreated: boolean;
}

/** For what a person has to look through. */
const MAX_LISTED = 200;
const MAX_ERRORS = 1000;

/** One record or link, and what the file does to it. */
export interface Counted {
  outcome: Outcome;
  line: number | undefined;
  /** Tells it from all others. */
  subject: string;
  cells: CellChange[];
  /** Is called only for the first few. */
  describe: () => string;
}

/** What an import did, or would do, or why it cannot. Its size does not grow with the file's. */
export class ImportReport {
  file: Reading | undefined;
  records: Tally | undefined;
  links: Tally | undefined;
  readonly created = new Map<Model, Listing>();
  /** The lines that were taken for a stored record by its name alone, which need not be unique. */
  readonly byName = { changed: new Listing(MAX_LISTED), 'left alone': new Listing() };
  /** Whether any cell turned out to name several records. */
  hasSeveralInACell = false;
  /** The records and links that "only add" or "only update" passed over. */
  passedOver = 0;
  readonly notes = new Set<string>();
  readonly unknownNames = new Map<string, UnknownName>();
  readonly errors: ImportError[] = [];
  errorCount = 0;
  readonly failingLines = new FailingLines();
  private readonly listedWarnings: Warning[] = [];
  private unlistedWarnings = 0;
  private readonly suspects = new Map<number, Warning>();
  private readonly confirmed = new Set<number>();
  private readonly plan = createHash('sha256');

  count(tally: Tally, { outcome, line, subject, cells, describe }: Counted): void {
    tally.of[outcome].add(line, describe);
    if (outcome === 'added') this.confirm(line);
    if (outcome !== 'left alone')
      this.plan.update(
        outcome === 'added' ? `+${line ?? ''}` : JSON.stringify([outcome, subject, cells.map(({ was }) => was)]),
      );
  }

  noteCreated(model: Model, name: string, line: number | undefined): void {
    const listing = this.created.get(model) ?? new Listing(MAX_LISTED);
    this.created.set(model, listing);
    listing.add(line, () => name);
    this.confirm(line);
    this.plan.update(JSON.stringify([model.name, name]));
  }

  fail(error: ImportError): void {
    if (this.errorCount++ < MAX_ERRORS) this.errors.push(error);
    if (error.line !== undefined) this.failingLines.add(error.line, errorInWords(error));
    this.confirm(error.line);
  }

  unknownName(
    model: Model,
    text: string,
    line: number | undefined,
    advise: () => Pick<UnknownName, 'suggestion' | 'canBeCreated'>,
  ): Partial<UnknownName> {
    const id = `${model.name} ${folded(text)}`;
    if (!this.unknownNames.has(id) && this.unknownNames.size < MAX_LISTED)
      this.unknownNames.set(id, { model, text, line, ...advise() });
    return this.unknownNames.get(id) ?? {};
  }

  get hasRoomForWarnings(): boolean {
    return this.listedWarnings.length < MAX_LISTED;
  }

  warn(warning: Warning): void {
    if (this.hasRoomForWarnings) this.listedWarnings.push(warning);
    else this.unlistedWarnings++;
  }

  /** A warning that counts only if its line adds something or fails. A company may well be called Total. */
  suspect(line: number, warning: Warning): void {
    if (this.suspects.size < MAX_LISTED) this.suspects.set(line, warning);
  }

  private confirm(line: number | undefined): void {
    if (line !== undefined && this.suspects.has(line)) this.confirmed.add(line);
  }

  get warnings(): Warning[] {
    return [
      ...[...this.suspects].flatMap(([line, warning]) => (this.confirmed.has(line) ? [warning] : [])),
      // An error says more.
      ...this.listedWarnings.filter(({ skip }) => !this.failingLines.problemOf(Number(skip) || 0)),
      ...(this.unlistedWarnings > 0 ? [{ text: `There are ${numeral(this.unlistedWarnings)} more like these.` }] : []),
    ];
  }

  get tallies(): Tally[] {
    return [this.records, this.links].filter((tally) => tally !== undefined);
  }

  /** Differs between two runs of a file unless they read the same columns, and change the same things from the same values. */
  get fingerprint(): string {
    const layout = this.file?.columns.map(({ index, column, keysOnly, holdsMarks }) => [
      index,
      column.heading,
      keysOnly,
      holdsMarks,
    ]);
    return this.plan
      .copy()
      .update(JSON.stringify(layout ?? []))
      .digest('base64url');
  }

  get changesAnything(): boolean {
    return (
      this.created.size > 0 || this.tallies.some(({ of }) => of.added.count + of.changed.count + of.removed.count > 0)
    );
  }

  /** "1 job post added, 0 changed, 0 left alone; 2 links added, ...; 1 job tag created" */
  get inWords(): string {
    const created = [...this.created].map(([{ title }, { count }]) => `${counted(count, title)} created`);
    return [...this.tallies.map((tally) => tally.inWords), ...created].join('; ');
  }
}

/** Ends the transaction of an import that has errors. */
export class ImportRefused extends Error {
  override readonly name = 'ImportRefused';

  constructor(readonly report: ImportReport) {
    super('The file has errors.');
    report.errors.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }
}

/** "Line 4, column C (Job): Job is required." */
export function errorInWords({ line, column, message }: ImportError): string {
  return line === undefined ? message : `Line ${line}${column ? `, column ${column}` : ''}: ${message}`;
}
