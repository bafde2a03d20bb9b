// Databases that Joinery did not make: their tables and rows come from plain SQL.

import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { introspectDatabase } from '../../src/database/introspection/introspect.js';
import { openDatabase } from '../../src/database/open.js';
import { standalone } from '../../src/index.js';
import { toSchemaSource } from '../../src/model/schema/source.js';
import { listening } from './apps.js';
import { provider } from './database.js';
import { Person } from './person.js';
import { databaseForTest } from './processes.js';

const OWN_TABLES = `prisma/migrations/${provider}/20261218224455_accounts_and_history/migration.sql`;

export const ownTables = () => readFileSync(projectFile(OWN_TABLES), 'utf8');

/** Serves a new database as `serve --url` would, with history. Given the text of a schema, as `--schema` would. */
export async function served(sql, options) {
  const database = await databaseForTest();
  await database.run(`${sql};\n${ownTables()}`);
  return serving(database, options);
}

export async function serving(
  database,
  { schema, url = database.url, readOnly = false, build = standalone, onEnd = onTestFinished } = {},
) {
  const location = parseDatabaseUrl(url);
  const content = `${schema}\n${readFileSync(projectFile('prisma/schema/joinery.prisma'), 'utf8')}`;
  const files = schema ? [{ path: 'schema.prisma', content }] : await introspectDatabase(location);
  // One client without models serves every schema, so none has to be generated.
  const opened = await openDatabase(
    { url, schema: toSchemaSource(files, provider), readOnly },
    toSchemaSource([], provider),
  );
  const server = await listening(build(opened));
  onEnd(() => (server.close(), opened.prisma.$disconnect()));
  const person = new Person(server);
  return {
    database,
    opened,
    server,
    person,
    open: (path) => person.open(path),
    edit: async (path, values) => (await person.open(path)).fill(values).save(),
    listed: async (path) => (await person.open(path)).listed,
    /** Without the heading. */
    exported: async (path) => parse((await person.open(path)).html, { bom: true }).slice(1),
    /** The first column of a query. */
    column: async (query) => (await database.query(query)).map((row) => Object.values(row)[0]),
  };
}

export const undo = async (saved) => (await saved.follow('Review or undo')).save();

/** Deletes all that a list finds, and gives the page that follows. */
export async function deleteAll(app, path) {
  const list = await app.open(path);
  const form = list.find('form#bulk');
  const _csrf = list.control('_csrf').value;
  const preview = await app.person.post(form.getAttribute('action'), { _csrf, Scope: 'all', Action: 'delete' });
  const answer = await preview.press(preview.texts('button.danger')[0]);
  return answer.location ? app.open(answer.location) : answer;
}

/** A semicolon stands for a line break. */
export const models = (text, settings = '') =>
  `datasource db {\n provider = "${provider}"\n ${settings}\n}\n${text.replaceAll(';', '\n')}`;
