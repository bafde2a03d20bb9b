import { body, oneOf } from 'express-validator';
import { expect, it } from 'vitest';
import { standalone } from '../../src/index.js';
import { contentsOf } from '../support/database.js';
import { models, served } from '../support/foreign.js';
import { imported, preview } from '../support/imports.js';
import { MUSIC } from '../support/music.js';

const NEEDS_TRACK = 'A playlist needs a track.';
const withRules = (rules) => served(MUSIC, { build: (opened) => standalone({ ...opened, rules }) });
const needsTrack = { playlist: [body('SelectedPlaylist_track').isArray({ min: 1 }).withMessage(NEEDS_TRACK)] };

/** Each would take the only track, One, from the playlist Sleep. */
const WAYS = {
  "the playlist's form": async (app) =>
    (await app.open('/playlist/Edit/32')).fill({ SelectedPlaylist_track: [] }).submit(),
  "the track's form": async (app) =>
    (await app.open('/track/Edit/24')).fill({ SelectedPlaylist_track: ['Gym'] }).submit(),
  'deleting the track': async (app) => (await app.open('/track/Delete/24')).press('Delete with its links'),
  'the matrix': async (app) => {
    const page = await app.open('/playlist/Matrix/Playlist_track');
    page.named('input', 'Sleep – One').checked = false;
    return page.submit();
  },
  'a bulk action': async (app) => {
    const _csrf = (await app.open('/track')).control('_csrf').value;
    return app.person.post('/track/Bulk', { _csrf, Keys: '24', Action: 'unlink:Playlist_track', Targets: '32' });
  },
  'an import': (app) => preview(app, '/track/Import/Playlist_track', 'Track,Playlist\nOne,Gym\n', { Replace: true }),
};

it.each(Object.keys(WAYS))("holds a record to the app's rules when it is changed by %s", async (way) => {
  const app = await withRules(needsTrack);
  const before = await contentsOf(app.database);
  const answer = await WAYS[way](app);
  expect([answer.status >= 400, answer.text]).toEqual([true, expect.stringContaining(NEEDS_TRACK)]);
  expect(await contentsOf(app.database)).toEqual(before);
});

it('does not show the rules again what their own sanitizer made of a value', async () => {
  const code = body('Artist.Name')
    .isLength({ max: 4 })
    .customSanitizer((name) => `The ${name}`);
  const app = await withRules({ artist: [code] });
  expect((await app.edit('/artist/Edit/1', { 'Artist.Name': 'Ivy' })).message).toBe('Saved “The Ivy”. Name changed.');
  expect((await app.edit('/artist/Create', { 'Artist.Name': 'Oak' })).message).toBe('Created the artist “The Oak”.');
});

it('shows an imported value to the rules once', async () => {
  const app = await withRules({ artist: [body('Artist.Name').isLength({ max: 5 }).escape()] });
  await imported(app, '/artist/Import', 'Name\nR&B\n');
  expect(await app.column('SELECT name FROM artist WHERE id > 3')).toEqual(['R&amp;B']);
});

it.each([
  ['alternatives that it keeps', oneOf([body('Playlist.Name').equals('Sleep'), body('Playlist.Name').isEmpty()])],
  ['alternatives that it broke before', oneOf([body('Playlist.Name').isEmail(), body('Playlist.Name').isEmpty()])],
  ['a rule for the whole record', body('Playlist').custom(({ Name }) => Name.length > 100)],
])('lets a record be linked from the other end under %s', async (_, rule) => {
  const app = await withRules({ playlist: [rule] });
  expect((await app.edit('/track/Edit/25', { SelectedPlaylist_track: ['Sleep'] })).message).toMatch(/1 playlist added/);
});

it('holds a parent to its rules when its last child moves away', async () => {
  const schema = models(`model artist {;id Int @id;name String;/// @joinery.inline;albums album[];}
    model album {;id Int @id;title String;artist_id Int;artist artist @relation(fields: [artist_id], references: [id]);}`);
  const rules = { artist: [body('Albums').isArray({ min: 1 }).withMessage('An artist needs an album.')] };
  const app = await served(MUSIC, { schema, build: (opened) => standalone({ ...opened, rules }) });
  const byChild = await (await app.open('/album/Edit/13')).fill({ 'Album.Artist_id': 'Moss' }).submit();
  const byParent = await (await app.open('/artist/Edit/1')).submit((fields) => [...fields, ['_move.Albums', '13']]);
  expect([byChild.errors, byParent.errors]).toEqual(Array(2).fill(['Fern: An artist needs an album.']));
});

const previewSetting = async (app, model, Keys, [name, value]) => {
  const _csrf = (await app.open(`/${model}`)).control('_csrf').value;
  const field = `${model[0].toUpperCase()}${model.slice(1)}.${name}`;
  return app.person.post(`/${model}/Bulk`, { _csrf, Keys, Action: `set:${name}`, [field]: value, _do: 'preview' });
};

it('judges only the changed fields by a chain for several', async () => {
  const app = await withRules({ customer: [body('Customer.*').isLength({ max: 5 }).withMessage('Too long.')] });
  expect((await previewSetting(app, 'customer', '41', ['State', 'Kent'])).status).toBe(200);
  expect((await previewSetting(app, 'customer', '41', ['State', 'Cornwall'])).text).toContain('Too long.');
});

it('shows a rule the unchanged links that it asks about', async () => {
  const hasTwoTracks = body('SelectedPlaylist_track').isArray({ min: 2 });
  const rule = body('Playlist.Name').if(hasTwoTracks).isLength({ min: 3 }).withMessage('Too short.');
  const app = await withRules({ playlist: [rule] });
  expect((await previewSetting(app, 'playlist', '32', ['Name', 'Z'])).status).toBe(200);
  expect((await previewSetting(app, 'playlist', '31', ['Name', 'Z'])).text).toContain('Too short.');
});
