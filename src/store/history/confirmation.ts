// A change is recorded in the transaction that makes it, so the history can tell what a lost answer to COMMIT did not.

import { setTimeout as sleep } from 'node:timers/promises';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../database.js';
import { findChange } from './read.js';
import type { Change } from './tables.js';

const LOOK_FOR_MS = 10 * 60_000;
const LONGEST_PAUSE_MS = 15_000;

/** `at` is when it was about to commit. */
export type Expected = Pick<Change, 'id' | 'at' | 'who' | 'submission'>;

/** Not finding it proves nothing, since its COMMIT may still be waiting for a standby. This never rejects. */
export async function turnsUp(database: Database, { id, at, who, submission }: Expected): Promise<boolean> {
  const deadline = Date.now() + LOOK_FOR_MS;
  for (let pause = 100; Date.now() < deadline; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const found = await database
      .read(ALL_RIGHTS, (db) => findChange(db, submission === null ? { id } : { submission }))
      .catch(() => undefined);
    // A promoted standby may give the id out again, even to the same form as it is sent again.
    if (found) return found.id === id && found.who === who && found.at <= at;
    await sleep(pause, undefined, { ref: false });
  }
  return false;
}
