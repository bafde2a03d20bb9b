import { describe, expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { onSqlite } from '../../support/database.js';
import { served } from '../../support/foreign.js';
import { MANY_TRACKS, MUSIC } from '../../support/music.js';

const headings = (page) => page.texts('.records thead th').slice(1, -1);
const cells = (page, title) =>
  page
    .all('.records td')
    .filter(({ dataset }) => dataset.title === title)
    .map(({ textContent }) => textContent.trim());
const keys = async (app, path) =>
  (await app.open(path))
    .all('.pick input')
    .map(({ value }) => Number(value))
    .sort();

describe('filters through relations', () => {
  it('take any number of steps and values', async () => {
    const app = await served(MUSIC);
    for (const [path, expected] of Object.entries({
      '/track?Album_id.Artist_id=1': [21, 22, 23, 26],
      '/track?Album_id=11&Album_id=13': [21, 24, 25, 26],
      '/track?Album_id.Artist_id=1&Album_id.Artist_id=2&Album_id.Title=oo': [24, 25],
      '/invoice_line?Track_id.Album_id.Artist_id.Name=fern': [61],
      '/playlist?Playlist_track.Album_id.Artist_id=1': [31],
      '/playlist?Playlist_track.Price.from=1.2&Playlist_track.match=none': [32],
      '/invoice?Sold_at.from=2025-01-09&Sold_at.to=2025-01-09': [52],
    }))
      expect([path, await keys(app, path)]).toEqual([path, expected]);
  });

  it('are said in words, and survive the filter form', async () => {
    const app = await served(MUSIC);
    const page = await (
      await app.open('/invoice_line?Track_id.Album_id.Artist_id=2&Invoice_id.Sold_at.to=2024-03-05')
    ).press('Apply filters');
    expect(page.texts('.active-filters li')).toEqual([
      'Track › Album › Artist: Fern ×(remove)',
      'Invoice › Sold at up to 2024-03-05 ×(remove)',
    ]);
  });

  it('survive the filter form at their deepest, beside the search of their picker', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const page = await (
      await app.open(`/playlist?${'Playlist_track.'.repeat(4)}Playlist_track=21`)
    ).press('Apply filters');
    expect([page.status, page.listed]).toEqual([200, ['Gym', 'Sleep']]);
  });

  it('refuse what they cannot read, rather than find everything', async () => {
    const app = await served(MUSIC);
    for (const query of ['Album_id.Artist_id=x', `${'Playlist_track.'.repeat(9)}Name=x`])
      expect((await app.open(`/track?${query}`)).status).toBe(400);
  });

  it('put all tracks of an artist into a playlist with one filter and one action', async () => {
    const app = await served(MUSIC);
    const list = await (await app.open('/track')).fill({ 'Album_id.Artist_id': ['Moss'] }).press('Apply filters');
    const asking = await list.fill({ Scope: 'All 4 tracks found', Action: 'Link to playlists…' }).press('Continue');
    const preview = await asking.fill({ Targets: ['Gym'] }).submit();
    expect(preview.texts('#preview')).toEqual(['3 links will be added. 1 track is already linked to “Gym”.']);
    await preview.press('Add 3 links');
    expect(await app.column('SELECT track_id FROM playlist_track WHERE playlist_id = 31 ORDER BY 1')).toEqual([
      21, 22, 23, 24, 26,
    ]);
  });
});

describe('numbers of links and children', () => {
  it('are shown, lead to the records, and sort', async () => {
    const app = await served(`${MUSIC}; INSERT INTO album VALUES (14, 'Night', 2), (15, 'Eve', 2)`);
    const sortedAgain = (page) => app.open(page.named('thead a', 'Albums').getAttribute('href'));
    const most = await sortedAgain(await app.open('/artist'));
    expect([most.listed, cells(most, 'Albums')]).toEqual([
      ['Fern', 'Moss', 'Nobody'],
      ['3', '2', '0'],
    ]);
    expect((await sortedAgain(most)).listed).toEqual(['Nobody', 'Moss', 'Fern']);
    expect((await most.follow('2')).listed).toEqual(['Dawn', 'Dusk']);
    const tracks = await app.open('/track?columns=Name,Playlist_track.count&sort=-Playlist_track');
    expect(cells(tracks, 'Number of playlists')).toEqual(['2', '1', '0', '0', '0', '0']);
    expect((await app.exported('/artist/Export?sort=-Album')).map(([, name]) => name)).toEqual([
      'Fern',
      'Moss',
      'Nobody',
    ]);
  });

  it('leave out what the person may not see, as do filters', async () => {
    const policies = { album: { rows: () => ({ title: 'Noon' }) } };
    const app = await served(MUSIC, { build: (opened) => standalone({ ...opened, policies }) });
    const page = await app.open('/artist?sort=-Album');
    expect([page.listed[0], cells(page, 'Albums'), await keys(app, '/track?Album_id.Artist_id=1')]).toEqual([
      'Fern',
      ['1', '0', '0'],
      [],
    ]);
  });
});

describe('columns', () => {
  it("are by default those that say most: an invoice's total, a customer's email", async () => {
    const app = await served(MUSIC);
    const invoices = await app.open('/invoice');
    expect(headings(invoices)).toEqual(['ID', 'Customer', 'Sold at', 'Due', 'Total', 'Invoice lines']);
    expect(cells(invoices, 'Total')).toEqual(['12.50', '3.00']);
    expect(headings(await app.open('/customer'))).toContain('Email');
  });

  it('and the page size are chosen, remembered for each list, and reset', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const list = await app.open('/track?q=alone');
    for (const box of list.controls('columns')) box.checked = ['Name', 'Id'].includes(box.value);
    const chosen = await list.fill({ size: '100' }).press('Apply');
    expect([headings(chosen), chosen.text]).toEqual([['Name', 'ID'], expect.stringContaining('1–100 of 300')]);
    const later = await app.open('/track');
    expect([headings(later), later.listed.length, headings(await app.open('/album'))[0]]).toEqual([
      ['Name', 'ID'],
      100,
      'Title',
    ]);
    await later.follow('Reset');
    const reset = await app.open('/track');
    expect([headings(reset), reset.listed.length]).toEqual([headings(list), 25]);
  });

  it('come in the order of the address, which may name what is not there', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    expect(headings(await app.open('/invoice?columns=Total,Gone,Customer_id'))).toEqual(['Total', 'Customer']);
    expect([
      (await app.listed('/track?size=99999')).length,
      (await app.listed('/track?size=-1&columns=x')).length,
    ]).toEqual([250, 25]);
  });
});

describe("the person's place", () => {
  const PLACE = '/track?q=alone&sort=-Name&page=2';
  const back = (page, label = 'Back to tracks') => page.named('a', label).getAttribute('href');

  it('is kept after a save, a cancel, a delete and a bulk action', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    const list = await app.open(PLACE);
    await app.open('/track?Album_id=x');
    const saved = await app.edit('/track/Edit/1001', { 'Track.Price': '2' });
    expect([back(saved), back(await app.open('/track/Create'), 'Cancel')]).toEqual([PLACE, PLACE]);
    expect((await (await app.open('/track/Delete/1001')).submit()).location).toBe(PLACE);
    list.find('.pick input').checked = true;
    const preview = await list.fill({ Action: 'Delete…' }).press('Continue');
    expect([back(preview, 'Cancel'), (await preview.press('Delete 1 track')).location]).toEqual([PLACE, PLACE]);
    expect(back(await app.open('/album/Details/11'), 'Back to albums')).toBe('/album');
  });

  it('goes along into the matrix, and stays through a search and a save there', async () => {
    const app = await served(MUSIC);
    let matrix = await (await app.open('/track?Album_id.Artist_id=2&columns=Name')).follow('Tracks by playlists');
    matrix = await matrix.fill({ columns: 'gym' }).press('Search playlists (columns)');
    matrix.named('input', '16 Stones – Gym').checked = true;
    const saved = await matrix.save();
    expect([saved.texts('tbody th'), saved.text]).toEqual([
      ['16 Stones', 'One'],
      expect.stringContaining('Only these tracks: Album › Artist: Fern.'),
    ]);
    expect((await saved.follow('Show all')).texts('tbody th')).toHaveLength(6);
  });

  it('is the next empty form after "Save and add another", with what the address filled in', async () => {
    const app = await served(MUSIC);
    const refused = await (await app.open('/track/Create?Album_id=12')).press('Save and add another');
    const next = await app.open((await refused.fill({ 'Track.Name': 'Coda' }).press('Save and add another')).location);
    expect([next.message, next.control('Track.Name').value, next.selected('Track.Album_id')]).toEqual([
      'Created the track “Coda”.',
      '',
      ['Dusk'],
    ]);
  });
});

it('searches all models at once, with the best match first', async () => {
  const app = await served(`${MUSIC}; ${MANY_TRACKS}; INSERT INTO playlist VALUES (33, 'Afternoon')`);
  const search = async (text) => (await app.open(`/_search?text=${text}`)).texts('.findings :is(h2, a)');
  expect(await search('NÖON')).toEqual(['Albums', 'Noon · Fern', 'Playlists', 'Afternoon']);
  expect(await search('ride+dawn')).toEqual(['Tracks', 'Ride · Dawn']);
  expect([await search(''), await search('%25')]).toEqual([[], []]);
  expect((await (await app.open('/_search?text=alone')).follow('More tracks')).text).toContain('300 tracks found');
});

it('filters the recent activity by model, person and day', async () => {
  const app = await served(MUSIC);
  await app.edit('/artist/Edit/1', { 'Artist.Name': 'Moses' });
  await app.edit('/playlist/Edit/32', { SelectedPlaylist_track: ['16 Stones', 'One More'] });
  await app.database.run(
    `UPDATE "JoineryChange" SET who = 'Zoë', at = '2020-05-06${onSqlite ? 'T' : ' '}18:00:00.000' WHERE id = 1`,
  );
  const activity = async (values) =>
    (await (await app.open('/_history')).fill(values).press('Apply filters')).texts('.happenings > li > p');
  const [renaming] = await activity({ model: 'Artists' });
  expect(renaming).toBe('Zoë changed the artist Moses');
  expect([await activity({ who: 'zoe' }), await activity({ from: '2020-05-06', to: '2020-05-06' })]).toEqual([
    [renaming],
    [renaming],
  ]);
  expect([await activity({ model: 'Tracks' }), await activity({ who: 'zoe', from: '2020-05-07' })]).toEqual([
    [expect.stringContaining('changed the track')],
    [],
  ]);
  expect((await app.open('/_history?from=2020-02-31')).status).toBe(400);
});
