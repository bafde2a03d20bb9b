// What it takes to reverse one change: its steps, last first, in batches that can each be written at once.

import { keyOf, optionalKeyOf } from '../../model/fields/keys.js';
import type { Reference } from '../../model/schema/description.js';
import { fillsItself } from '../../model/schema/inputs.js';
import { groupBy, runsBy } from '../../util/collections.js';
import type { Session } from '../session.js';
import type { Step } from '../write/journal.js';
import { stepsOf, type Entry } from './tables.js';
import { decodeRow, isKept, keptNames, type KeptRow } from './values.js';

export interface RecordedStep extends Step {
  /** The entries that hold it. Their records' histories tell what happened to the row since. */
  entries: Entry[];
}

/** Gives nothing where the schema has changed so that the rows no longer fit it. */
export async function recordedSteps(db: Session, entries: Entry[]): Promise<RecordedStep[] | undefined> {
  const { models, implicitJoins } = db.schema;
  const byName = new Map([...models, ...implicitJoins].map((model) => [model.name, model]));
  const steps = new Map<number, RecordedStep>();
  for (const entry of entries) {
    if (db.job.isDueAPause) await db.yieldToEventLoop();
    for (const [order, name, , before, after] of stepsOf(entry)) {
      const known = steps.get(order);
      known?.entries.push(entry);
      if (known) continue;
      const model = byName.get(name);
      if (!model) return undefined;
      const [was, is] = [before, after].map((row) => (row ? decodeRow(model, row) : undefined));
      // The same row may go by another key now, where its column has changed its form.
      const step = { model, key: keyOf(model.key, was ?? is ?? {}), before: was, after: is, entries: [entry] };
      if (!stillFits(step, { ...before, ...after })) return undefined;
      steps.set(order, step);
    }
  }
  return [...steps].sort(([a], [b]) => a - b).map(([, step]) => step);
}

function stillFits({ model, before, after }: Step, kept: KeptRow): boolean {
  const needed = before ? keptNames(kept) : model.key.map(({ name }) => name);
  const row = before ?? after ?? {};
  const isThere = (name: string): boolean =>
    name in row && model.fields.some((field) => field.name === name && isKept(model, field));
  return (
    needed.every(isThere) &&
    (!!after || model.fields.every((field) => field.name in row || !field.required || fillsItself(field)))
  );
}

export function reversedBatches<T extends Step>(steps: T[]): T[][] {
  const kindOf = ({ model, before, after }: Step): string =>
    after ? `${before ? 'update' : 'insert'} ${model.name}` : 'delete';
  return runsBy(steps.toReversed(), kindOf).flatMap((run) => (run[0]?.after ? [run] : parentsFirst(run)));
}

/** The database deleted these rows in one go. They have to come back each after the rows that it points at. */
function parentsFirst<T extends Step>(deleted: T[]): T[][] {
  const [batches, afterwards]: [T[][], T[]] = [[], []];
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
    const awaited = ({ model, before = {} }: Step): Reference[] =>
      model.references.filter((reference) =>
        missing.get(reference)?.has(optionalKeyOf(reference.fields, before) ?? ''),
      );
    const waits = groupBy(waiting, (step) => awaited(step).length > 0);
    const ready = waits.get(false) ?? [];
    // Rows that point at each other in a circle come back without their optional pointers, which are set afterwards.
    const loosened = ready.length > 0 ? [] : waiting.map((step) => withoutPointers(step, awaited(step)));
    const changed = loosened.filter(({ pointers }) => pointers);
    if (changed.length > 0) {
      afterwards.push(...changed.flatMap(({ pointers }) => pointers ?? []));
      waiting = loosened.map(({ step }) => step);
      continue;
    }
    batches.push(...groupBy(ready.length > 0 ? ready : waiting, ({ model }) => model).values());
    waiting = ready.length > 0 ? (waits.get(true) ?? []) : [];
  }
  return [...batches, ...groupBy(afterwards, ({ model }) => model).values()];
}

/** A deleted row as two steps: its optional pointers were cleared, and then it was deleted. */
function withoutPointers<T extends Step>(step: T, references: Reference[]): { step: T; pointers?: T } {
  const optional = references.flatMap(({ fields }) => fields).filter(({ required }) => !required);
  if (optional.length === 0) return { step };
  const cleared = { ...step.before, ...Object.fromEntries(optional.map(({ name }) => [name, null])) };
  return { step: { ...step, before: cleared }, pointers: { ...step, after: cleared } };
}
