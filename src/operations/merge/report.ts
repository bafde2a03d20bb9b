import { createHash } from 'node:crypto';
import type { Row } from '../../model/fields/keys.js';
import type { Field, Input, Reference } from '../../model/schema/description.js';
import { encodeRow } from '../../store/history/values.js';
import { TextSet } from '../../util/packed-collections.js';
/** What happens to the rows that point through one foreign key. */
export interface MergeTally {
  name: string;
  reference: Reference;
  moved: number;
  /** Rows that the survivor has as well, and that are kept once. */
  twins: number;
  /** Rows of which there can be only one, and that had to give way. */
  rivals: number;
  /** Links that would lead from the survivor to itself. */
  selfLinks: number;
  /** Set where the twins are records in their own right: what they have in common. */
  needsConsent?: Field[];
}

/** Two or more rows that come to the same place. */
export interface Meeting {
  reference: Reference;
  /** One of them, to name them by. */
  row: Row;
  /** What they have in common, besides where they are to point. */
  common: Field[];
  questions: Map<string, Question>;
}

export interface Question {
  /** Missing where whole rows are chosen between. */
  input: Input | undefined;
  /** By their marks. */
  options: Map<string, Row>;
  chosen: string;
}

const MAX_MEETINGS = 100;

/** What a merge does, as far as it has got. Of all but the first rows that meet, it keeps only a digest. */
export class MergeReport {
  readonly tallies = new Map<Reference, MergeTally>();
  readonly meetings = new Map<string, Meeting>();
  /** Whether more rows differ than are asked about. */
  hasUnasked = false;
  /** Whether the history will lack what an undo needs. */
  losesValues = false;
  private readonly digest = createHash('sha256');
  private readonly witnessed = new TextSet();

  tallyOf(reference: Reference): MergeTally {
    // Both directions of a symmetric link move, and the second is not news.
    const isMirror = reference.model.join?.symmetric && reference === reference.model.join.parties[1];
    const name = `${reference.model.name}.${reference.name}`;
    const tally = this.tallies.get(reference) ?? { name, reference, moved: 0, twins: 0, rivals: 0, selfLinks: 0 };
    if (!isMirror) this.tallies.set(reference, tally);
    return tally;
  }

  ask(id: string, about: Omit<Meeting, 'questions'>, name: string, { input, options, chosen }: Question): void {
    if (!this.meetings.has(id) && this.meetings.size < MAX_MEETINGS)
      this.meetings.set(id, { ...about, questions: new Map() });
    const questions = this.meetings.get(id)?.questions;
    questions?.set(name, { input, options: new Map([...(questions.get(name)?.options ?? []), ...options]), chosen });
    this.hasUnasked ||= !questions;
  }

  /** Takes note of something that the merge starts from, and that no answer of the person's changes. */
  dependsOn(fact: unknown): void {
    this.digest.update(JSON.stringify(fact));
  }

  /** For a row that is met again after answers have changed it. */
  dependsOnFirst(id: string, fact: () => unknown): void {
    if (this.witnessed.has(id)) return;
    this.witnessed.add(id);
    this.dependsOn(fact());
  }

  /** Differs between two runs unless they start from the same rows. */
  get fingerprint(): string {
    return this.digest.copy().update(String(this.losesValues)).digest('hex');
  }
}

/** Stands for some values on the form, without telling them. */
export function markOf(fields: readonly Field[], row: Row): string {
  return digestOf(JSON.stringify(encodeRow(fields, row)));
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
