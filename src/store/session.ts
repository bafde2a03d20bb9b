import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ConnectionMutex } from '../database/connections/connection-mutex.js';
import { delegateOf, type Connection, type Delegate } from '../database/connections/prisma.js';
import type { Dialect } from '../database/dialects/dialect.js';
import { withParameters } from '../database/dialects/failure.js';
import { quoteName, raw, Sql } from '../database/dialects/sql.js';
import type { Row } from '../model/fields/keys.js';
import { ALL_RIGHTS, Rights } from '../model/policies/rights.js';
import type { Model, Schema } from '../model/schema/description.js';
import type { Job } from './job.js';

/** What all sessions of one piece of work share. */
export interface SessionEnvironment {
  schema: Schema;
  dialect: Dialect;
  namespace: string | undefined;
  hasExtensions: boolean;
  job: Job;
  /** Set where the work has a transaction on the client's only connection. */
  turnstile?: ConnectionMutex;
}

/** The database as one person sees it, for the length of one piece of work. */
export class Session {
  readonly schema: Schema;
  readonly dialect: Dialect;
  /** Where a table is unless its model names a schema. */
  readonly namespace: string | undefined;
  readonly hasExtensions: boolean;
  readonly job: Job;

  constructor(
    readonly connection: Connection,
    private readonly setting: SessionEnvironment,
    readonly viewer: Rights,
    readonly isWriting = false,
    /** The models whose soft-deleted rows are in sight. */
    readonly showsDeleted: (model: Model) => boolean = () => false,
    /** The models of which a client extension has kept rows back. */
    readonly withheld = new Set<Model>(),
  ) {
    this.schema = setting.schema;
    this.dialect = setting.dialect;
    this.namespace = setting.namespace;
    this.hasExtensions = setting.hasExtensions;
    this.job = setting.job;
  }

  /** Every row and column, for the checks and records that go beyond what a person sees. No page may show its rows. */
  get unscoped(): Session {
    return new Session(this.connection, this.setting, ALL_RIGHTS, this.isWriting, () => true, this.withheld);
  }

  withDeleted(of: (model: Model) => boolean = () => true): Session {
    return new Session(this.connection, this.setting, this.viewer, this.isWriting, of, this.withheld);
  }

  delegate(model: Model): Delegate {
    const delegate = delegateOf(this.connection, model.name);
    if (!delegate) throw new Error(`The Prisma client has no model ${model.name}. Run "prisma generate".`);
    return delegate;
  }

  /** With all its rows. Reads go through `rowsWhere` instead. */
  table({ table }: Model): Sql {
    const namespace = table.namespace ?? this.namespace;
    return raw(namespace === undefined ? quoteName(table.name) : `${quoteName(namespace)}.${quoteName(table.name)}`);
  }

  query(statement: Sql): Promise<Row[]> {
    return this.send(statement, (text, values) => this.connection.$queryRawUnsafe(text, ...values));
  }

  /** Gives the number of rows that it changed. */
  execute(statement: Sql): Promise<number> {
    return this.send(statement, (text, values) => this.connection.$executeRawUnsafe(text, ...values));
  }

  /** Lets other requests run now and then, which a database that answers at once never would. Every statement does this. */
  async yieldToEventLoop(): Promise<void> {
    if (this.job.isDueAPause) {
      await this.pausedFor(nextTurn());
      this.job.startSlice();
    }
    this.job.stopIfCancelled();
  }

  /** For whatever else the work waits for, other than the app's own code. */
  pausedFor<T>(awaited: Promise<T>): Promise<T> {
    return this.setting.turnstile?.pausedFor(awaited) ?? awaited;
  }

  private async send<T>(statement: Sql, by: (text: string, values: unknown[]) => Promise<T>): Promise<T> {
    await this.yieldToEventLoop();
    await this.dialect.failures.precheck?.((question) => this.query(question), statement);
    try {
      return await by(this.dialect.syntax.toDriverText(statement), statement.values);
    } catch (error) {
      throw withParameters(error, statement.values);
    }
  }
}
