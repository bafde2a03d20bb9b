// What the store needs of a database. `UrlConnection` is Joinery's own, and `ClientConnection` uses a host's client.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Row } from '../../model/fields/keys.js';
import type { Dialect } from '../dialects/dialect.js';

export interface Connection {
  readonly dialect: Dialect;
  /** The database schema that the URL or the client's adapter names. Prisma does not apply it to raw SQL. */
  readonly namespace: string | undefined;
  /** For reads outside a transaction. Missing where they could run inside another's, and see its uncommitted rows. */
  readonly reader: Queryable | undefined;
  /** Whether values must pass through a client's delegates, because an extension may change them. */
  readonly hasExtensions?: boolean;
  /** Whether the driver opens the database anew for each transaction. */
  readonly reconnects?: boolean;
  /** Commits if `work` succeeds. A transaction that writes is serialisable. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>, isWriting: boolean): Promise<T>;
  /** Ends whatever Joinery opened. A client that the app passed in stays connected. */
  close(): Promise<void>;
}

export interface Queryable {
  query(sql: string, values: unknown[]): Promise<Row[]>;
  /** Gives the number of rows that the statement changed. */
  execute(sql: string, values: unknown[]): Promise<number>;
  /** Prisma's queries for one model. Missing if a host's client lacks the model. */
  delegate(modelName: string): Delegate | undefined;
}

export interface Transaction extends Queryable {
  /** Keeps what `work` did only if it gives true. After an error, the whole transaction has to be rolled back. */
  savepoint(work: () => Promise<boolean>): Promise<void>;
  /** Runs a hook or an action with a Prisma client whose queries are part of this transaction. */
  withClient<T>(appCode: (prisma: object) => T): Promise<Awaited<T>>;
  /** Marks a wait of Joinery's own, which cannot depend on a query of the app's. */
  waitFor<T>(awaited: Promise<T>): Promise<T>;
}

/** Any generated Prisma client. */
export interface AnyPrismaClient {
  $transaction(...args: never[]): unknown;
  $queryRawUnsafe(...args: never[]): unknown;
  $disconnect(): Promise<void>;
}

export type Where = Record<string, unknown>;
export type Select = Record<string, true>;

export interface Delegate {
  findMany(args: { where: Where; select: Select }): Promise<Row[]>;
  createManyAndReturn(args: { data: Row[]; select: Select }): Promise<Row[]>;
  updateManyAndReturn(args: { where: Where; data: Row; select: Select }): Promise<Row[]>;
  create(args: { data: Row; select: Select }): Promise<Row>;
  updateMany(args: { where: Where; data: Row }): Promise<{ count: number }>;
  deleteMany(args: { where: Where }): Promise<unknown>;
}

/** The app's code may have caught a query's error. PostgreSQL would then answer COMMIT by rolling back in silence. */
export async function checkNotAborted(transaction: Queryable): Promise<void> {
  // A query that the code did not wait for is sent in the next tick.
  await nextTurn();
  await transaction.query('SELECT 1', []);
}

/** Joinery rolled a transaction back without waiting for its work to end. The message is for the person. */
export class TransactionAborted extends Error {}

export const TIME_LIMIT_MS = 600_000;

/** Prisma's own limits, 2 and 5 seconds, are too short for a large save. These let Joinery's limit come first. */
export const PRISMA_LIMITS = { maxWait: TIME_LIMIT_MS, timeout: 2 * TIME_LIMIT_MS };

export function withTimeLimit<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void =>
      reject(new TransactionAborted('This was stopped after ten minutes. Do it in smaller steps.'));
    const timer = setTimeout(stop, TIME_LIMIT_MS).unref();
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
