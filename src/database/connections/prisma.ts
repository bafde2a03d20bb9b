import type { Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { checkSupported, type ClientSetup } from './supported.js';

/** Any generated Prisma client. Joinery reaches its models by name. */
export interface AnyPrismaClient {
  $transaction(...args: never[]): unknown;
  $queryRawUnsafe(...args: never[]): unknown;
  $disconnect(): Promise<void>;
}

// The types below say what Joinery asks of that client. They are the only place where it is cast.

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

export interface Connection {
  $queryRawUnsafe(sql: string, ...values: unknown[]): Promise<Row[]>;
  $executeRawUnsafe(sql: string, ...values: unknown[]): Promise<number>;
}

export interface TransactionOptions {
  isolationLevel?: 'Serializable';
  maxWait: number;
  timeout: number;
}

/** Prisma's own limits are 2 and 5 seconds, which one large save or a queue of small ones would exceed. */
export const PATIENCE: TransactionOptions = { maxWait: 600_000, timeout: 600_000 };

/** Whether Prisma has rolled a transaction back for outlasting its `timeout`. Other failures have the same code. */
export function hasExpired(error: unknown): boolean {
  const { code, message = '' } = (error ?? {}) as { code?: string; message?: string };
  return code === 'P2028' && message.includes('expired transaction');
}

export interface Client extends Connection {
  $transaction<T>(work: (transaction: Connection) => Promise<T>, options?: TransactionOptions): Promise<T>;
}

type Call = (...args: unknown[]) => Promise<unknown>;

/** All that a client asks of its database goes through these. */
export interface Engine {
  name?: string;
  request: Call;
  requestBatch: Call;
  transaction: Call;
}

interface ClientInternals {
  _clientVersion?: string;
  _engine?: Engine;
  _extensions?: { isEmpty?(): boolean };
  _engineConfig?: { activeProvider?: string; adapter?: { adapterName?: string; options?: { schema?: string } } };
}

/** Refuses one that would not do what that type says. */
export function asClient(prisma: AnyPrismaClient): Client {
  checkSupported(setupOf(prisma));
  return prisma as unknown as Client;
}

export function setupOf(prisma: AnyPrismaClient | Connection): ClientSetup {
  const { _clientVersion, _engine, _engineConfig } = prisma as ClientInternals;
  return { version: _clientVersion, engine: _engine?.name, adapter: _engineConfig?.adapter };
}

export function engineOf(prisma: AnyPrismaClient): Engine | undefined {
  return (prisma as ClientInternals)._engine;
}

type Interceptor = (call: () => Promise<unknown>) => Promise<unknown>;

/** Of each `query` that belongs to no interactive transaction, and of the `start` of each such transaction. */
export function interceptCalls(engine: Engine, { query, start }: Record<'query' | 'start', Interceptor>): void {
  const intercept = (
    name: Exclude<keyof Engine, 'name'>,
    by: Interceptor,
    applies: (args: unknown[]) => boolean,
  ): void => {
    const plain = engine[name].bind(engine);
    engine[name] = (...args) => (applies(args) ? by(() => plain(...args)) : plain(...args));
  };
  const isAlone = ([, options]: unknown[]): boolean => {
    const { interactiveTransaction, transaction } = options as {
      interactiveTransaction?: object;
      transaction?: { kind: string };
    };
    return !interactiveTransaction && transaction?.kind !== 'itx';
  };
  intercept('request', query, isAlone);
  intercept('requestBatch', query, isAlone);
  intercept('transaction', start, ([action]) => action === 'start');
}

/** This adapter opens a connection for each transaction, and holds the transaction itself. */
export function usesLibsql(connection: Connection): boolean {
  return setupOf(connection).adapter?.adapterName === '@prisma/adapter-libsql';
}

export function delegateOf(connection: Connection, modelName: Model['name']): Delegate | undefined {
  const delegates = connection as unknown as Record<string, Delegate | undefined>;
  return delegates[modelName.charAt(0).toLowerCase() + modelName.slice(1)];
}

/** The database schema that the client's adapter was given. Prisma applies it to its own SQL, but not to raw SQL. */
export function namespaceOf(prisma: AnyPrismaClient): string | undefined {
  return (prisma as ClientInternals)._engineConfig?.adapter?.options?.schema;
}

/** The database that the client was generated for, whatever the schema file says. */
export function providerOf(prisma: AnyPrismaClient): string | undefined {
  return (prisma as ClientInternals)._engineConfig?.activeProvider;
}

/** Whether the client came from `$extends`. In doubt, it did. */
export function hasExtensions(prisma: AnyPrismaClient): boolean {
  return (prisma as ClientInternals)._extensions?.isEmpty?.() !== true;
}
