// The package in projects that have another Prisma than the checkout's.

import { existsSync, rmSync, watch } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createDatabase, createSqlite, onPostgres } from '../support/database.js';
import { databaseForTest, run } from '../support/processes.js';
import { useHostProject } from './host-project.js';
import { COMMAND, GENERATE, shell, versionOf } from './installing.js';

const HOST = ['out/host.js'];

const tables = (json, moment) => `
  CREATE TABLE "Tech" (id INTEGER PRIMARY KEY, name TEXT NOT NULL, notes ${json},
    CONSTRAINT short_name CHECK (length(name) < 9));
  CREATE TABLE "Site" (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  CREATE TABLE "Visit" ("techId" INTEGER NOT NULL REFERENCES "Tech", "siteId" INTEGER NOT NULL REFERENCES "Site",
    fee DECIMAL NOT NULL, PRIMARY KEY ("techId", "siteId"));
  CREATE INDEX by_site ON "Visit" ("siteId");
  CREATE TABLE "Shift" (id INTEGER PRIMARY KEY, name TEXT NOT NULL, start ${moment} NOT NULL);
  CREATE TABLE badge (site INTEGER REFERENCES "Site" DEFERRABLE INITIALLY DEFERRED);
  INSERT INTO "Tech" VALUES (1, 'Ann', '{"a": 1}'), (2, 'Bob', '{"b": 2}');
  INSERT INTO "Site" VALUES (11, 'Canal'), (12, 'Depot');`;

/** Either way, a tech who is renamed Late breaks a foreign key that is checked only by the COMMIT. */
const DATABASES = {
  sqlite: [
    createSqlite,
    `${tables('JSONB', 'DATETIME')}
    CREATE TRIGGER late AFTER UPDATE ON "Tech" WHEN new.name = 'Late' BEGIN INSERT INTO badge VALUES (99); END`,
  ],
  postgresql: [
    createDatabase,
    `${tables('JSONB', 'TIMESTAMPTZ(3)')}
    CREATE FUNCTION late() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN INSERT INTO badge VALUES (99); RETURN NULL; END $$;
    CREATE TRIGGER late AFTER UPDATE ON "Tech" FOR EACH ROW WHEN (new.name = 'Late') EXECUTE FUNCTION late();
    DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET timezone TO %L', current_database(), 'Asia/Tokyo'); END $$`,
  ],
};

async function filled(provider) {
  const [create, sql] = DATABASES[provider];
  const database = await databaseForTest(create);
  await database.run(sql);
  return database;
}

const column = async (database, query) => (await database.query(query)).map((row) => String(Object.values(row)[0]));

/** Saves the indexed form of a tech, with the Json field emptied. */
async function expectToSave(person, database, base, id) {
  const form = (await person.open(`${base}/Tech/Edit/${id}`)).fill({ 'Tech.Notes': '' });
  await form.fillRow('Visits', 'Depot', { Selected: true, Fee: '12.5' }).save();
  expect(await column(database, `SELECT "siteId" || ' ' || fee FROM "Visit" WHERE "techId" = ${id}`)).toEqual([
    '12 12.5',
  ]);
  expect(await column(database, `SELECT name FROM "Tech" WHERE id = ${id} AND notes IS NULL`)).toHaveLength(1);
}

async function rival({ url }) {
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; SET deadlock_timeout = '1min'`);
  return client;
}

const WAITING = `FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()`;
const waitingForALock = (database) =>
  vi.waitFor(async () => expect(await database.query(`SELECT 1 ${WAITING}`)).toHaveLength(1), 60_000);

describe.each([
  ['6.19.3', ['sqlite', 'postgresql']],
  ['7.0.0', ['postgresql']],
  ['7.9.1', ['sqlite', 'postgresql']],
])('in a project with Prisma %s', (version, providers) => {
  const project = useHostProject(version);

  it('brings no second Prisma', () => {
    for (const name of ['prisma', '@prisma/client']) {
      expect(versionOf(project.cwd, name)).toBe(version);
      expect(existsSync(path.join(project.cwd, 'node_modules/prisma-joinery/node_modules', name))).toBe(false);
    }
  });

  it.runIf(version === '7.9.1')('adds less than 50 MB', () => expect(project.added).toBeLessThan(50));

  describe.each(providers.filter((provider) => provider === 'sqlite' || onPostgres))('on %s', (provider) => {
    beforeAll(() => project.buildFor(provider), 600_000);

    it("saves through the host's client, and goes on after what is refused", async () => {
      const database = await filled(provider);
      const { person, server } = await project.run(HOST, database);
      await expectToSave(person, database, '/plain', 1);
      await expectToSave(person, database, '/extended', 2);
      expect(server.stdout + server.stderr).not.toMatch(/error/i);

      const form = () => person.open('/plain/Tech/Edit/1');
      const refusals = [
        [(await form()).fill({ 'Tech.Name': 'Annabella' }), /one of its rules: "?short_name/],
        [(await form()).fill({ 'Tech.Name': 'Late' }), /pointing at one that does not exist/],
        [(await form()).fillRow('Visits', 'Depot', { Fee: '-1' }), /Fees of -1.00: 1/],
      ];
      for (const [edited, words] of refusals) {
        const { status, text } = await edited.submit();
        expect([status, text]).toEqual([422, expect.stringMatching(words)]);
      }
      await (await form()).fill({ 'Tech.Name': 'Anne' }).save();
      expect(await column(database, 'SELECT name FROM "Tech" ORDER BY id')).toEqual(['Anne', 'Bob']);
    });

    it("runs the command with the project's Prisma, and reads its config file", async () => {
      const database = await filled(provider);
      const engine = version.startsWith('6') ? "engine: 'classic', " : '';
      project.write('prisma.config.mjs', `export default { ${engine}datasource: { url: '${database.url}' } };`);
      onTestFinished(() => rmSync(path.join(project.cwd, 'prisma.config.mjs')));
      const { person } = await project.run([COMMAND, 'serve'], {});
      await expectToSave(person, database, '', 1);
      expect(await run([COMMAND, 'doctor'], { cwd: project.cwd })).toMatchObject({ code: 0, stderr: '' });
    });

    it.runIf(provider === 'sqlite')('saves once another program has let go of the file', async () => {
      const database = await filled(provider);
      const { person } = await project.run(HOST, database);
      const form = (await person.open('/plain/Tech/Edit/1')).fill({ 'Tech.Name': 'Anne' });
      const other = new Sqlite(database.file).exec('BEGIN; SELECT * FROM "Tech"');
      const saving = form.submit();
      // The journal is there for as long as an attempt lasts, and each attempt ends at a COMMIT that is refused.
      const watcher = watch(path.dirname(database.file));
      let events = 0;
      await new Promise((resolve) => watcher.on('change', (type) => type === 'rename' && ++events > 2 && resolve()));
      watcher.close();
      other.close();
      expect((await saving).status).toBe(303);
      expect(await column(database, 'SELECT name FROM "Tech" WHERE id = 1')).toEqual(['Anne']);
    });

    it.runIf(provider === 'postgresql')('retries a deadlock, and keeps times in a zone that is not UTC', async () => {
      const database = await filled(provider);
      const { person } = await project.run(HOST, database);
      for (const [id, base] of ['/plain', '/extended'].entries()) {
        await database.run(`INSERT INTO "Visit" VALUES (1, 11, 5) ON CONFLICT DO NOTHING`);
        const other = await rival(database);
        await other.query('SELECT 1 FROM "Visit" FOR UPDATE');
        const form = (await person.open(`${base}/Tech/Edit/1`)).fill({ 'Tech.Name': `Ann ${id}` });
        const saving = form.fillRow('Visits', 'Canal', { Fee: `2${id}` }).submit();
        await waitingForALock(database);
        await other.query(`UPDATE "Tech" SET notes = '${id}' WHERE id = 1; COMMIT`);
        expect((await saving).status).toBe(303);
        expect(
          await column(database, `SELECT concat(name, ' ', notes, ' ', fee) FROM "Tech", "Visit" WHERE id = 1`),
        ).toEqual([`Ann ${id} ${id} 2${id}`]);

        const stored = () => column(database, `SELECT start AT TIME ZONE 'UTC' FROM "Shift" WHERE id = ${id}`);
        const shift = { 'Shift.Id': String(id), 'Shift.Name': base, 'Shift.Start': `2026-03-1${id}T23:30` };
        await (await person.open(`${base}/Shift/Create`)).fill(shift).save();
        expect(await stored()).toEqual([`2026-03-1${id} 23:30:00`]);
        await (await person.open(`${base}/Shift/Edit/${id}`)).fill({ 'Shift.Start': `2026-03-1${id}T01:30` }).save();
        expect(await stored()).toEqual([`2026-03-1${id} 01:30:00`]);
        const day = `2026-03-1${id}`;
        expect((await person.open(`${base}/Shift?Start.from=${day}&Start.to=${day}`)).listed).toEqual([base]);
      }
    });

    it.runIf(provider === 'postgresql' && version === '6.19.3')('outlives a cut connection in `serve`', async () => {
      const database = await filled(provider);
      const { person } = await project.run([COMMAND, 'serve'], { url: `${database.url}?connection_limit=1` });
      const other = await rival(database);
      await other.query('SELECT 1 FROM "Tech" FOR UPDATE');
      const saving = (await person.open('/Tech/Edit/1')).fill({ 'Tech.Name': 'Anne' }).submit();
      await waitingForALock(database);
      await database.run(`SELECT pg_terminate_backend(pid) ${WAITING}`);
      await other.query('COMMIT');
      expect((await saving).status).toBe(503);
      await (await saving).save();
      expect(await column(database, 'SELECT name FROM "Tech" WHERE id = 1')).toEqual(['Anne']);
    });

    it.runIf(provider === 'postgresql' && version === '6.19.3')(
      'refuses a client on the Rust engine, with a way out that works',
      async () => {
        const datasource = 'datasource db {\n provider = "postgresql"\n url = env("DATABASE_URL")\n}';
        const generator = 'generator client {\n provider = "prisma-client-js"\n output = "client"\n}';
        project.write('rust/schema.prisma', `${generator}\n${datasource}\nmodel Site {\n id Int @id\n}`);
        // The engine is a download, and is never reached. Generating only has to find a file.
        const env = { PRISMA_QUERY_ENGINE_LIBRARY: path.join(project.cwd, 'rust/schema.prisma') };
        await shell(project.cwd, `${GENERATE} --schema rust/schema.prisma`, env);
        const program = (connection) => `
          import express from 'express';
          import { joinery } from 'prisma-joinery';
          import { PrismaClient } from './client/index.js';
          const [schema, url] = ['prisma/schema.prisma', process.env.DATABASE_URL];
          const app = express().use(joinery({ ${connection}, schema, authorize: () => true }));
          const server = app.listen(0, '127.0.0.1', () => console.log(\`running at http://127.0.0.1:\${server.address().port}/\`));`;
        project.write('rust/refused.js', program('prisma: new PrismaClient()'));
        project.write('rust/own.js', program('url'));

        const database = await filled(provider);
        await expect(project.run(['rust/refused.js'], database)).rejects.toThrow(
          /SetupError: This client runs on Prisma's Rust engine.*engineType = "client".*url: process/s,
        );
        await expectToSave((await project.run(['rust/own.js'], database)).person, database, '', 1);
      },
    );
  });
});
