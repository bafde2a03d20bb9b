// Applies ordinary Prisma migrations, and records them as Prisma does. Prisma's own engine would split a script at
// every semicolon, and leave half of one applied.

import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../../util/setup-error.js';
import type { Migrating, MigrationConnection } from '../dialects/dialect.js';
import type { Location } from '../dialects/index.js';
import { statementsOf, withinTransaction } from './script.js';

export interface Migration {
  name: string;
  script: string;
}

function readMigrations(folder: string): Migration[] {
  const fileOf = (name: string): string => path.join(folder, name, 'migration.sql');
  return readdirSync(folder)
    .filter((name) => existsSync(fileOf(name)))
    .sort()
    .map((name) => ({ name, script: readFileSync(fileOf(name), 'utf8') }));
}

/** Applies the migrations that are pending. Several processes may start at once. */
export async function migrate(location: Location, folder: string): Promise<void> {
  let current: Migration | undefined;
  try {
    const finished = await withScripts(location, (connection) =>
      connection.rows('SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL').catch(() => []),
    );
    // Each on a new connection, so that none inherits the settings of the one before.
    for (const migration of readMigrations(folder)) {
      current = migration;
      if (!finished.some((row) => row.migration_name === migration.name))
        await withScripts(location, (connection) => apply(connection, location.dialect.migrations, migration));
    }
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `The database could not be migrated${current ? ` by ${current.name}` : ''}: ${messageOf(error)}`,
      { cause: error },
    );
  }
}

/** A transaction that the work leaves open is rolled back. */
export async function withScripts<T>(
  location: Location,
  work: (connection: MigrationConnection) => Promise<T>,
): Promise<T> {
  const connection = await location.dialect.migrations.open(location);
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

/** The script and its record are one transaction, unless the database cannot do such a script in one. */
async function apply(connection: MigrationConnection, migrating: Migrating, migration: Migration): Promise<void> {
  const statements = statementsOf(migration.script.replace(/^\uFEFF/, ''), migrating.opaque);
  const id = literal(randomUUID());
  const finish = `UPDATE _prisma_migrations SET finished_at = ${migrating.now}, applied_steps_count = 1 WHERE id = ${id}`;
  if (migrating.takesScriptsBack) {
    if (!(await begin(connection, migrating, migration, id))) return;
    try {
      // The record comes first, since the script may change where tables are looked for.
      await connection.run(finish);
      await connection.run(withinTransaction(statements));
      await connection.run('COMMIT');
      return;
    } catch (error) {
      if (!migrating.needsNoTransaction(error)) throw error;
      await connection.run('ROLLBACK');
    }
  }
  if (!(await begin(connection, migrating, migration, id))) return;
  await connection.run('COMMIT');
  await connection.runEach(statements.map(({ text }) => text));
  await connection.run(finish);
}

/** Opens a transaction with the migration recorded as started, unless another process has applied it meanwhile. */
async function begin(
  connection: MigrationConnection,
  migrating: Migrating,
  { name, script }: Migration,
  id: string,
): Promise<boolean> {
  await connection.begin(script);
  await connection.run(migrating.recordsTable);
  const records = await connection.rows(
    'SELECT migration_name, finished_at FROM _prisma_migrations WHERE rolled_back_at IS NULL',
  );
  const unfinished = records.find((record) => record.finished_at === null);
  if (unfinished) {
    throw new SetupError(
      `The migration ${String(unfinished.migration_name)} was started and has not finished. If nothing is applying it now, see what it has done, then run "prisma migrate resolve".`,
    );
  }
  const isPending = !records.some((record) => record.migration_name === name);
  const checksum = createHash('sha256').update(script).digest('hex');
  const values = [id, literal(checksum), literal(name), migrating.now].join(', ');
  await connection.run(
    isPending
      ? `INSERT INTO _prisma_migrations (id, checksum, migration_name, started_at) VALUES (${values})`
      : 'COMMIT',
  );
  return isPending;
}

function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
