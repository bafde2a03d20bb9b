// Merges in databases that plain SQL made, where no foreign key follows a change by itself.

import { body } from 'express-validator';
import { expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { contentsOf, inDialect, onPostgres, onSqlite, trigger } from '../../support/database.js';
import { models, served, serving } from '../../support/foreign.js';
import { choose, confirmMerge, mergeAndUndo, mergePath, pressMerge } from '../../support/merging.js';
import { ID, MUSIC, numbers } from '../../support/music.js';
import { databaseForTest } from '../../support/processes.js';

it("leads from a record's page to the merge, and shows the two side by side", async () => {
  const app = await served(`${MUSIC}; INSERT INTO artist VALUES (4, 'MOSS!')`);
  const asking = await (await app.open('/artist/Details/4')).follow('Merge');
  expect(asking.texts('section li')).toEqual(['Moss', 'Fern', 'Nobody']);
  const page = await asking.follow('Moss');
  expect(
    page.all('.comparison tbody tr').map(({ cells }) => [...cells].map((cell) => cell.textContent.trim()).join(' ')),
  ).toEqual([
    'Record Keep this one: MOSS! Keep this one: Moss',
    'ID 4 stays 1',
    'Name Name: MOSS! Name: Moss',
    'Albums 0 2',
  ]);
  const three = await (await (await page.follow('Add another')).fill({ q: 'fer' }).press('Search')).follow('Fern');
  expect(three.texts('#moves p, #moves li')).toEqual(['Albums: 3 move.', 'Dawn', 'Dusk', 'Noon']);
  await mergeAndUndo(app, await three.follow('Leave out: Fern'), async () =>
    expect(await app.column('SELECT artist_id FROM album ORDER BY id')).toEqual([4, 4, 2]),
  );
});

it('shows what moves before it merges into another survivor, and keeps the choices', async () => {
  const app = await served(MUSIC);
  const before = await contentsOf(app.database);
  const again = await pressMerge(
    choose(choose(await app.open(mergePath('artist', [1, 2])), 'Record', 'Fern'), 'Name', 'Moss'),
  );
  expect([again.status, again.texts('#moves p'), await contentsOf(app.database)]).toEqual([
    200,
    ['Albums: 2 move.'],
    before,
  ]);
  await confirmMerge(again);
  expect(await app.database.query('SELECT * FROM artist WHERE id < 3')).toEqual([{ id: 2, name: 'Moss' }]);
});

it.each([
  ["UPDATE playlist SET name = 'Nap' WHERE id = 32"],
  ['INSERT INTO playlist_track VALUES (32, 25)'],
  ['INSERT INTO playlist_track VALUES (31, 25)'],
  ['UPDATE playlist_track SET track_id = 26 WHERE playlist_id = 32'],
])('asks again after: %s', async (change) => {
  const app = await served(MUSIC);
  const page = await app.open(mergePath('playlist', [31, 32]));
  await app.database.run(change);
  const before = await contentsOf(app.database);
  const again = await pressMerge(page);
  expect([again.status, again.errors, await contentsOf(app.database)]).toEqual([
    409,
    [expect.stringContaining('has changed since')],
    before,
  ]);
  await confirmMerge(again);
});

it('merges once for a double click, and answers bad addresses clearly', async () => {
  const app = await served(MUSIC);
  const page = await app.open(mergePath('artist', [1, 2]));
  expect((await Promise.all([pressMerge(page), pressMerge(page)])).map(({ status }) => status)).toEqual([303, 303]);
  expect(await app.column('SELECT count(*) + 0.0 FROM "JoineryChange"').then(Number)).toBe(1);
  const statuses = await Promise.all(
    [[1, 2], [1, 'x'], [1, 1], Array.from({ length: 51 }, (_, key) => key)].map((keys) =>
      app.open(mergePath('artist', keys)),
    ),
  );
  expect(statuses.map(({ status }) => status)).toEqual([404, 400, 200, 400]);
});

it('says first that nothing can be undone without a history', async () => {
  const database = await databaseForTest();
  await database.run(MUSIC);
  const page = await (await serving(database)).open(mergePath('artist', [1, 2]));
  expect(page.texts('#final')).toEqual(['This cannot be undone: this app keeps no history.']);
  await confirmMerge(page);
});

const COUNTRIES = `
  CREATE TABLE country (id ${ID}, name TEXT NOT NULL, code VARCHAR(2) UNIQUE);
  CREATE TABLE city (id ${ID}, name TEXT NOT NULL, country_code VARCHAR(2) NOT NULL REFERENCES country (code));
  INSERT INTO country VALUES (1, 'Britain', 'UK'), (2, 'Great Britain', 'GB'), (3, 'Albion', NULL);
  INSERT INTO city VALUES (11, 'Leeds', 'UK'), (12, 'York', 'GB')`;

it.each([[[1, 2]], [[3, 1, 2]]])('gives %j a code that other rows point at', async (keys) => {
  const app = await served(COUNTRIES);
  await mergeAndUndo(app, choose(await app.open(mergePath('country', keys)), 'Code', 'GB'), async () => {
    expect(await app.column('SELECT country_code FROM city')).toEqual(['GB', 'GB']);
    expect(await app.column("SELECT id FROM country WHERE code = 'GB'")).toEqual([keys[0]]);
  });
});

it('refuses to leave rows with nothing to point at', async () => {
  const app = await served(COUNTRIES);
  const answer = await pressMerge(choose(await app.open(mergePath('country', [3, 1])), 'Code', '(empty)'));
  expect(answer.errors).toEqual([
    'The country that stays needs a value for code, since other records point at it by that.',
  ]);
});

it('moves a subtype with a unique value and records of its own, and lets a second desk go', async () => {
  const app = await served(`
    CREATE TABLE person (id ${ID}, name TEXT NOT NULL);
    CREATE TABLE doctor (person_id INTEGER PRIMARY KEY REFERENCES person, licence TEXT NOT NULL UNIQUE);
    CREATE TABLE visit (id ${ID}, name TEXT NOT NULL, doctor_id INTEGER NOT NULL REFERENCES doctor);
    CREATE TABLE desk (id ${ID}, name TEXT NOT NULL, person_id INTEGER UNIQUE REFERENCES person);
    INSERT INTO person VALUES (1, 'A'), (2, 'B'), (3, 'C'); INSERT INTO doctor VALUES (2, 'L2'), (3, 'L3');
    INSERT INTO visit VALUES (11, 'V', 2), (12, 'W', 3); INSERT INTO desk VALUES (21, 'Oak', 1), (22, 'Elm', 2)`);
  const page = await app.open(mergePath('person', [1, 2, 3]));
  await mergeAndUndo(
    app,
    choose(choose(page, 'Desk: there can be only one', 'Elm'), 'Doctor, L2: licence', 'L3'),
    async () => {
      expect(await app.database.query('SELECT * FROM doctor')).toEqual([{ person_id: 1, licence: 'L3' }]);
      expect(await app.column('SELECT doctor_id FROM visit')).toEqual([1, 1]);
      expect(await app.column('SELECT person_id FROM desk ORDER BY id')).toEqual([null, 1]);
    },
  );
});

it('moves the children of a link by its composite key, and keeps a pair once that nothing makes unique', async () => {
  const app = await served(`
    CREATE TABLE pupil (id ${ID}, name TEXT NOT NULL); CREATE TABLE course (id ${ID}, name TEXT NOT NULL);
    CREATE TABLE pupil_course (pupil_id INTEGER NOT NULL REFERENCES pupil, course_id INTEGER NOT NULL REFERENCES course, PRIMARY KEY (pupil_id, course_id));
    CREATE TABLE mark (id ${ID}, name TEXT NOT NULL, pupil_id INTEGER NOT NULL, course_id INTEGER NOT NULL, FOREIGN KEY (pupil_id, course_id) REFERENCES pupil_course);
    CREATE TABLE wish (id ${ID}, pupil_id INTEGER NOT NULL REFERENCES pupil, course_id INTEGER NOT NULL REFERENCES course);
    INSERT INTO pupil VALUES (1, 'A'), (2, 'B'); INSERT INTO course VALUES (11, 'X'), (12, 'Y');
    INSERT INTO pupil_course VALUES (1, 11), (2, 11), (2, 12); INSERT INTO mark VALUES (21, 'a', 2, 11), (22, 'b', 2, 12);
    INSERT INTO wish VALUES (31, 1, 11), (32, 2, 11), (33, 2, 12)`);
  await mergeAndUndo(app, await app.open(mergePath('pupil', [1, 2])), async () => {
    expect(await app.column("SELECT pupil_id || ' ' || course_id FROM mark ORDER BY id")).toEqual(['1 11', '1 12']);
    expect(await app.column("SELECT id || ' ' || pupil_id FROM wish ORDER BY id")).toEqual(['31 1', '33 1']);
  });
});

it('takes a unique position for one without being told', async () => {
  const app = await served(`
    CREATE TABLE book (id ${ID}, name TEXT NOT NULL);
    CREATE TABLE chapter (id ${ID}, name TEXT NOT NULL, book_id INTEGER NOT NULL REFERENCES book, position INTEGER NOT NULL, UNIQUE (book_id, position));
    INSERT INTO book VALUES (1, 'A'), (2, 'B'); INSERT INTO chapter VALUES (11, 'a', 1, 1), (12, 'c', 2, 2), (13, 'b', 2, 1)`);
  await mergeAndUndo(app, await app.open(mergePath('book', [1, 2])), async () =>
    expect(await app.column('SELECT name FROM chapter WHERE book_id = 1 ORDER BY position')).toEqual(['a', 'b', 'c']),
  );
});

const TAGGED = (more) => `
  CREATE TABLE post (id INTEGER PRIMARY KEY, name TEXT NOT NULL, gone TIMESTAMP); CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, gone TIMESTAMP);
  CREATE TABLE post_tag (post_id INTEGER NOT NULL REFERENCES post, tag_id INTEGER NOT NULL REFERENCES tag, note TEXT, gone TIMESTAMP, PRIMARY KEY (post_id, tag_id));
  INSERT INTO post (id, name) VALUES (1, 'A'), (2, 'B'), (3, 'C'); INSERT INTO tag (id, name) VALUES (11, 'x'), (12, 'y'); ${more}`;
const tagged = (soft, note = 'note String?') =>
  models(`model post {;id Int @id;name String;${soft};gone DateTime?;tags post_tag[];}
    model tag {;id Int @id;name String @unique;${soft};gone DateTime?;posts post_tag[];}
    model post_tag {;post_id Int;post post @relation(fields: [post_id], references: [id]);tag_id Int;tag tag @relation(fields: [tag_id], references: [id]);${note};${soft};gone DateTime?;@@id([post_id, tag_id]);}`);

it('where deletes are soft, moves removed links as removed, and lets a live link outlast a removed one', async () => {
  const GONE = "'2024-01-01 00:00:00'";
  const app = await served(
    TAGGED(
      `INSERT INTO post_tag VALUES (1, 11, 'old', ${GONE}), (1, 12, 'live', NULL), (2, 12, 'removed', ${GONE}), (3, 12, 'moved', NULL)`,
    ),
    {
      schema: tagged('/// @joinery.softDelete'),
    },
  );
  const links = () =>
    app.column(
      "SELECT tag_id || note || CASE WHEN gone IS NULL THEN '' ELSE ' (gone)' END FROM post_tag ORDER BY post_id",
    );
  await mergeAndUndo(app, await app.open(mergePath('tag', [11, 12])), async () => {
    expect(await links()).toEqual(['11live', '11removed (gone)', '11moved']);
    expect(await app.listed('/tag?deleted=1')).toEqual(['y']);
  });
  await mergeAndUndo(app, choose(await app.open(mergePath('tag', [11, 12])), 'Name', 'y'), async () =>
    expect(await app.column('SELECT id || name FROM tag')).toEqual(['11y']),
  );
});

it.each([
  ["INSERT INTO post_tag VALUES (1, 12, 'unread', NULL)", 'hold values which these pages cannot read'],
  [
    'CREATE TABLE log (tag_id INTEGER REFERENCES tag ON DELETE CASCADE); INSERT INTO log VALUES (12)',
    'Rows of the table “log” would have to move',
  ],
])('refuses to lose what the schema does not know of: %s', async (sql, reason) => {
  const app = await served(TAGGED(sql), { schema: tagged('', '') });
  expect((await app.open(mergePath('tag', [11, 12]))).text).toContain(reason);
});

it('merges more links than one batch holds, asks about a hundred, and takes one answer for the rest', async () => {
  const app = await served(
    TAGGED(`INSERT INTO post (id, name) SELECT 100 + i, 'P' || i FROM ${numbers(2500)};
      INSERT INTO post_tag (post_id, tag_id, note) SELECT id, 12, 'theirs' FROM post;
      INSERT INTO post_tag (post_id, tag_id, note) SELECT id, 11, 'own' FROM post WHERE id % 10 = 0`),
  );
  const page = await app.open(mergePath('tag', [11, 12]));
  expect([page.all('.question').length, page.texts('#moves p')]).toEqual([
    101,
    ['Posts: 2,253 move; 250 are there already and are kept once.'],
  ]);
  await mergeAndUndo(app, choose(page, 'All the others that differ', 'What the others have'), async () =>
    expect(
      await app.column("SELECT tag_id || note || ' ' || count(*) FROM post_tag GROUP BY tag_id, note ORDER BY note"),
    ).toEqual(['11own 100', '11theirs 2403']),
  );
});

it("keeps to a trigger's refusal and to the app's rules, and changes nothing", async () => {
  const rules = { playlist: [body('SelectedPlaylist_track').isArray({ max: 2 }).withMessage('Two tracks at most.')] };
  const app = await served(
    `${MUSIC}; INSERT INTO playlist_track VALUES (32, 25); ${trigger('fixed', 'BEFORE UPDATE ON album', { refusing: 'Albums stay' })}`,
    {
      build: (opened) => standalone({ ...opened, rules }),
    },
  );
  expect((await app.open(mergePath('artist', [1, 2]))).errors).toEqual([expect.stringContaining('Albums stay')]);
  expect((await app.open(mergePath('playlist', [31, 32]))).errors).toEqual(['Gym: Two tracks at most.']);
});

it('never merges a record into itself under another spelling of its key', async () => {
  const app = await served(`${onPostgres ? 'CREATE EXTENSION citext;' : ''}
    CREATE TABLE land (code ${inDialect({ sqlite: 'TEXT COLLATE NOCASE', postgresql: 'CITEXT', mysql: 'TEXT' })} PRIMARY KEY, name TEXT NOT NULL); INSERT INTO land VALUES ('uk', 'UK')`);
  expect((await app.open(mergePath('land', ['uk', 'UK']))).status).toBe(400);
});

const OWNERS = `CREATE TABLE owner (id ${ID}, name TEXT NOT NULL); INSERT INTO owner VALUES (1, 'A'), (2, 'B')`;

it('keeps every visit of a pair that repeats, and the number of an order', async () => {
  const app =
    await served(`${OWNERS}; CREATE TABLE place (id ${ID}, name TEXT NOT NULL); INSERT INTO place VALUES (11, 'X');
    CREATE TABLE visit (id ${ID}, owner_id INTEGER NOT NULL REFERENCES owner, place_id INTEGER NOT NULL REFERENCES place, at TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP);
    CREATE TABLE sale (id ${ID}, name TEXT NOT NULL, owner_id INTEGER NOT NULL REFERENCES owner, order_number INTEGER NOT NULL, UNIQUE (owner_id, order_number));
    INSERT INTO visit VALUES (21, 1, 11, '2024-01-01 00:00:00'), (22, 2, 11, '2024-01-02 00:00:00'), (23, 2, 11, '2024-01-03 00:00:00');
    INSERT INTO sale VALUES (31, 'a', 1, 1001), (32, 'b', 2, 5077)`);
  await mergeAndUndo(app, await app.open(mergePath('owner', [1, 2])), async () =>
    expect([
      await app.column('SELECT owner_id FROM visit'),
      await app.column('SELECT order_number FROM sale ORDER BY id'),
    ]).toEqual([
      [1, 1, 1],
      [1001, 5077],
    ]),
  );
});

const BILLS = (unique, rows) => `${OWNERS};
  CREATE TABLE bill (id INTEGER PRIMARY KEY, name TEXT NOT NULL, owner_id INTEGER NOT NULL REFERENCES owner, gone TIMESTAMP, ${unique}); INSERT INTO bill VALUES ${rows}`;
const BILLS_SCHEMA = models(`model owner {;id Int @id;name String;bills bill[];}
  model bill {;id Int @id;name String;owner_id Int;owner owner @relation(fields: [owner_id], references: [id]);/// @joinery.softDelete;gone DateTime?;}`);

it('heeds a unique index that the schema lacks, and makes no deleted record one with a live one', async () => {
  const unique = `UNIQUE (owner_id, name) ${onSqlite ? 'ON CONFLICT REPLACE' : ''}`;
  const app = await served(BILLS(unique, "(11, 'One', 1, NULL), (12, 'One', 2, NULL)"), { schema: BILLS_SCHEMA });
  expect((await app.open(mergePath('owner', [1, 2]))).has('Same')).toBe(true);
  await app.database.run("UPDATE bill SET gone = '2024-01-01 00:00:00' WHERE id = 12");
  for (const keys of [
    [1, 2],
    [2, 1],
  ])
    expect((await app.open(mergePath('owner', keys))).errors).toEqual([
      expect.stringContaining('A deleted one is in the way'),
    ]);
});

it('refuses to move rows that share their ID', async () => {
  const app = await served(
    TAGGED("INSERT INTO post_tag VALUES (1, 12, 'a', NULL), (1, 12, 'b', NULL)").replace(
      ', PRIMARY KEY (post_id, tag_id)',
      '',
    ),
    { schema: tagged('') },
  );
  expect((await app.open(mergePath('tag', [11, 12]))).errors).toEqual([expect.stringContaining('have the same ID')]);
});

const NODES = (more, rows) =>
  `CREATE TABLE node (id ${ID}, name TEXT NOT NULL, up INTEGER ${more}); INSERT INTO node VALUES ${rows}`;

it.each(['REFERENCES node', 'UNIQUE REFERENCES node'])('makes no loop where a parent is just %s', async (more) => {
  const app = await served(NODES(more, "(1, 'Root', NULL), (2, 'Mid', 1), (3, 'Leaf', 2)"));
  expect((await app.open(mergePath('node', [3, 1]))).errors).toEqual(['That would make a loop: Leaf → Mid → Leaf.']);
  await mergeAndUndo(app, await app.open(mergePath('node', [1, 3])), async () =>
    expect(await app.column('SELECT up FROM node ORDER BY id')).toEqual([null, 1]),
  );
});

it.each([
  ['NOT NULL REFERENCES node', "(1, 'Root', 1), (2, 'Mid', 1), (3, 'Leaf', 2)"],
  ['REFERENCES node, UNIQUE (up, name)', "(1, 'Root', NULL), (2, 'Music', 1), (3, 'Music', 2)"],
])("gives a child its parent's place where that is %s", async (more, rows) => {
  const app = await served(NODES(more, rows));
  await mergeAndUndo(app, await app.open(mergePath('node', [3, 2])), async () =>
    expect(await app.column('SELECT up FROM node WHERE id = 3')).toEqual([1]),
  );
});

it('takes a value that points at a child which has become one with its twin', async () => {
  const app =
    await served(`${OWNERS}; CREATE TABLE address (id ${ID}, name TEXT NOT NULL, owner_id INTEGER NOT NULL REFERENCES owner, UNIQUE (owner_id, name));
    ALTER TABLE owner ADD main_id INTEGER REFERENCES address; INSERT INTO address VALUES (11, 'home', 1), (12, 'home', 2); UPDATE owner SET main_id = 12 WHERE id = 2`);
  await mergeAndUndo(app, (await app.open(mergePath('owner', [1, 2]))).fill({ Same: true }), async () =>
    expect(await app.column('SELECT main_id FROM owner')).toEqual([11]),
  );
});

it('says why rows cannot move that others point at by the very column', async () => {
  const app =
    await served(`${OWNERS}; CREATE TABLE plan (id ${ID}, name TEXT NOT NULL, owner_id INTEGER NOT NULL REFERENCES owner, UNIQUE (owner_id, id));
    CREATE TABLE task (id ${ID}, name TEXT NOT NULL, owner_id INTEGER NOT NULL, plan_id INTEGER NOT NULL, FOREIGN KEY (owner_id, plan_id) REFERENCES plan (owner_id, id));
    INSERT INTO plan VALUES (11, 'P', 2); INSERT INTO task VALUES (21, 'T', 2, 11)`);
  expect((await app.open(mergePath('owner', [1, 2]))).errors).toEqual([
    'Plans: They cannot move while tasks point at them by what would change.',
  ]);
});
