import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { SqlDriverAdapter, SqlQueryable } from '@prisma/driver-adapter-utils';
import type { SchemaSource } from '../schema/source.js';
import { messageOf, SetupError } from '../setup-error.js';
import type { Adapter } from './adapters.js';
import { applyMigrations, type Migration } from './schema-engine.js';
import type { DatabaseAddress } from './url.js';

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
  address: DatabaseAddress,
  source: SchemaSource,
  folder: string,
): Promise<void> {
  const migrations = readMigrations(folder);
  const connection = await adapter.connect();
  try {
    const applied = await appliedMigrations(connection);
    if (migrations.every(({ name }) => applied.includes(name))) return;
    await applyMigrations(adapter, source.files, migrations);
  } catch (error) {
    throw new SetupError(`The database could not be migrated: ${messageOf(error)}`, { cause: error });
  } finally {
    await connection.dispose();
  }
}

async function appliedMigrations(connection: SqlDriverAdapter): Promise<unknown[]> {
  const rows = await query(
    connection,
    'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  ).catch(() => []);
  return rows.map(([name]) => name);
}

export async function query(connection: SqlQueryable, sql: string): Promise<unknown[][]> {
  return (await connection.queryRaw({ sql, args: [], argTypes: [] })).rows;
}
