import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ModelController, standalone } from '../../src/index.js';
import { contentsOf } from '../support/database.js';
import { ownTables, served, serving } from '../support/foreign.js';
import { preview } from '../support/imports.js';
import { mergePath, pressMerge } from '../support/merging.js';
import { MUSIC } from '../support/music.js';
import { Person } from '../support/person.js';
import { COMMAND, databaseForTest, start } from '../support/processes.js';

const NOT_AGAIN = 'This went through the first time, and has not been done again.';

const submitting = (form) => () => form.submit();

async function bulkPreview(app) {
  const _csrf = (await app.open('/track')).control('_csrf').value;
  const fields = { _csrf, Keys: '24', Action: 'set:Price', 'Track.Price': '5', _do: 'preview' };
  return app.person.post('/track/Bulk', fields);
}

/** Each gives the press of its last button, and what that says. */
const OPERATIONS = {
  create: [
    async (app) => submitting((await app.open('/artist/Create')).fill({ 'Artist.Name': 'Reed' })),
    'Created the artist “Reed”.',
  ],
  edit: [
    async (app) => submitting((await app.open('/artist/Edit/1')).fill({ 'Artist.Name': 'Lichen' })),
    'Saved “Lichen”. Name changed.',
  ],
  copy: [
    async (app) => submitting((await app.open('/playlist/Create?_copy=31')).fill({ 'Playlist.Name': 'Run' })),
    'Created the playlist “Run”. 2 tracks added.',
  ],
  delete: [async (app) => submitting(await app.open('/artist/Delete/3')), 'Deleted the artist “Nobody”.'],
  bulk: [
    async (app) => {
      const page = await bulkPreview(app);
      return () => page.press('Change 1 track');
    },
    'Changed 1 track.',
  ],
  matrix: [
    async (app) => {
      const page = await app.open('/playlist/Matrix/Playlist_track');
      page.named('input', 'Sleep – 16 Stones').checked = true;
      return submitting(page);
    },
    'Saved. 1 track added.',
  ],
  merge: [
    async (app) => {
      const page = await app.open(mergePath('artist', [1, 2]));
      return () => pressMerge(page);
    },
    'Merged “Fern” into “Moss”. 1 album moved.',
  ],
  import: [
    async (app) => {
      const page = await preview(app, '/artist/Import', 'Id,Name\n,Reed\n');
      return () => page.press('Import');
    },
    'Imported “data.csv”: 1 artist added, 0 changed, 0 left alone.',
  ],
  undo: [
    async (app) =>
      submitting(await (await app.edit('/artist/Edit/1', { 'Artist.Name': 'Ivy' })).follow('Review or undo')),
    'Undone.',
  ],
};
const KINDS = Object.keys(OPERATIONS);

/** Where an answer leads, and the message that it carries there. */
function outcomeOf({ status, location, response }) {
  const cookie = response.headers['set-cookie']?.find((one) => one.startsWith('joinery_message='));
  const [, change, message] = /=(\d*)\|([^;]*)/.exec(decodeURIComponent(cookie ?? '')) ?? [];
  return { status, location, change, message };
}

async function withoutHistory(options) {
  const database = await databaseForTest();
  await database.run(MUSIC);
  return serving(database, options);
}

const countingCommits = (afterCommit) => ({ build: (opened) => standalone({ ...opened, hooks: { afterCommit } }) });

describe('a form that is posted again', () => {
  it.each(KINDS)('gets the answer of its first %s, at once, later and from another process', async (kind) => {
    const afterCommit = vi.fn();
    const app = await served(MUSIC, countingCommits(afterCommit));
    const [prepare, message] = OPERATIONS[kind];
    const press = await prepare(app);
    afterCommit.mockClear();

    const answers = await Promise.all([press(), press()]);
    const contents = await contentsOf(app.database);
    answers.push(await press());
    app.person.moveTo((await serving(app.database, countingCommits(afterCommit))).server);
    answers.push(await press());

    const [first, ...repeats] = answers.map(outcomeOf);
    expect(first).toMatchObject({ status: 303, message, change: expect.stringMatching(/^\d+$/) });
    expect(repeats).toEqual([first, first, first]);
    expect([await contentsOf(app.database), afterCommit.mock.calls.length]).toEqual([contents, 1]);
  });

  it.each(KINDS)('does its %s once when two processes get it at the same time', async (kind) => {
    const app = await served(MUSIC);
    const other = await serving(app.database);
    const [prepare, message] = OPERATIONS[kind];
    const press = await prepare(app);
    const changes = async () => (await app.column('SELECT id FROM "JoineryChange"')).length;
    const before = await changes();
    const first = press();
    app.person.moveTo(other.server);
    const answers = (await Promise.all([first, press()])).map(outcomeOf);
    expect([answers[0].message, answers[1], await changes()]).toEqual([message, answers[0], before + 1]);
  });

  it.each(KINDS.filter((kind) => kind !== 'undo'))(
    'gets the answer of its first %s without a history',
    async (kind) => {
      const app = await withoutHistory();
      const [prepare, message] = OPERATIONS[kind];
      const press = await prepare(app);
      const first = outcomeOf(await press());
      const contents = await contentsOf(app.database);
      expect([first.message, outcomeOf(await press())]).toEqual([message, first]);
      expect(await contentsOf(app.database)).toEqual(contents);
    },
  );

  it('is carried out again after its undo, but not after the undo of that', async () => {
    const app = await served(MUSIC);
    const price = async () => Number(await app.column('SELECT price FROM track WHERE id = 24'));
    const undo = async (change) => outcomeOf(await (await app.open(`/_history/${change}`)).submit()).change;
    const page = await bulkPreview(app);
    const confirm = async () => outcomeOf(await page.press('Change 1 track'));

    const first = await confirm();
    await undo(first.change);
    expect(await price()).toBe(1);
    const second = await confirm();
    expect([second.message, await price()]).toEqual(['Changed 1 track.', 5]);
    expect(second.change).not.toBe(first.change);

    await undo(await undo(second.change));
    expect([await confirm(), await price()]).toEqual([{ ...second, message: NOT_AGAIN }, 5]);
  });

  it.each([
    ['a history', () => served(MUSIC)],
    ['no history', withoutHistory],
  ])('sets a value again that someone has changed back, with %s', async (_, open) => {
    const app = await open();
    const form = (await app.open('/artist/Edit/1')).fill({ 'Artist.Name': 'Lichen' });
    await form.save();
    await app.database.run(`UPDATE artist SET name = 'Moss' WHERE id = 1`);
    expect((await form.save()).message).toBe('Saved “Lichen”. Name changed.');
    expect(await app.column('SELECT name FROM artist WHERE id = 1')).toEqual(['Lichen']);

    await app.database.run(`UPDATE artist SET name = 'Ivy' WHERE id = 1`);
    expect((await form.submit()).errors).toEqual(['Name was changed by someone else too.']);
  });

  it.each([
    ['a history', () => served(MUSIC)],
    ['no history', withoutHistory],
  ])('claims no change that someone has reversed by hand, with %s', async (_, open) => {
    const app = await open();
    const page = await bulkPreview(app);
    await page.press('Change 1 track');
    await app.edit('/track/Edit/24', { 'Track.Price': '1' });
    expect(outcomeOf(await page.press('Change 1 track')).message).toBe(NOT_AGAIN);

    const form = (await app.open('/artist/Edit/3')).fill({ 'Artist.Name': 'Somebody' });
    await form.save();
    await (await app.open('/artist/Delete/3')).save();
    expect((await form.submit()).status).toBe(404);
  });

  it('saves a value again that the same form has replaced meanwhile', async () => {
    const app = await served(MUSIC);
    const form = await app.open('/playlist/Edit/32');
    for (const name of ['B', 'C', 'B']) await form.fill({ 'Playlist.Name': name }).save();
    expect(await app.column('SELECT name FROM playlist WHERE id = 32')).toEqual(['B']);

    const lines = await app.open('/invoice/Edit/51');
    for (const quantity of ['2', '3', '2']) await lines.fill({ 'Invoice_line[0].Quantity': quantity }).save();
    expect(await app.column('SELECT quantity FROM invoice_line')).toEqual([2]);
  });

  it('has no conflict with what a hook made of its first post', async () => {
    const beforeCommit = ({ prisma }) => prisma.$executeRawUnsafe('UPDATE artist SET name = upper(name)');
    const app = await served(MUSIC, { build: (opened) => standalone({ ...opened, hooks: { beforeCommit } }) });
    const form = (await app.open('/artist/Edit/1')).fill({ 'Artist.Name': 'ivy' });
    const first = outcomeOf(await form.submit());
    expect([first.status, outcomeOf(await form.submit())]).toEqual([303, first]);
  });

  it('is another post if it has another file', async () => {
    const app = await served(MUSIC);
    const page = await preview(app, '/artist/Import', 'Name\nReed\n');
    await page.press('Import');
    expect((await page.press('Import', 'Name\nSedge\n')).status).toBe(409);
  });

  it('says that it is not done again, once it is too late for a double click', async () => {
    const app = await served(MUSIC);
    const form = (await app.open('/artist/Create')).fill({ 'Artist.Name': 'Reed' });
    await form.save();
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 120_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect((await form.save()).message).toBe(NOT_AGAIN);
    expect(await app.column(`SELECT name FROM artist WHERE name = 'Reed'`)).toEqual(['Reed']);
  });

  it("is answered where a policy now finds no record, without reaching the app's controller again", async () => {
    const reached = [];
    class ArtistController extends ModelController {
      delete(visit, model, key) {
        reached.push(key);
        return super.delete(visit, model, key);
      }
    }
    const options = {
      policies: { artist: { rows: () => ({ id: { gt: 2 } }) } },
      controllers: { artist: new ArtistController() },
    };
    const app = await served(MUSIC, { build: (opened) => standalone({ ...opened, ...options }) });
    const page = await app.open('/artist/Delete/3');
    const first = outcomeOf(await page.submit());
    expect([first.message, outcomeOf(await page.submit())]).toEqual(['Deleted the artist “Nobody”.', first]);

    const [_receipt] = await app.column('SELECT submission FROM "JoineryChange"');
    await app.person.post('/artist/Delete/2', [...page.fields(), ['_receipt', _receipt]]);
    expect([reached, await app.column('SELECT name FROM artist ORDER BY id')]).toEqual([['3'], ['Moss', 'Fern']]);
  });
});

it('keeps no request body in memory after its save', async () => {
  const database = await databaseForTest();
  await database.run(`${MUSIC};\n${ownTables()}`);
  const server = await start(['--max-old-space-size=160', ...COMMAND, 'serve', '--url', database.url]);
  const person = new Person(server.url);
  const form = await person.open('/artist/Edit/1');
  const padding = ['Ignored', 'x'.repeat(4_000_000)];
  for (let save = 0; save < 50; save++) {
    // V8 makes a slice, rather than a copy, of a text of 13 characters or more.
    const fields = {
      _csrf: form.control('_csrf').value,
      _once: `form-number-${save}`,
      'Artist.Name': `TheBandNumber${save}`,
    };
    expect((await person.post(form.path, [...Object.entries(fields), padding])).status).toBe(303);
  }
});
