import { driverFailureOf, isUnreachable } from '../../database/dialects/failure.js';
import { SetupError } from '../../util/setup-error.js';
import type { Session } from '../session.js';

/** A savepoint could not be rolled back, because the failure within it ended the whole transaction. */
export class TransactionEnded extends Error {
  override readonly name = 'TransactionEnded';
}

/** Runs work in a savepoint, and rolls that back if the work gives nothing or fails in an expected way. */
export async function tryInSavepoint<T>(
  db: Session,
  work: () => Promise<T | undefined>,
  isExpected: (error: unknown) => boolean,
): Promise<T | undefined> {
  let result: T | undefined;
  let failure: unknown;
  const outcome = async (): Promise<boolean> => {
    try {
      result = await work();
    } catch (error) {
      if (!isExpected(error)) throw error;
      failure = error;
    }
    return result !== undefined;
  };
  try {
    await db.transaction.savepoint(outcome);
  } catch (error) {
    throw failure === undefined ? error : new TransactionEnded('A trial ended its transaction.', { cause: failure });
  }
  return result;
}

/**
 * Newer adapters prepare every statement, which some servers refuse for a savepoint, and older clients cannot nest
 * transactions instead. With such a pair, a form of one row would save and a form of several would not.
 */
export async function checkSavepoints(db: Session): Promise<void> {
  try {
    await db.transaction.savepoint(() => Promise.resolve(false));
  } catch (error) {
    const { originalCode } = driverFailureOf(error);
    if (originalCode === undefined || isUnreachable(db.dialect, error)) throw error;
    throw new SetupError(
      `This server refuses the savepoints of this Prisma client (error ${originalCode}). Give the client a driver adapter of its own version.`,
    );
  }
}
