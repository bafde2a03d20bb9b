// The report of a merge: how many rows move from the duplicates to the survivor, and what to ask where rows collide.

import { createHash } from 'node:crypto';
import type { Row } from '../../model/fields/keys.js';
import type { Field, Input, Reference } from '../../model/schema/description.js';
import { TextSet } from '../../util/packed-collections.js';

/** What a merge does with the rows that point at the duplicates through one foreign key. */
export interface MoveCounts {
  /** "Model.foreignKey", which is how `MergeRequest.consents` refers to it. */
  name: string;
  reference: Reference;
  moved: number;
  /** Rows that the survivor has as well, so that two rows become one. */
  combined: number;
  /** Rows that had to give way, because the survivor can have only one such row. */
  displaced: number;
  /** Links that are deleted because they would lead from the survivor to itself. */
  selfLinks: number;
  /** Set if the combined rows are records in their own right: the unique fields that they have in common. */
  needsConsent?: Field[];
}

/** Two or more rows that would break a unique key, with the questions that the preview asks about them. */
export interface ReportedCollision {
  reference: Reference;
  /** One of the colliding rows, from which the preview takes their label. */
  row: Row;
  /** The fields of the unique key, other than the foreign key that is moving. */
  common: Field[];
  questions: Map<string, Question>;
}

interface Question {
  /** Undefined if the choice is between whole rows. */
  input: Input | undefined;
  /** The row that each option comes from, by the value that the form posts for the option. */
  options: Map<string, Row>;
  chosen: string;
}

const MAX_LISTED_COLLISIONS = 100;

/** What a merge has done so far, for its preview and its final message. */
export class MergeReport {
  readonly countsByReference = new Map<Reference, MoveCounts>();
  readonly collisions = new Map<string, ReportedCollision>();
  /** Whether more collisions have questions than the report lists. */
  hasUnlistedCollisions = false;
  /** Whether the history will lack values that an undo needs. */
  losesValues = false;
  private readonly hash = createHash('sha256');
  private readonly hashedIds = new TextSet();

  countsFor(reference: Reference): MoveCounts {
    // Both rows of a symmetric link move, but the link counts once, so the second direction's counts are not kept.
    const isMirror = reference.model.join?.symmetric && reference === reference.model.join.parties[1];
    const name = `${reference.model.name}.${reference.name}`;
    const zeroCounts = { name, reference, moved: 0, combined: 0, displaced: 0, selfLinks: 0 };
    const counts = this.countsByReference.get(reference) ?? zeroCounts;
    if (!isMirror) this.countsByReference.set(reference, counts);
    return counts;
  }

  /** If three or more rows collide, the same question comes again, and its options are added to the earlier options. */
  addQuestion(id: string, collision: Omit<ReportedCollision, 'questions'>, name: string, question: Question): void {
    if (!this.collisions.has(id) && this.collisions.size < MAX_LISTED_COLLISIONS)
      this.collisions.set(id, { ...collision, questions: new Map() });
    const questions = this.collisions.get(id)?.questions;
    const earlierOptions = questions?.get(name)?.options ?? [];
    questions?.set(name, { ...question, options: new Map([...earlierOptions, ...question.options]) });
    this.hasUnlistedCollisions ||= !questions;
  }

  /** `data` is something that the merge starts from. It must not depend on the person's answers. */
  addToFingerprint(data: unknown): void {
    this.hash.update(JSON.stringify(data));
  }

  /** For a row that may collide again after an answer has changed it. Only its first state counts. */
  addToFingerprintOnce(id: string, getData: () => unknown): void {
    if (this.hashedIds.has(id)) return;
    this.hashedIds.add(id);
    this.addToFingerprint(getData());
  }

  /** Equal for a preview and its merge only if both started from the same rows. */
  get fingerprint(): string {
    return this.hash.copy().update(String(this.losesValues)).digest('hex');
  }
}
