import { raw, type Sql } from '@prisma/client/runtime/client';
import type { Dialect } from '../dialects/dialect.js';
import { quoted } from '../dialects/sql.js';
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
  readonly hasExtensions: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly setting: Setting,
    readonly viewer: Viewer,
  ) {
    this.schema = setting.schema;
    this.dialect = setting.dialect;
    this.hasExtensions = setting.hasExtensions;
  }

  delegate(model: Model): Delegate {
    const delegate = delegateOf(this.connection, model.name);
    if (!delegate) throw new Error(`The Prisma client has no model ${model.name}. Run "prisma generate".`);
    return delegate;
  }

  table({ table }: Model): Sql {
    const namespace = table.namespace ?? this.setting.namespace;
    return raw(namespace === undefined ? quoted(table.name) : `${quoted(namespace)}.${quoted(table.name)}`);
  }

  query(statement: Sql): Promise<Row[]> {
    return this.connection.$queryRawUnsafe(this.textOf(statement), ...statement.values);
  }

  async execute(statement: Sql): Promise<void> {
    await this.connection.$executeRawUnsafe(this.textOf(statement), ...statement.values);
  }

  private textOf(statement: Sql): string {
    return this.dialect.phrasing.textOf(statement);
  }
}
