import type { Dialect } from '../dialects/dialect.js';
import { withParameters } from '../dialects/failure.js';
import { quoted, raw, Sql } from '../dialects/sql.js';
import type { Row } from '../fields/keys.js';
import type { Viewer } from '../policies/rights.js';
import type { Model, Schema } from '../schema/description.js';
import { delegateOf, type Connection, type Delegate } from './prisma.js';

/** What all sessions of one database share. */
export interface Setting {
  schema: Schema;
  dialect: Dialect;
  namespace: string | undefined;
  hasExtensions: boolean;
}

/** The database, for the length of one piece of work. */
export class Session {
  readonly schema: Schema;
  readonly dialect: Dialect;
  /** Where a table is unless its model names a schema. */
  readonly namespace: string | undefined;
  readonly hasExtensions: boolean;

  constructor(
    private readonly connection: Connection,
    setting: Setting,
    readonly viewer: Viewer,
    readonly isWriting = false,
  ) {
    this.schema = setting.schema;
    this.dialect = setting.dialect;
    this.namespace = setting.namespace;
    this.hasExtensions = setting.hasExtensions;
  }

  delegate(model: Model): Delegate {
    const delegate = delegateOf(this.connection, model.name);
    if (!delegate) throw new Error(`The Prisma client has no model ${model.name}. Run "prisma generate".`);
    return delegate;
  }

  table({ table }: Model): Sql {
    const namespace = table.namespace ?? this.namespace;
    return raw(namespace === undefined ? quoted(table.name) : `${quoted(namespace)}.${quoted(table.name)}`);
  }

  query(statement: Sql): Promise<Row[]> {
    return this.send(statement, (text, values) => this.connection.$queryRawUnsafe(text, ...values));
  }

  /** Gives the number of rows that it changed. */
  execute(statement: Sql): Promise<number> {
    return this.send(statement, (text, values) => this.connection.$executeRawUnsafe(text, ...values));
  }

  private async send<T>(statement: Sql, by: (text: string, values: unknown[]) => Promise<T>): Promise<T> {
    try {
      return await by(this.dialect.phrasing.textOf(statement), statement.values);
    } catch (error) {
      throw withParameters(error, statement.values);
    }
  }
}
