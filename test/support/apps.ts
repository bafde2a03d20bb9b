import { once } from 'node:events';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { openAppDatabase } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { sqlBetween } from '../../src/database/schema-engine.js';
import { openDatabase, standalone } from '../../src/index.js';
import { readSchemaFiles, schemaSource } from '../../src/schema/source.js';
import { createDatabase, emptyTables, moveSequencesOutOfTheWay, provider } from './database.js';
import { Person } from './person.js';

export async function listening(expressApp) {
  const server = expressApp.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

export function schemaPath(name) {
  return new URL(`../schemas/${name}.prisma`, import.meta.url).pathname;
}

export async function createTables(database, schemaFile) {
  await database.run(await sqlBetween(undefined, schemaSource(readSchemaFiles(schemaFile), provider)));
}

/** One database and one server for a test file. Each test starts with empty tables and a new browser. */
function useApp(open, build) {
  const app = {
    open: (path) => app.person.open(path),
    newPerson: () => new Person(app.server),
    /** The rows of a table as text, in order: `['1 11', '1 12']`. */
    async rows(table, ...columns) {
      const list = columns.map((column) => `"${column}"`).join(', ');
      const rows = await app.database.query(`SELECT ${list} FROM "${table}" ORDER BY ${list}`);
      return rows.map((row) => Object.values(row).map(String).join(' '));
    },
  };
  beforeAll(async () => {
    app.database = await createDatabase();
    app.opened = await open(app.database);
    app.prisma = app.opened.prisma;
    await moveSequencesOutOfTheWay(app.database);
    app.server = await listening(await build(app.opened));
  });
  beforeEach(async () => {
    await emptyTables(app.database);
    app.person = app.newPerson();
  });
  afterAll(async () => {
    app.server?.close();
    await app.prisma?.$disconnect();
    await app.database?.drop();
  });
  return app;
}

export function useBundledApp(build = (opened) => standalone({ ...opened, ...appPages })) {
  return useApp(({ url }) => openAppDatabase(url), build);
}

/** The generic pages for a schema in test/schemas/. `afterwards` is SQL for what a Prisma schema cannot say. */
export function useSchema(name, { afterwards, build = standalone } = {}) {
  return useApp(async (database) => {
    await createTables(database, schemaPath(name));
    if (afterwards) await database.run(afterwards);
    return openDatabase({ schema: schemaPath(name), url: database.url });
  }, build);
}
