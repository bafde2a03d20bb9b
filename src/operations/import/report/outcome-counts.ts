import { formatCount, formatNumber } from '../../../model/schema/words.js';

export const OUTCOMES = ['added', 'changed', 'removed', 'left alone'] as const;

export type Outcome = (typeof OUTCOMES)[number];

export interface Example {
  line: number | undefined;
  text: string;
}

/** Counts items, and keeps a description of the first few. */
export class CountWithExamples {
  count = 0;
  readonly examples: Example[] = [];

  constructor(private readonly maxExamples = 20) {}

  add(line: number | undefined, describe: () => string): void {
    if (this.count++ < this.maxExamples) this.examples.push({ line, text: describe() });
  }
}

/** How many records, or how many links, an import adds, changes, removes and leaves alone. */
export class OutcomeCounts {
  readonly byOutcome: Record<Outcome, CountWithExamples> = {
    added: new CountWithExamples(),
    changed: new CountWithExamples(),
    removed: new CountWithExamples(),
    'left alone': new CountWithExamples(),
  };

  constructor(private readonly noun: string) {}

  get hasChanges(): boolean {
    return OUTCOMES.some((outcome) => outcome !== 'left alone' && this.byOutcome[outcome].count > 0);
  }

  /** For example "3 links added, 1 changed, 0 removed, 12 left alone". An import never removes records. */
  get summary(): string {
    const rest = OUTCOMES.slice(1).filter((outcome) => outcome !== 'removed' || this.noun === 'link');
    const phrases = rest.map((outcome) => `${formatNumber(this.byOutcome[outcome].count)} ${outcome}`);
    return [`${formatCount(this.byOutcome.added.count, this.noun)} added`, ...phrases].join(', ');
  }
}
