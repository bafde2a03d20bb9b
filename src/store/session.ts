import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Connection, Delegate, Queryable, Transaction } from '../database/connections/connection.js';
import type { Dialect } from '../database/dialects/dialect.js';
import { withParameters } from '../database/dialects/failure.js';
import { quoteName, raw, Sql } from '../database/dialects/sql.js';
import type { Row } from '../model/fields/keys.js';
import { ALL_RIGHTS, Rights } from '../model/policies/rights.js';
import type { Model, Schema } from '../model/schema/description.js';
import type { Job } from './job.js';

/** What all sessions of one job share. */
interface SessionEnvironment {
  connection: Connection;
  /** Where statements are sent: the transaction if there is one, and otherwise the connection's reader. */
  queryable: Queryable;
  transaction?: Transaction;
  isWriting: boolean;
  schema: Schema;
  job: Job;
}

/** The database as one person sees it, for the length of one job. */
export class Session {
  readonly schema: Schema;
  readonly dialect: Dialect;
  /** Where a table is unless its model names a schema. */
  readonly namespace: string | undefined;
  readonly connection: Connection;
  readonly queryable: Queryable;
  readonly isWriting: boolean;
  readonly job: Job;

  constructor(
    private readonly environment: SessionEnvironment,
    readonly viewer: Rights,
    /** Whether the soft-deleted rows of a model are visible. */
    readonly showsDeleted: (model: Model) => boolean = () => false,
    /** The models of which a client extension has kept rows back. */
    readonly withheld = new Set<Model>(),
  ) {
    this.schema = environment.schema;
    this.connection = environment.connection;
    this.queryable = environment.queryable;
    this.isWriting = environment.isWriting;
    this.job = environment.job;
    this.dialect = this.connection.dialect;
    this.namespace = this.connection.namespace ?? this.dialect.connect.defaultNamespace;
  }

  /** Every row and column, for the checks and records that go beyond what a person sees. No page may show its rows. */
  get unscoped(): Session {
    return new Session(this.environment, ALL_RIGHTS, () => true, this.withheld);
  }

  withDeleted(of: (model: Model) => boolean = () => true): Session {
    return new Session(this.environment, this.viewer, of, this.withheld);
  }

  get transaction(): Transaction {
    if (!this.environment.transaction) throw new Error('This session only reads, and has no transaction.');
    return this.environment.transaction;
  }

  /** Prisma's queries for a model, which no policy confines. */
  delegate(model: Model): Delegate {
    const delegate = this.environment.queryable.delegate(model.name);
    if (!delegate) throw new Error(`The Prisma client has no model ${model.name}. Run "prisma generate".`);
    return delegate;
  }

  /** The table with all its rows, whatever the policies say. Reads go through `scopedFrom` instead. */
  table({ table }: Model): Sql {
    const namespace = table.namespace ?? this.namespace;
    return raw(namespace === undefined ? quoteName(table.name) : `${quoteName(namespace)}.${quoteName(table.name)}`);
  }

  query(statement: Sql): Promise<Row[]> {
    return this.send(statement, (text, values) => this.queryable.query(text, values));
  }

  /** Gives the number of rows that the statement changed. */
  execute(statement: Sql): Promise<number> {
    return this.send(statement, (text, values) => this.queryable.execute(text, values));
  }

  /** Lets other requests run now and then, which a synchronous driver never would. Every statement calls this. */
  async yieldToEventLoop(): Promise<void> {
    if (this.job.shouldYield) {
      await this.waitFor(nextTurn());
      this.job.startSlice();
    }
    this.job.stopIfCancelled();
  }

  /** Wraps a wait for anything but the database or the app's code, so that it is not taken for a deadlock. */
  waitFor<T>(awaited: Promise<T>): Promise<T> {
    return this.environment.transaction?.waitFor(awaited) ?? awaited;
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
