import { setTimeout as sleep } from 'node:timers/promises';
import type { Row } from '../../../model/fields/keys.js';
import type { Migrating } from '../dialect.js';
import { quoteName } from '../sql.js';
import { connectClient, sessionSetupSql, searchPathSettings, getServer } from './server.js';

/** The advisory lock that `prisma migrate` takes, so that Prisma and Joinery wait for each other. */
const LOCK_ID = 72_707_369;

/** Where a semicolon does not end a statement: strings, quoted names, comments and function bodies. */
const UNSPLITTABLE = [
  /(?<![\w$])E'(?:[^'\\]|\\.|'')*'/,
  /'[^']*'|"[^"]*"/,
  /--[^\n]*|\/\*(?:\/\*.*?\*\/|.)*?\*\//,
  /(?<![\w$])\$(?<tag>\w*)\$.*?\$\k<tag>\$/,
  /\bBEGIN\s+ATOMIC\b.*?;\s*END\b/,
];

export const migrations: Migrating = {
  async open(address) {
    const server = await getServer(address);
    const client = await connectClient({ ...server.config, query_timeout: 0 });
    // A query without parameters may hold several statements, and the server splits them itself.
    const run = async (script: string): Promise<void> => {
      await client.query(script);
    };
    const select = async (statement: string): Promise<Row[]> => (await client.query<Row>(statement)).rows;
    const { namespace } = address;
    await run(sessionSetupSql(server, searchPathSettings(address)));
    return {
      run,
      query: select,
      async begin() {
        await run('BEGIN ISOLATION LEVEL READ COMMITTED');
        // Poll for the lock. A statement that blocked on it would hold up the lock holder's CREATE INDEX CONCURRENTLY.
        while (!(await select(`SELECT pg_try_advisory_xact_lock(${LOCK_ID}) AS locked`))[0]?.locked) await sleep(100);
        if (namespace === undefined) return;
        const existing = await client.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [namespace]);
        if (existing.rowCount === 0) await run(`CREATE SCHEMA ${quoteName(namespace)}`);
        for (const setting of searchPathSettings(address)) await run(`SET LOCAL ${setting}`);
      },
      async runWithoutTransaction(statements) {
        if (server.isPooled && (namespace ?? 'public') !== 'public')
          throw new Error('it needs a session of its own, so apply it without the pooler');
        for (const statement of statements) await run(statement);
      },
      close: () => client.end(),
    };
  },

  createMigrationsTable: `CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
    logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0)`,
  now: 'clock_timestamp()',
  supportsTransactionalDdl: true,
  unsplittable: new RegExp(UNSPLITTABLE.map(({ source }) => source).join('|')),
  // These errors come from statements such as CREATE INDEX CONCURRENTLY, and from statements that need an earlier
  // COMMIT: using a new enum value, or altering a table with pending deferred checks.
  isRefusedInTransaction: (error) => /^(25001|55P04|55006)$/.test(String((error as NodeJS.ErrnoException).code)),
};
