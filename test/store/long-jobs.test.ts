// Who else gets served while one piece of work goes on, and how that is followed and cancelled.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { clientFor } from '../../src/database/connections/client.js';
import { TIME_LIMIT_MS } from '../../src/database/connections/connection.js';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { joinery, standalone } from '../../src/index.js';
import { toSchemaSource } from '../../src/model/schema/source.js';
import { contentsOf, onSqlite } from '../support/database.js';
import { served, serving } from '../support/foreign.js';
import { preview } from '../support/imports.js';
import { numbers } from '../support/music.js';
import { Person } from '../support/person.js';

const tables = (posts) => `CREATE TABLE post (id INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL);
  CREATE TABLE note (id INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL); INSERT INTO note VALUES (1, 'Memo');
  INSERT INTO post SELECT i, 'Old' FROM ${numbers(posts)}`;

const until = (check) => vi.waitFor(check, { timeout: 60_000 });

/** An app whose next write stops just before its commit, until it is let go. */
async function stoppable(sql) {
  let stop;
  const beforeCommit = () => {
    const { reached, released } = stop ?? {};
    stop = undefined;
    reached?.();
    return released;
  };
  const app = await served(sql, { build: (opened) => standalone({ ...opened, hooks: { beforeCommit } }) });
  return {
    ...app,
    async stopping(send) {
      let release;
      const released = new Promise((resolve) => (release = resolve));
      onTestFinished(() => release());
      let answer;
      await new Promise((reached) => ((stop = { reached, released }), (answer = send())));
      return () => (release(), answer);
    },
  };
}

/** As the page's script asks. */
function jobOf(page, person = page.person) {
  const form = page.has('_once') ? page.control('_once').value : page.form.getAttribute('action');
  const query = new URLSearchParams({ form });
  return {
    progress: async () => (await person.open(`/_job?${query}`)).response.body,
    async cancel() {
      const _csrf = (await person.open('/note')).control('_csrf').value;
      return (await person.post(`/_job/cancel?${query}`, { _csrf })).response.body.state;
    },
  };
}

async function bulkForm(app, fields) {
  const _csrf = (await app.open('/post')).control('_csrf').value;
  return app.person.post('/post/Bulk', { _csrf, Scope: 'all', _do: 'preview', ...fields });
}

const RENAMING = { Action: 'set:Title', 'Post.Title': 'New' };
const confirm = (page) => page.press(page.texts('button[value=confirm]')[0]);

it('goes on serving pages after the app has disconnected its client, as Prisma itself would', async () => {
  const app = await served(tables(1));
  await app.listed('/note');
  await app.opened.prisma.$disconnect();
  await app.database.run(`UPDATE note SET title = 'Later'`);
  expect(await app.listed('/note')).toEqual(['Later']);
});

it.each(onSqlite ? ['WAL', 'DELETE'] : [''])('serves readers what is committed during a write %s', async (mode) => {
  const app = await stoppable(`${mode && `PRAGMA journal_mode = ${mode};`} ${tables(3)}`);
  // A cache that the write outgrows.
  if (onSqlite) await app.opened.prisma.$executeRawUnsafe('PRAGMA cache_size = 1');
  const titles = async () => (await app.listed('/post')).map((label) => label.split(' ')[0]);
  const form = await bulkForm(app, RENAMING);
  const finish = await app.stopping(() => confirm(form));
  expect([await titles(), await app.exported('/post/Export'), (await app.open('/_health')).status]).toEqual([
    ['Old', 'Old', 'Old'],
    [1, 2, 3].map((id) => [String(id), 'Old']),
    200,
  ]);
  await finish();
  expect(await titles()).toEqual(['New', 'New', 'New']);
});

describe('a job', () => {
  const undoing = async (app) => (await app.edit('/post/Edit/1', { 'Post.Title': 'New' })).follow('Review or undo');
  const JOBS = {
    'a save': [async (app) => (await app.open('/post/Edit/1')).fill({ 'Post.Title': 'New' }), (page) => page.submit()],
    'a delete': [(app) => app.open('/post/Delete/1'), (page) => page.submit()],
    'a bulk action': [(app) => bulkForm(app, RENAMING), confirm],
    'an import': [(app) => preview(app, '/post/Import', 'Id,Title\n1,New\n'), (page) => page.press('Import')],
    'a merge': [(app) => app.open('/post/Merge?Keys=1&Keys=2'), (page) => page.press(page.texts('[value=merge]')[0])],
    'an undo': [undoing, (page) => page.submit()],
  };

  it.each(Object.keys(JOBS))('that is cancelled changes nothing, and can be sent again: %s', async (name) => {
    const [open, send] = JOBS[name];
    const app = await stoppable(tables(3));
    const page = await open(app);
    const before = await contentsOf(app.database);
    const finish = await app.stopping(() => send(page));
    expect(await jobOf(page).cancel()).toBe('cancelling');
    expect((await finish()).text).toContain('Cancelled. Nothing was changed.');
    expect([await contentsOf(app.database), await jobOf(page).progress()]).toEqual([before, { state: 'unknown' }]);
    expect((await send(page)).status).toBe(303);
    expect(await contentsOf(app.database)).not.toEqual(before);
  });

  it.each(Object.keys(JOBS))('that outlasts its transaction says so, and changes nothing: %s', async (name) => {
    const [open, send] = JOBS[name];
    const app = await stoppable(tables(3));
    const page = await open(app);
    const before = await contentsOf(app.database);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const finish = await app.stopping(() => send(page));
    await vi.advanceTimersByTimeAsync(TIME_LIMIT_MS + 1);
    vi.useRealTimers();
    expect((await finish()).text).toContain('stopped after ten minutes. Do it in smaller steps. Nothing was changed.');
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('tells its progress to its own browser, and no other can cancel it', async () => {
    const app = await stoppable(tables(3));
    const form = await bulkForm(app, RENAMING);
    const finish = await app.stopping(() => confirm(form));
    const asOther = jobOf(form, new Person(app.server));
    expect([await jobOf(form).progress(), await asOther.progress(), await asOther.cancel()]).toEqual([
      { state: 'working', done: 3, total: 3, things: 'records' },
      { state: 'unknown' },
      'unknown',
    ]);
    expect((await finish()).status).toBe(303);
  });

  it.runIf(onSqlite)('waits its turn, and can be cancelled meanwhile with its input kept', async () => {
    const app = await stoppable(tables(3));
    const form = await bulkForm(app, RENAMING);
    const finish = await app.stopping(() => confirm(form));
    const [kept, dropped] = [
      (await app.open('/note/Edit/1')).fill({ 'Note.Title': 'Kept' }),
      (await app.open('/note/Create')).fill({ 'Note.Title': 'Dropped' }),
    ];
    const [saving, dropping] = [kept.submit(), dropped.submit()];
    for (const page of [kept, dropped])
      await until(async () => expect(await jobOf(page).progress()).toEqual({ state: 'waiting' }));
    await jobOf(dropped).cancel();
    expect((await dropping).control('Note.Title').value).toBe('Dropped');
    await finish();
    expect((await saving).status).toBe(303);
    await app.edit('/post/Edit/1', { 'Post.Title': 'Later' });
    expect(await app.column('SELECT title FROM note')).toEqual(['Kept']);
  });
});

describe.runIf(onSqlite)('a host whose client has the one connection', () => {
  async function hosted(run, beforeCommit) {
    const { database } = await served(tables(4000));
    const location = parseDatabaseUrl(database.url);
    const PrismaClient = await clientFor(toSchemaSource([], 'sqlite'));
    const prisma = new PrismaClient({ adapter: await location.dialect.connect.adapterFor(location, {}) });
    onTestFinished(() => prisma.$disconnect());
    const actions = { post: { rename: { title: 'Rename', needs: 'edit', run: (given) => run(given, prisma) } } };
    const hooks = beforeCommit && { beforeCommit: () => beforeCommit(prisma) };
    const build = ({ schema }) => joinery({ schema, prisma, actions, hooks, authorize: () => true });
    return { ...(await serving(database, { build })), prisma };
  }
  const adding = (client) => client.$executeRawUnsafe(`INSERT INTO note (title) VALUES ('Host')`);

  it.each([
    ['alone', adding],
    ['in a batch', (prisma) => prisma.$transaction([adding(prisma)])],
    ['in an impatient transaction', (prisma) => prisma.$transaction(adding, { maxWait: 20 })],
  ])('gets its turns during a preview, and loses no write that it makes %s', async (_, add) => {
    const writes = [];
    const app = await hosted(async ({ records, update }, prisma) => {
      let isOver = false;
      void (async () => {
        // Twice in a row, since the second is made just as the next transaction may begin.
        for (await nextTurn(); !isOver; await nextTurn()) writes.push(add(prisma).then(() => add(prisma)));
      })();
      await update(records, { title: 'New' }).finally(() => (isOver = true));
    });
    const pages = await Promise.all([1, 2].map(() => bulkForm(app, { Action: 'run:rename' })));
    await Promise.all(writes);
    expect([pages.map(({ status }) => status), writes.length > 0]).toEqual([[200, 200], true]);
    expect(await app.column(`SELECT count(*) FROM note WHERE title = 'Host'`)).toEqual([2 * writes.length]);
    expect(await app.column('SELECT DISTINCT title FROM post')).toEqual(['Old']);
  });

  it('holds back an impatient transaction that starts between two pauses', async () => {
    let write;
    const app = await hosted(async ({ records, update }, prisma) => {
      write = prisma.$transaction(adding, { maxWait: 20 }).catch(({ code }) => code);
      await update(records, { title: 'New' });
    });
    expect([(await bulkForm(app, { Action: 'run:rename' })).status, await write]).toEqual([200, 1]);
  });

  /** Renames, and meanwhile calls `other` once, as a request would that gets a turn. */
  const renamingBeside =
    (other) =>
    async ({ records, update }, prisma) => {
      setImmediate(() => other(prisma));
      await update(records, { title: 'New' });
    };

  it.each([
    ['waits for something else', () => sleep(50)],
    ['asks that client', (prisma) => prisma.$queryRawUnsafe('SELECT 1')],
  ])('keeps a write that is waiting out of a preview whose hook then %s', async (_, hook) => {
    let write;
    const app = await hosted(
      renamingBeside((prisma) => (write = adding(prisma).then())),
      hook,
    );
    expect((await bulkForm(app, { Action: 'run:rename' })).status).toBe(200);
    await write;
    expect(await app.column('SELECT title FROM note ORDER BY id')).toEqual(['Memo', 'Host']);
  });

  it('does not wait for ever where a hook needs the answer to a query that is waiting', async () => {
    let cached;
    const app = await hosted(
      renamingBeside((prisma) => (cached = prisma.$queryRawUnsafe('SELECT title FROM note').then())),
      () => cached,
    );
    expect([(await bulkForm(app, { Action: 'run:rename' })).status, await cached]).toEqual([200, [{ title: 'Memo' }]]);
  });

  it("does not wait for ever where the app's own code asks that client in the midst of the work", async () => {
    const seen = [];
    const app = await hosted(async ({ records, update }, prisma) => {
      void update(records, { title: 'New' });
      await nextTurn();
      seen.push(...(await prisma.$queryRawUnsafe('SELECT title FROM note')));
    });
    expect([(await bulkForm(app, { Action: 'run:rename' })).status, seen]).toEqual([200, [{ title: 'Memo' }]]);
  });
});
