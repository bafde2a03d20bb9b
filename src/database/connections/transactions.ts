// Prisma and its adapters differ in what they leave behind when a transaction ends badly. Where that would be an open
// transaction or a connection that is never given back, Joinery commits, and leaves Prisma an end that cannot fail.

import type { Dialect } from '../dialects/dialect.js';
import { isContention } from '../dialects/failure.js';
import { setupOf, usesLibsql, type Client, type Connection, type TransactionOptions } from './prisma.js';
import { releaseStrayLocks } from './stray-locks.js';
import { isAtLeast } from './supported.js';

/** A transaction that has an isolation level is one that writes. */
export async function transact<T>(
  client: Client,
  dialect: Dialect,
  work: (connection: Connection) => Promise<T>,
  options: TransactionOptions,
): Promise<T> {
  const { version } = setupOf(client);
  // Prisma 6 keeps the connection for good if its COMMIT or its ROLLBACK fails.
  const isFragile = version !== undefined && !isAtLeast(version, 7, 0);
  const isLibsql = usesLibsql(client);
  const [commit, ...reopening] = options.isolationLevel ? committing(dialect, isFragile) : [];

  const progress: { isCommitting?: true; committed?: { result: T } } = {};
  try {
    return await client.$transaction(async (connection) => {
      try {
        const result = await work(connection);
        if (commit === undefined) return result;
        progress.isCommitting = true;
        await connection.$executeRawUnsafe(commit);
        progress.committed = { result };
        // libSQL takes no statement after a COMMIT, not even its own. It does not mind being rolled back then.
        if (isLibsql) throw new Error('There is nothing left to commit.');
        for (const statement of reopening) await connection.$executeRawUnsafe(statement);
        return result;
      } catch (error) {
        // A trigger or a full disk may have ended the transaction. A savepoint then starts one to roll back.
        if (isFragile && !isLibsql && dialect.connect.sharesConnection)
          await connection.$executeRawUnsafe('SAVEPOINT ending').catch(() => undefined);
        throw error;
      }
    }, options);
  } catch (error) {
    // Whatever comes after the commit, the save stands, and must not be offered again.
    if (progress.committed) return progress.committed.result;
    if (isLibsql && (progress.isCommitting ?? isContention(dialect, error)))
      await releaseStrayLocks(client).catch(() => undefined);
    throw error;
  }
}

/** The statement that commits, and those that start the next transaction. None where Prisma can be left to it. */
function committing({ syntax: { beforeCommit } }: Dialect, isFragile: boolean): string[] {
  return beforeCommit.length === 0 && isFragile ? ['COMMIT AND CHAIN'] : beforeCommit;
}
