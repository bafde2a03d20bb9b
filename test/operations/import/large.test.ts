// Files of several batches, whose changes are recorded in parts.

import { body } from 'express-validator';
import { describe, expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { useSchema } from '../../support/apps.js';
import { SPORTS, useClub } from '../../support/club.js';
import { contentsOf, countedId, onMysql, onPostgres, onSqlite } from '../../support/database.js';
import { models, served, undo } from '../../support/foreign.js';
import { errorsOf, imported, preview } from '../../support/imports.js';
import { command, folderWith } from '../../support/processes.js';
import { useTenants } from '../../support/tenants.js';

const COUNT = 5300;
const file = (header, lineOf, count = COUNT) =>
  [header, ...Array.from({ length: count }, (_, index) => lineOf(index + 1))].join('\n');
const count = async (app, table) => Number((await app.database.query(`SELECT count(*) AS n FROM "${table}"`))[0].n);

describe('in a club', () => {
  const told = [];
  const rules = {
    player: [
      body('SelectedPlayer_sport')
        .custom((ids) => ids.length !== 4)
        .withMessage('Four sports are unlucky.'),
    ],
  };
  const app = useClub({
    build: (opened) =>
      standalone({ ...opened, rules, hooks: { afterCommit: ({ changes }) => told.push(changes.length) } }),
  });
  const PLAYERS = file('Name,Age,Sports', (n) => `P${n},${n % 90},Judo`);

  it('are one change, which each record’s history shows once, and which is undone and redone whole', async () => {
    const before = await contentsOf(app.database);
    const done = await imported(app, '/player/Import', PLAYERS);
    const after = await contentsOf(app.database);
    expect([told.at(-1), await count(app, 'JoineryChange')]).toEqual([2 * COUNT, 1]);
    expect((await done.follow('Review or undo')).text).toContain('5,301 records');
    const history = await app.open('/sport/History/21');
    expect([history.all('.happenings > li').length, history.text]).toEqual([
      1,
      expect.stringMatching(/and over \d,\d{3} more links/),
    ]);
    const [id] = await app.column(`SELECT id FROM player WHERE name = 'P1'`);
    expect((await app.open(`/player/History/${id}`)).texts('.happenings > li')).toEqual([
      expect.stringMatching(/Age.*added “Judo”/),
    ]);

    const undone = await undo(done);
    expect(await contentsOf(app.database)).toEqual(before);
    await (await undone.follow('Show the undo')).save();
    expect(await contentsOf(app.database)).toEqual(after);
  });

  it('are not undone at all where a record of the first part has been changed since', async () => {
    const done = await imported(app, '/player/Import', PLAYERS);
    await app.database.run(`UPDATE player SET age = 99 WHERE name = 'P1'`);
    expect((await (await done.follow('Review or undo')).submit()).errors).toEqual([
      expect.stringContaining('“P1” has been changed since'),
    ]);
    expect(await count(app, 'player_sport')).toBe(COUNT + 2);
  });

  it('know a link again in a later batch, and keep it when replacing', async () => {
    await app.database.run(
      `INSERT INTO player (id, name) VALUES ${Array.from({ length: COUNT }, (_, n) => `(${2000 + n}, 'P${n + 1}')`)}`,
    );
    const links = `Player,Sport\nIda Berg,Tennis${file('', (n) => `P${n},Judo`)}\nIda Berg,Judo\nP1,Judo`;
    const page = await preview(app, SPORTS, links, { Replace: true });
    expect(page.texts('#preview strong')).toEqual(['5,301 links added, 0 changed, 1 removed, 2 left alone']);
    const broken = `Player,Sports\nOmar Aziz,"21, 22"${file('', (n) => `P${n},Judo`)}\nOmar Aziz,"23, 24"`;
    expect(errorsOf(await preview(app, SPORTS, broken))).toEqual([' |  | Omar Aziz: Four sports are unlucky.']);
  });

  it('report the errors of every batch, and of two lines far apart', async () => {
    const page = await preview(app, '/player/Import', `${PLAYERS.replace('P2,2', 'P2,two')}\nP1,50,\nP0,1,Curling`);
    expect(errorsOf(page).map((error) => error.slice(0, 45))).toEqual([
      'Line 3 | B (Age) | Age must be a number. The ',
      'Line 5302 |  | Line 2 is about the same playe',
      'Line 5303 | C (Sports) | Sport “Curling” is n',
    ]);
  });

  it('do not take a record that they have added for one whose ID a later line has', async () => {
    const [first] = onPostgres ? await app.column(`SELECT nextval('player_id_seq') + 1`) : [14];
    const page = await preview(app, '/player/Import', `${file('Id,Name', (n) => `,P${n}`)}\n${first},Stale`);
    expect(errorsOf(page)).toEqual([expect.stringMatching(/^Line 5302 \| A \(Id\) \| No player has this ID/)]);
  });

  it('update in batches, and name the line that the database refuses', async () => {
    await imported(
      app,
      '/player/Import',
      file('Name,Age', (n) => `P${n},${n}`, 250),
    );
    await imported(
      app,
      '/player/Import',
      file('Name,Age,Phone,Branch', (n) => `P${n},${n % 2 ? n + 1 : ''},0${n},${n % 3 ? 'North' : ''}`, 250),
    );
    expect(await app.players()).toEqual(expect.arrayContaining(['P1 2 North', 'P2 - North', 'P3 4 -', 'P250 - North']));
    await app.database.run(`CREATE UNIQUE INDEX player_phone ON player (phone${onMysql ? '(20)' : ''})`);
    const page = await preview(
      app,
      '/player/Import',
      file('Name,Phone', (n) => `P${n},${n === 200 ? '0042' : `1${n}`}`, 250),
    );
    await app.database.run(`DROP INDEX player_phone ${onMysql ? 'ON player' : ''}`);
    expect(errorsOf(page)).toEqual([expect.stringMatching(/^Line 201 \| B \(Phone\) \| The database refused/)]);
  });

  it('fit a small heap, however many empty lines they have', async () => {
    const cwd = folderWith({
      'in.csv': `Name\nNoa${'\n'.repeat(6_000_000)}`,
      'many.csv': file('Name', (n) => `P${n}`, 60_000),
    });
    const env = { NODE_OPTIONS: '--max-old-space-size=128' };
    for (const name of ['in.csv', 'many.csv'])
      await command(['import', 'player', name, '--url', app.database.url], { cwd, env });
    expect(await count(app, 'player')).toBe(60_004);
  });

  it('come back from their preview in pieces', async () => {
    const long = Array.from({ length: 100_000 }, (_, n) => (n * 7919).toString(36)).join('');
    const page = await preview(app, '/player/Import', `Name,Phone\nNoa,"${long}"`);
    expect(page.has('_file1')).toBe(true);
    await page.press('Import');
    expect(await app.column(`SELECT phone FROM player WHERE name = 'Noa'`)).toEqual([long]);
  });

  it.runIf(onSqlite)('are kept on the page when the disk is full', async () => {
    const page = await preview(
      app,
      '/player/Import',
      file('Name,Phone', (n) => `P${n},${'0'.repeat(20_000)}`, 900),
    );
    await app.opened.prisma.$executeRawUnsafe('VACUUM');
    await app.opened.prisma.$queryRawUnsafe('PRAGMA max_page_count = 1');
    const refused = await page.press('Import');
    await app.opened.prisma.$queryRawUnsafe('PRAGMA max_page_count = 1000000');
    expect([refused.status, refused.texts('[role=alert]'), await count(app, 'player')]).toEqual([
      503,
      [expect.stringContaining('Your file is kept')],
      3,
    ]);
    await (await refused.press('Preview again')).press('Import');
    expect(await count(app, 'player')).toBe(903);
  });
});

describe('a tree', () => {
  const app = useSchema('roles');
  const parents = async () =>
    (await app.prisma.category.findMany({ include: { parent: true } })).map(
      ({ name, parent }) => `${name} ${parent?.name}`,
    );

  it('may list every child before its parent', async () => {
    await imported(
      app,
      '/Category/Import',
      file('Name,Parent', (n) => `C${n},${n < 60 ? `c${n + 1}` : ''}`, 60),
    );
    expect(await parents()).toEqual(expect.arrayContaining(['C1 C2', 'C59 C60', 'C60 undefined']));
  });

  it('gets only those parents created that no line adds', async () => {
    await imported(app, '/Category/Import', 'Name,Parent\nJigsaws,Saws\nSaws,Tools', { CreateMissing: true });
    expect((await parents()).sort()).toEqual(['Jigsaws Saws', 'Saws Tools', 'Tools undefined']);
  });
});

describe('under policies', () => {
  const app = useTenants();

  it('the last batch is held to them like the first', async () => {
    app.usePolicies({ Task: { rows: () => ({ archived: false }) } });
    const page = await app.upload(
      '/Task/Import',
      file('Title,Project,Archived', (n) => `T${n},Pond,${n === 10_200}`, 10_200),
    );
    expect([page.status, page.texts('[role=alert]')]).toEqual([422, ['You may not add such a task.']]);
  });

  it('records that are the person’s only by their links are imported and undone', async () => {
    app.usePolicies({ Project: { rows: () => ({ labels: { some: { code: 'wet' } } }) } });
    const before = await contentsOf(app.database);
    const page = await app.upload(
      '/Project/Import',
      file('Name,Kind,Labels', (n) => `P${n},garden,Wet`, 2100),
    );
    await undo(await app.open((await page.press('Import')).location));
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('a column of links neither shows, removes nor creates what is out of reach', async () => {
    const before = await app.labels();
    expect(await app.exported('/Project/Export?columns=Labels&q=Pond')).toEqual([['21', 'Wet']]);
    const unknown = await app.upload('/Project/Import', 'Id,Labels\n21,Secret');
    expect(unknown.html).not.toContain('zzSecret');
    expect(errorsOf(await app.upload('/Project/Import', 'Id,Labels\n22,Wet'))).toEqual([
      expect.stringContaining('You may not change the project “Roof”'),
    ]);
    await (await app.upload('/Project/Import', 'Id,Labels\n21,', { Replace: true })).press('Import');
    expect(await app.labels()).toEqual(before.filter((link) => link !== '21 wet'));

    app.use({ authorize: (_request, model, action) => model !== 'Project' || action !== 'create' });
    const page = await app.upload('/Task/Import', 'Title,Project\nMow,Lawn', { CreateMissing: true });
    expect(errorsOf(page)).toEqual([expect.stringContaining('It cannot be created: you may not add projects.')]);
  });
});

describe('other relations', () => {
  const ID = countedId(100);
  const numbers = (last) =>
    `(WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < ${last}) SELECT i FROM c)`;

  it('trade unique positions where a batch of lines ends', async () => {
    const app = await served(
      `CREATE TABLE list (id ${ID}); CREATE TABLE song (id ${ID});
      CREATE TABLE item (list_id INTEGER NOT NULL REFERENCES list, song_id INTEGER NOT NULL REFERENCES song, position INTEGER NOT NULL,
        PRIMARY KEY (list_id, song_id), UNIQUE (list_id, position));
      INSERT INTO list SELECT i FROM ${numbers(170)} n; INSERT INTO song SELECT i FROM ${numbers(30)} n;
      INSERT INTO item SELECT list.id, song.id, song.id FROM list, song`,
      {
        schema: models(`model list {; id Int @id; items item[];}; model song {; id Int @id; items item[];}
        model item {; list_id Int; song_id Int; /// @joinery.position(list); position Int; list list @relation(fields: [list_id], references: [id])
          song song @relation(fields: [song_id], references: [id]); @@id([list_id, song_id]); @@unique([list_id, position]);}`),
      },
    );
    const lineOf = (n, list = Math.ceil(n / 30), song = n - 30 * (list - 1)) =>
      `${list},${song},${list === 167 ? 31 - song : song}`;
    await imported(app, '/list/Import/Items', file('List,Song,Position', lineOf, 5100));
    expect(await app.column('SELECT song_id FROM item WHERE list_id = 167 AND position = 1')).toEqual([30]);
  });

  it('match a line that ends early with a row of a pair that repeats', async () => {
    const app = await served(
      `CREATE TABLE bill (id ${ID}); CREATE TABLE part (id ${ID});
      CREATE TABLE line (id ${ID}, bill_id INTEGER NOT NULL REFERENCES bill, part_id INTEGER NOT NULL REFERENCES part, price INTEGER, note TEXT);
      INSERT INTO bill VALUES (1); INSERT INTO part VALUES (2); INSERT INTO line VALUES (3, 1, 2, 5, 'x'), (4, 1, 2, 5, 'y')`,
      {
        schema: models(`model bill {; id Int @id; lines line[];}; model part {; id Int @id; lines line[];}
        /// @joinery.join(bill, part)
        model line {; id Int @id @default(autoincrement()); bill_id Int; part_id Int; price Int?; note String?
          bill bill @relation(fields: [bill_id], references: [id]); part part @relation(fields: [part_id], references: [id]);}`),
      },
    );
    const page = await preview(app, '/bill/Import/Lines', 'Bill,Part,Price,Note\n1,2,5,x\n1,2,5\n1,2,5', {
      Replace: true,
    });
    expect(page.texts('#preview strong')).toEqual(['1 link added, 0 changed, 0 removed, 2 left alone']);
  });

  it('keep a link that one of its two ends lists', async () => {
    const app = await served(
      `CREATE TABLE fan (id ${ID}, name TEXT NOT NULL); INSERT INTO fan VALUES (1, 'Ann'), (2, 'Bob');
      CREATE TABLE "_Follows" ("A" INTEGER NOT NULL REFERENCES fan, "B" INTEGER NOT NULL REFERENCES fan, PRIMARY KEY ("A", "B"))`,
      {
        schema: models(
          'model fan {; id Int @id; name String; following fan[] @relation("Follows"); followers fan[] @relation("Follows");}',
        ),
      },
    );
    await imported(app, '/fan/Import', 'Name,Following,Followers\nAnn,Bob,\nBob,,', { Replace: true });
    const again = await preview(app, '/fan/Import', 'Name,Following,Followers\nAnn,,\nBob,,Ann', { Replace: true });
    expect([await count(app, '_Follows'), again.text]).toEqual([
      1,
      expect.stringContaining('This file changes nothing'),
    ]);
  });

  it.runIf(onPostgres)('update one row at a time where a trigger looks at the others', async () => {
    const app =
      await served(`CREATE TABLE phone (id ${ID}, main BOOLEAN NOT NULL); INSERT INTO phone SELECT i, false FROM ${numbers(5)} n;
      CREATE FUNCTION one_main() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN UPDATE phone SET main = false WHERE main AND id <> NEW.id; RETURN NULL; END $$;
      CREATE TRIGGER one_main AFTER UPDATE ON phone FOR EACH ROW WHEN (NEW.main) EXECUTE FUNCTION one_main()`);
    await imported(
      app,
      '/phone/Import',
      file('Id,Main', (n) => `${n},yes`, 5),
    );
    expect(await app.column('SELECT id FROM phone WHERE main')).toEqual([5]);
  });
});
