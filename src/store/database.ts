import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import type { Viewer } from '../policies/rights.js';
import type { Schema } from '../schema/description.js';
import { DatabaseUnavailable, isContention, isUnreachable } from './failures.js';
import {
  asClient,
  hasExtensions,
  namespaceOf,
  type AnyPrismaClient,
  type Client,
  type TransactionOptions,
} from './prisma.js';
import { Session, type Setting } from './session.js';
import { raw } from './sql/fragments.js';

/** Prisma's own limits are 2 and 5 seconds, which one large save or a queue of small ones would exceed. */
const PATIENCE: TransactionOptions = { maxWait: 60_000, timeout: 600_000 };
const RETRY_FOR_MS = 20_000;

export type Work<T> = (db: Session) => Promise<T>;

/** Runs work against the database, isolated from other requests. */
export class Database {
  private readonly client: Client;
  private readonly setting: Setting;
  private readonly retryQueue = new Mutex();

  constructor(
    prisma: AnyPrismaClient,
    readonly schema: Schema,
  ) {
    this.client = asClient(prisma);
    const namespace = schema.provider === 'postgresql' ? namespaceOf(prisma) : undefined;
    this.setting = { schema, namespace, hasExtensions: hasExtensions(prisma) };
  }

  /**
   * On SQLite all requests share one connection, where a query made during someone else's transaction runs inside
   * it and sees its uncommitted rows. Transactions take turns, so there even reading needs one.
   */
  read<T>(viewer: Viewer, work: Work<T>): Promise<T> {
    return this.retrying(() =>
      this.schema.provider === 'sqlite'
        ? this.transaction(viewer, work, PATIENCE)
        : work(new Session(this.client, this.setting, viewer)),
    );
  }

  /**
   * Serialisable, so that whatever `work` has read still holds when it commits. `work` may run more than once,
   * and must have no effect outside the database.
   */
  write<T>(viewer: Viewer, work: Work<T>): Promise<T> {
    const committed: Work<T> = async (db) => {
      const result = await work(db);
      // A COMMIT that SQLite refuses (a deferred key, a busy file) leaves the transaction open, and Prisma then walks
      // away from it. Failing here instead makes Prisma roll back; otherwise it commits the empty one that follows.
      if (this.schema.provider === 'sqlite')
        for (const statement of ['COMMIT', 'BEGIN']) await db.execute(raw(statement));
      return result;
    };
    return this.retrying(() => this.transaction(viewer, committed, { ...PATIENCE, isolationLevel: 'Serializable' }));
  }

  private transaction<T>(viewer: Viewer, work: Work<T>, options: TransactionOptions): Promise<T> {
    return this.client.$transaction((connection) => work(new Session(connection, this.setting, viewer)), options);
  }

  /** First attempts run side by side. Those that collide line up, or they would only collide again. */
  private async retrying<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + RETRY_FOR_MS;
    for (let failures = 0; ; failures++) {
      try {
        return await (failures === 0 ? attempt() : this.retryQueue.runExclusive(attempt));
      } catch (error) {
        if (isContention(error) && Date.now() < deadline) await sleep(Math.random() * Math.min(2 ** failures, 200));
        else if (isContention(error) || isUnreachable(error)) throw new DatabaseUnavailable(error);
        else throw error;
      }
    }
  }
}
