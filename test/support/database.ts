import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import pg from 'pg';

/** TEST_DATABASE_URL names a PostgreSQL server on which tests may create databases. Without it they use SQLite. */
const serverUrl = process.env.TEST_DATABASE_URL;

export const provider = serverUrl ? 'postgresql' : 'sqlite';
export const onPostgres = provider === 'postgresql';

export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'joinery-test-'));
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** A new, empty database, with a connection to it that does not go through Joinery or Prisma. `settings` are PostgreSQL's. */
export async function createDatabase(settings = '') {
  return onPostgres ? createPostgres(settings) : createSqlite();
}

export function createSqlite() {
  const { folder, remove } = scratchFolder();
  const file = path.join(folder, 'test.db');
  new Sqlite(file).close();
  const using = (work) => {
    const connection = new Sqlite(file);
    try {
      return work(connection);
    } finally {
      connection.close();
    }
  };
  const query = async (sql) => using((connection) => connection.prepare(sql).all());
  return {
    url: `file:${file}`,
    file,
    query,
    queryEach: async (queries) => using((connection) => queries.map((sql) => connection.prepare(sql).all())),
    run: async (sql) => void using((connection) => connection.exec(sql)),
    tables: async () =>
      (await query(`SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%' ORDER BY 1`)).map(
        ({ name }) => name,
      ),
    drop: async () => remove(),
  };
}

async function createPostgres(settings) {
  const name = `joinery_${randomUUID().replaceAll('-', '')}`;
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  const using = async (connectionString, sql) => {
    // Dates stay text, so that comparing them involves no time zone and no rounding.
    const types = { getTypeParser: (oid) => ([1082, 1114, 1184].includes(oid) ? String : pg.types.getTypeParser(oid)) };
    const client = new pg.Client({ connectionString, types });
    await client.connect();
    return client.query(sql).finally(() => client.end());
  };
  await using(serverUrl, `CREATE DATABASE ${name} ${settings}`);
  const query = async (sql) => (await using(url, sql)).rows;
  return {
    url,
    query,
    queryEach: async (queries) => [await using(url, queries.join(';'))].flat().map(({ rows }) => rows),
    run: async (sql) => void (await using(url, sql)),
    tables: async () =>
      (await query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1`)).map(
        ({ tablename }) => tablename,
      ),
    drop: async () => void (await using(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`)),
  };
}

async function dataTables(database) {
  return (await database.tables()).filter((table) => table !== '_prisma_migrations');
}

/** Every row of the app's own tables. */
export async function contentsOf(database) {
  const tables = (await dataTables(database)).filter((name) => !name.startsWith('Joinery'));
  const rows = await database.queryEach(tables.map((table) => `SELECT * FROM "${table}"`));
  return Object.fromEntries(
    tables.map((table, index) => [table, rows[index].map((row) => JSON.stringify(row)).sort()]),
  );
}

export async function emptyTables(database) {
  const tables = (await dataTables(database)).map((table) => `"${table}"`);
  const deletes = tables.map((table) => `DELETE FROM ${table};`).join('');
  await database.run(
    onPostgres ? `SET session_replication_role = replica; ${deletes}` : `PRAGMA foreign_keys = OFF; ${deletes}`,
  );
}

/** Tests give ids of their own, below 100,000. PostgreSQL's sequences would run into them. */
export async function moveSequencesOutOfTheWay(database) {
  if (onPostgres) await database.run(`SELECT setval(oid, 100000) FROM pg_class WHERE relkind = 'S'`);
}

/** Notes every row that is written from now on, even one that gets the values it had: `['UPDATE Tech', ...]`. */
export async function watchWrites(database) {
  const tables = (await dataTables(database)).filter((name) => !name.startsWith('Joinery') && name !== 'watched');
  const verbs = ['INSERT', 'UPDATE', 'DELETE'];
  const triggers = onPostgres
    ? [
        `CREATE OR REPLACE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS
          $$ BEGIN INSERT INTO watched VALUES (TG_OP || ' ' || TG_TABLE_NAME); RETURN NULL; END $$`,
        ...tables.map(
          (table) =>
            `CREATE OR REPLACE TRIGGER watch AFTER ${verbs.join(' OR ')} ON "${table}" FOR EACH ROW EXECUTE FUNCTION watch()`,
        ),
      ]
    : tables.flatMap((table) =>
        verbs.map(
          (verb) => `CREATE TRIGGER IF NOT EXISTS "watch ${verb} ${table}" AFTER ${verb} ON "${table}"
            BEGIN INSERT INTO watched VALUES ('${verb} ${table}'); END`,
        ),
      );
  await database.run(['CREATE TABLE IF NOT EXISTS watched (write TEXT)', 'DELETE FROM watched', ...triggers].join(';'));
  return async () => (await database.query('SELECT write FROM watched')).map(({ write }) => write).sort();
}
