import { body } from 'express-validator';
import { expect, it } from 'vitest';
import { standalone } from '../../src/index.js';
import { contentsOf } from '../support/database.js';
import { served } from '../support/foreign.js';
import { preview } from '../support/imports.js';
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
