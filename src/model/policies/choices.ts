// A policy's `choices` limit which records a picker (the control for a relation) offers, given the edited record.

import { mapSeries } from '../../util/collections.js';
import { toAppRow } from '../fields/app-values.js';
import type { Row } from '../fields/keys.js';
import type { Link, Model, Reference } from '../schema/description.js';
import { andConditions, EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import type { Choices } from './resolved-policy.js';
import { Rights } from './rights.js';
import { parseWhere } from './where.js';

/**
 * Wraps an app's `choices` function. A proxy notes which fields of the record the function reads, so the app need not
 * declare what the picker depends on. If it reads a field that the record lacks, as in a bulk action, the condition is
 * unknown and any error is ignored.
 */
export function trackChoices(
  model: Model,
  target: Model,
  choose: (record: Row) => unknown,
  report: (error: unknown) => void,
): (record: Row) => Promise<Choices> {
  return async (record) => {
    const readFields = new Set<PropertyKey>();
    const trackedRecord = new Proxy(toAppRow(model, record), {
      get: (row, name) => (readFields.add(name), Reflect.get(row, name) as unknown),
    });
    let [condition, failures]: [Condition, unknown[]] = [NO_ROW, []];
    try {
      condition = parseWhere(target, await choose(trackedRecord));
    } catch (error) {
      failures = [error];
    }
    const dependsOn = model.fields.filter(({ name }) => readFields.has(name));
    if (dependsOn.some(({ name }) => !(name in record))) return { condition: undefined, dependsOn };
    failures.forEach(report);
    return { condition, dependsOn };
  };
}

/** The choices of one picker, for the given record. */
export async function resolveChoices({ policy }: Rights, picker: Reference | Link, record: Row): Promise<Choices> {
  return (await policy.choices.get(picker)?.(record)) ?? { condition: undefined, dependsOn: [] };
}

/** The condition that satisfies all the pickers. A picker that depends on a field missing from `record` is skipped. */
export async function combinedChoices(rights: Rights, pickers: (Reference | Link)[], record: Row): Promise<Condition> {
  const choices = await mapSeries(pickers, (picker) => resolveChoices(rights, picker, record));
  return andConditions(choices.map(({ condition }) => condition ?? EVERY_ROW));
}
