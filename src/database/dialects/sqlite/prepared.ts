// Prisma's adapter prepares every statement anew, which takes as long as running most of Joinery's. This cache keeps
// recent statements ready. It imitates only the calls that the adapter makes, so the adapter's version is pinned.

import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import type { Database, Statement } from 'better-sqlite3';

const MAX_KEPT = 300;
/** A pragma does its work while it is prepared. A long statement is a list of keys, and does not come again. */
const WORTH_KEEPING = /^(?:SELECT|INSERT|UPDATE|DELETE|BEGIN|COMMIT).{0,4000}$/s;

export function withStatementCache<Connection extends SqlDriverAdapter>(connection: Connection): Connection {
  const { client } = connection as unknown as { client: Database };
  const prepare = client.prepare.bind(client);
  const kept = new Map<string, Statement>();
  const recent = (text: string): Statement => {
    const statement = kept.get(text) ?? prepare(text);
    kept.delete(text);
    kept.set(text, statement);
    if (kept.size > MAX_KEPT) kept.delete(kept.keys().next().value ?? '');
    return statement;
  };
  Object.assign(client, {
    prepare: (text: string) => (WORTH_KEEPING.test(text) ? new Execution(recent(text)) : prepare(text)),
  });
  return connection;
}

/** One use of a statement. The driver's own `bind` would tie it to its parameters for good. */
class Execution {
  private parameters: unknown[] = [];
  private rows: unknown[] | undefined;

  constructor(private readonly statement: Statement) {}

  get reader(): boolean {
    return this.statement.reader;
  }

  bind(parameters: unknown[]): this {
    this.parameters = parameters;
    return this;
  }

  run(): unknown {
    return this.statement.run(this.parameters);
  }

  raw(): this {
    return this;
  }

  all(): unknown[] {
    return (this.rows ??= this.statement.raw().all(this.parameters));
  }

  /** Only running the statement makes SQLite notice that a table has changed. */
  columns(): unknown[] {
    this.all();
    return this.statement.columns();
  }
}
