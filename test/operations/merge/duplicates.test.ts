import { expect, it } from 'vitest';
import { served } from '../../support/foreign.js';
import { confirmMerge } from '../../support/merging.js';
import { MUSIC, numbers } from '../../support/music.js';

const ARTISTS = `${MUSIC}; INSERT INTO artist VALUES (4, 'AC/DC'), (5, 'acdc'), (6, ' A.C. D.C.'), (7, 'Motörhead'), (8, 'MOTORHEAD'),
  (9, 'Strauß'), (10, 'Strauss'), (11, 'Мосс'), (12, '!!!'), (13, '???'), (14, ''), (15, ''), (18, 'C++'), (19, 'C#'), (20, 'C'), (21, '€10'), (22, '$10'), (23, '${'long '.repeat(30)}a'), (24, '${'long '.repeat(30)}b'), (16, 'Mosses'), (17, 'René')`;
const groups = (page) =>
  page.all('.twins').map((group) => [...group.querySelectorAll('[name=Keys]')].map(({ value }) => Number(value)));

it('groups records whose names match apart from case, accents, spacing and punctuation', async () => {
  const app = await served(ARTISTS);
  expect(groups(await (await app.open('/artist')).follow('Duplicates'))).toEqual([
    [4, 5, 6],
    [7, 8],
    [9, 10],
  ]);
  expect(groups(await (await app.open('/artist?q=mot')).follow('Duplicates'))).toEqual([[7, 8]]);
  expect((await app.open('/playlist/Duplicates')).text).toContain('No playlists have nearly the same name');
});

it('shows their context and their links, and leads to the merge of those that are ticked', async () => {
  const app = await served(MUSIC);
  const page = await app.open('/track/Duplicates');
  expect(
    page.all('.twins tr').map(({ cells }) =>
      [...cells]
        .slice(1)
        .map(({ textContent }) => textContent)
        .join(),
    ),
  ).toEqual(['Track,ID,Album,Price,Playlists', 'Ride,21,Dawn,1.50,1', 'Ride,22,Dusk,2.00,0', 'Ride,23,Dusk,0.99,0']);
  page.controls('Keys')[0].checked = false;
  await confirmMerge(await page.press('Merge the ticked: Ride'));
  expect(groups(await app.open('/track/Duplicates'))).toEqual([[21, 22]]);
});

it('finds twins that lie batches apart, and pages the groups', async () => {
  const app = await served(`${MUSIC}; INSERT INTO artist SELECT 100 + i, 'Artist ' || (100 + i) FROM ${numbers(4500)};
    INSERT INTO artist SELECT 5000 + i, 'artist-' || (100 + i) FROM ${numbers(30)}`);
  const first = await app.open('/artist/Duplicates');
  expect([groups(first).length, groups(first)[0], groups(await first.follow('Next')).length]).toEqual([
    20,
    [101, 5001],
    10,
  ]);
});

it.each([
  ['ac-dc', ['AC/DC', 'acdc', 'A.C. D.C.']],
  ['Motor Head', ['Motörhead', 'MOTORHEAD']],
  ['STRAUSS', ['Strauß', 'Strauss']],
  ['мосс', ['Мосс']],
  ['rené', ['René']],
  ['Mos', []],
  ['100%_', []],
])('points a new “%s” at its near twins', async (name, twins) => {
  const app = await served(ARTISTS);
  const form = await app.open(`/artist/Create?Name=${encodeURIComponent(name)}`);
  expect(form.texts('[data-note] a').sort()).toEqual(twins.sort());
});

it('saves a near twin all the same, and offers to merge the two', async () => {
  const app = await served(MUSIC);
  const saved = await app.edit('/artist/Create', { 'Artist.Name': 'moss.' });
  expect([saved.message, saved.texts('[data-note]')]).toEqual([
    'Created the artist “moss.”.',
    ['Another artist has the same name, or nearly: Moss · Merge the two'],
  ]);
  expect((await app.open(saved.path)).all('[data-note]')).toEqual([]);
  expect((await confirmMerge(await saved.follow('Merge the two'))).message).toBe('Merged “moss.” into “Moss”.');
  expect((await app.edit('/artist/Create', { 'Artist.Name': 'Lichen' })).all('[data-note]')).toEqual([]);
});

it('does so in place too, and for a name of two parts', async () => {
  const app = await served(MUSIC);
  const open = await (await app.open('/album/Edit/11')).press('New artist');
  const created = await open.fill({ '_new.Artist.Name': 'FERN' }).press('Create and select');
  expect([created.selected('Album.Artist_id'), created.find('[data-note] a').getAttribute('href')]).toEqual([
    ['FERN'],
    '/artist/Details/2',
  ]);
  const customer = await app.edit('/customer/Create', {
    'Customer.First_name': 'ann',
    'Customer.Last_name': 'L’ee',
    'Customer.Email': 'a@b.test',
  });
  expect(customer.texts('[data-note] a')[0]).toBe('Ann Lee · ann@shop.test');
});
