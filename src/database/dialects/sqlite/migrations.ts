import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Row } from '../../../model/fields/keys.js';
import { messageOf } from '../../../util/setup-error.js';
import type { Migrating } from '../dialect.js';
import { databaseFileOf } from './address.js';
import { loadDriver } from './driver.js';

const FOREIGN_KEYS_OFF = /PRAGMA\s+foreign_keys\s*=\s*(OFF|0|false)/i;

// A semicolon does not end a statement inside quotes, a comment or a trigger's body.
const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/.source;
const COMMENT = /--[^\n]*(?![^\n])|\/\*(?:[^*]|\*(?!\/))*\*\//.source;
const OTHER_CHARACTER = /(?!--|\/\*)[^'"`[]/.source;
const TRIGGER = String.raw`\bCREATE\s+(?:TEMP\w*\s+)?TRIGGER\b(?:${QUOTED}|${COMMENT}|${OTHER_CHARACTER})*?;(?:\s|${COMMENT})*END\b`;

export const migrations: Migrating = {
  async open(address) {
    const { Sqlite } = await loadDriver();
    mkdirSync(path.dirname(databaseFileOf(address)), { recursive: true });
    const database = new Sqlite(databaseFileOf(address), { timeout: 600_000 });
    const run = (script: string): Promise<void> => Promise.resolve().then(() => void database.exec(script));
    return {
      run,
      // Set `foreign_keys` before the transaction, inside which the script's own pragma would have no effect. With the
      // keys left on, rebuilding a table would cascade its deletes.
      begin: (script) => run(`PRAGMA foreign_keys = ${FOREIGN_KEYS_OFF.test(script) ? 'OFF' : 'ON'}; BEGIN IMMEDIATE`),
      query: (statement) => Promise.resolve().then(() => database.prepare(statement).all() as Row[]),
      runWithoutTransaction: (statements) => run(statements.join('')),
      close: () => Promise.resolve(void database.close()),
    };
  },

  createMigrationsTable: `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id" TEXT PRIMARY KEY NOT NULL, "checksum" TEXT NOT NULL, "finished_at" DATETIME, "migration_name" TEXT NOT NULL,
    "logs" TEXT, "rolled_back_at" DATETIME, "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
    "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0)`,
  now: `strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now')`,
  supportsTransactionalDdl: true,
  unsplittable: new RegExp(`${QUOTED}|${COMMENT}|${TRIGGER}`),
  isRefusedInTransaction: (error) => /(within|inside) a transaction/.test(messageOf(error)),
};
