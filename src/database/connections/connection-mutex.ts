// Where a client has one connection, a query that the host makes during a transaction of Joinery's runs inside it, and is
// rolled back with it. Long jobs let the event loop turn, so such a query has to wait here instead.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { interceptCalls, type Engine } from './prisma.js';

/** How long the app's code may keep a transaction waiting before it is taken to need a query that was held back earlier. */
const GRACE_MS = 2000;

const turnstiles = new WeakMap<Engine, ConnectionMutex>();

/** A client shares its engine with all that are extended from it, and so its turnstile. */
export function connectionMutexOf(engine: Engine): ConnectionMutex {
  const turnstile = turnstiles.get(engine) ?? new ConnectionMutex(engine);
  turnstiles.set(engine, turnstile);
  return turnstile;
}

export class ConnectionMutex {
  private readonly mutex = new Mutex();
  /** Whether the next transaction to start is taken for Joinery's own. A mistake costs that one a turn of the loop. */
  private isStarting = false;
  private pauses = 0;
  private pausesEnded = 0;

  constructor(engine: Engine) {
    interceptCalls(engine, {
      query: (call) => this.admit(call),
      // The adapter keeps transactions apart by itself, but Prisma gives up on one that it keeps for two seconds.
      start: (call) => {
        const isFree = this.isStarting || !this.mutex.isLocked();
        this.isStarting = false;
        return isFree ? call() : this.admit(call);
      },
    });
  }

  /** For a transaction of Joinery's. Prisma ends that after `timeout`, even if its work never does. */
  async exclusively<T>(transaction: () => Promise<T>, timeout: number): Promise<T> {
    const release = await this.mutex.acquire();
    this.isStarting = true;
    const timer = setTimeout(release, timeout).unref();
    try {
      return await transaction();
    } finally {
      clearTimeout(timer);
      release();
    }
  }

  /** For that transaction to wait for something which cannot depend on anyone's query. */
  async pausedFor<T>(awaited: Promise<T>): Promise<T> {
    this.pauses++;
    try {
      return await awaited;
    } finally {
      this.pauses--;
      this.pausesEnded++;
    }
  }

  private async admit<T>(call: () => Promise<T>): Promise<T> {
    let isWaiting = true;
    const stalled = this.mutex.isLocked() ? [this.stalled(() => isWaiting)] : [];
    const turn = this.mutex.acquire();
    await Promise.race([turn, ...stalled]);
    isWaiting = false;
    try {
      return await call();
    } finally {
      void turn.then((release) => release());
    }
  }

  /**
   * If the loop turns without a pause, the transaction is waiting for the app's code, and that perhaps for this very query.
   * One that the work has gone on without is most likely another request's, and so holds out for longer.
   */
  private async stalled(isWaiting: () => boolean): Promise<void> {
    let seen = this.pausesEnded;
    await nextTurn();
    while (isWaiting() && (this.pauses > 0 || this.pausesEnded > seen)) {
      seen = this.pausesEnded;
      await sleep(GRACE_MS, undefined, { ref: false });
    }
  }
}
