// A change is recorded in the transaction that makes it, so the history shows whether an unanswered COMMIT worked.

import { setTimeout as sleep } from 'node:timers/promises';
import { ALL_RIGHTS } from '../../model/policies/rights.js';
import type { Database } from '../database.js';
import { findChange } from './read.js';
import type { Change } from './tables.js';

const LOOK_FOR_MS = 10 * 60_000;
const LONGEST_PAUSE_MS = 15_000;

/** The change to look for. `at` is the time just before its COMMIT. */
export type ExpectedChange = Pick<Change, 'id' | 'at' | 'who' | 'submission'>;

/** Polls the history, and never rejects. It keeps looking because a COMMIT may still be waiting for a standby server. */
export async function waitForChange(database: Database, { id, at, who, submission }: ExpectedChange): Promise<boolean> {
  const deadline = Date.now() + LOOK_FOR_MS;
  for (let pause = 100; Date.now() < deadline; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const found = await database
      .read(ALL_RIGHTS, (db) => findChange(db, submission === null ? { id } : { submission }))
      .catch(() => undefined);
    // After a failover the id may belong to a later change, even to a retry of the same form, so the time is compared.
    if (found) return found.id === id && found.who === who && found.at <= at;
    await sleep(pause, undefined, { ref: false });
  }
  return false;
}
