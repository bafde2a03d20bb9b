import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { TransactionAborted, type Connection } from '../database/connections/connection.js';
import type { Dialect } from '../database/dialects/dialect.js';
import { DatabaseUnavailable, driverFailureOf, isContention, isUnreachable } from '../database/dialects/failure.js';
import { Rights } from '../model/policies/rights.js';
import type { Schema } from '../model/schema/description.js';
import { Cancelled, Job } from './job.js';
import { Session } from './session.js';
import { CommitUnconfirmed } from './commit-unconfirmed.js';

const RETRY_FOR_MS = 20_000;

type Stage = 'starting' | 'working' | 'committing';

export type Work<T> = (db: Session) => Promise<T>;

/** Runs work against the database, isolated from other requests. */
export class Database {
  readonly dialect: Dialect;
  private readonly retryQueue = new Mutex();

  constructor(
    private readonly connection: Connection,
    readonly schema: Schema,
    /** The fields that the host's client omits, for `withOmittedHidden`. */
    readonly omitted: string[] = [],
  ) {
    this.dialect = connection.dialect;
  }

  /** Where the connection has no reader, a read takes a transaction, because transactions take turns. */
  read<T>(viewer: Rights, work: Work<T>, job = new Job()): Promise<T> {
    const { connection, schema } = this;
    return this.withRetries(() =>
      connection.reader
        ? work(new Session({ connection, queryable: connection.reader, schema, job, isWriting: false }, viewer))
        : this.transaction(viewer, work, false, job),
    );
  }

  /**
   * Serialisable, so that whatever `work` has read still holds when it commits. `work` may run more than once,
   * and must have no effect outside the database. Any failure but a `CommitUnconfirmed` has left nothing behind.
   */
  write<T>(viewer: Rights, work: Work<T>, job = new Job()): Promise<T> {
    const outcome = this.withRetries(async () => {
      // The connection may abandon the work and run it again, and only the latest run counts.
      let latest: { stage: Stage } = { stage: 'starting' };
      const staged: Work<T> = async (db) => {
        const run: typeof latest = (latest = { stage: 'working' });
        // The app's own code may have caught the cancellation, and gone on or made another error of it.
        const result = await work(db).finally(() => job.stopIfCancelled());
        run.stage = 'committing';
        return result;
      };
      try {
        return await this.transaction(viewer, staged, true, job);
      } catch (error) {
        throw this.failureAt(latest.stage, error);
      }
    });
    return job.unlessCancelledEarly(outcome);
  }

  private failureAt(stage: Stage, error: unknown): unknown {
    if (error instanceof DatabaseUnavailable || isContention(this.dialect, error)) return error;
    if (error instanceof TransactionAborted) return new Cancelled(error.message);
    const isFromDatabase = driverFailureOf(error).originalCode !== undefined;
    // A standby that is yet to be promoted will not even begin a serialisable transaction.
    if (stage === 'starting' && isFromDatabase) return new DatabaseUnavailable(error);
    // A server may say that it is going away after it has committed. A file's refusal is final.
    const isUnanswered =
      !isFromDatabase || (isUnreachable(this.dialect, error) && !this.dialect.connect.sharesConnection);
    return stage === 'committing' && isUnanswered ? new CommitUnconfirmed(error) : error;
  }

  private transaction<T>(viewer: Rights, work: Work<T>, isWriting: boolean, job: Job): Promise<T> {
    const { connection, schema } = this;
    return connection.transaction(async (transaction) => {
      job.stopIfCancelled();
      job.hasStarted = true;
      job.startSlice();
      return work(new Session({ connection, queryable: transaction, transaction, schema, job, isWriting }, viewer));
    }, isWriting);
  }

  /** First attempts run side by side. Retries line up, or they would only collide again. */
  private async withRetries<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + RETRY_FOR_MS;
    for (let failures = 0; ; failures++) {
      try {
        return await (failures === 0 ? attempt() : this.retryQueue.runExclusive(attempt));
      } catch (error) {
        if (error instanceof DatabaseUnavailable) throw error;
        const isContended = isContention(this.dialect, error);
        if (isContended && Date.now() < deadline) await sleep(Math.random() * Math.min(2 ** failures, 200));
        else if (isContended || isUnreachable(this.dialect, error)) throw new DatabaseUnavailable(error);
        else throw error;
      }
    }
  }
}
