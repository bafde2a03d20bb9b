import { body } from 'express-validator';
import { describe, expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { ALBUMS, ALBUMS_SCHEMA, QUIZ } from '../../support/albums.js';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { addPosts, addTechs, assignments, tagLinks } from '../../support/fixtures.js';
import { served, undo } from '../../support/foreign.js';
import { ID, MUSIC, numbers } from '../../support/music.js';
import { useTenants } from '../../support/tenants.js';

const idOf = (page) => page.path.split('/').at(-1);
const tick = (page, name) => ((page.controls('_copied').find(({ value }) => value === name).checked = true), page);

describe('in the bundled app', () => {
  const app = useBundledApp();

  it('opens the create form filled from a record, and saves it with what was changed', async () => {
    await addPosts(app.prisma);
    const before = await contentsOf(app.database);
    const form = await (await app.open('/JobPost/Details/1')).follow('Copy');
    expect([
      form.path,
      form.control('JobPost.Title').value,
      form.selected('JobPost.EmployerId'),
      form.selected('SelectedJobTags'),
    ]).toEqual(['/JobPost/Create?_copy=1', 'Nurse', ['Acme'], ['Day', 'Night']]);
    const refused = await form.fill({ 'JobPost.Title': '', SelectedJobTags: ['Night', 'Travel'] }).submit();
    const saved = await refused.fill({ 'JobPost.Title': 'Nurse' }).save();
    expect([saved.message, saved.all('[data-note]')]).toEqual(['Created the job post “Nurse”. 2 tags added.', []]);
    expect(await tagLinks(app)).toEqual(['1 11', '1 12', '2 12', '2 13', `${idOf(saved)} 12`, `${idOf(saved)} 14`]);
    await undo(saved);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('copies payload, and leaves the original as it is', async () => {
    await addTechs(app.prisma);
    const before = await assignments(app);
    const id = idOf(
      await (await app.open('/Tech/Create?_copy=31')).fillRow('TechsLocations', 'Canal', { Ext: '7' }).save(),
    );
    expect(await assignments(app)).toEqual([...before, `${id} 42 51 100`, `${id} 43 52 7`]);
  });

  it('asks where the original has lost a link that was typed into', async () => {
    await addTechs(app.prisma);
    const form = (await app.open('/Tech/Create?_copy=31')).fillRow('TechsLocations', 'Canal', { Ext: '7' });
    await app.database.run('DELETE FROM "TechsLocations" WHERE "locationId" = 43');
    const id = idOf(await (await form.submit()).answer('Add it again').save());
    expect(await assignments(app)).toContain(`${id} 43 52 7`);
  });

  it('wants a unique value changed', async () => {
    await addPosts(app.prisma);
    const form = await app.open('/JobTag/Create?_copy=12');
    expect(form.texts('#JobTag_Tag-hint')).toEqual(['Must differ from the original’s']);
    const refused = await form.submit();
    expect(refused.errorAt('JobTag.Tag')).toBe('Another job tag already has this tag: “Night”.');
    expect((await refused.fill({ 'JobTag.Tag': 'Late' }).save()).message).toContain('2 job posts added');
  });

  it("keeps its own order, goes last in another's, and copies a symmetric link both ways", async () => {
    await app.database.run(`INSERT INTO "Product" VALUES (1, 'A'), (2, 'B'); INSERT INTO "Category" VALUES (11, 'C');
      INSERT INTO "ProductCategoryXref" VALUES (2, 11, 1), (1, 11, 2);
      INSERT INTO "Member" VALUES (1, 'A', 'a'), (2, 'B', 'b'), (3, 'C', 'c'); INSERT INTO "_Friends" VALUES (1, 2), (2, 1), (3, 1)`);
    const copied = async (model, key) => idOf(await (await app.open(`/${model}/Create?_copy=${key}`)).save());
    const [category, product, member] = [
      await copied('Category', 11),
      await copied('Product', 2),
      await copied('Member', 1),
    ];
    expect(await app.rows('ProductCategoryXref', 'categoryId', 'sortOrder', 'productId')).toEqual(
      [11, category].flatMap((id) => [`${id} 1 2`, `${id} 2 1`, `${id} 3 ${product}`]),
    );
    expect((await app.rows('_Friends', 'A', 'B')).filter((row) => row.includes(member))).toEqual([
      `2 ${member}`,
      `3 ${member}`,
      `${member} 2`,
      `${member} 3`,
    ]);
  });

  it('says so where there is nothing to copy', async () => {
    expect([
      (await app.open('/JobPost/Create?_copy=9')).status,
      (await app.open('/JobPost/Create?_copy=x')).status,
    ]).toEqual([404, 400]);
  });
});

it('copies more links than a page shows, less one that is unticked on a later page', async () => {
  const app = await served(`${MUSIC}; ALTER TABLE playlist_track ADD note TEXT;
    INSERT INTO track (id, name) SELECT 1000 + i, 'T' || (10000 + i) FROM ${numbers(2200)};
    INSERT INTO playlist_track SELECT 32, id, 'n' || id FROM track WHERE id > 1000`);
  const second = await (await app.open('/playlist/Create?_copy=32')).press('Next');
  const saved = await second.fillRow('Playlist_track', 'T10600', { Selected: false }).save();
  const lacking = `SELECT track_id FROM playlist_track o WHERE playlist_id = 32 AND NOT EXISTS
    (SELECT 1 FROM playlist_track WHERE playlist_id = ${idOf(saved)} AND track_id = o.track_id AND coalesce(note, '') = coalesce(o.note, ''))`;
  expect([saved.message, await app.column(lacking)]).toEqual([
    'Created the playlist “Sleep”. 2,200 tracks added.',
    [1600],
  ]);
});

it('copies children only on request, and never moves them', async () => {
  const app = await served(MUSIC);
  const tracks = (album) => app.column(`SELECT name FROM track WHERE album_id = ${album} ORDER BY id`);
  const form = await app.open('/album/Create?_copy=13');
  expect(form.texts('#copied label')).toEqual(['Tracks (2)']);
  expect(await tracks(idOf(await form.save()))).toEqual([]);
  const saved = await tick(await app.open('/album/Create?_copy=13'), 'Track').save();
  expect([saved.message, await tracks(idOf(saved)), await tracks(13)]).toEqual([
    'Created the album “Noon”. 2 tracks copied.',
    ['One', '16 Stones'],
    ['One', '16 Stones'],
  ]);
});

it("copies an invoice's lines with it, but not a track's sales", async () => {
  const app = await served(MUSIC);
  const track = await app.open('/track/Create?_copy=25');
  expect(track.texts('#copied label')).toEqual(['Invoice lines (1)']);
  await track.save();
  const invoice = await (await app.open('/invoice/Create?_copy=51')).fill({ 'Invoice_line[0].Quantity': '3' }).save();
  expect(
    await app.column("SELECT invoice_id || ' ' || track_id || ' ' || quantity FROM invoice_line ORDER BY id"),
  ).toEqual(['51 25 1', `${idOf(invoice)} 25 3`]);
});

it('copies no secret, and no unique value of a child', async () => {
  const app = await served(`
    CREATE TABLE team (id ${ID}, name TEXT NOT NULL, api_key TEXT, created_at TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP);
    CREATE TABLE desk (id ${ID}, name TEXT NOT NULL, serial TEXT UNIQUE, password TEXT, team_id INTEGER NOT NULL REFERENCES team);
    CREATE TABLE member (id ${ID}, email TEXT NOT NULL UNIQUE, team_id INTEGER NOT NULL REFERENCES team);
    INSERT INTO team VALUES (1, 'A', 's3cret', '2020-01-01 00:00:00'); INSERT INTO desk VALUES (11, 'Oak', 'S1', 's3cret', 1); INSERT INTO member VALUES (21, 'a@b.test', 1)`);
  const form = await app.open('/team/Create?_copy=1');
  expect([form.texts('#copied label'), form.html.includes('s3cret')]).toEqual([
    ['Desks (1)', 'Members (1) cannot be copied: each needs its own email'],
    false,
  ]);
  await tick(form, 'Desk').save();
  expect(await app.database.query('SELECT name, serial, password FROM desk WHERE team_id > 1')).toEqual([
    { name: 'Oak', serial: null, password: null },
  ]);
  expect(await app.column("SELECT api_key FROM team WHERE created_at > '2021-01-01'")).toEqual([null]);
});

it('has copied children point at each other, and not at the originals', async () => {
  const app = await served(QUIZ);
  const before = await contentsOf(app.database);
  const saved = await tick(await app.open('/quiz/Create?_copy=1'), 'Question').save();
  const [first, second] = await app.database.query('SELECT id, after_id FROM question WHERE quiz_id > 1 ORDER BY no');
  expect([first.after_id, second.after_id]).toEqual([null, first.id]);
  await undo(saved);
  expect(await contentsOf(app.database)).toEqual(before);
});

it('does so where they must point somewhere, too', async () => {
  const app = await served(
    QUIZ.replace('after_id INTEGER', 'after_id INTEGER NOT NULL').replace('NULL), (22', '21), (22'),
  );
  await tick(await app.open('/quiz/Create?_copy=1'), 'Question').save();
  const [first, second] = await app.database.query('SELECT id, after_id FROM question WHERE quiz_id > 1 ORDER BY no');
  expect([first.after_id, second.after_id]).toEqual([first.id, first.id]);
});

it('stores the values that nobody touched exactly as the original has them', async () => {
  const app =
    await served(`CREATE TABLE memo (id ${ID}, name TEXT NOT NULL, blank TEXT NOT NULL, space TEXT, "lines" TEXT, at TIMESTAMP);
    INSERT INTO memo VALUES (1, 'A', '', ' ', 'a\r\nb', '2024-03-05 09:15:00.123456')`);
  await app.edit('/memo/Create?_copy=1', { 'Memo.Name': 'B' });
  const [original, copy] = await app.database.query('SELECT blank, space, "lines", at FROM memo ORDER BY id');
  expect(copy).toEqual(original);
});

it("shows the app's rules the links and children that are not on the form", async () => {
  const build = (rules) => (opened) => standalone({ ...opened, rules });
  const albums = await served(ALBUMS, {
    schema: ALBUMS_SCHEMA,
    build: build({ Album: [body('Tracks').isArray({ min: 1, max: 1 }).withMessage('Just one.')] }),
  });
  const copying = async (key) =>
    (await tick(await albums.open(`/Album/Create?_copy=${key}`), 'Tracks').submit()).errors;
  expect([await copying(11), await copying(12)]).toEqual([['Dawn: Just one.'], []]);

  const music = await served(
    `${MUSIC}; ALTER TABLE playlist_track ADD note TEXT; INSERT INTO track (id, name) SELECT 1000 + i, 'T' FROM ${numbers(700)};
     INSERT INTO playlist_track SELECT 32, id, NULL FROM track WHERE id > 1000`,
    { build: build({ playlist: [body('Playlist_track').isArray({ max: 600 }).withMessage('Too many.')] }) },
  );
  expect((await (await music.open('/playlist/Create?_copy=32')).submit()).errors).toEqual(['Sleep: Too many.']);
});

describe('a task that can be in one project only', () => {
  const app = useSchema('joins');

  it('stays with the original', async () => {
    await app.database.run(
      `INSERT INTO "Project" VALUES (1, 'P'); INSERT INTO "Task" VALUES (11, 'T'); INSERT INTO "ProjectTask" VALUES (1, 11)`,
    );
    const form = await app.open('/Project/Create?_copy=1');
    expect(form.texts('#copied label')).toEqual(['Tasks (1) cannot be copied: each needs its own task']);
    await form.save();
    expect(await app.rows('ProjectTask', 'projectId', 'taskId')).toEqual(['1 11']);
  });
});

describe('under policies', () => {
  const app = useTenants();

  it('shows no payload that the copy will not get', async () => {
    app.usePolicies({ Membership: { fields: () => ({ rate: 'hidden', role: 'readOnly' }) } });
    expect((await app.open('/Project/Create?_copy=21')).text).not.toContain('Lead');
  });

  it('copies only what the person can see', async () => {
    expect((await app.open('/Project/Create?_copy=23')).status).toBe(404);
    const id = idOf(
      await tick(await app.open('/Project/Create?_copy=21'), 'Tasks')
        .fill({ 'Project.Name': 'Lake' })
        .save(),
    );
    const own = async (table, ...columns) =>
      (await app.rows(table, ...columns))
        .filter((row) => row.startsWith(`${id} `))
        .map((row) => row.slice(id.length + 1));
    expect([
      await own('Project', 'id', 'budget'),
      await own('_LabelToProject', 'B', 'A'),
      await own('Membership', 'projectId', 'userId', 'role', 'rate'),
      await own('Task', 'projectId', 'title', 'assigneeId', 'labelCode'),
    ]).toEqual([['null'], ['wet'], ['11 Lead null'], ['Dig 11 wet', 'Fill null null']]);
  });
});
