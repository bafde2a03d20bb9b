import { raw, type Sql } from '@prisma/client/runtime/client';
import type { Row } from '../fields/keys.js';
import type { Model, Schema } from '../schema/description.js';
import { delegateOf, type Connection, type Delegate } from './prisma.js';
import { quoted } from './sql/fragments.js';

/** The person on whose behalf the database is used. */
export interface Viewer {
  /** Records of other models are never named to them. */
  canRead(model: Model): boolean;
}

/** The database, for the length of one piece of work. */
export class Session {
  constructor(
    private readonly connection: Connection,
    readonly schema: Schema,
    private readonly namespace: string | undefined,
    readonly viewer: Viewer,
  ) {}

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
    return this.connection.$queryRawUnsafe(this.textOf(statement), ...statement.values);
  }

  async execute(statement: Sql): Promise<void> {
    await this.connection.$executeRawUnsafe(this.textOf(statement), ...statement.values);
  }

  private textOf(statement: Sql): string {
    return this.schema.provider === 'sqlite' ? statement.sql : statement.text;
  }
}
