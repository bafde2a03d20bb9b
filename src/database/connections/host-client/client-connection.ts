import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Row } from '../../../model/fields/keys.js';
import type { Dialect } from '../../dialects/dialect.js';
import { isContention } from '../../dialects/failure.js';
import { checkNotAborted, PRISMA_LIMITS, withTimeLimit } from '../connection.js';
import type { AnyPrismaClient, Connection, Delegate, Queryable, Transaction } from '../connection.js';
import type { ConnectionMutex } from '../connection-mutex.js';
import { describeClient, interceptCalls, type Interception } from './internals.js';
import { isAtLeast } from './supported.js';

/** What Joinery asks of a client, or of the client that a transaction is given. */
export interface Client extends AnyPrismaClient {
  $queryRawUnsafe(sql: string, ...values: unknown[]): Promise<Row[]>;
  $executeRawUnsafe(sql: string, ...values: unknown[]): Promise<number>;
  $transaction<T>(work: (client: Client) => Promise<T>, options?: object): Promise<T>;
}

/** A connection that sends everything through a host's Prisma client. */
export class ClientConnection implements Connection {
  readonly namespace: string | undefined;
  readonly reader: Queryable | undefined;
  readonly hasExtensions: boolean;
  /** True of libSQL, whose adapter also leaves locks behind. */
  readonly reconnects: boolean;
  /** Prisma 6 never gives a connection back if its COMMIT or its ROLLBACK fails. */
  private readonly isPrisma6: boolean;
  private interception: Interception | undefined;

  constructor(
    private readonly prisma: Client,
    readonly dialect: Dialect,
  ) {
    const { version, adapter, hasExtensions } = describeClient(prisma);
    this.namespace = adapter?.options?.schema;
    this.hasExtensions = hasExtensions;
    this.reconnects = adapter?.adapterName === '@prisma/adapter-libsql';
    this.isPrisma6 = version !== undefined && !isAtLeast(version, 7, 0);
    if (dialect.connect.sharesConnection) this.interception = interceptCalls(prisma);
    else this.reader = toQueryable(prisma);
  }

  async transaction<T>(work: (transaction: Transaction) => Promise<T>, isWriting: boolean): Promise<T> {
    const run = (client: Client, mutex?: ConnectionMutex): Promise<T> =>
      withTimeLimit(work(toTransaction(client, this.dialect, mutex)));
    if (this.reader) return this.transact(run, isWriting);
    this.interception ??= interceptCalls(this.prisma);
    // The transaction has an interception of its own, so that `close` cannot leave it or its retry unguarded.
    const { mutex, release } = interceptCalls(this.prisma, this.interception.mutex);
    const supervised = (client: Client): Promise<T> => mutex.supervise(() => run(client, mutex), isWriting);
    // An extension may await a write for each read. Reading in turn but without BEGIN lets that write commit by itself.
    const read = (): Promise<T> => mutex.admitCalls(() => supervised(this.prisma));
    const needsNoBegin = !isWriting && this.hasExtensions && !this.reconnects;
    return mutex.runExclusive(needsNoBegin ? read : () => this.transact(supervised, isWriting)).finally(release);
  }

  close(): Promise<void> {
    this.interception?.release();
    this.interception = undefined;
    return Promise.resolve();
  }

  /**
   * Prisma and its adapters differ in what they leave behind when a transaction ends badly. Where that would be an open
   * transaction or a lost connection, Joinery commits by itself, and leaves Prisma an end that cannot fail.
   */
  private async transact<T>(work: (client: Client) => Promise<T>, isWriting: boolean): Promise<T> {
    const { prisma, dialect, isPrisma6, reconnects: isLibsql } = this;
    const { beforeCommit } = dialect.syntax;
    const ending = beforeCommit.length === 0 && isPrisma6 ? ['COMMIT AND CHAIN'] : beforeCommit;
    const [commit, ...reopening] = isWriting ? ending : [];
    const progress: { isCommitting?: true; committed?: { result: T } } = {};

    const workAndCommit = async (client: Client): Promise<T> => {
      try {
        const result = await work(client);
        if (commit === undefined) return result;
        progress.isCommitting = true;
        await client.$executeRawUnsafe(commit);
        progress.committed = { result };
        // libSQL takes no statement after a COMMIT, not even its own. It does not mind being rolled back then.
        if (isLibsql) throw new Error('There is nothing left to commit.');
        for (const statement of reopening) await client.$executeRawUnsafe(statement);
        return result;
      } catch (error) {
        // A trigger or a full disk may have ended the transaction. A savepoint then starts one to roll back.
        if (isPrisma6 && !isLibsql && dialect.connect.sharesConnection)
          await client.$executeRawUnsafe('SAVEPOINT ending').catch(() => undefined);
        throw error;
      }
    };
    try {
      const isolationLevel = isWriting ? 'Serializable' : undefined;
      return await prisma.$transaction(workAndCommit, { ...PRISMA_LIMITS, isolationLevel });
    } catch (error) {
      // Whatever comes after the commit, the save stands, and must not be offered again.
      if (progress.committed) return progress.committed.result;
      if (isLibsql && (progress.isCommitting ?? isContention(dialect, error)))
        await this.interception?.mutex.track(() => releaseStrayLocks(prisma)).catch(() => undefined);
      throw error;
    }
  }
}

export function delegateName(modelName: string): string {
  return modelName.charAt(0).toLowerCase() + modelName.slice(1);
}

function toQueryable(client: Client): Queryable {
  return {
    query: (sql, values) => client.$queryRawUnsafe(sql, ...values),
    execute: (sql, values) => client.$executeRawUnsafe(sql, ...values),
    delegate: (modelName) => (client as unknown as Record<string, Delegate | undefined>)[delegateName(modelName)],
  };
}

const ROLL_BACK = new Error('Only a trial.');

function toTransaction(client: Client, { syntax }: Dialect, mutex: ConnectionMutex | undefined): Transaction {
  let savepoints = 0;
  const byStatements: Transaction['savepoint'] = async (work) => {
    // Some databases forget an outer savepoint that has the same name.
    const savepoint = `SAVEPOINT attempt_${++savepoints}`;
    await client.$executeRawUnsafe(savepoint);
    if (!(await work())) await client.$executeRawUnsafe(`ROLLBACK TO ${savepoint}`);
    await client.$executeRawUnsafe(`RELEASE ${savepoint}`);
  };

  // Prisma starts a nested transaction only from the innermost one.
  let innermost = client;
  const byNesting: Transaction['savepoint'] = async (work) => {
    const outer = innermost;
    try {
      await outer.$transaction(async (inner) => {
        innermost = inner;
        if (!(await work())) throw ROLL_BACK;
      });
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    } finally {
      innermost = outer;
    }
  };

  return {
    ...toQueryable(client),
    savepoint: !syntax.supportsPreparedSavepoints && '$transaction' in client ? byNesting : byStatements,
    async withClient<T>(appCode: (prisma: object) => T): Promise<Awaited<T>> {
      const result = await (mutex ? mutex.track(() => appCode(client)) : appCode(client));
      await checkNotAborted(this);
      return result;
    },
    waitFor: (awaited) => mutex?.waitFor(awaited) ?? awaited,
  };
}

/** Prisma's adapters keep so many lines of their debug log, and with them the error that refers to a statement. */
const DEBUG_LINES_KEPT = 100;

/**
 * libSQL does not reset a statement that was refused as busy, nor a COMMIT that failed. Unless the file is in WAL mode,
 * the statement keeps a lock which stops everybody's writes, the host's too, until it is collected as garbage.
 */
async function releaseStrayLocks(prisma: Client): Promise<void> {
  for (let line = 0; line < DEBUG_LINES_KEPT; line++) await prisma.$queryRawUnsafe('SELECT 1');
  // The inspector collects garbage without a V8 flag, and a session within the process opens no port.
  const inspector = new (await import('node:inspector/promises')).Session();
  inspector.connect();
  await inspector.post('HeapProfiler.collectGarbage');
  // Finalisers run after the collection. Disconnecting within the inspector's own answer would hang.
  await nextTurn();
  inspector.disconnect();
}
