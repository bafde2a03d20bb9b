// What it takes to reverse one change: its steps, last first, in batches that can each be written at once.

import { groupBy } from '../../collections.js';
import { optionalKeyOf } from '../../fields/keys.js';
import type { Schema } from '../../schema/description.js';
import type { Step } from '../write/journal.js';
import { stepsOf, type Entry } from './tables.js';
import { decodeRow, isKept } from './values.js';

export interface RecordedStep extends Step {
  /** The entries that hold it. Their records' histories tell what happened to the row since. */
  entries: Entry[];
}

/** Gives nothing where a model or a field that the change wrote is gone, or has since been hidden. */
export function recordedSteps({ models, implicitJoins }: Schema, entries: Entry[]): RecordedStep[] | undefined {
  const byName = new Map([...models, ...implicitJoins].map((model) => [model.name, model]));
  const steps = new Map<number, RecordedStep>();
  for (const entry of entries) {
    for (const [order, name, key, before, after] of stepsOf(entry)) {
      const known = steps.get(order);
      known?.entries.push(entry);
      if (known) continue;
      const model = byName.get(name);
      const isStillKept = (field: string): boolean =>
        model?.fields.some((other) => other.name === field && isKept(model, other)) === true;
      if (!model || !Object.keys(before ?? {}).every(isStillKept)) return undefined;
      steps.set(order, {
        model,
        key,
        before: before ? decodeRow(model, before) : undefined,
        after: after ? decodeRow(model, after) : undefined,
        entries: [entry],
      });
    }
  }
  return [...steps].sort(([a], [b]) => a - b).map(([, step]) => step);
}

export function reversedBatches<T extends Step>(steps: T[]): T[][] {
  const kindOf = ({ model, before, after }: Step): string =>
    after ? `${before ? 'update' : 'insert'} ${model.name}` : 'delete';
  const runs: T[][] = [];
  for (const step of steps.toReversed()) {
    const run = runs.at(-1);
    if (run?.[0] && kindOf(run[0]) === kindOf(step)) run.push(step);
    else runs.push([step]);
  }
  return runs.flatMap((run) => (run[0]?.after ? [run] : parentsFirst(run)));
}

/** The database deleted these rows in one go. They have to come back each after the rows that it points at. */
function parentsFirst<T extends Step>(deleted: T[]): T[][] {
  const batches: T[][] = [];
  for (let waiting = deleted; waiting.length > 0;) {
    const byModel = groupBy(waiting, ({ model }) => model);
    const missing = new Map(
      [...byModel.keys()]
        .flatMap(({ references }) => references)
        .map((reference) => [
          reference,
          new Set(
            byModel.get(reference.target)?.map(({ before = {} }) => optionalKeyOf(reference.targetFields, before)),
          ),
        ]),
    );
    const waits = groupBy(waiting, ({ model, before = {} }) =>
      model.references.some((reference) => missing.get(reference)?.has(optionalKeyOf(reference.fields, before) ?? '')),
    );
    // Rows that point at each other in a circle can only come back together.
    const ready = waits.get(false) ?? waiting;
    batches.push(...groupBy(ready, ({ model }) => model).values());
    waiting = ready === waiting ? [] : (waits.get(true) ?? []);
  }
  return batches;
}
