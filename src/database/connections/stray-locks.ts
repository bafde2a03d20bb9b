// libSQL does not reset a statement that was refused as busy, nor a COMMIT that failed. Unless the file is in WAL mode,
// that statement keeps a lock which stops everybody's writes, the host's too, until it is collected as garbage.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Connection } from './prisma.js';

/** Prisma's adapters keep so many lines of their debug log, and with them the error that refers to the statement. */
const LINES_KEPT = 100;

let collectGarbage: (() => void) | undefined;

export async function releaseStrayLocks(client: Connection): Promise<void> {
  for (let line = 0; line < LINES_KEPT; line++) await client.$executeRawUnsafe('SELECT 1');
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('gc') as () => void;
  }
  collectGarbage();
  // Finalisers run after the collection.
  await nextTurn();
}
