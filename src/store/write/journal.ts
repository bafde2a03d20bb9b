import { keyOf, type Key, type Row } from '../../fields/keys.js';
import type { Field, Model } from '../../schema/description.js';
import { isUnchanged } from '../history/values.js';

/** One row as a transaction found it and as it left it. A new row has no `before`, a deleted one no `after`. */
export interface Step {
  model: Model;
  key: Key;
  before: Row | undefined;
  after: Row | undefined;
}

/** What one transaction has done so far, for the history to record. */
export class Journal {
  /** The record that it is all about, or for work in bulk the model. */
  subject: { model: string; key?: Key } | undefined;
  /** What was done, where it concerns many records: "imported 300 links". */
  summary: string | undefined;
  /** The app's action that it was, or that it took back: `Task.archive`. */
  action: string | undefined;
  undoes: number | undefined;
  submission: string | undefined;

  private readonly byRow = new Map<string, Step>();

  /** A row that was written twice has one step, from its first state to its last. */
  get steps(): Step[] {
    return [...this.byRow.values()];
  }

  hasAdded(model: Model, row: Row): boolean {
    const step = this.byRow.get(`${model.name} ${keyOf(model.key, row)}`);
    return step !== undefined && !step.before;
  }

  note(model: Model, before: Row | undefined, after: Row | undefined): void {
    const key = keyOf(model.key, before ?? after ?? {});
    const id = `${model.name} ${key}`;
    const earlier = this.byRow.get(id);
    const step = { model, key, before: earlier ? earlier.before : before, after };
    // Undo goes through the steps backwards, so a delete belongs at the end and an insert where it happened.
    if (!after) this.byRow.delete(id);
    if (step.before ?? step.after) this.byRow.set(id, step);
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
