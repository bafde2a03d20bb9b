// Joinery mounted by URL in a project of Prisma 5, whose own client it cannot use.

import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createDatabase, createSqlite, onPostgres, scratchFolder } from '../support/database.js';
import { Person } from '../support/person.js';
import { databaseForTest, start } from '../support/processes.js';
import { write } from './hosts-support.js';
import { COMMAND, GENERATE, INSTALL, installPrebuilt, packInto, PROJECT, shell, versionOf } from './installing.js';

const { folder: cwd, remove } = scratchFolder();

const schemaFor = (provider) => `
generator client {
  provider = "prisma-client-js"
}
datasource db {
  provider = "${provider}"
  url      = env("DATABASE_URL")
}
model Post {
  id    Int    @id
  title String
  tags  Tag[]
}
model Tag {
  id    Int    @id
  name  String
  posts Post[]
}`;

const TABLES = `CREATE TABLE "Post" (id INTEGER PRIMARY KEY, title TEXT NOT NULL);
  CREATE TABLE "Tag" (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  CREATE TABLE "_PostToTag" ("A" INTEGER NOT NULL REFERENCES "Post", "B" INTEGER NOT NULL REFERENCES "Tag", UNIQUE ("A", "B"));
  INSERT INTO "Post" VALUES (1, 'Draft'); INSERT INTO "Tag" VALUES (1, 'News')`;

const host = (connection) => `
import { PrismaClient } from '@prisma/client';
import express from 'express';
import { joinery, Refused } from 'prisma-joinery';

const admin = joinery({
  ${connection},
  schema: 'prisma/schema.prisma',
  authorize: () => true,
  hooks: {
    async beforeCommit({ changes, prisma }) {
      if (changes.some(({ after }) => after?.title === 'Count'))
        throw new Refused(\`Counted \${await prisma.post.count({ where: { title: 'Count' } })}\`);
    },
  },
});
const server = express().use('/admin', admin).listen(0, '127.0.0.1', () => {
  console.log(\`running at http://127.0.0.1:\${server.address().port}/\`);
});
process.on('SIGTERM', () => server.close(() => admin.close()).closeAllConnections());`;

beforeAll(async () => {
  write(cwd, {
    'package.json': PROJECT['package.json'],
    'prisma/schema.prisma': schemaFor('postgresql'),
    'by-url.js': host('url: process.env.DATABASE_URL'),
    'by-client.js': host('prisma: new PrismaClient()'),
  });
  await shell(cwd, `${INSTALL} --ignore-scripts prisma@5.22.0 @prisma/client@5.22.0`);
  await installPrebuilt(cwd, await packInto(cwd));
  // The engine is a download, and no test reaches it. Generating only has to find a file.
  await shell(cwd, `${GENERATE} --no-engine`, { PRISMA_QUERY_ENGINE_LIBRARY: path.join(cwd, 'package.json') });
}, 1_800_000);
afterAll(remove);

async function filled(provider, create) {
  write(cwd, { 'prisma/schema.prisma': schemaFor(provider) });
  const database = await databaseForTest(create);
  await database.run(TABLES);
  return { ...database, launch: (...args) => start(args, { cwd, env: { DATABASE_URL: database.url } }) };
}

async function expectToSave(database, person, base) {
  await (await person.open(`${base}/Post/Edit/1`)).fill({ 'Post.Title': 'Final', SelectedTags: ['News'] }).save();
  expect(await database.query('SELECT title, "B" FROM "Post", "_PostToTag"')).toEqual([{ title: 'Final', B: 1 }]);
}

it.runIf(onPostgres)('saves by URL, generates a client only for the hook that uses it, and closes', async () => {
  const database = await filled('postgresql', createDatabase);
  await expect(database.launch('by-client.js')).rejects.toThrow(/Prisma 5.22.0.*joinery\(\{ url/s);

  const server = await database.launch('by-url.js');
  const person = new Person(server.url);
  const cache = path.join(cwd, 'node_modules/prisma-joinery/node_modules/.cache/joinery');
  await expectToSave(database, person, '/admin');
  expect(existsSync(cache)).toBe(false);
  const refused = await (await person.open('/admin/Post/Edit/1')).fill({ 'Post.Title': 'Count' }).submit();
  expect([refused.status, refused.text]).toEqual([422, expect.stringContaining('Counted 1')]);
  expect([readdirSync(cache).length, versionOf(cwd, '@prisma/client')]).toEqual([1, '5.22.0']);

  server.child.kill('SIGTERM');
  expect(await server.closed).toEqual([0, null]);
});

it("refuses the app's SQLite file, with a way out that works", async () => {
  const database = await filled('sqlite', createSqlite);
  await expect(database.launch('by-url.js')).rejects.toThrow(/Rust engine.*"npx prisma-joinery serve"/);
  await expectToSave(database, new Person((await database.launch(COMMAND, 'serve')).url), '');
});
