import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model } from '../../model/schema/description.js';
import { isUnchanged } from '../history/values.js';

/** One row as a transaction found it and as it left it. A new row has no `before`, a deleted one no `after`. */
export interface Step {
  model: Model;
  key: Key;
  before: Row | undefined;
  after: Row | undefined;
  /** Set where the row stays as it is, and its history is to tell of the change all the same. */
  isMention?: boolean;
}

/** Is shown all that a transaction does. A large one comes in several parts, and each is forgotten once shown. */
export type ChangeListener = (steps: Step[], isLast: boolean) => Promise<void> | void;

/** A part is full with this many rows, or with fewer that hold long texts. */
const ROWS_PER_PART = 2000;
const CHARACTERS_PER_ROW = 1000;

/** What one transaction has done since its last part ended. */
export class Journal {
  /** The record that it is all about, or for work in bulk the model. */
  subject: { model: string; key?: Key } | undefined;
  /** What was done, where it concerns many records: "imported 300 links". */
  summary: string | undefined;
  /** The app's action that it was, or that it took back: `Task.archive`. */
  action: string | undefined;
  undoes: number | undefined;
  /** The operation's idempotency key, and its result as JSON. */
  submission: string | undefined;
  result: string | undefined;
  /** Whether any row has been written, in this part or an earlier one. */
  hasChanges = false;

  readonly listeners: ChangeListener[] = [];
  private readonly byRow = new Map<string, Step>();
  private weight = 0;

  /** A row that was written twice has one step, from its first state to its last. */
  get steps(): Step[] {
    return [...this.byRow.values()];
  }

  /** For work of any size to call between its batches. Undo takes back one part at a time, so each must stand alone. */
  async endPartIfFull(): Promise<void> {
    if (this.weight >= ROWS_PER_PART) await this.endPart();
  }

  /** For work in which each state of a row counts, and not only its first and its last. */
  async endPartIfItHas(model: Model, rows: Row[]): Promise<void> {
    if (rows.some((row) => this.byRow.has(`${model.name} ${keyOf(model.key, row)}`))) await this.endPart();
  }

  async endPart(): Promise<void> {
    if (this.byRow.size === 0) return;
    const { steps } = this;
    this.byRow.clear();
    this.weight = 0;
    for (const listener of this.listeners) await listener(steps, false);
  }

  async end(): Promise<void> {
    for (const listener of this.listeners) await listener(this.steps, true);
  }

  hasAdded(model: Model, row: Row): boolean {
    const step = this.byRow.get(`${model.name} ${keyOf(model.key, row)}`);
    return step !== undefined && !step.before;
  }

  mention(model: Model, row: Row): void {
    this.byRow.set('', { model, key: keyOf(model.key, row), before: row, after: row, isMention: true });
  }

  note(model: Model, before: Row | undefined, after: Row | undefined): void {
    const key = keyOf(model.key, before ?? after ?? {});
    const id = `${model.name} ${key}`;
    const earlier = this.byRow.get(id);
    const step = { model, key, before: earlier ? earlier.before : before, after };
    // Undo goes through the steps backwards, so a delete belongs at the end and an insert where it happened.
    if (!after) this.byRow.delete(id);
    if (step.before ?? step.after) this.byRow.set(id, step);
    this.hasChanges = true;
    this.weight++;
    for (const value of Object.values(after ?? before ?? {}))
      if (typeof value === 'string') this.weight += value.length / CHARACTERS_PER_ROW;
  }
}

export function changedFields({ model, before, after }: Omit<Step, 'key'>): Field[] {
  if (!before || !after) return [];
  return model.fields.filter(
    (field) => field.name in before && field.generatedBy !== 'updatedAt' && !isUnchanged(field, before, after),
  );
}

export function changesAnything(step: Step): boolean {
  return !step.before || !step.after || changedFields(step).length > 0;
}
