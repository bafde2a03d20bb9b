import { counted, numeral } from '../../model/schema/words.js';

export const OUTCOMES = ['added', 'changed', 'removed', 'left alone'] as const;

export type Outcome = (typeof OUTCOMES)[number];

export interface Example {
  line: number | undefined;
  text: string;
}

const MAX_EXAMPLES = 20;

/** A count, and the first few of what was counted. */
export class Listing {
  count = 0;
  readonly examples: Example[] = [];

  constructor(private readonly room = MAX_EXAMPLES) {}

  add(line: number | undefined, describe: () => string): void {
    if (this.count++ < this.room) this.examples.push({ line, text: describe() });
  }
}

/** What becomes of the records, or of the links. */
export class Tally {
  readonly of: Record<Outcome, Listing> = {
    added: new Listing(),
    changed: new Listing(),
    removed: new Listing(),
    'left alone': new Listing(),
  };

  constructor(readonly noun: string) {}

  /** "3 links added, 1 changed, 0 removed, 12 left alone" */
  get inWords(): string {
    return OUTCOMES.filter((outcome) => outcome !== 'removed' || this.noun === 'link')
      .map(
        (outcome, index) =>
          `${index === 0 ? counted(this.of[outcome].count, this.noun) : numeral(this.of[outcome].count)} ${outcome}`,
      )
      .join(', ');
  }
}
