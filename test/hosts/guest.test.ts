// What Joinery must not do to the app that mounts it: lose its writes, show what it omits, or change its process.

import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { body } from 'express-validator';
import { describe, expect, it, onTestFinished } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { clientFor } from '../../src/database/connections/client.js';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { joinery, ModelController, openDatabase, Refused } from '../../src/index.js';
import { countedId, onSqlite, provider } from '../support/database.js';
import { models, served, serving, undo } from '../support/foreign.js';
import { folderWith, run } from '../support/processes.js';

const schema = models(`model note {; id Int @id @default(autoincrement()); title String; pin String?; remark String?; }
  model log {; id Int @id @default(autoincrement()); line String; }`);
const TABLES = `CREATE TABLE note (id ${countedId(10)}, title VARCHAR(50) NOT NULL, pin VARCHAR(50), remark VARCHAR(50));
  CREATE TABLE log (id ${countedId(10)}, line VARCHAR(50) NOT NULL);
  INSERT INTO note VALUES (1, 'Memo', 'Sesame', 'Brief'), (2, 'List', 'Swordfish', NULL)`;

const CLIENTS = {
  async "a host's client"({ url }, source, options) {
    const location = parseDatabaseUrl(url);
    const adapter = await location.dialect.connect.adapterFor(location, {});
    return new (await clientFor(source))({ adapter, ...options });
  },
  'a client of openDatabase': async ({ url }, source) => (await openDatabase({ url, schema: source })).prisma,
};

/** `optionsFor` is given the app's own client. */
async function hosted(client, optionsFor, clientOptions) {
  const { database, opened } = await served(TABLES, { schema });
  const prisma = await CLIENTS[client](database, opened.schema, clientOptions);
  onTestFinished(() => prisma.$disconnect());
  const admin = joinery({ prisma, schema: opened.schema, authorize: () => true, ...optionsFor(prisma) });
  const app = await serving(database, { schema, build: () => admin });
  const rename = async (title) => (await app.open('/note/Edit/1')).fill({ 'Note.Title': title }).submit();
  return { ...app, admin, prisma, rename, titles: () => app.column('SELECT title FROM note ORDER BY id') };
}

const QUIET = { info() {}, warn() {}, error() {} };
const addLine = (prisma) => prisma.log.create({ data: { line: 'Host' } });

describe.runIf(onSqlite).each(Object.keys(CLIENTS))('on the one connection of %s', (client) => {
  it.each([0, 5, 50, 500])('no write is lost to previews and refusals whose hook waits %i ms', async (ms) => {
    const app = await hosted(client, (outer) => ({
      hooks: {
        async beforeCommit({ prisma, isPreview }) {
          await Promise.all([
            prisma.note.findUnique({ where: { id: 1 } }),
            outer.note.findUnique({ where: { id: 1 } }),
          ]);
          await sleep(ms);
          if (!isPreview) throw new Refused('Not today.');
        },
      },
    }));
    const { prisma } = app;
    const ways = [
      () => addLine(prisma),
      () => prisma.$queryRaw`INSERT INTO log (line) VALUES ('Host') RETURNING id`,
      () => prisma.$transaction([addLine(prisma)]),
      () => prisma.$transaction(addLine, { maxWait: 30_000 }),
    ];
    const [writes, reads] = [[], []];
    const timer = setInterval(() => {
      writes.push(ways[writes.length % ways.length]().then());
      reads.push(prisma.note.findUnique({ where: { id: 1 } }).then(({ title }) => title));
    }, 3);
    onTestFinished(() => clearInterval(timer));
    for (let round = 0; round < (ms < 500 ? 3 : 1); round++) {
      expect((await app.open('/note/Merge?Keys=2&Keys=1')).status).toBe(200);
      expect((await app.rename('Uncommitted')).status).toBe(422);
    }
    clearInterval(timer);
    await Promise.all(writes);
    expect(await app.column('SELECT count(*) FROM log')).toEqual([writes.length]);
    expect([[...new Set(await Promise.all(reads))], await app.titles()]).toEqual([['Memo'], ['Memo', 'List']]);
  });

  it("lets a hook read through the app's client, and keeps a write that it does not wait for", async () => {
    const seen = [];
    let write;
    const app = await hosted(client, (outer) => ({
      hooks: {
        async beforeCommit() {
          const found = await Promise.all([1, 2].map((id) => outer.note.findUnique({ where: { id } })));
          seen.push(...found.map(({ title }) => title), (await outer.$queryRaw`SELECT title FROM note`).length);
          write = addLine(outer).then();
          await sleep(300);
          throw new Refused('Not today.');
        },
      },
    }));
    expect([(await app.rename('Plan')).status, seen]).toEqual([422, ['Plan', 'List', 2]]);
    await write;
    expect(await app.column('SELECT line FROM log')).toEqual(['Host']);
  });

  it("lets rules and columns read through the app's client", async () => {
    const app = await hosted(client, (outer) => {
      const titleOf = async (id) => (await outer.note.findUnique({ where: { id } })).title;
      const isFree = async (title) => title !== (await titleOf(2)) || Promise.reject('That is taken.');
      return {
        rules: { note: [body('Note.Title').custom(isFree)] },
        columns: { note: { echo: { value: async ({ record }) => `${await titleOf(record.id)}!` } } },
      };
    });
    expect((await app.open('/note')).text).toContain('Memo!');
    const _csrf = (await app.open('/note')).control('_csrf').value;
    const setting = (title) => ({ _csrf, Keys: '1', _do: 'preview', Action: 'set:Title', 'Note.Title': title });
    expect((await app.person.post('/note/Bulk', setting('List'))).text).toContain('That is taken.');
    expect((await app.rename('Plan')).status).toBe(303);
  });

  it("waits for the app's transactions, which may use the outer client meanwhile", async () => {
    const app = await hosted(client, () => ({}));
    const { prisma } = app;
    const form = (await app.open('/note/Edit/1')).fill({ 'Note.Title': 'Plan' });
    const work = async (inner) => {
      await addLine(inner);
      await inner.$transaction?.((nested) => nested.note.count());
      await sleep(200);
      await prisma.note.count();
      await addLine(prisma);
    };
    const transactions = [1, 2].map(() => prisma.$transaction(work));
    const [page, save] = await Promise.all([app.open('/note'), form.submit(), ...transactions]);
    expect([page.status, save.status, await app.column('SELECT count(*) FROM log')]).toEqual([200, 303, [4]]);
  });

  it("gets its turn among the app's transactions and batches, however many follow", async () => {
    const { prisma, open } = await hosted(client, () => ({}));
    const form = await open('/note/Edit/1');
    // Prisma sends these two as a batch with a transaction of its own, since it cannot make one query of them.
    const batch = () => Promise.all([1, 2].map((id) => prisma.note.findUnique({ where: { id, title: { not: 'x' } } })));
    const transaction = () => prisma.$transaction((inner) => addLine(inner).then(() => sleep(20)));
    let isSaved = false;
    const loops = [transaction, transaction, batch, batch].map(async (call) => {
      while (!isSaved) await call().then(() => sleep(1));
    });
    const answer = await form.fill({ 'Note.Title': 'Turn' }).submit();
    isSaved = true;
    await Promise.all(loops);
    expect(answer.status).toBe(303);
  });

  it("does not wait for a transaction of the app's that has timed out", async () => {
    const app = await hosted(client, () => ({}));
    await new Promise((started) => app.prisma.$transaction(() => new Promise(() => started()), { timeout: 200 }));
    expect((await app.rename('Plan')).status).toBe(303);
  });

  it('loses no write if it is closed during a preview that is run again', async () => {
    let closing;
    const slowRule = () => ((closing ??= app.admin.close()), sleep(500));
    const app = await hosted(client, () => ({ rules: { note: [body('Note.Title').custom(slowRule)] } }));
    const _csrf = (await app.open('/note')).control('_csrf').value;
    const writes = [];
    const timer = setInterval(() => writes.push(addLine(app.prisma).then()), 10);
    onTestFinished(() => clearInterval(timer));
    await app.person.post('/note/Bulk', { _csrf, Keys: '1', _do: 'preview', Action: 'set:Title', 'Note.Title': 'Z' });
    clearInterval(timer);
    await Promise.all([closing, ...writes]);
    expect(await app.column('SELECT count(*) FROM log')).toEqual([writes.length]);
  });

  it('keeps the writes that an extension awaits while a page is read, even if the page fails', async () => {
    let fails = false;
    const app = await hosted(client, (outer) => {
      const findMany = async ({ args, query }) => {
        await addLine(outer);
        return fails ? Promise.reject(new Error('Broken.')) : query(args);
      };
      return { prisma: outer.$extends({ query: { note: { findMany } } }), logger: QUIET };
    });
    const view = async () => [(await app.open('/note')).status, ...(await app.column('SELECT count(*) FROM log'))];
    const [status, lines] = await view();
    fails = true;
    expect([status, lines > 0, await view()]).toEqual([200, true, [500, lines + 1]]);
  });

  it.runIf(client === "a host's client")('says why a page gave way to a write that it was waiting for', async () => {
    let write;
    const list = (visit) => visit.read(() => (write = addLine(app.prisma).then()));
    const note = Object.assign(new ModelController(), { list });
    const app = await hosted(client, () => ({ controllers: { note }, logger: QUIET }));
    const { status, text } = await app.open('/note');
    await write;
    expect([status, text]).toEqual([503, expect.stringContaining('kept the database waiting')]);
  });

  it.runIf(client === "a host's client")('gives way to a write that its hook is waiting for', async () => {
    let write;
    const app = await hosted(client, (outer) => ({ hooks: { beforeCommit: () => (write = addLine(outer).then()) } }));
    const answer = await app.rename('Plan');
    expect(answer.text).toMatch(/kept the database waiting.*Nothing was changed/);
    expect(answer.control('Note.Title').value).toBe('Plan');
    await write;
    expect([await app.titles(), await app.column('SELECT line FROM log')]).toEqual([['Memo', 'List'], ['Host']]);
  });
});

it.each(Object.keys(CLIENTS))('says truly whether it saved after a hook caught an error of %s', async (client) => {
  const beforeCommit = ({ prisma }) => prisma.note.create({ data: { id: 2, title: 'Taken' } }).catch(() => undefined);
  const app = await hosted(client, () => ({ hooks: { beforeCommit }, logger: QUIET }));
  const outcome = [(await app.rename('Plan')).status, (await app.titles())[0]];
  expect(outcome).toEqual(provider === 'postgresql' ? [500, 'Memo'] : [303, 'Plan']);
});

it.each(Object.keys(CLIENTS))(
  'closes only after a save that had not begun its transaction, with %s',
  async (client) => {
    const events = [];
    let closing;
    const pin = (typed) => ((closing ??= app.admin.close().then(() => events.push('closed'))), sleep(50, typed));
    const afterCommit = () => sleep(50).then(() => events.push('afterCommit'));
    const app = await hosted(client, () => ({ policies: { note: { secrets: { pin } } }, hooks: { afterCommit } }));
    const { status } = await (await app.open('/note/Edit/1')).fill({ 'Note.Pin': 'New' }).submit();
    await closing;
    expect([status, events]).toEqual([303, ['afterCommit', 'closed']]);
  },
);

it("leaves a host's client as it was, and connected, once the last site is closed", async () => {
  const { database, opened } = await served(TABLES, { schema });
  const prisma = await CLIENTS["a host's client"](database, opened.schema);
  onTestFinished(() => prisma.$disconnect());
  const { request } = prisma._engine;
  const [one, other] = [1, 2].map(() => joinery({ prisma, schema: opened.schema, authorize: () => true }));
  await Promise.all([one.close(), one.close()]);
  expect(prisma._engine.request === request).toBe(!onSqlite);
  await other.close();
  expect([prisma._engine.request === request, await prisma.note.count()]).toEqual([true, 2]);
});

describe("a client's global omit", () => {
  const omitting = (options) =>
    hosted("a host's client", () => options, { omit: { note: { id: true, pin: true, remark: false } } });

  it('keeps a field off every page and file', async () => {
    const app = await omitting({ policies: { note: { fields: () => ({ pin: 'readOnly' }) } } });
    await app.edit('/note/Edit/1', { 'Note.Title': 'Plan' });
    const paths = ['', '/Details/1', '/Edit/1', '/History/1', '/Export', '/Merge?Keys=1&Keys=2', '/Create?_copy=1'];
    for (const path of paths) {
      const { status, html } = await app.open(`/note${path}`);
      expect([path, status, /Sesame|Swordfish|Note\.Pin/.test(html)]).toEqual([path, 200, false]);
    }
    expect([await app.listed('/note?q=Sesame'), (await app.open('/note/Details/1')).text]).toEqual([
      [],
      expect.stringContaining('Brief'),
    ]);
  });

  it('keeps its value through a save, an undo, a copy and a merge', async () => {
    const app = await omitting();
    const pins = () => app.column('SELECT pin FROM note ORDER BY id');
    await undo(await app.edit('/note/Edit/1', { 'Note.Title': 'Plan' }));
    await app.edit('/note/Create?_copy=1', { 'Note.Title': 'Copy' });
    expect(await pins()).toEqual(['Sesame', 'Swordfish', null]);
    const merge = await app.open('/note/Merge?Keys=1&Keys=2');
    const merged = await merge.press(merge.texts('[value=merge]')[0]);
    expect(await pins()).toEqual(['Sesame', null]);
    await undo(await app.open(merged.location));
    expect(await pins()).toEqual(['Sesame', 'Swordfish', null]);
  });

  it('may be named by a controller and an action, and can be set if it is a secret', async () => {
    const note = Object.assign(new ModelController(), { editable: ['title', 'pin'], listColumns: ['title', 'pin'] });
    const naming = await omitting({
      controllers: { note },
      actions: { note: { call: { inputs: ['pin'], run() {} } } },
    });
    expect([(await naming.rename('Plan')).status, (await naming.open('/note')).html]).toEqual([
      303,
      expect.not.stringContaining('Sesame'),
    ]);
    const app = await omitting({ policies: { note: { secrets: { pin: (typed) => `#${typed}` } } } });
    await app.edit('/note/Edit/1', { 'Note.Pin': 'New' });
    expect(await app.column('SELECT pin FROM note ORDER BY id')).toEqual(['#New', 'Swordfish']);
  });
});

it('sets V8 flags only in the command and the bundled app', () => {
  const setsFlags = (file) => /node:v8|keepHeapSmall/.test(readFileSync(projectFile(`src/${file}`), 'utf8'));
  const files = readdirSync(projectFile('src'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  expect(files.filter((file) => !/^(cli|app)\/|\/heap\.ts$/.test(file) && setsFlags(file))).toEqual([]);
});

it("watches the process's requests only while it may be nested, and until it is closed", async () => {
  const { database } = await served(TABLES, { schema });
  const from = (name) => JSON.stringify(projectFile(name));
  const program = `import { hasSubscribers } from 'node:diagnostics_channel';
    import { once } from 'node:events';
    import express from ${from('node_modules/express/index.js')};
    import { joinery } from ${from('dist/index.js')};
    const isWatching = () => hasSubscribers('http.server.request.start');
    for (const nest of [(admin) => admin, (admin) => express.Router().use(admin)]) {
      const admin = joinery({ ...${JSON.stringify({ url: database.url, schema })}, authorize: () => true });
      const server = express().use('/admin', nest(admin)).listen(0, '127.0.0.1');
      await once(server, 'listening');
      await (await fetch('http://127.0.0.1:' + server.address().port + '/admin/note')).text();
      console.log(isWatching());
      server.close().closeAllConnections();
      await admin.close();
    }
    console.log(isWatching());`;
  const { stdout } = await run(['app.mjs'], { cwd: folderWith({ 'app.mjs': program }) });
  expect(stdout).toBe('false\ntrue\nfalse\n');
});
