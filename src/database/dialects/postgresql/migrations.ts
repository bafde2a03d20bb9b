import { setTimeout as sleep } from 'node:timers/promises';
import type { Row } from '../../../model/fields/keys.js';
import type { Migrating } from '../dialect.js';
import { quoted } from '../sql.js';
import { connectedClient, greeting, searchPathOf, serverAt } from './server.js';

/** The one that `prisma migrate` takes, so that the two wait for each other. */
const LOCK_ID = 72_707_369;

const OPAQUE = [
  /(?<![\w$])E'(?:[^'\\]|\\.|'')*'/,
  /'[^']*'|"[^"]*"/,
  /--[^\n]*|\/\*(?:\/\*.*?\*\/|.)*?\*\//,
  /(?<![\w$])\$(?<tag>\w*)\$.*?\$\k<tag>\$/,
  /\bBEGIN\s+ATOMIC\b.*?;\s*END\b/,
];

export const migrations: Migrating = {
  async open(address) {
    const server = await serverAt(address);
    const client = await connectedClient({ ...server.config, query_timeout: 0 });
    // Without parameters a script goes to the server as it is, and the server tells its statements apart.
    const run = async (script: string): Promise<void> => {
      await client.query(script);
    };
    const rows = async (statement: string): Promise<Row[]> => (await client.query<Row>(statement)).rows;
    const { namespace } = address;
    await run(greeting(server, searchPathOf(address)));
    return {
      run,
      rows,
      async begin() {
        await run('BEGIN ISOLATION LEVEL READ COMMITTED');
        // Asked again and again, since a statement that waits for it would hold up a CREATE INDEX CONCURRENTLY.
        while (!(await rows(`SELECT pg_try_advisory_xact_lock(${LOCK_ID}) AS locked`))[0]?.locked) await sleep(100);
        if (namespace === undefined) return;
        const existing = await client.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [namespace]);
        if (existing.rowCount === 0) await run(`CREATE SCHEMA ${quoted(namespace)}`);
        for (const setting of searchPathOf(address)) await run(`SET LOCAL ${setting}`);
      },
      async runEach(statements) {
        if (server.isPooled && (namespace ?? 'public') !== 'public')
          throw new Error('it needs a session of its own, so apply it without the pooler');
        for (const statement of statements) await run(statement);
      },
      close: () => client.end(),
    };
  },

  recordsTable: `CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
    logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0)`,
  now: 'clock_timestamp()',
  takesScriptsBack: true,
  opaque: new RegExp(OPAQUE.map(({ source }) => source).join('|')),
  // CREATE INDEX CONCURRENTLY and its like, and what waits for a COMMIT: a new value of an enum, a deferred check.
  needsNoTransaction: (error) => /^(25001|55P04|55006)$/.test(String((error as NodeJS.ErrnoException).code)),
};
