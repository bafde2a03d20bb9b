// Helpers shared by the options that hold an app's callbacks: policies, hooks, actions and columns.

import { mapSeries } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import { joinAnd } from '../schema/words.js';
import type { Asker } from './client-types.js';

/** Throws a `SetupError` unless `option` has only keys from `shape`, each with the `typeof` that `shape` gives. */
export function checkShape(path: string, option: unknown, shape: Record<string, string>, requiredKey?: string): void {
  const knownKeys = joinAnd(Object.keys(shape));
  if (typeof option !== 'object' || option === null)
    throw new SetupError(`${path} must be an object, with ${knownKeys}.`);
  for (const [name, value] of Object.entries(option)) {
    if (!Object.hasOwn(shape, name))
      throw new SetupError(`${path}.${name} is not known. There are ${knownKeys || 'none'}.`);
    if (typeof value !== shape[name] && value !== undefined)
      throw new SetupError(`${path}.${name} must be of the type ${shape[name] ?? ''}.`);
  }
  if (requiredKey && Reflect.get(option, requiredKey) === undefined)
    throw new SetupError(`${path} needs \`${requiredKey}\`.`);
}

/** The named actions or columns that this person is offered: those with no `when`, or whose `when` returns `true`. */
export async function filterByWhen<T extends { when?: (asker: Asker) => unknown }>(
  asker: Asker,
  items: Record<string, T> = {},
): Promise<[string, T][]> {
  const entries = Object.entries(items);
  const answers = await mapSeries(entries, async ([, { when }]) => !when || (await when(asker)) === true);
  return entries.filter((_, index) => answers[index]);
}

/** Logs a failed callback of the app: its path (`policies.Project.rows`), what it threw, and the consequence. */
export type ReportFailure = (path: string, error: unknown, outcome: string) => void;
