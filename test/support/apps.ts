import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { openAppDatabase, projectFile } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { schemaForProvider, generateMigrationSql } from '../../src/database/migrations/schema-engine.js';
import { openDatabase, standalone } from '../../src/index.js';
import { readSchemaFiles, toSchemaSource } from '../../src/model/schema/source.js';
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

export async function createTables(database, files) {
  await database.run(await generateMigrationSql(undefined, schemaForProvider(provider, files)));
}

/** Joinery looks through a client of `openDatabase` to its own connection. Behind a proxy, it has to use the client. */
const asHostsClient = (prisma) => new Proxy(prisma, {});

/**
 * One database and one server for a test file. Each test starts with empty tables and a new browser. `connection` is
 * `own` or `client`, so that the suite covers both, and TEST_CONNECTION overrules it.
 */
function useApp(open, build, connection) {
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
    if ((process.env.TEST_CONNECTION ?? connection) === 'client') app.opened.prisma = asHostsClient(app.opened.prisma);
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
  return useApp(({ url }) => openAppDatabase(url), build, 'own');
}

/** The generic pages for a schema in test/schemas/. `afterwards` is SQL for what a Prisma schema cannot say. */
export function useSchema(name, options) {
  return useSchemaText(readFileSync(schemaPath(name), 'utf8'), options);
}

export function useSchemaText(content, { afterwards, withHistory, build = standalone } = {}) {
  const files = [
    { path: 'schema.prisma', content },
    ...(withHistory ? readSchemaFiles(projectFile('prisma/schema/joinery.prisma')) : []),
  ];
  return useApp(
    async (database) => {
      await createTables(database, files);
      if (afterwards) await database.run(afterwards);
      return openDatabase({ schema: toSchemaSource(files, provider), url: database.url });
    },
    build,
    'client',
  );
}
