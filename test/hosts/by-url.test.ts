// `url` in place of a client, in every host.

import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import {
  joinery,
  joineryFastify,
  joineryFetch,
  ModelController,
  Refused,
  serve,
  SetupError,
  standalone,
} from '../../src/index.js';
import { countedId, inDialect, onSqlite, provider } from '../support/database.js';
import { models } from '../support/foreign.js';
import { Person } from '../support/person.js';
import { databaseForTest, folderWith, run, start } from '../support/processes.js';
import { fetchServer, serving } from './hosts-support.js';

const MODELS = `model note {; id Int @id @default(autoincrement()); title String; }
  model log {; id Int @id @default(autoincrement()); line String; }`;
const schema = models(MODELS);
const authorize = () => true;
const PACKAGE = JSON.stringify(projectFile('dist/index.js'));

async function notes() {
  const database = await databaseForTest();
  await database.run(`CREATE TABLE note (id ${countedId(10)}, title VARCHAR(50) NOT NULL);
    CREATE TABLE log (id ${countedId(10)}, line VARCHAR(50) NOT NULL);
    INSERT INTO note VALUES (1, 'Memo'), (2, 'List')`);
  const column = async (sql) => (await database.query(sql)).map((row) => Object.values(row)[0]);
  return {
    ...database,
    titles: () => column('SELECT title FROM note ORDER BY id'),
    lines: () => column('SELECT line FROM log ORDER BY line'),
    async isConnected() {
      if (onSqlite) return existsSync(`${database.file}-wal`);
      const others = inDialect({
        postgresql: `SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
          AND backend_type = 'client backend'`,
        mysql: 'SELECT id FROM information_schema.processlist WHERE db = database() AND id <> connection_id()',
      });
      return (await column(others)).length > 0;
    },
  };
}

async function mounted(options) {
  const admin = joinery({ schema, authorize, ...options });
  onTestFinished(() => admin.close());
  return { admin, person: new Person(await serving(express().use(admin))) };
}

const rename = async (person, title, id = 1) =>
  (await person.open(`/note/Edit/${id}`)).fill({ 'Note.Title': title }).submit();

const HOSTS = {
  async joinery(options) {
    const admin = joinery({ ...options, authorize });
    return [await serving(express().use(admin)), admin.close];
  },
  async joineryFastify(options) {
    const fastify = Fastify({ forceCloseConnections: true }).register(joineryFastify({ ...options, authorize }));
    await fastify.listen({ host: '127.0.0.1', port: 0 });
    return [fastify.server, () => fastify.close()];
  },
  async joineryFetch(options) {
    const admin = joineryFetch({ ...options, authorize, basePath: '/' });
    return [await serving(fetchServer(admin)), admin.close];
  },
  async standalone(options) {
    const admin = standalone(options);
    return [await serving(admin), admin.close];
  },
};

it.each(Object.keys(HOSTS))('saves in %s, and ends its connections when that is closed', async (name) => {
  const database = await notes();
  if (onSqlite) await database.run('PRAGMA journal_mode = WAL');
  const [server, close] = await HOSTS[name]({ url: database.url, schema });
  onTestFinished(close);
  expect((await rename(new Person(server), 'Plan')).status).toBe(303);
  expect([await database.titles(), await database.isConnected()]).toEqual([['Plan', 'List'], true]);
  await close();
  await vi.waitFor(async () => expect(await database.isConnected()).toBe(false), 10_000);
});

it('saves in serve, which ends at SIGTERM', async () => {
  const database = await notes();
  const program = `import { serve } from ${PACKAGE};
    console.log('running at ' + (await serve(${JSON.stringify({ url: database.url, schema })})));`;
  const server = await start(['--input-type=module', '-e', program]);
  expect((await rename(new Person(server.url), 'Plan')).status).toBe(303);
  server.child.kill('SIGTERM');
  expect([await server.closed, await database.titles()]).toEqual([
    [0, null],
    ['Plan', 'List'],
  ]);
});

it('lets a save under way finish before it closes, and connects no more afterwards', async () => {
  const database = await notes();
  let closing;
  const beforeCommit = () => ((closing = admin.close()), sleep(50));
  const { admin, person } = await mounted({ url: database.url, hooks: { beforeCommit } });
  expect((await rename(person, 'Plan')).status).toBe(303);
  await closing;
  expect([await database.titles(), (await person.open('/note')).status]).toEqual([['Plan', 'List'], 503]);
});

it('says what is wrong with the options', () => {
  const prisma = { $transaction() {} };
  const mistakes = [
    [{}, /needs `prisma`.*`url`/],
    [{ url: 'file:a.db', prisma }, /either `url` or `prisma`/],
    [{ url: undefined }, /Is DATABASE_URL set/],
    [{ url: ' ' }, /Is DATABASE_URL set/],
    [{ url: 'mongodb://127.0.0.1/a' }, /cannot open a "mongodb:"/],
    [
      { url: 'file:a.db', schema: schema.replace(provider, 'mysql') },
      /schema is for MySQL, but the URL names a SQLite/,
    ],
  ];
  for (const [options, message] of mistakes) {
    for (const host of [joinery, joineryFastify, joineryFetch, standalone]) {
      const mount = () => host({ schema, authorize, basePath: '/', ...options });
      expect(mount).toThrow(SetupError);
      expect(mount).toThrow(message);
    }
  }
});

it('logs what the database lacks, and serves it once it has been migrated', async () => {
  const database = await notes();
  await database.run('ALTER TABLE log RENAME TO later');
  await expect(serve({ url: database.url, schema })).rejects.toThrow(/There is no table "log"/);
  const logger = { info: vi.fn(), error: vi.fn() };
  const { person } = await mounted({ url: database.url, logger });
  expect((await person.open('/note')).status).toBe(503);
  expect(logger.error.mock.calls[0][0].error.cause.message).toContain('There is no table "log"');
  await database.run('ALTER TABLE later RENAME TO log');
  expect((await person.open('/note')).listed).toEqual(['List', 'Memo']);
});

describe('the `prisma` of hooks and actions', () => {
  /** A schema for which no client has been generated, and the folders of the clients that have been since. */
  function newSchema() {
    const mark = randomUUID();
    const cache = projectFile('node_modules/.cache/joinery');
    const isOurs = (file) => existsSync(file) && readFileSync(file, 'utf8').includes(mark);
    const generated = () => readdirSync(cache).filter((name) => isOurs(path.join(cache, name, 'schema/0.prisma')));
    onTestFinished(() => generated().forEach((name) => rmSync(path.join(cache, name), { recursive: true })));
    return { schema: `${schema}\n// ${mark}`, generated };
  }

  it('is generated only once it is used, and not while the transaction is open', async () => {
    const database = await notes();
    const { schema, generated } = newSchema();
    let reached;
    const beforeCommit = async ({ changes: [{ after }], prisma }) => {
      if (after.title !== 'Logged') return;
      reached();
      // Even a hook that swallows errors gets its client in the end.
      try {
        await prisma.log.create({ data: { line: (await prisma.note.findUnique({ where: { id: 1 } })).title } });
      } catch {
        return;
      }
    };
    const { person } = await mounted({ url: database.url, schema, hooks: { beforeCommit } });
    expect([(await rename(person, 'Plan')).status, generated()]).toEqual([303, []]);

    let saving;
    await new Promise((resolve) => ((reached = resolve), (saving = rename(person, 'Logged'))));
    expect([(await rename(person, 'Meanwhile', 2)).status, await database.lines()]).toEqual([303, []]);
    expect([(await saving).status, generated().length]).toEqual([303, 1]);
    expect([await database.titles(), await database.lines()]).toEqual([['Logged', 'Meanwhile'], ['Logged']]);
  });

  it('belongs to its own transaction, among several, and to none afterwards', async () => {
    const database = await notes();
    let leaked;
    const beforeCommit = async ({ changes: [{ after }], prisma }) => {
      await sleep(20);
      await prisma.log.create({ data: { line: after.title } });
      const nested = async (inner) => (
        await inner.log.create({ data: { line: 'Nested' } }),
        Promise.reject(new Error())
      );
      // Only newer clients can nest transactions.
      await prisma.$transaction?.(nested).catch(() => undefined);
      leaked = prisma;
      if (after.title === 'Refused') throw new Refused('Not that.');
      void prisma.log.create({ data: { line: 'Unawaited' } }).catch(() => undefined);
    };
    const { person } = await mounted({ url: database.url, hooks: { beforeCommit } });
    const answers = await Promise.all([rename(person, 'Refused', 1), rename(person, 'Kept', 2)]);
    expect(answers.map(({ status }) => status)).toEqual([422, 303]);
    await expect(leaked.log.create({ data: { line: 'Late' } })).rejects.toThrow(/transaction/i);
    expect([await database.titles(), await database.lines()]).toEqual([
      ['Memo', 'Kept'],
      ['Kept', 'Unawaited'],
    ]);
  });

  const addLine = async (prisma) => void (await prisma.log.create({ data: { line: 'Logged' } }));
  it.each([
    ['a helper that is not awaited', (prisma) => void addLine(prisma)],
    ['a test with `in`', (prisma) => 'log' in prisma && addLine(prisma)],
    ['a look at its keys', (prisma) => Object.keys(prisma).length > 0 && addLine(prisma)],
  ])('may first be used by %s', async (_name, use) => {
    const database = await notes();
    const { person } = await mounted({ url: database.url, hooks: { beforeCommit: ({ prisma }) => use(prisma) } });
    expect([(await rename(person, 'Plan')).status, await database.lines()]).toEqual([303, ['Logged']]);
  });

  it("also serves a controller's delegates", async () => {
    const database = await notes();
    class Notes extends ModelController {
      async list(visit, model) {
        const find = (db) => db.delegate(model).findMany({ where: { id: 1 }, select: { title: true } });
        visit.response.json([await visit.read(find), await visit.rehearse(({ db }) => find(db))]);
      }
    }
    const { person } = await mounted({ url: database.url, controllers: { note: new Notes() } });
    expect((await person.open('/note')).response.body).toEqual([[{ title: 'Memo' }], [{ title: 'Memo' }]]);
  });

  it("keeps what an action writes with it, but not what the action's preview writes", async () => {
    const database = await notes();
    const run = async ({ records, update, prisma }) => {
      await update(records, { title: 'Done' });
      await prisma.log.create({ data: { line: `${await prisma.note.count({ where: { title: 'Done' } })} done` } });
    };
    const { person } = await mounted({ url: database.url, actions: { note: { finish: { run } } } });
    const _csrf = (await person.open('/note')).control('_csrf').value;
    const preview = await person.post('/note/Bulk', { _csrf, Scope: 'all', _do: 'preview', Action: 'run:finish' });
    expect([preview.status, await database.lines()]).toEqual([200, []]);
    await preview.press(preview.texts('button[value=confirm]')[0]);
    expect([await database.titles(), await database.lines()]).toEqual([['Done', 'Done'], ['2 done']]);
  });
});

describe.runIf(onSqlite)('a SQLite file', () => {
  const classic = (setting = '') =>
    `generator client {\n provider = "prisma-client-js"\n ${setting}\n}\n${models(MODELS, 'url = env("DATABASE_URL")')}`;

  it('is refused in an app whose schema is for the Rust engine, and served on its own', async () => {
    const { url } = await notes();
    expect(() => joinery({ url, schema: classic(), authorize })).toThrow(/Rust engine.*process of its own/);
    expect(() => joinery({ url, schema: classic('engineType = "client"'), authorize })).not.toThrow();
    expect(() => standalone({ url, schema: classic() })).not.toThrow();
  });

  it('is found beside a schema that names its URL, and is never created', async () => {
    const database = await notes();
    const file = path.join(path.dirname(database.file), 'schema.prisma');
    writeFileSync(file, classic('engineType = "client"'));
    const { person } = await mounted({ url: 'file:./test.db', schema: file });
    expect((await person.open('/note')).listed).toEqual(['List', 'Memo']);
    const lost = await mounted({ url: `${database.url}.lost` });
    expect([(await lost.person.open('/note')).status, existsSync(`${database.file}.lost`)]).toEqual([503, false]);
  });

  it("is left alone if the host has loaded a better-sqlite3 that Joinery finds, but that is not the adapter's", async () => {
    const adapter = 'app/node_modules/@prisma/adapter-better-sqlite3';
    const cwd = folderWith({
      [`${adapter}/index.js`]: '',
      [`${adapter}/node_modules/better-sqlite3/index.js`]: 'module.exports = class { close() {} };',
      'app/node_modules/better-sqlite3/index.js': '',
      'app/package.json': '{ "type": "module" }',
      'app/app.js': `import { loadDriver } from './dist/database/dialects/sqlite/driver.js';
        import { otherCopyCheck } from './dist/database/dialects/sqlite/other-copies.js';
        await loadDriver();
        otherCopyCheck({}, [])();
        console.log('Allowed');
        await import('better-sqlite3');
        otherCopyCheck({}, [])();`,
    });
    symlinkSync(projectFile('node_modules'), path.join(cwd, 'node_modules'), 'junction');
    cpSync(projectFile('dist'), path.join(cwd, 'app/dist'), { recursive: true });
    const { stdout, stderr } = await run(['app/app.js'], { cwd });
    expect([stdout, stderr]).toEqual(['Allowed\n', expect.stringMatching(/SetupError.*two copies of SQLite/)]);
  });

  it.each(['libsql/index.js', 'better-sqlite3/lib/index.js', '@prisma/client/runtime/library.js'])(
    'is left alone once the process has loaded %s',
    async (module) => {
      const { url } = await notes();
      const program = `import { joineryFetch } from ${PACKAGE};
        const options = { ...${JSON.stringify({ url, schema })}, basePath: '/', authorize: () => true };
        const admin = joineryFetch(options);
        const status = async () => (await admin(new Request('http://localhost/note'))).status;
        console.log(await status());
        await import('./node_modules/${module}');
        await new Promise((resolve) => setTimeout(resolve, 1100));
        console.log(await status());
        joineryFetch(options);`;
      const cwd = folderWith({ 'app.mjs': program, [`node_modules/${module}`]: '' });
      const { stdout, stderr } = await run(['app.mjs'], { cwd });
      expect([stdout, stderr]).toEqual(['200\n503\n', expect.stringMatching(/SetupError.*two copies of SQLite/)]);
    },
  );
});
