import type { Row } from '../../../model/fields/keys.js';
import type { Migrating } from '../dialect.js';
import { openConnection } from './server.js';
import { diffTables } from './schema-diff.js';
import { withTextTypes } from './text-types.js';

export const migrations: Migrating = {
  async open(address) {
    const connection = await openConnection(address, { multipleStatements: true, socketTimeout: 0, logParam: false });
    // With `multipleStatements`, the server splits a script into statements itself.
    const select = (statement: string): Promise<Row[]> =>
      connection.query<Row[]>(statement).catch((error: unknown) => {
        throw new Error((error as { sqlMessage?: string }).sqlMessage ?? String(error), { cause: error });
      });
    const run = async (script: string): Promise<void> => {
      if (script.trim()) await select(script);
    };
    return {
      run,
      query: select,
      async begin() {
        // `prisma migrate` takes the same lock, so the two wait for each other. Closing the connection releases it.
        while (!Number((await select("SELECT get_lock('prisma_migrate', 10) AS locked"))[0]?.locked));
        await run('BEGIN');
      },
      runWithoutTransaction: (statements) => run(statements.join('')),
      close: () => connection.end(),
    };
  },
  createMigrationsTable: `CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY NOT NULL, checksum VARCHAR(64) NOT NULL, finished_at DATETIME(3),
    migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at DATETIME(3),
    started_at DATETIME(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3), applied_steps_count INTEGER UNSIGNED NOT NULL DEFAULT 0
  ) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci`,
  now: 'utc_timestamp(3)',
  // Matches the whole script, which never needs splitting on MySQL.
  unsplittable: /.+/,
  supportsTransactionalDdl: false,
  isRefusedInTransaction: () => false,
  diffSchemas: diffTables,
  withTextTypes,
};
