// Applies ordinary Prisma migrations, and records them as Prisma does. Prisma's own engine is not used, because it
// splits a script at every semicolon and can leave a migration half applied.

import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../../util/setup-error.js';
import type { Dialect, Migrating, MigrationConnection } from '../dialects/dialect.js';
import type { DatabaseLocation } from '../dialects/index.js';

interface Migration {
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

/** Applies the pending migrations. Safe to call from several processes at once. */
export async function migrate(location: DatabaseLocation, folder: string): Promise<void> {
  let current: Migration | undefined;
  try {
    const finished = await withMigrationConnection(location, (connection) =>
      connection.query('SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL').catch(() => []),
    );
    // Each migration gets a new connection, so that it cannot inherit settings from the previous one.
    for (const migration of readMigrations(folder)) {
      current = migration;
      if (finished.some((row) => row.migration_name === migration.name)) continue;
      await withMigrationConnection(location, (connection) => applyMigration(connection, location.dialect, migration));
    }
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const culprit = current ? ` by ${current.name}` : '';
    throw new SetupError(`The database could not be migrated${culprit}: ${messageOf(error)}`, { cause: error });
  }
}

/** Closes the connection afterwards, which rolls back any transaction that `work` left open. */
export async function withMigrationConnection<T>(
  location: DatabaseLocation,
  work: (connection: MigrationConnection) => Promise<T>,
): Promise<T> {
  const connection = await location.dialect.migrations.open(location);
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

/** Runs the script and records it in one transaction, unless the database cannot run the script in a transaction. */
async function applyMigration(connection: MigrationConnection, dialect: Dialect, migration: Migration): Promise<void> {
  const migrations = dialect.migrations;
  const statements = splitStatements(migration.script.replace(/^\uFEFF/, ''), migrations.unsplittable);
  const id = stringLiteral(randomUUID());
  const markFinished = `UPDATE _prisma_migrations SET finished_at = ${migrations.now}, applied_steps_count = 1 WHERE id = ${id}`;
  if (migrations.supportsTransactionalDdl) {
    if (!(await beginIfPending(connection, migrations, migration, id))) return;
    try {
      // Record the migration first, because the script may change the search path.
      await connection.run(markFinished);
      await connection.run(withSavepoints(statements));
      await connection.run('COMMIT');
      return;
    } catch (error) {
      if (!migrations.isRefusedInTransaction(error)) throw error;
      await connection.run('ROLLBACK');
    }
  }
  if (!(await beginIfPending(connection, migrations, migration, id))) return;
  await connection.run('COMMIT');
  await connection.runWithoutTransaction(statements.map(({ text }) => text));
  await connection.run(markFinished);
}

/** Begins a transaction and records the migration as started. Returns false if another process has applied it. */
async function beginIfPending(
  connection: MigrationConnection,
  migrations: Migrating,
  { name, script }: Migration,
  id: string,
): Promise<boolean> {
  await connection.begin(script);
  await connection.run(migrations.createMigrationsTable);
  const rows = await connection.query(
    'SELECT migration_name, finished_at FROM _prisma_migrations WHERE rolled_back_at IS NULL',
  );
  const unfinished = rows.find((row) => row.finished_at === null);
  if (unfinished) {
    throw new SetupError(
      `The migration ${String(unfinished.migration_name)} was started and has not finished. If nothing is applying it now, see what it has done, then run "prisma migrate resolve".`,
    );
  }
  if (rows.some((row) => row.migration_name === name)) {
    await connection.run('COMMIT');
    return false;
  }
  const checksum = createHash('sha256').update(script).digest('hex');
  const values = [id, stringLiteral(checksum), stringLiteral(name), migrations.now].join(', ');
  await connection.run(`INSERT INTO _prisma_migrations (id, checksum, migration_name, started_at) VALUES (${values})`);
  return true;
}

function stringLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

interface Statement {
  text: string;
  /** The text with comments, quoted parts and bodies replaced by spaces. */
  code: string;
}

/** The statements' texts join up to the whole script. Semicolons in a match of `unsplittable` are ignored. */
function splitStatements(script: string, unsplittable: RegExp): Statement[] {
  const code = script.replace(new RegExp(unsplittable.source, 'gis'), (match) => ' '.repeat(match.length));
  const statements: Statement[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: delimiter, index } of code.matchAll(/[();]|$/g)) {
    depth += delimiter === '(' ? 1 : delimiter === ')' ? -1 : 0;
    const end = index + delimiter.length;
    if (end === start || (delimiter !== '' && (delimiter !== ';' || depth > 0))) continue;
    statements.push({ text: script.slice(start, end), code: code.slice(start, end) });
    start = end;
  }
  return statements;
}

const BEGINS_TRANSACTION = /^\s*(BEGIN|START\s+TRANSACTION)\b/i;
const ENDS_TRANSACTION = /^\s*(?:COMMIT|END|(ROLLBACK|ABORT))(\s+(TRANSACTION|WORK))?\s*;?\s*$/i;
const SETS_ISOLATION = /^\s*SET\s+TRANSACTION\b/i;

/** Turns the script's own transactions into savepoints, because its COMMIT would end the outer transaction. */
function withSavepoints(statements: Statement[]): string {
  let isOpen = false;
  const texts = statements.map(({ text, code }) => {
    const [closes, rollsBack] = ENDS_TRANSACTION.exec(code) ?? [];
    const wasOpen = isOpen;
    if (BEGINS_TRANSACTION.test(code)) {
      isOpen = true;
      return wasOpen ? '' : '\nSAVEPOINT script;';
    }
    if (closes === undefined) return SETS_ISOLATION.test(code) ? '' : text;
    isOpen = false;
    return wasOpen ? `${rollsBack ? '\nROLLBACK TO script;' : ''}\nRELEASE script;` : '';
  });
  return texts.join('');
}
