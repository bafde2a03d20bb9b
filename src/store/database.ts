import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { connectionMutexOf, type ConnectionMutex } from '../database/connections/connection-mutex.js';
import {
  asClient,
  engineOf,
  hasExpired,
  hasExtensions,
  namespaceOf,
  PATIENCE,
  type AnyPrismaClient,
  type Client,
  type Connection,
  type TransactionOptions,
} from '../database/connections/prisma.js';
import { readerBeside } from '../database/connections/readers.js';
import { transact } from '../database/connections/transactions.js';
import type { Dialect } from '../database/dialects/dialect.js';
import { DatabaseUnavailable, driverFailureOf, isContention, isUnreachable } from '../database/dialects/failure.js';
import { dialectForProvider } from '../database/dialects/index.js';
import { Rights } from '../model/policies/rights.js';
import type { Schema } from '../model/schema/description.js';
import { Cancelled, Job } from './job.js';
import { Session, type SessionEnvironment } from './session.js';
import { CommitUnconfirmed } from './commit-unconfirmed.js';

const RETRY_FOR_MS = 20_000;

type Stage = 'starting' | 'working' | 'committing';

export type Work<T> = (db: Session) => Promise<T>;

/** Runs work against the database, isolated from other requests. */
export class Database {
  readonly dialect: Dialect;
  private readonly client: Client;
  /** Missing where a query outside a transaction could run inside someone else's, and see its uncommitted rows. */
  private readonly reader: Connection | undefined;
  private readonly turnstile: ConnectionMutex | undefined;
  private readonly setting: Omit<SessionEnvironment, 'job'>;
  private readonly retryQueue = new Mutex();

  constructor(
    prisma: AnyPrismaClient,
    readonly schema: Schema,
  ) {
    this.client = asClient(prisma);
    const dialect = (this.dialect = dialectForProvider(schema.provider));
    const namespace = namespaceOf(prisma) ?? dialect.connect.defaultNamespace;
    this.setting = { schema, dialect, namespace, hasExtensions: hasExtensions(prisma) };
    const { sharesConnection } = dialect.connect;
    const engine = engineOf(prisma);
    this.reader = sharesConnection ? readerBeside(prisma) : this.client;
    this.turnstile = sharesConnection && engine ? connectionMutexOf(engine) : undefined;
  }

  /** Without a reader it takes a transaction, since those take turns. */
  read<T>(viewer: Rights, work: Work<T>, job = new Job()): Promise<T> {
    return this.retrying(() =>
      this.reader
        ? work(new Session(this.reader, { ...this.setting, job }, viewer))
        : this.transaction(viewer, work, PATIENCE, job),
    );
  }

  /**
   * Serialisable, so that whatever `work` has read still holds when it commits. `work` may run more than once,
   * and must have no effect outside the database. Any failure but a `CommitUnconfirmed` has left nothing behind.
   */
  write<T>(viewer: Rights, work: Work<T>, job = new Job()): Promise<T> {
    const outcome = this.retrying(async () => {
      let stage: Stage = 'starting';
      const staged: Work<T> = async (db) => {
        stage = 'working';
        // The app's own code may have caught the cancellation, and gone on or made another error of it.
        const result = await work(db).finally(() => job.stopIfCancelled());
        stage = 'committing';
        return result;
      };
      try {
        return await this.transaction(viewer, staged, { ...PATIENCE, isolationLevel: 'Serializable' }, job);
      } catch (error) {
        throw this.failureAt(stage, error);
      }
    });
    return job.unlessCancelledEarly(outcome);
  }

  private failureAt(stage: Stage, error: unknown): unknown {
    if (isContention(this.dialect, error)) return error;
    if (hasExpired(error)) return new Cancelled('This was stopped after ten minutes. Do it in smaller steps.');
    const isDatabasesWord = driverFailureOf(error).originalCode !== undefined;
    // A standby that is yet to be promoted will not even begin a serialisable transaction.
    if (stage === 'starting' && isDatabasesWord) return new DatabaseUnavailable(error);
    // A server may say that it is going away after it has committed. A file's refusal is final.
    const isUnanswered =
      !isDatabasesWord || (isUnreachable(this.dialect, error) && !this.dialect.connect.sharesConnection);
    return stage === 'committing' && isUnanswered ? new CommitUnconfirmed(error) : error;
  }

  private transaction<T>(viewer: Rights, work: Work<T>, options: TransactionOptions, job: Job): Promise<T> {
    const { client, dialect, setting, turnstile } = this;
    const working = (connection: Connection): Promise<T> => {
      job.stopIfCancelled();
      job.hasStarted = true;
      job.startSlice();
      return work(
        new Session(connection, { ...setting, job, turnstile }, viewer, options.isolationLevel !== undefined),
      );
    };
    const whole = (): Promise<T> => transact(client, dialect, working, options);
    return turnstile ? turnstile.exclusively(whole, options.timeout) : whole();
  }

  /** First attempts run side by side. Those that collide line up, or they would only collide again. */
  private async retrying<T>(attempt: () => Promise<T>): Promise<T> {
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
