import type { Transaction as DriverTransaction } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import { describeSchema } from '../../model/schema/describe.js';
import type { SchemaSource } from '../../model/schema/source.js';
import { Pending } from '../../util/pending.js';
import { checkTables } from '../check-tables.js';
import type { AdapterSettings, Dialect } from '../dialects/dialect.js';
import { DatabaseUnavailable } from '../dialects/failure.js';
import type { DatabaseLocation } from '../dialects/index.js';
import { commitOrRollBack, executeOn, queryOn, type Drivers } from './adapters.js';
import { checkNotAborted, withTimeLimit } from './connection.js';
import type { Connection, Delegate, Queryable, Transaction } from './connection.js';
import { ConnectionMutex } from './connection-mutex.js';
import { HookClient } from './hook-client.js';
import { inspectDatabase } from './inspect.js';
import { delegateName } from './host-client/client-connection.js';

export interface UrlOptions {
  /** Has the database refuse every write, unless the schema has accounts: signing in needs to write. */
  readOnly?: boolean;
  /** Set where Joinery migrates the database, and may therefore change its lasting settings. */
  isOwnDatabase?: boolean;
  sendsSavepoints?: boolean;
  /** Is called before the database is used, and throws if that is not safe. */
  checkProcess?: () => void;
}

/** Joinery's own connection, which uses Prisma's driver adapter without a client. It connects when it is first used. */
export class UrlConnection implements Connection {
  readonly dialect: Dialect;
  readonly namespace: string | undefined;
  readonly mutex: ConnectionMutex | undefined;
  readonly hookClient: HookClient;
  /** Set by `openDatabase`, whose client ends the connection when the app disconnects it. */
  belongsToClient = false;
  private settings: AdapterSettings | undefined;
  private drivers: Promise<Drivers> | undefined;
  private readonly transactions = new Pending();
  private closing: Promise<void> | undefined;

  readonly reader: Queryable = {
    query: async (sql, values) => queryOn((await this.available()).reading, sql, values),
    execute: () => Promise.reject(new Error('This connection is for reading.')),
    delegate: (model) => toDelegate(model, (query) => this.transaction((open) => open.withClient(query), false)),
  };

  constructor(
    private readonly location: DatabaseLocation,
    private readonly source: SchemaSource,
    private readonly options: UrlOptions = {},
  ) {
    ({ dialect: this.dialect, namespace: this.namespace } = location);
    this.mutex = this.dialect.connect.sharesConnection ? new ConnectionMutex() : undefined;
    this.hookClient = new HookClient(source);
  }

  /** Throws a `SetupError` if the database cannot be reached or lacks a table. The next call then tries again. */
  connect(): Promise<Drivers> {
    return (this.drivers ??= this.openDrivers().catch((error: unknown) => {
      this.drivers = undefined;
      throw error;
    }));
  }

  /** Unlike after `close`, the next use connects again, as a Prisma client does. */
  async disconnect(): Promise<void> {
    const connecting = this.drivers;
    this.drivers = undefined;
    const drivers = await connecting?.catch(() => undefined);
    if (drivers) for (const driver of new Set([drivers.reading, drivers.main])) await driver.dispose();
  }

  async close(): Promise<void> {
    if (!this.belongsToClient) await (this.closing ??= this.transactions.settled().then(() => this.disconnect()));
  }

  transaction<T>(work: (transaction: Transaction) => Promise<T>, isWriting: boolean): Promise<T> {
    return this.transactions.add(this.available().then((drivers) => this.transact(drivers, work, isWriting)));
  }

  private async transact<T>(
    drivers: Drivers,
    work: (transaction: Transaction) => Promise<T>,
    isWriting: boolean,
  ): Promise<T> {
    const { mutex, hookClient } = this;
    const attempt = async (): Promise<T> => {
      const driver = await drivers.main.startTransaction(isWriting ? 'SERIALIZABLE' : undefined);
      const transaction = new UrlTransaction(driver, this, drivers);
      const run = (): Promise<T> => withTimeLimit(work(transaction));
      return commitOrRollBack(driver, () =>
        (mutex ? mutex.supervise(run, isWriting) : run()).finally(() => transaction.end()),
      );
    };
    try {
      return await (mutex ? mutex.runExclusive(attempt) : attempt());
    } catch (error) {
      if (error !== CLIENT_NEEDED) throw error;
      // Generating takes seconds, for which no lock should be held. A hook has to allow for being run again.
      await hookClient.load();
      return this.transact(drivers, work, isWriting);
    }
  }

  private async available(): Promise<Drivers> {
    try {
      if (this.closing) throw new Error('close() has been called.');
      this.options.checkProcess?.();
      return await this.connect();
    } catch (error) {
      throw new DatabaseUnavailable(error);
    }
  }

  private async openDrivers(): Promise<Drivers> {
    const { location, options, source } = this;
    const { connect } = this.dialect;
    const settings = (this.settings ??= await inspectDatabase(location, async (query) => {
      const { models } = await checkTables(query, location, source);
      const tables = models.filter(({ actual }) => !actual?.isView && !actual?.obstacle);
      const readOnly = options.readOnly && !describeSchema(source).ownModels;
      return { ...(await connect.clientSettings(query, tables)), readOnly, sendsSavepoints: options.sendsSavepoints };
    }));
    const adapter = await connect.adapterFor(location, settings);
    const main = await adapter.connect();
    try {
      await connect.tune?.((sql) => queryOn(main, sql, []), options.isOwnDatabase ?? false);
      const second = this.mutex && (await connect.adapterFor(location, { ...settings, isRetried: true }));
      return { adapter, main, reading: (await second?.connect()) ?? main };
    } catch (error) {
      await main.dispose();
      throw error;
    }
  }
}

type Delegates = Record<string, Record<string | symbol, (args: unknown) => unknown>>;

/** For an app's controller. Each call of the delegate borrows the client that hooks get. */
function toDelegate(modelName: string, withClient: (query: (prisma: object) => unknown) => Promise<unknown>): Delegate {
  return new Proxy({} as Delegate, {
    get: (_target, operation) => (args: unknown) =>
      withClient((prisma) => (prisma as Delegates)[delegateName(modelName)]?.[operation]?.(args)),
  });
}

const CLIENT_NEEDED = new Error('Joinery is generating a Prisma client, and will then run this code again.');

/** Takes any chain of calls, and never settles. An error would end the process if the app's code did not await it. */
const ENDLESS_QUERY: object = new Proxy(() => undefined, { get: () => ENDLESS_QUERY, apply: () => ENDLESS_QUERY });

class UrlTransaction implements Transaction {
  private isOpen = true;
  private needsClient = false;
  private savepoints = 0;
  private client: Promise<object> | undefined;
  private onEnd: (() => void) | undefined;
  private readonly ended = new Promise<void>((resolve) => (this.onEnd = resolve));

  constructor(
    private readonly driver: DriverTransaction,
    private readonly connection: UrlConnection,
    private readonly drivers: Drivers,
  ) {}

  /** Work can outlive its transaction, and the driver would then run its statements in the next person's. */
  private get open(): DriverTransaction {
    if (!this.isOpen) throw new Error('This transaction has ended.');
    return this.driver;
  }

  async query(sql: string, values: unknown[]): Promise<Row[]> {
    return queryOn(this.open, sql, values);
  }

  async execute(sql: string, values: unknown[]): Promise<number> {
    return executeOn(this.open, sql, values);
  }

  async savepoint(work: () => Promise<boolean>): Promise<void> {
    // Some databases forget an outer savepoint that has the same name.
    const name = `attempt_${++this.savepoints}`;
    await this.open.createSavepoint?.(name);
    if (!(await work())) await this.open.rollbackToSavepoint?.(name);
    await this.open.releaseSavepoint?.(name);
  }

  delegate(modelName: string): Delegate {
    return toDelegate(modelName, (query) => this.withClient(query));
  }

  async withClient<T>(appCode: (prisma: object) => T): Promise<Awaited<T>> {
    const { hookClient, mutex, belongsToClient } = this.connection;
    this.client ??= hookClient.join(this.drivers, () => this.open, this.ended);
    if (!this.client) return this.withStandIn(appCode);
    const prisma = await this.waitFor(this.client);
    const result = await (mutex && belongsToClient ? mutex.track(() => appCode(prisma)) : appCode(prisma));
    await checkNotAborted(this);
    return result;
  }

  waitFor<T>(awaited: Promise<T>): Promise<T> {
    return this.connection.mutex?.waitFor(awaited) ?? awaited;
  }

  /** Throws if the client was asked for in vain, perhaps by code that a hook left running. */
  end(): void {
    this.isOpen = false;
    this.onEnd?.();
    if (this.needsClient) throw CLIENT_NEEDED;
  }

  /** Fails at the first use of `prisma`, without waiting for `appCode`. Passing it on, awaiting or logging it is no use. */
  private withStandIn<T>(appCode: (prisma: object) => T): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      const abort = <Answer>(answer: Answer): Answer => ((this.needsClient = true), reject(CLIENT_NEEDED), answer);
      const traps: ProxyHandler<object> = {
        get: (_target, name) =>
          typeof name === 'symbol' || name === 'then' || name === 'toJSON' ? undefined : abort(ENDLESS_QUERY),
        has: () => abort(true),
        ownKeys: () => abort([]),
      };
      Promise.resolve(appCode(new Proxy({}, traps))).then(resolve, reject);
    });
  }
}
