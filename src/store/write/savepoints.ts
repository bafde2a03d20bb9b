import type { Client, Connection } from '../../database/connections/prisma.js';
import { driverFailureOf, isUnreachable } from '../../database/dialects/failure.js';
import { raw } from '../../database/dialects/sql.js';
import { SetupError } from '../../util/setup-error.js';
import type { Session } from '../session.js';

/** The trial could not be taken back, since what failed in it has ended the whole transaction. */
export class TransactionEnded extends Error {
  override readonly name = 'TransactionEnded';
}

/** Leaves no trace of work that gives nothing, or that fails in a way that `isExpected` allows for. */
export async function trying<T>(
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
  const canNest = !db.dialect.syntax.supportsPreparedSavepoints && '$transaction' in db.connection;
  try {
    await (canNest ? nested : bySavepoint)(db, outcome);
  } catch (error) {
    throw failure === undefined ? error : new TransactionEnded('A trial ended its transaction.', { cause: failure });
  }
  return result;
}

/** Keeps what the work did only if it gives true. */
type Trial = (db: Session, work: () => Promise<boolean>) => Promise<void>;

let savepoints = 0;

const bySavepoint: Trial = async (db, work) => {
  // Some databases forget an outer savepoint that has the same name.
  const savepoint = `SAVEPOINT attempt_${++savepoints}`;
  await db.execute(raw(savepoint));
  if (!(await work())) await db.execute(raw(`ROLLBACK TO ${savepoint}`));
  await db.execute(raw(`RELEASE ${savepoint}`));
};

/** Prisma starts a nested transaction only from the innermost one. */
const innermost = new WeakMap<Connection, Connection>();
const TAKE_BACK = new Error('Only a trial.');

const nested: Trial = async ({ connection }, work) => {
  const outer = innermost.get(connection) ?? connection;
  try {
    await (outer as Client).$transaction(async (inner) => {
      innermost.set(connection, inner);
      if (!(await work())) throw TAKE_BACK;
    });
  } catch (error) {
    if (error !== TAKE_BACK) throw error;
  } finally {
    innermost.set(connection, outer);
  }
};

/**
 * Adapters prepare their statements only from the version on in which clients can nest transactions. With a mismatched
 * pair, a form of one row would save and one of several would not.
 */
export async function checkSavepoints(db: Session): Promise<void> {
  try {
    await trying(
      db,
      () => Promise.resolve(undefined),
      () => false,
    );
  } catch (error) {
    const { originalCode } = driverFailureOf(error);
    if (originalCode === undefined || isUnreachable(db.dialect, error)) throw error;
    throw new SetupError(
      `This server refuses the savepoints of this Prisma client (error ${originalCode}). Give the client a driver adapter of its own version.`,
    );
  }
}
