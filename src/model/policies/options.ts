// What the options that hold an app's own code have in common.

import { mapInTurn } from '../../util/collections.js';
import { SetupError } from '../../util/setup-error.js';
import { allOf } from '../schema/words.js';
import type { Asker } from './client-types.js';

/** Throws unless `given` has only the keys of `shape`, each with a value of that type. */
export function checkShape(path: string, given: unknown, shape: Record<string, string>, required?: string): void {
  const known = allOf(Object.keys(shape));
  if (typeof given !== 'object' || given === null) throw new SetupError(`${path} must be an object, with ${known}.`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(shape, name))
      throw new SetupError(`${path}.${name} is not known. There are ${known || 'none'}.`);
    if (typeof value !== shape[name] && value !== undefined)
      throw new SetupError(`${path}.${name} must be of the type ${shape[name] ?? ''}.`);
  }
  if (required && Reflect.get(given, required) === undefined) throw new SetupError(`${path} needs \`${required}\`.`);
}

/** Those whose `when`, if they have one, gives `true`. */
export async function offeredTo<T extends { when?: (asker: Asker) => unknown }>(
  asker: Asker,
  all: Record<string, T> = {},
): Promise<[string, T][]> {
  const entries = Object.entries(all);
  const answers = await mapInTurn(entries, async ([, { when }]) => !when || (await when(asker)) === true);
  return entries.filter((_, index) => answers[index]);
}

/** Is told which of an app's functions failed (`policies.Project.rows`), what it threw, and what came of that. */
export type ReportFailure = (where: string, error: unknown, outcome: string) => void;
