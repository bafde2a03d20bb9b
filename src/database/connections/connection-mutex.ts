// Where a client has a single connection, a query that the app makes during a transaction of Joinery's would run inside
// that transaction, and be rolled back with it. So the query waits here. If the transaction is in turn waiting for the
// query, the transaction gives way. The one exception is a read by the transaction's own hook, which can lose nothing.

import { AsyncLocalStorage } from 'node:async_hooks';
import { Mutex } from 'async-mutex';
import { Pending } from '../../util/pending.js';
import { TransactionAborted } from './connection.js';

const TICK_MS = 100;
/** How long the app's code may keep both a transaction and a query waiting. */
const GIVE_WAY_AFTER_MS = 5000;

const GAVE_WAY =
  "This was stopped because the app's own code kept the database waiting. A hook or an action must write with the `prisma` that it is given, and do slow work after the commit.";
const RETRY_WITH_TRACKING = new Error('The transaction may be waiting for a read of its own.');

export class ConnectionMutex {
  /** A transaction of Joinery's keeps its turn until it ends. A call of the app's gives its turn up once it has begun. */
  private readonly turns = new Mutex();
  private readonly appCalls = new Pending();
  /** How many runs of `admitCalls` are under way. */
  private admissions = 0;
  private readonly context = new AsyncLocalStorage<object>();
  /** The contexts of the code that the open transaction is waiting for. */
  private readonly ownContexts = new Set<object | undefined>();
  /** On Node 20 a context slows every promise down. So only hooks and actions get one, until other code needs one. */
  private tracksAllWork = false;
  /** The reads that `letsCallerRead` allowed. The next transaction writes nothing until they have ended. */
  readonly readsLetIn = new Pending();
  private state: 'free' | 'reading' | 'writing' = 'free';
  private waitingCalls = 0;
  private pauses = 0;
  private stalledMs = 0;

  /** Runs a transaction of Joinery's. `transact` begins and ends it, and runs its work through `supervise`. */
  async runExclusive<T>(transact: () => Promise<T>): Promise<T> {
    const release = await this.turns.acquire();
    await this.appCalls.settled();
    this.state = 'reading';
    try {
      return await transact();
    } catch (error) {
      if (error !== RETRY_WITH_TRACKING) throw error;
    } finally {
      this.state = 'free';
      this.ownContexts.clear();
      this.context.disable();
      release();
    }
    this.tracksAllWork = true;
    return this.runExclusive(transact);
  }

  /** Fails without waiting for `work` to end, if that stands still while a call of the app's is waiting. */
  async supervise<T>(work: () => Promise<T>, isWriting: boolean): Promise<T> {
    if (isWriting) {
      this.state = 'writing';
      await this.readsLetIn.settled();
    }
    this.stalledMs = 0;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<T>((resolve, reject) => {
      timer = setInterval(() => {
        this.stalledMs = this.waitingCalls > 0 && this.pauses === 0 ? this.stalledMs + TICK_MS : 0;
        if (this.stalledMs >= GIVE_WAY_AFTER_MS) reject(new TransactionAborted(GAVE_WAY));
        else if (this.stalledMs > TICK_MS && isWriting && this.ownContexts.size === 0) reject(RETRY_WITH_TRACKING);
      }, TICK_MS);
      (isWriting && this.tracksAllWork ? this.track(work) : work()).then(resolve, reject);
    }).finally(() => clearInterval(timer));
  }

  /** Runs code whose reads belong to the open transaction. Whatever the code leaves running afterwards does not. */
  async track<T>(code: () => T): Promise<Awaited<T>> {
    const context = {};
    this.ownContexts.add(context);
    try {
      // A query of Prisma's starts only when it is awaited, so that must happen within the context.
      return await this.context.run(context, async () => await code());
    } finally {
      this.ownContexts.delete(context);
    }
  }

  /** Work that is getting on pauses every few milliseconds, to let other requests run. */
  waitFor<T>(awaited: Promise<T>): Promise<T> {
    this.pauses++;
    this.stalledMs = 0;
    return awaited.finally(() => this.pauses--);
  }

  /** Whether the caller may read during the open transaction: nothing has been written, or the writes are its own. */
  get letsCallerRead(): boolean {
    return this.state === 'reading' || this.ownContexts.has(this.context.getStore());
  }

  /** Runs a call or a transaction of the app's. Joinery begins no transaction until `call` has ended. */
  async runShared<T>(call: () => Promise<T>, skipsQueue = this.admissions > 0): Promise<T> {
    if (!skipsQueue) {
      this.waitingCalls++;
      const release = await this.turns.acquire();
      this.waitingCalls--;
      // The next in line resumes only after the call has been added below.
      release();
    }
    return this.appCalls.add(call());
  }

  /** Lets the app's calls skip the queue, since `work` may wait for them. No transaction of Joinery's may be open. */
  admitCalls<T>(work: () => Promise<T>): Promise<T> {
    this.admissions++;
    return work().finally(() => this.admissions--);
  }
}
