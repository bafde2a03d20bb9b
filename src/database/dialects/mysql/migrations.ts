import type { Row } from '../../../model/fields/keys.js';
import type { Migrating } from '../dialect.js';
import { connectionTo } from './server.js';
import { difference } from './tables.js';
import { withTextTypes } from './text-types.js';

export const migrations: Migrating = {
  async open(address) {
    const connection = await connectionTo(address, { multipleStatements: true, socketTimeout: 0, logParam: false });
    // A script goes to the server as it is, and the server tells its statements apart.
    const rows = (statement: string): Promise<Row[]> =>
      connection.query<Row[]>(statement).catch((error: unknown) => {
        throw new Error((error as { sqlMessage?: string }).sqlMessage ?? String(error), { cause: error });
      });
    const run = async (script: string): Promise<void> => {
      if (script.trim()) await rows(script);
    };
    return {
      run,
      rows,
      async begin() {
        // The one that `prisma migrate` takes, so that the two wait for each other. It lasts as long as the connection.
        while (!Number((await rows("SELECT get_lock('prisma_migrate', 10) AS locked"))[0]?.locked));
        await run('BEGIN');
      },
      runEach: (statements) => run(statements.join('')),
      close: () => connection.end(),
    };
  },
  recordsTable: `CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY NOT NULL, checksum VARCHAR(64) NOT NULL, finished_at DATETIME(3),
    migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at DATETIME(3),
    started_at DATETIME(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3), applied_steps_count INTEGER UNSIGNED NOT NULL DEFAULT 0
  ) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci`,
  now: 'utc_timestamp(3)',
  // A script is never taken apart.
  opaque: /.+/,
  takesScriptsBack: false,
  needsNoTransaction: () => false,
  difference,
  withTextTypes,
};
