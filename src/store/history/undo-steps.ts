// Decodes the recorded steps (changed rows) of a change, and orders them into batches that an undo can write at once.

import { keyOf, optionalKeyOf } from '../../model/fields/keys.js';
import type { Reference } from '../../model/schema/description.js';
import { hasDefault } from '../../model/schema/inputs.js';
import { groupBy, groupConsecutive } from '../../util/collections.js';
import type { Session } from '../session.js';
import type { Step } from '../write/journal.js';
import { stepsOf, type Entry } from './tables.js';
import { decodeRow, isRecordedField, encodedFieldNames, type EncodedRow } from './row-json.js';

export interface RecordedStep extends Step {
  /** The entries that contain this step. The histories of their records show what happened to the row since. */
  entries: Entry[];
}

/** Returns undefined if the schema has changed so that the recorded rows no longer fit it. */
export async function decodeSteps(db: Session, entries: Entry[]): Promise<RecordedStep[] | undefined> {
  const { models, implicitJoins } = db.schema;
  const byName = new Map([...models, ...implicitJoins].map((model) => [model.name, model]));
  const steps = new Map<number, RecordedStep>();
  for (const entry of entries) {
    if (db.job.shouldYield) await db.yieldToEventLoop();
    for (const [order, name, , before, after] of stepsOf(entry)) {
      const known = steps.get(order);
      known?.entries.push(entry);
      if (known) continue;
      const model = byName.get(name);
      if (!model) return undefined;
      const [beforeRow, afterRow] = [before, after].map((row) => (row ? decodeRow(model, row) : undefined));
      // The key is computed again rather than read from the entry, since its column may have changed its stored form.
      const key = keyOf(model.key, beforeRow ?? afterRow ?? {});
      const step = { model, key, before: beforeRow, after: afterRow, entries: [entry] };
      if (!fitsCurrentSchema(step, { ...before, ...after })) return undefined;
      steps.set(order, step);
    }
  }
  return [...steps].sort(([a], [b]) => a - b).map(([, step]) => step);
}

function fitsCurrentSchema({ model, before, after }: Step, recorded: EncodedRow): boolean {
  const needed = before ? encodedFieldNames(recorded) : model.key.map(({ name }) => name);
  const row = before ?? after ?? {};
  const isRestorable = (name: string): boolean =>
    name in row && model.fields.some((field) => field.name === name && isRecordedField(model, field));
  if (!needed.every(isRestorable)) return false;
  return !!after || model.fields.every((field) => field.name in row || !field.required || hasDefault(field));
}

/** Reverses the steps, and groups neighbours that have the same model and the same kind of write. */
export function toUndoBatches(steps: RecordedStep[]): RecordedStep[][] {
  const kindOf = ({ model, before, after }: Step): string =>
    after ? `${before ? 'update' : 'insert'} ${model.name}` : 'delete';
  return groupConsecutive(steps.toReversed(), kindOf).flatMap((run) =>
    run[0]?.after ? [run] : batchParentsFirst(run),
  );
}

/** These rows were deleted together, but each can be reinserted only after the rows that it points at. */
function batchParentsFirst(deleted: RecordedStep[]): RecordedStep[][] {
  const [batches, deferred]: [RecordedStep[][], RecordedStep[]] = [[], []];
  for (let waiting = deleted; waiting.length > 0;) {
    const byModel = groupBy(waiting, ({ model }) => model);
    const keysOf = ({ target, targetFields }: Reference): Set<string | undefined> =>
      new Set(byModel.get(target)?.map(({ before = {} }) => optionalKeyOf(targetFields, before)));
    const references = [...byModel.keys()].flatMap((model) => model.references);
    const waitingKeys = new Map(references.map((reference) => [reference, keysOf(reference)]));
    const blockingReferences = ({ model, before = {} }: Step): Reference[] =>
      model.references.filter((reference) =>
        waitingKeys.get(reference)?.has(optionalKeyOf(reference.fields, before) ?? ''),
      );
    const byIsBlocked = groupBy(waiting, (step) => blockingReferences(step).length > 0);
    const ready = byIsBlocked.get(false) ?? [];
    // Rows that point at each other in a loop are inserted without their optional foreign keys, which are set last.
    const split = ready.length > 0 ? [] : waiting.map((step) => splitOffForeignKeys(step, blockingReferences(step)));
    const detachments = split.flatMap(({ detachment }) => detachment ?? []);
    if (detachments.length > 0) {
      deferred.push(...detachments);
      waiting = split.map(({ step }) => step);
      continue;
    }
    batches.push(...groupBy(ready.length > 0 ? ready : waiting, ({ model }) => model).values());
    waiting = ready.length > 0 ? (byIsBlocked.get(true) ?? []) : [];
  }
  return [...batches, ...groupBy(deferred, ({ model }) => model).values()];
}

/** Rewrites a delete as two steps: `detachment` clears the optional foreign keys, and `step` then deletes the row. */
function splitOffForeignKeys<T extends Step>(step: T, references: Reference[]): { step: T; detachment?: T } {
  const optional = references.flatMap(({ fields }) => fields).filter(({ required }) => !required);
  if (optional.length === 0) return { step };
  const cleared = { ...step.before, ...Object.fromEntries(optional.map(({ name }) => [name, null])) };
  return { step: { ...step, before: cleared }, detachment: { ...step, after: cleared } };
}
