import { describe, expect, it } from 'vitest';
import { served } from '../support/foreign.js';
import { ID, MANY_TRACKS, MUSIC, numbers } from '../support/music.js';

const TRACKS = 'SelectedPlaylist_track';
const lines = (app) => app.column(`SELECT track_id || 'x' || quantity FROM invoice_line ORDER BY id`);
const gym = (app) => app.column('SELECT track_id FROM playlist_track WHERE playlist_id = 31 ORDER BY 1');

describe('a saved form that a browser brings back as it was sent', () => {
  const send = async (page, mark = [['_asSent', 'true']]) => {
    const answer = await page.person.post(page.path, [...page.fields(), ...mark], { Accept: 'text/html' });
    return answer.location ? (await page.person.open(answer.location)).message : answer.errors;
  };

  it('does not add its line again, and can correct it', async () => {
    const app = await served(MUSIC);
    const form = (await app.open('/invoice/Edit/51')).fill({
      'Invoice_line[1].Track_id': 'One',
      'Invoice_line[1].Quantity': '2',
    });
    await send(form);
    expect(await send(form.fill({ 'Invoice.Total': '20' }))).toMatch(/”\. Total changed\.$/);
    await send(form.fill({ 'Invoice_line[1].Quantity': '3', 'Invoice_line[0]._remove': true }));
    expect(await lines(app)).toEqual(['24x3']);
    await send(form.fill({ 'Invoice_line[0]._remove': false }));
    expect(await lines(app)).toEqual(['24x3', '25x1']);
  });

  it('can give its line another track, or none', async () => {
    const app = await served(MUSIC);
    const form = await app.open('/invoice/Edit/51');
    for (const [track, quantity, expected] of [
      ['One More', '2', ['26x2']],
      ['One', '2', ['24x2']],
      ['Choose…', '', []],
    ]) {
      await send(form.fill({ 'Invoice_line[1].Track_id': track, 'Invoice_line[1].Quantity': quantity }));
      expect(await lines(app)).toEqual(['25x1', ...expected]);
    }
  });

  it('takes nothing back if it comes as it was first shown', async () => {
    const app = await served(MUSIC);
    const form = await app.open('/playlist/Edit/31');
    await send(form.fill({ [TRACKS]: ['One', 'One More'] }), []);
    expect(await send(form.fill({ 'Playlist.Name': 'Run', [TRACKS]: ['One', 'Ride · Dawn'] }), [])).toBe(
      'Saved “Run”. Name changed.',
    );
    expect(await gym(app)).toEqual([24, 26]);
  });

  it('has no conflict with itself, and can take its changes back', async () => {
    const app = await served(MUSIC);
    const form = await app.open('/playlist/Edit/31');
    await send(form.fill({ 'Playlist.Name': 'Gmy', [TRACKS]: ['One', 'One More'] }));
    expect(await send(form.fill({ 'Playlist.Name': 'Run' }))).toBe('Saved “Run”. Name changed.');
    await send(form.fill({ 'Playlist.Name': 'Gym', [TRACKS]: ['One', 'Ride · Dawn'] }));
    expect([await app.column('SELECT name FROM playlist WHERE id = 31'), await gym(app)]).toEqual([['Gym'], [21, 24]]);
  });

  it('still has a conflict with someone else, and says the same to a double click', async () => {
    const app = await served(MUSIC);
    const form = (await app.open('/invoice/Edit/51')).fill({
      'Invoice.Total': '1',
      'Invoice_line[1].Track_id': 'One',
      'Invoice_line[1].Quantity': '2',
    });
    expect(await send(form)).toBe(await send(form));
    await app.database.run('UPDATE invoice SET total = 7');
    expect([await send(form.fill({ 'Invoice.Total': '2' })), await lines(app)]).toEqual([
      ['Total was changed by someone else too.'],
      ['25x1', '24x2'],
    ]);
  });

  it('is not taken for a program that posts one form with one change after another', async () => {
    const app = await served(MUSIC);
    const form = await app.open('/invoice/Edit/51');
    for (const [quantity, total] of [
      ['2', '9'],
      ['3', form.control('Invoice.Total').value],
    ])
      await form
        .fill({ 'Invoice.Total': total, 'Invoice_line[1].Track_id': 'One', 'Invoice_line[1].Quantity': quantity })
        .save();
    expect([await lines(app), (await app.column('SELECT total FROM invoice WHERE id = 51')).map(Number)]).toEqual([
      ['25x1', '24x2', '24x3'],
      [9],
    ]);
  });
});

it('takes a day alone for an instant, and refuses one that does not exist', async () => {
  const app = await served(MUSIC);
  const posting = (value) =>
    app.person.post('/invoice/Edit/52', { _csrf: form.control('_csrf').value, 'Invoice.Sold_at': value });
  const form = await app.open('/invoice/Edit/52');
  expect((await posting('2025-02-31')).errorAt('Invoice.Sold_at')).toMatch(/must be a date and time that exist/);
  await posting('2025-02-28');
  expect((await app.open('/invoice/Edit/52')).control('Invoice.Sold_at').value).toBe('2025-02-28T00:00');
});

describe('without JavaScript', () => {
  it("Enter in a picker's search searches, and saves nothing", async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const page = await (
      await app.open('/playlist/Edit/31')
    )
      .fill({ 'Playlist.Name': 'Run', [`_find.${TRACKS}`]: 'stones' })
      .submit();
    expect([page.status, page.message, page.options(TRACKS).at(-1)]).toEqual([
      200,
      'Here is what the search found. Nothing is saved yet.',
      '16 Stones · Noon',
    ]);
    expect((await page.save()).message).toBe('Saved “Run”. Name changed.');

    const matrix = await app.open('/playlist/Matrix/Playlist_track');
    matrix.named('input', 'Run – 16 Stones').checked = true;
    const searched = await matrix.fill({ columns: 'ride' }).submit();
    expect([searched.status, searched.texts('.elsewhere label'), await gym(app)]).toEqual([
      200,
      ['Run – 16 Stones'],
      [21, 24],
    ]);
  });

  it('all that match can be added, though only some are shown', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const found = await (
      await app.open('/playlist/Edit/31')
    )
      .fill({ [`_find.${TRACKS}`]: 'alone 2' })
      .press('Search tracks');
    const added = await found.press('Add all that match');
    expect([found.options(TRACKS).length, added.selected(TRACKS).length, await gym(app)]).toEqual([52, 140, [21, 24]]);
    expect((await added.save()).message).toBe('Saved “Gym”. 138 tracks added.');
  });

  it('more matches than a form can hold are refused, not cut short', async () => {
    const app = await served(`${MUSIC}; INSERT INTO track (id, name) SELECT 1000 + i, 'A' || i FROM ${numbers(5001)}`);
    const page = await (await app.open('/playlist/Edit/31')).press('Add all that match');
    expect([page.message, page.selected(TRACKS).length]).toEqual([
      expect.stringMatching(/^More than 5,000 tracks match, so none was added/),
      2,
    ]);
  });

  it('ticks go along to other pages of a list, and back', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const turn = async (list, label) => {
      list.find('.pick input:not(:checked)').checked = true;
      return app.open((await list.press(label)).location);
    };
    const first = await turn(await turn(await app.open('/track?q=alone'), 'Next'), 'Previous');
    expect([first.all('.pick :checked').length, first.text]).toEqual([
      1,
      expect.stringContaining('1 ticked on other pages'),
    ]);
    expect((await first.fill({ Action: 'Delete…' }).press('Continue')).texts('h1')).toEqual(['Delete 2 tracks']);
  });
});

it.each([
  ['a row list', 'id ' + ID + ',', ''],
  ['a checkbox table', '', ', PRIMARY KEY (crew_id, site_id)'],
])("keeps a record's form small beside %s of hundreds of rows with long dropdowns", async (_, id, key) => {
  const named = (table, count) =>
    `CREATE TABLE ${table} (id ${ID}, name TEXT NOT NULL); INSERT INTO ${table} SELECT i, 'The ${table} number ' || i FROM ${numbers(count)};`;
  const app = await served(`${named('crew', 2)} ${named('site', 200)} ${named('trade', 200)}
    CREATE TABLE crew_site (${id} crew_id INTEGER NOT NULL REFERENCES crew, site_id INTEGER NOT NULL REFERENCES site, trade_id INTEGER REFERENCES trade, note TEXT ${key});
    INSERT INTO crew_site (crew_id, site_id, trade_id) SELECT 1, id, id FROM site`);
  const sizes = [];
  for (const path of ['/crew/Edit/1', '/crew/Edit/2', '/crew/Edit/1?links=Crew_site'])
    sizes.push((await app.open(path)).html.length);
  expect(sizes.map((size, index) => size < (index === 0 ? 20_000 : 600_000))).toEqual([true, true, true]);
  expect(
    (await app.open((await app.open('/crew/Edit/1')).find('form .chips a').getAttribute('href'))).texts(
      '.editor-paging span',
    ),
  ).toEqual([expect.stringMatching(/of 200$/)]);
});
