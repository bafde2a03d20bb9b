import { mapInTurn } from '../../util/collections.js';
import { rowForApp } from '../fields/given.js';
import type { Row } from '../fields/keys.js';
import type { Link, Model, Reference } from '../schema/description.js';
import { allOfThem, EVERY_ROW, NO_ROW, type Condition } from './condition.js';
import type { Choices } from './resolved-policy.js';
import { Rights } from './rights.js';
import { conditionOf } from './where.js';

/**
 * Asks an app's `choices`, and watches which fields of the record it looks at. Those are what its picker depends on,
 * so nobody has to list them. A record may lack the fields that are not known, as in a bulk action.
 */
export function chooser(
  model: Model,
  target: Model,
  choose: (record: Row) => unknown,
  report: (error: unknown) => void,
): (record: Row) => Promise<Choices> {
  return async (record) => {
    const read = new Set<PropertyKey>();
    const watched = new Proxy(rowForApp(model, record), {
      get: (row, name) => (read.add(name), Reflect.get(row, name) as unknown),
    });
    let [condition, failures]: [Condition, unknown[]] = [NO_ROW, []];
    try {
      condition = conditionOf(target, await choose(watched));
    } catch (error) {
      failures = [error];
    }
    const dependsOn = model.fields.filter(({ name }) => read.has(name));
    if (dependsOn.some(({ name }) => !(name in record))) return { condition: undefined, dependsOn };
    failures.forEach(report);
    return { condition, dependsOn };
  };
}

/** What a picker is narrowed to, as far as `record` tells. */
export async function choicesOf({ policy }: Rights, picker: Reference | Link, record: Row): Promise<Choices> {
  return (await policy.choices.get(picker)?.(record)) ?? { condition: undefined, dependsOn: [] };
}

/** All that some pickers' choices have in common, of those that `known` is enough for. */
export async function narrowing(rights: Rights, pickers: (Reference | Link)[], known: Row): Promise<Condition> {
  const all = await mapInTurn(pickers, (picker) => choicesOf(rights, picker, known));
  return allOfThem(all.map(({ condition }) => condition ?? EVERY_ROW));
}
