// The journal lists the rows that a transaction changes. The history, an app's hooks and its rules all listen to it.

import { keyOf, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Input, Link, Model } from '../../model/schema/description.js';
import { isSameStoredValue } from '../history/row-json.js';

/** One row as a transaction found it and as it left it. A new row has no `before`, a deleted one no `after`. */
export interface Step {
  model: Model;
  key: Key;
  before: Row | undefined;
  after: Row | undefined;
  /** Set for an unchanged row whose history should list the change anyway, such as the survivor of a merge. */
  isUnchangedRow?: boolean;
}

/** Gets every step of a transaction. A large transaction arrives in parts, which the journal then forgets. */
export type ChangeListener = (steps: Step[], isLast: boolean) => Promise<void> | void;

/** A part is full with this many rows, or with fewer that hold long texts. */
const ROWS_PER_PART = 2000;
const CHARACTERS_PER_ROW = 1000;

/** The steps of the current part, and what the history is to say about the change as a whole. */
export class Journal {
  /** The record that the change is about, or for a change to many records their model. */
  subject: { model: string; key?: Key } | undefined;
  /** What was done, for a change to many records: "imported 300 links". */
  summary: string | undefined;
  /** The app's action that the change ran or undid: `Task.archive`. */
  action: string | undefined;
  undoes: number | undefined;
  /** The operation's idempotency key, and its result as JSON. */
  submission: string | undefined;
  result: string | undefined;
  /** Whether any row has been written, in this part or an earlier one. */
  hasChanges = false;

  /** What the app's rules have seen already: these inputs on every record, and these relations on the subject. */
  readonly validated = new Set<Input | Link>();
  readonly listeners: ChangeListener[] = [];
  private readonly byRow = new Map<string, Step>();
  private weight = 0;

  /** A row that was written twice has one step, from its first state to its last. */
  get steps(): Step[] {
    return [...this.byRow.values()];
  }

  /** Call this only between batches: undo reverses one part at a time, so the data must be valid after each part. */
  async endPartIfFull(): Promise<void> {
    if (this.weight >= ROWS_PER_PART) await this.endPart();
  }

  /** Ends the part if it already has one of these rows, so that a second write to the row is a step of its own. */
  async endPartIfContains(model: Model, rows: Row[]): Promise<void> {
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

  noteUnchanged(model: Model, row: Row): void {
    this.byRow.set('', { model, key: keyOf(model.key, row), before: row, after: row, isUnchangedRow: true });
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
    (field) => field.name in before && field.generatedBy !== 'updatedAt' && !isSameStoredValue(field, before, after),
  );
}

export function changesAnything(step: Step): boolean {
  return !step.before || !step.after || changedFields(step).length > 0;
}
