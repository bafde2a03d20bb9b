import { body } from 'express-validator';
import { expect, it } from 'vitest';
import { scaffoldFiles } from '../../../src/cli/scaffold/files.js';
import { joinery, ModelController, standalone } from '../../../src/index.js';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';
import { ALBUMS, ALBUMS_SCHEMA, QUIZ } from '../../support/albums.js';
import { contentsOf, trigger, watchWrites } from '../../support/database.js';
import { models, served, undo } from '../../support/foreign.js';
import { ID, numbers } from '../../support/music.js';

async function albums(options, sql = '') {
  const build = (opened) => (options?.authorize ? joinery : standalone)({ ...opened, ...options });
  const app = await served(`${ALBUMS}; ${sql}`, { schema: ALBUMS_SCHEMA, build });
  const tracks = () =>
    app.column(
      `SELECT "albumId" || ' ' || name || coalesce(' ' || seconds, '') || CASE WHEN live THEN ' live' ELSE '' END FROM "Track" ORDER BY id`,
    );
  return { ...app, tracks };
}
const described = (text) => describeSchema(toSchemaSource([{ path: 'schema.prisma', content: text }]));
const UNTOUCHED = ['11 Ride 200', '11 Walk live', '12 Swim 90 live'];

it('adds, changes and removes children with their parent, in one change', async () => {
  const app = await albums();
  const before = await contentsOf(app.database);
  const form = await (await app.open('/Album/Edit/11')).fill({ 'Tracks[2].Name': 'Run' }).press('Add a row');
  const saved = await form
    .fill({
      'Album.Title': 'Day',
      'Tracks[0]._remove': true,
      'Tracks[1].Seconds': '60',
      'Tracks[3].Name': 'Fly',
      'Tracks[3].Live': true,
    })
    .save();
  expect(saved.message).toBe('Saved “Day”. Title changed. 2 tracks added, 1 removed, 1 changed.');
  expect(await app.tracks()).toEqual(['11 Walk 60 live', '12 Swim 90 live', '11 Run', '11 Fly live']);
  await undo(saved);
  expect(await contentsOf(app.database)).toEqual(before);
});

it('writes nothing for an untouched form, and nothing at all while a row is wrong', async () => {
  const app = await albums();
  const writes = await watchWrites(app.database);
  await (await app.open('/Album/Edit/11')).save();
  const refused = await (
    await app.open('/Album/Edit/11')
  )
    .fill({ 'Album.Title': 'Day', 'Tracks[0].Seconds': 'long', 'Tracks[2].Seconds': '5' })
    .submit();
  expect([
    refused.errorAt('Tracks[0].Seconds'),
    refused.errorAt('Tracks[2].Name'),
    refused.control('Tracks[2].Seconds').value,
    await writes(),
  ]).toEqual(['Seconds must be a number.', 'Name is required.', '5', []]);
});

it('creates a parent with new children and one that is moved in, once for a double click', async () => {
  const app = await albums();
  const form = (await app.open('/Album/Create')).fill({
    'Album.Title': 'Noon',
    'Tracks[0].Name': 'Sit',
    '_move.Tracks': 'Swim',
  });
  const [{ location }] = await Promise.all([form.submit(), form.submit()]);
  const id = location.split('/').at(-1);
  expect(await app.tracks()).toEqual(['11 Ride 200', '11 Walk live', `${id} Swim 90 live`, `${id} Sit`]);
});

it('shows a record that is moved in as a row, to be changed or left where it was', async () => {
  const app = await albums();
  const form = await app.open('/Album/Edit/12');
  expect(form.options('_move.Tracks')).toEqual(['Ride', 'Walk']);
  const one = await form.fill({ '_move.Tracks': 'Walk' }).press('Move here');
  const two = await one.fill({ '_move.Tracks': 'Ride' }).press('Move here');
  expect([two.texts('.arrival'), await app.tracks()]).toEqual([
    ['moves here from Dawn', 'moves here from Dawn'],
    UNTOUCHED,
  ]);
  const saved = await two.fill({ 'Tracks[1].Seconds': '7', 'Tracks[2]._remove': true }).save();
  expect([saved.message, await app.tracks()]).toEqual([
    'Saved “Dusk”. 1 track added.',
    ['11 Ride 200', '12 Walk 7 live', '12 Swim 90 live'],
  ]);
});

it('says so where the record to move in has gone', async () => {
  const app = await albums();
  const form = (await app.open('/Album/Edit/12')).fill({ '_move.Tracks': 'Ride', 'Album.Title': 'Night' });
  await app.database.run('DELETE FROM "Track" WHERE id = 21');
  const refused = await form.submit();
  expect(refused.errors).toEqual([expect.stringContaining('that was to be moved here no longer exists')]);
  expect((await refused.save()).message).toBe('Saved “Night”. Title changed.');
});

it('merges the changes of two people, and asks where they collide', async () => {
  const app = await albums();
  const [first, second, third] = [
    await app.open('/Album/Edit/11'),
    await app.open('/Album/Edit/11'),
    await app.open('/Album/Edit/11'),
  ];
  await first.fill({ 'Tracks[0].Name': 'Drive', 'Tracks[2].Name': 'Run' }).save();
  const conflict = await second.fill({ 'Tracks[0].Name': 'Cycle', 'Tracks[0].Seconds': '1' }).submit();
  expect([conflict.status, conflict.errors]).toEqual([409, ['Drive: Name was changed by someone else too.']]);
  await conflict.answer('Use theirs').save();
  expect((await third.fill({ 'Tracks[0]._remove': true }).submit()).errors).toEqual([
    'Drive: You removed this track, but someone else has changed it meanwhile.',
  ]);
  expect(await app.tracks()).toEqual(['11 Drive 1', '11 Walk live', '12 Swim 90 live', '11 Run']);
});

it('asks before a child takes records of its own along', async () => {
  const app = await albums();
  const asked = await (await app.open('/Album/Edit/11')).fill({ 'Tracks[1]._remove': true }).submit();
  expect([asked.errors, await app.tracks()]).toEqual([['Walk: Removing this track also deletes 1 review.'], UNTOUCHED]);
  await asked.answer('Yes').save();
  expect(await app.column('SELECT id FROM "Review"')).toEqual([]);
});

it('gives any other relation a page of its own, and keeps a child that can be without a parent', async () => {
  const app = await albums();
  expect((await app.open('/Studio/Edit/1')).has('Albums[0].Title')).toBe(false);
  const form = await (await app.open('/Studio/Details/1')).follow('Change: Albums');
  expect(form.text).toContain('Albums that are removed here are kept, with no studio.');
  await form.fill({ 'Albums[0]._remove': true, '_move.Albums': 'Dusk' }).save();
  expect(await app.column('SELECT "studioId" FROM "Album" ORDER BY id')).toEqual([null, 1]);
});

it("never reaches another parent's child through a forged row", async () => {
  const app = await albums();
  const forge = (fields) =>
    fields.map(([name, value]) => [name, /_key|_was.Tracks/.test(name) ? value.replace('21', '23') : value]);
  await (await app.open('/Album/Edit/11')).fill({ 'Tracks[0].Name': 'Mine' }).submit(forge);
  await (await app.open('/Album/Edit/11')).fill({ 'Tracks[0]._remove': true }).submit(forge);
  expect(await app.tracks()).toEqual(UNTOUCHED);
});

it('adds no row twice from a form that the browser brings back', async () => {
  const app = await albums();
  const form = (await app.open('/Album/Edit/11')).fill({ 'Tracks[2].Name': 'Run' });
  await form.save();
  await form.fill({ 'Tracks[2].Seconds': '5' }).save((fields) => [...fields, ['_asSent', 'true']]);
  expect(await app.tracks()).toEqual([...UNTOUCHED, '11 Run 5']);
});

it('pages and searches many children without losing a change', async () => {
  const app = await albums(
    {},
    `INSERT INTO "Track" (id, name, "albumId") SELECT 100 + i, 'Take ' || i, 11 FROM ${numbers(400)}`,
  );
  const own = await app.open((await app.open('/Album/Edit/11')).find('main .chips a').getAttribute('href'));
  const next = await own.fill({ 'Tracks[0].Name': 'Drive' }).press('Next');
  await next
    .fill({ '_find.Tracks._move': 'swim' })
    .press('Search tracks to move here')
    .then((found) => found.fill({ '_move.Tracks': 'Swim · Dusk' }).save());
  expect((await app.tracks()).slice(0, 3)).toEqual(['11 Drive 200', '11 Walk live', '11 Swim 90 live']);
});

it("holds rows to the child's own rules and controller, and to those of the parent", async () => {
  class TrackController extends ModelController {
    editable = ['name', 'album'];
  }
  const app = await albums({
    controllers: { Track: new TrackController() },
    rules: {
      Track: [body('Track.Name').trim().isLength({ min: 3 }).withMessage('Too short.')],
      Album: [body('Tracks').isArray({ max: 2 }).withMessage('Two at most.')],
    },
  });
  const form = await app.open('/Album/Edit/11');
  const refused = await form.fill({ 'Tracks[0].Name': 'Go', 'Tracks[2].Name': 'Third' }).submit();
  expect([form.has('Tracks[0].Seconds'), refused.errorAt('Tracks[0].Name'), refused.errors.at(-1)]).toEqual([
    false,
    'Too short.',
    'Tracks: Two at most.',
  ]);
  await (
    await app.open('/Album/Edit/11')
  )
    .fill({ 'Tracks[0].Name': ' Drive ' })
    .save((fields) => [...fields, ['Tracks[0].Seconds', '1']]);
  expect((await app.tracks())[0]).toBe('11 Drive 200');
});

it.each([
  ['create', 'Tracks[2].Name', 'Run'],
  ['edit', 'Tracks[0].Name', 'Drive'],
  ['edit', '_move.Tracks', '23'],
  ['delete', 'Tracks[0]._remove', 'true'],
])('without the right to %s children, neither offers nor takes %s', async (lacking, name, value) => {
  const app = await albums({ authorize: (_, model, action) => model !== 'Track' || action !== lacking });
  const form = await app.open('/Album/Edit/11');
  const answer = await form.submit((fields) => [...fields, [name, value]]);
  expect([form.has(name), answer.status < 500, await app.tracks()]).toEqual([false, true, UNTOUCHED]);
  expect((await form.fill({ 'Album.Title': 'Day' }).save()).message).toBe('Saved “Day”. Title changed.');
});

it('keeps to policies on rows and fields', async () => {
  const policies = {
    Track: {
      rows: ({ action }) => (action === 'read' ? { id: { not: 23 } } : { live: false }),
      fields: () => ({ seconds: 'hidden' }),
    },
  };
  const app = await albums({ authorize: () => true, policies });
  const form = await app.open('/Album/Edit/11');
  expect([form.html.includes('Seconds'), form.has('_move.Tracks')]).toEqual([false, false]);
  expect((await form.submit((fields) => [...fields, ['_move.Tracks', '23']])).status).toBe(422);
  expect((await form.fill({ 'Tracks[1].Name': 'Hike' }).submit()).errors).toEqual([
    'Walk: You may not change the track “Walk”.',
  ]);
  expect(await app.tracks()).toEqual(UNTOUCHED);
});

it('refuses a loop in a tree, and adds children whose key holds their parent', async () => {
  const app = await served(
    `CREATE TABLE node (id ${ID}, name TEXT NOT NULL, up INTEGER REFERENCES node);
     CREATE TABLE fact (node_id INTEGER NOT NULL REFERENCES node, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (node_id, name));
     INSERT INTO node VALUES (1, 'Root', NULL), (2, 'Leaf', 1); INSERT INTO fact VALUES (2, 'a, b', 'x')`,
    {
      schema:
        models(`model node {;id Int @id @default(autoincrement());name String;up Int?;/// @joinery.acyclic;parent node? @relation("T", fields: [up], references: [id]);/// @joinery.inline;children node[] @relation("T");/// @joinery.inline;facts fact[];}
        model fact {;node_id Int;node node @relation(fields: [node_id], references: [id]);name String;value String;@@id([node_id, name]);}`),
    },
  );
  const form = await app.open('/node/Edit/2');
  expect([form.options('_move.Children'), form.has('_move.Facts'), form.has('Facts[0].Name')]).toEqual([
    ['Root'],
    false,
    false,
  ]);
  const refused = await form
    .fill({ '_move.Children': 'Root', 'Facts[0].Value': 'y', 'Facts[1].Name': 'c', 'Facts[1].Value': 'z' })
    .submit();
  expect(refused.errors).toEqual(['Root: That would make a loop: Root → Leaf → Root.']);
  await refused.fill({ 'Children[0]._remove': true }).save();
  expect(await app.column('SELECT node_id || name || value FROM fact ORDER BY name')).toEqual(['2a, by', '2cz']);
});

it('is loaded by a scaffolded view model', () => {
  const schema = described(ALBUMS_SCHEMA);
  const [controller, viewModel, view] = scaffoldFiles(schema.models[1], schema, undefined).map(
    ({ content }) => content,
  );
  expect(controller).toContain("editable = ['title', 'studio', 'tracks'];");
  expect(viewModel).toContain("Tracks: await form.rows('Tracks'),");
  expect(view).toContain("<%- ui.rowList('Tracks', Tracks) %>");
});

it('refuses the annotation anywhere else', () => {
  expect(() => described(ALBUMS_SCHEMA.replace('studio Studio?', '/// @joinery.inline\nstudio Studio?'))).toThrow(
    'Album.studio: @joinery.inline belongs on the list side of a one-to-many relation.',
  );
});

it("holds a child's rules on its parent for rows that are added, moved in or let go", async () => {
  const app = await albums({
    rules: {
      Track: [body('Track.AlbumId').isIn(['11']).withMessage('Only Dawn takes tracks.')],
      Album: [body('Album.StudioId').notEmpty().withMessage('It needs a studio.')],
    },
  });
  const errors = async (path, values) => (await (await app.open(path)).fill(values).submit()).errors.join();
  expect([
    await errors('/Album/Edit/12', { '_move.Tracks': 'Ride', 'Album.StudioId': 'Attic' }),
    await errors('/Album/Edit/12', { 'Tracks[1].Name': 'Run', 'Album.StudioId': 'Attic' }),
    await errors('/Album/Create', { 'Album.Title': 'Noon', 'Album.StudioId': 'Attic', 'Tracks[0].Name': 'Run' }),
    await errors('/Studio/Edit/1?links=Albums', { 'Albums[0]._remove': true }),
    await app.tracks(),
  ]).toEqual([
    'Ride: Only Dawn takes tracks.',
    'Row 2: Only Dawn takes tracks.',
    'Run: Only Dawn takes tracks.',
    'Dawn: It needs a studio.',
    UNTOUCHED,
  ]);
});

it.each([
  ['Move it back', '11 Drive 200'],
  ['Leave it', '12 Ride 200'],
])('makes no second child of one that someone has moved away: %s', async (answer, track) => {
  const app = await albums();
  const form = (await app.open('/Album/Edit/11')).fill({ 'Tracks[0].Name': 'Drive' });
  await app.database.run('UPDATE "Track" SET "albumId" = 12 WHERE id = 21');
  await (await form.submit()).answer(answer).save();
  expect(await app.tracks()).toEqual([track, ...UNTOUCHED.slice(1)]);
});

it('lets children trade unique values, and go together although they point at each other', async () => {
  const app = await served(QUIZ);
  const before = await contentsOf(app.database);
  const traded = await app.edit('/quiz/Edit/1?links=Question', { 'Question[0].No': '2', 'Question[1].No': '1' });
  expect(await app.column('SELECT no FROM question ORDER BY id')).toEqual([2, 1]);
  await undo(traded);
  await undo(
    await app.edit('/quiz/Edit/1?links=Question', { 'Question[0]._remove': true, 'Question[1]._remove': true }),
  );
  expect(await contentsOf(app.database)).toEqual(before);
});

it('undoes a save that changed what the children point at, and let one go', async () => {
  const app = await served(`CREATE TABLE land (id ${ID}, code TEXT NOT NULL UNIQUE);
    CREATE TABLE city (id ${ID}, name TEXT NOT NULL, code TEXT REFERENCES land (code) ON UPDATE CASCADE);
    INSERT INTO land VALUES (1, 'aa'); INSERT INTO city VALUES (11, 'X', 'aa')`);
  const form = (await app.open('/land/Edit/1?links=City')).fill({ 'City[0]._remove': true });
  await undo(await form.save((fields) => [...fields, ['Land.Code', 'bb']]));
  expect(await app.column('SELECT code FROM city')).toEqual(['aa']);
});

it("names a list apart from its parent's own fields", () => {
  const schema = described(
    models(
      'model Staff {;id Int @id;name String;up Int?;boss Staff? @relation("B", fields: [up], references: [id]);staff Staff[] @relation("B");}',
    ),
  );
  expect(schema.models[0].childLists.map(({ formName }) => formName)).toEqual(['StaffRows']);
});

it('hands a unique value on from row to row, and shows a trigger no other', async () => {
  const app = await served(
    `${QUIZ}; CREATE TABLE seen (no INTEGER); ${trigger('note', 'AFTER UPDATE ON question', { statement: 'INSERT INTO seen VALUES (NEW.no)' })}`,
  );
  await app.edit('/quiz/Edit/1?links=Question', { 'Question[0].No': '2', 'Question[1].No': '7' });
  expect(await app.column('SELECT no FROM seen')).toEqual([7, 2]);
});

it('shows a rule each value of a new parent and its children once', async () => {
  const marked = (path) => [
    body(path)
      .not()
      .contains('@')
      .customSanitizer((text) => `@${text}`),
  ];
  const hasAlbum = body('Track.Seconds').custom((_, { req }) => req.body.Track.AlbumId.length > 0);
  const app = await albums({ rules: { Album: marked('Album.Title'), Track: [...marked('Track.Name'), hasAlbum] } });
  const saved = await app.edit('/Album/Create?_copy=11', { 'Tracks[0].Name': 'Run' });
  expect([saved.message, (await app.tracks()).at(-1)]).toEqual([
    'Created the album “@Dawn”. 1 track added.',
    expect.stringContaining(' @Run'),
  ]);
});
