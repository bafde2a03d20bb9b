import { createHash } from 'node:crypto';
import { counted, numeral } from '../schema/words.js';
import type { CellChange } from '../store/write/edit.js';

export const OUTCOMES = ['added', 'changed', 'removed', 'left alone'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface ImportError {
  line: number | undefined;
  /** "C (Job)" */
  column: string | undefined;
  message: string;
}

export interface Example {
  line: number | undefined;
  text: string;
}

const MAX_EXAMPLES = 20;
const MAX_ERRORS = 1000;

/** What an import did, or would do, or why it cannot. */
export class Report {
  readonly counts: Record<Outcome, number> = { added: 0, changed: 0, removed: 0, 'left alone': 0 };
  readonly examples: Record<Outcome, Example[]> = { added: [], changed: [], removed: [], 'left alone': [] };
  readonly errors: ImportError[] = [];
  errorCount = 0;
  readonly notes = new Set<string>();
  private readonly plan = createHash('sha256');

  /** `subject` identifies the record or link, and `describe` is called only for the first few. */
  count(
    outcome: Outcome,
    line: number | undefined,
    subject: string,
    cells: CellChange[],
    describe: () => string,
  ): void {
    if (this.counts[outcome]++ < MAX_EXAMPLES) this.examples[outcome].push({ line, text: describe() });
    if (outcome !== 'left alone')
      this.plan.update(JSON.stringify([outcome, outcome === 'added' ? line : subject, cells.map(({ was }) => was)]));
  }

  fail(error: ImportError): void {
    if (this.errorCount++ < MAX_ERRORS) this.errors.push(error);
  }

  /** Differs between two runs of a file unless they change the same things from the same values. */
  get fingerprint(): string {
    return this.plan.copy().digest('base64url');
  }

  get changesAnything(): boolean {
    return this.counts.added + this.counts.changed + this.counts.removed > 0;
  }

  /** "3 links added, 1 changed, 0 removed, 12 left alone" */
  inWords(noun: string): string {
    return OUTCOMES.filter((outcome) => outcome !== 'removed' || noun === 'link')
      .map(
        (outcome, index) =>
          `${index === 0 ? counted(this.counts[outcome], noun) : numeral(this.counts[outcome])} ${outcome}`,
      )
      .join(', ');
  }
}

/** Ends the transaction of an import that has errors. */
export class ImportRefused extends Error {
  override readonly name = 'ImportRefused';

  constructor(readonly report: Report) {
    super('The file has errors.');
    report.errors.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }
}

/** "Line 4, column C (Job): Job is required." */
export function errorInWords({ line, column, message }: ImportError): string {
  return line === undefined ? message : `Line ${line}${column ? `, column ${column}` : ''}: ${message}`;
}
