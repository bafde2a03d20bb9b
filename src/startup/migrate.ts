import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Adapter } from '../dialects/dialect.js';
import type { Location } from '../dialects/index.js';
import type { SchemaSource } from '../schema/source.js';
import { messageOf, SetupError } from '../setup-error.js';
import { adapterFor, connected, query } from './adapters.js';
import { applyMigrations, type Migration } from './schema-engine.js';

export function readMigrations(folder: string): Migration[] {
  const fileOf = (name: string): string => path.join(folder, name, 'migration.sql');
  return readdirSync(folder)
    .filter((name) => existsSync(fileOf(name)))
    .sort()
    .map((name) => ({ name, sql: readFileSync(fileOf(name), 'utf8') }));
}

/** Applies the migrations that are pending. With none, as at most starts, the schema engine is not even loaded. */
export async function migrate(
  adapter: Adapter,
  address: Location,
  source: SchemaSource,
  folder: string,
): Promise<void> {
  const migrations = readMigrations(folder);
  const isUpToDate = async (): Promise<boolean> => {
    const applied = await appliedMigrations(adapter);
    return migrations.every(({ name }) => applied.includes(name));
  };
  try {
    if (await isUpToDate()) return;
    await whileLocked(address, async () => {
      if (!(await isUpToDate())) await applyMigrations(adapter, source.files, migrations);
    });
  } catch (error) {
    throw new SetupError(`The database could not be migrated: ${messageOf(error)}`, { cause: error });
  }
}

async function appliedMigrations(adapter: Adapter): Promise<unknown[]> {
  const finished = 'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL';
  const rows = await connected(adapter, (connection) => query(connection, finished).catch(() => []));
  return rows.map(([name]) => name);
}

/** Any number, but not the one that Prisma's engine locks for itself. */
const LOCK_ID = 74_640_137;

/** Lets one process migrate at a time. Either lock goes with its process, so a crash leaves none behind. */
async function whileLocked(address: Location, work: () => Promise<void>): Promise<void> {
  // On SQLite the engine needs the database to itself, so a file beside it is locked instead.
  const lockable = address.dialect.provider === 'sqlite' ? { ...address, url: `${address.url}-lock` } : address;
  await connected(await adapterFor(lockable), async (connection) => {
    const transaction = await connection.startTransaction();
    const lock =
      address.dialect.provider === 'sqlite'
        ? 'PRAGMA user_version = 1'
        : `SELECT 1 FROM pg_advisory_xact_lock(${LOCK_ID})`;
    const run = (sql: string): Promise<number> => transaction.executeRaw({ sql, args: [], argTypes: [] });
    try {
      if (address.dialect.provider === 'sqlite') await query(transaction, 'PRAGMA busy_timeout = 600000');
      await run(lock);
      await work();
    } finally {
      await run('ROLLBACK').finally(() => transaction.rollback());
    }
  });
}
