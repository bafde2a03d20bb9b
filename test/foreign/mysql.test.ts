// What only MySQL and MariaDB can hold, or do otherwise than the rest.

import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { clientFor } from '../../src/database/connections/client.js';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { toPoolConfig } from '../../src/database/dialects/mysql/url-parameters.js';
import { introspectDatabase } from '../../src/database/introspection/introspect.js';
import { joinery, standalone } from '../../src/index.js';
import { toSchemaSource } from '../../src/model/schema/source.js';
import { contentsOf, onMysql } from '../support/database.js';
import { deleteAll, models, ownTables, served, serving, undo } from '../support/foreign.js';
import { expectExportToChangeNothing, imported } from '../support/imports.js';
import { numbers } from '../support/music.js';
import { command, databaseForTest, folderWith } from '../support/processes.js';

const errorsOf = async (app, path, values) => (await (await app.open(path)).fill(values).submit()).errors;

/** As a host would mount it: with a pool of its own, in the server's time zone, and with `initSql` run first. */
async function mounted(sql, { initSql, schema, extension } = {}) {
  const database = await databaseForTest();
  await database.run(`${sql};\n${ownTables()}`);
  const PrismaClient = await clientFor(
    toSchemaSource(extension ? await introspectDatabase(parseDatabaseUrl(database.url)) : [], 'mysql'),
  );
  const prisma = new PrismaClient({
    adapter: new PrismaMariaDb({ ...toPoolConfig(parseDatabaseUrl(database.url)), connectionLimit: 1, initSql }),
  });
  onTestFinished(() => prisma.$disconnect());
  const build = (opened) =>
    joinery({ schema: opened.schema, prisma: extension ? prisma.$extends(extension) : prisma, authorize: () => true });
  return { ...(await serving(database, { schema, build })), prisma };
}

describe.runIf(onMysql)('values', () => {
  const ODD = `CREATE TABLE odd (id int AUTO_INCREMENT PRIMARY KEY, name varchar(20) NOT NULL, born date, seen datetime, stamp timestamp NULL,
      took time(3), built year, flag tinyint(1), one bit(1), bits bit(12), size enum('s', 'it''s, (big)'), days set('mon', 'tue'),
      part float, cost decimal(6,2) zerofill, data json, host /*M! inet6 */ /*!80000 varchar(39) */,
      uid /*M! uuid */ /*!80000 char(36) */, doubled int AS (built * 2));
    SET sql_mode = 'ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO';
    INSERT INTO odd (id, name, born, seen, stamp, took, built, flag, one, bits, size, days, part, cost, data, host, uid) VALUES
      (0, 'Zeros', '0000-00-00', '0000-00-00 00:00:00', '0000-00-00 00:00:00', '-01:00:00', 0, 2, 0, 0, 's', '', 0, 0, 'null', '::', NULL),
      (1, 'Faulty', '2023-02-31', '2024-00-00 10:00:00', NULL, '838:59:59', 2155, -1, 1, 2049, 'it''s, (big)', 'mon,tue', 0.1, 1.5, '{"a": 1.0}', '::1', uuid()),
      (2, 'Plain', '2024-02-29', '2024-03-05 09:15:00', '2024-03-05 09:15:00', '14:30:00.250', 1999, 1, 1, 5, 's', 'tue', 16777216, 9999.99, '[]', NULL, NULL)`;

  it('shows zeros and faulty dates as stored, and keeps them out of every range', async () => {
    vi.stubEnv('TZ', 'UTC');
    onTestFinished(() => vi.unstubAllEnvs());
    const app = await mounted(ODD);
    const shown = async (id) => (await app.open(`/odd/Details/${id}`)).texts('dd').join('|');
    expect(await shown(0)).toMatch(
      /^0\|Zeros\|0000-00-00.*\|0000-00-00 00:00:00.*\|0000-00-00 00:00:00.*\|-01:00:00.000/,
    );
    expect(await shown(1)).toMatch(/2023-02-31.*2024-00-00 10:00:00.*838:59:59.000.*2155.*mon,tue\|0.1\|1.50\|/);
    expect(await shown(2)).toMatch(
      /29 Feb 2024\|5 Mar 2024, 09:15 UTC\|5 Mar 2024, 09:15 UTC\|14:30:00.250\|1999\|Yes\|Yes\|2 bytes/,
    );
    for (const filter of [
      'Born.to=2030-01-01',
      'Seen.to=2030-01-01',
      'Stamp.to=2030-01-01',
      'Took.from=00:00',
      'Stamp=2024-03-05T09:15',
      'Flag=true',
    ])
      expect([filter, await app.listed(`/odd?${filter}`)]).toEqual([filter, ['Plain']]);
    expect(await app.listed('/odd?Part=0.1')).toEqual(['Faulty']);
  });

  it('leaves them alone in a save, and puts each back after a delete', async () => {
    const app = await mounted(ODD);
    const before = await contentsOf(app.database);
    for (const id of [0, 1, 2]) await undo(await app.edit(`/odd/Edit/${id}`, { 'Odd.Name': 'Other' }));
    await undo(await deleteAll(app, '/odd'));
    expect(await contentsOf(app.database)).toEqual(before);
    await expectExportToChangeNothing(app, 'odd');
  });

  it.each([
    ['a plain client', undefined],
    ['a client with an extension', { query: { $allModels: { $allOperations: ({ args, query }) => query(args) } } }],
  ])(
    'puts back what only a lax server stores, and an hour that its clocks show twice, through %s',
    async (_, extension) => {
      const app = await mounted(
        `CREATE TABLE old (id int AUTO_INCREMENT PRIMARY KEY, name varchar(9), seen datetime NOT NULL, size enum('s') NOT NULL, days set('mon', 'tue') NOT NULL, stamp timestamp NULL, place point);
      SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'; INSERT INTO old VALUES (0, 'Zero', 0, 'none', 'mon,tue', '2024-10-27 00:30:00', NULL), (1, 'One', '2024-01-01', 's', '', '2024-10-27 01:30:00', NULL)`,
        { extension },
      );
      const before = await contentsOf(app.database);
      await undo(await app.edit('/old/Edit/0', { 'Old.Days': 'tue' }));
      await undo(await deleteAll(app, '/old'));
      expect(await contentsOf(app.database)).toEqual(before);
    },
  );

  it('keeps an extended client from the row that is as far away as its zone is from UTC', async () => {
    vi.stubEnv('TZ', 'UTC');
    const app = await mounted(
      `CREATE TABLE slot (at timestamp NOT NULL PRIMARY KEY, name varchar(9) NOT NULL CHECK (name <> 'Never'));
      SET time_zone = '+00:00'; INSERT INTO slot VALUES ('2026-05-01 00:00', 'Night'), ('2026-05-01 09:00', 'Morning')`,
      {
        initSql: "SET time_zone = '+09:00'",
        extension: { query: { $allModels: { $allOperations: ({ args, query }) => query(args) } } },
      },
    );
    const key = (hour) => encodeURIComponent(`2026-05-01T${hour}:00:00.000Z`);
    const stored = () =>
      app.column(`SELECT concat(name, ' ', unix_timestamp(at) % 86400 DIV 3600) FROM slot ORDER BY at`);
    expect(await app.listed('/slot')).toEqual(['Morning', 'Night']);
    await app.edit('/slot/Create', { 'Slot.At': '2026-05-01T18:00', 'Slot.Name': 'Evening' });
    await app.edit(`/slot/Edit/${key('09')}`, { 'Slot.Name': 'Early' });
    expect(await stored()).toEqual(['Night 0', 'Early 9', 'Evening 18']);
    await app.edit(`/slot/Delete/${key('18')}`, {});
    expect(await errorsOf(app, `/slot/Edit/${key('09')}`, { 'Slot.Name': 'Never' })).toHaveLength(1);
    expect(await stored()).toEqual(['Night 0', 'Early 9']);
    expect(await app.prisma.$queryRawUnsafe('SELECT @@time_zone AS zone')).toEqual([{ zone: '+09:00' }]);
  });

  it('takes 0 for no parent, where that is the default and the database has no foreign key', async () => {
    const schema = models(
      'model post {; id Int @id @default(autoincrement()); name String; parent_id Int? @default(0); parent post? @relation("up", fields: [parent_id], references: [id]); below post[] @relation("up"); }',
    );
    const app = await served(
      `CREATE TABLE post (id int AUTO_INCREMENT PRIMARY KEY, name varchar(9) NOT NULL, parent_id int DEFAULT 0); INSERT INTO post VALUES (1, 'Top', 0), (2, 'Next', 0)`,
      { schema },
    );
    await undo(await app.edit('/post/Edit/2', { 'Post.Parent_id': 'Top' }));
    await undo(await (await app.open('/post/Delete/1')).save());
    await app.edit('/post/Create', { 'Post.Name': 'New' });
    expect(await app.column('SELECT coalesce(parent_id, 0) FROM post')).toEqual([0, 0, 0]);
  });

  it('loses no file that is large for a packet of the server', async () => {
    const app = await served(`CREATE TABLE scan (id int PRIMARY KEY, name varchar(9), file longblob);
      INSERT INTO scan VALUES (1, 'Half', repeat(x'ff', @@max_allowed_packet * 0.55)), (2, 'Most', repeat(x'ff', @@max_allowed_packet * 0.8))`);
    const files = () => app.column('SELECT md5(file) FROM scan ORDER BY id');
    const before = await files();
    await undo(await (await app.open('/scan/Delete/1')).save());
    expect((await (await app.open('/scan/Delete/2')).submit()).text).toMatch(
      /refused this.*larger than the server's max_allowed_packet/,
    );
    expect(await files()).toEqual(before);
  });

  it('holds whole numbers to the range of their column', async () => {
    const app = await served(
      'CREATE TABLE tally (id int unsigned AUTO_INCREMENT PRIMARY KEY, few tinyint unsigned, some mediumint, many bigint unsigned) AUTO_INCREMENT 4294967290',
    );
    expect(
      await errorsOf(app, '/tally/Create', {
        'Tally.Few': '-1',
        'Tally.Some': '8388608',
        'Tally.Many': '18446744073709551616',
      }),
    ).toEqual([
      'Few must be between 0 and 255.',
      'Some must be between -8388608 and 8388607.',
      'Many must be between 0 and 18446744073709551615.',
    ]);
    await app.edit('/tally/Create', { 'Tally.Few': '255', 'Tally.Many': '18446744073709551615' });
    await app.edit('/tally/Edit/4294967290', { 'Tally.Some': '-8388608' });
    expect(await app.column(`SELECT concat_ws(' ', id, few, "some", many) FROM tally`)).toEqual([
      '4294967290 255 -8388608 18446744073709551615',
    ]);
  });

  const WORDS = `CREATE TABLE word (code varchar(9) CHARSET utf8mb3 PRIMARY KEY, name varchar(9) NOT NULL, old varchar(9) CHARSET latin1, tiny tinytext);
    INSERT INTO word VALUES ('a', 'Tea 🍵', 'Café €', NULL), ('b', 'Tea 🍺', NULL, NULL)`;

  it('tells emoji apart, and says which character a column lacks', async () => {
    const app = await served(WORDS);
    expect([
      await app.listed('/word?q=🍵'),
      await app.listed('/word?q=cafe'),
      await app.listed('/word?Old=🍵'),
    ]).toEqual([['Tea 🍵'], ['Tea 🍵'], []]);
    expect((await app.open('/word/Details/🍵')).status).toBe(404);
    expect(
      await errorsOf(app, '/word/Create', {
        'Word.Code': '🍵',
        'Word.Name': '🍵'.repeat(9),
        'Word.Old': 'Łódź',
        'Word.Tiny': 'é'.repeat(128),
      }),
    ).toEqual([
      'Code cannot contain “🍵”, since the database keeps it in a character set that lacks that.',
      'Old cannot contain “Ł”, since the database keeps it in a character set that lacks that.',
      'Tiny is too long: the database has room for 255 bytes, and it takes 256.',
    ]);
  });

  it.each([
    [{ contains: 'Ł' }, []],
    [{ not: { startsWith: '🍵' } }, ['Tea 🍵']],
    [{ lt: 'Łódź' }, ['Tea 🍵']],
    [{ gte: 'Łódź' }, []],
    [{ in: ['Łódź', 'café €'] }, ['Tea 🍵']],
  ])('holds a column to a policy with a character that it lacks: %j', async (old, listed) => {
    const policies = { word: { rows: () => ({ old }) } };
    const app = await served(WORDS, { build: (opened) => standalone({ ...opened, policies }) });
    expect(await app.listed('/word')).toEqual(listed);
  });

  it("cuts nothing short on a connection that is not strict, and leaves that connection's mode as it was", async () => {
    const app = await mounted(
      `CREATE TABLE car (id int PRIMARY KEY, name varchar(9) NOT NULL, built year, days set('mon'), "load" float(4,2), seats int); INSERT INTO car VALUES (1, '', 1999, '', 1, 1)`,
      {
        initSql: "SET sql_mode = 'NO_BACKSLASH_ESCAPES'",
        schema: models('model car {; id Int @id; name String; built Int?; days String?; load Float?; seats Float?; }'),
      },
    );
    const typed = [
      { 'Car.Name': 'Far too long' },
      { 'Car.Name': 'a\\b', 'Car.Built': '1800' },
      { 'Car.Name': 'a\\b', 'Car.Days': '1' },
      { 'Car.Name': 'a', 'Car.Load': '1.239' },
      { 'Car.Name': 'a', 'Car.Seats': '1e20' },
    ];
    const errors = [];
    for (const values of typed) errors.push(...(await errorsOf(app, '/car/Edit/1', values)));
    expect(errors).toEqual([
      'Name can have at most 9 characters, and has 12.',
      'Built must be a year from 1901 to 2155.',
      'Days must be mon, or several of them with only a comma between.',
      'Load can have at most 2 decimal places.',
      expect.stringMatching(/refused this.*Out of range value for column 'seats'/),
    ]);
    expect(await app.prisma.$queryRawUnsafe('SELECT @@sql_mode AS mode')).toEqual([{ mode: 'NO_BACKSLASH_ESCAPES' }]);
  });

  it('keeps apart the histories of two keys that differ only in case', async () => {
    const app = await served(
      `CREATE TABLE unit (code varchar(9) COLLATE utf8mb4_bin PRIMARY KEY, name varchar(20)); INSERT INTO unit VALUES ('mb', 'millibit'), ('MB', 'Megabyte')`,
    );
    await app.edit('/unit/Edit/MB', { 'Unit.Name': 'Megaoctet' });
    expect((await app.open('/unit/History/mb')).text).not.toContain('Mega');
    expect(await app.listed('/unit')).toEqual(['Megaoctet', 'millibit']);
    const change = await (await deleteAll(app, '/unit')).follow('Review or undo');
    expect(change.text).toMatch(/^(?=.*millibit)(?=.*Megaoctet)/);
  });
});

describe.runIf(onMysql)('new rows, which the server does not give back', () => {
  const keyedBy = (
    type,
    more = '',
  ) => `CREATE TABLE tag (id int PRIMARY KEY, name varchar(9) NOT NULL UNIQUE); INSERT INTO tag VALUES (1, 'Red'), (2, 'Blue');
    CREATE TABLE item (id ${type} PRIMARY KEY, name varchar(9) NOT NULL);
    CREATE TABLE item_tag (item_id ${type.split(' ')[0]} NOT NULL REFERENCES item, tag_id int NOT NULL REFERENCES tag, PRIMARY KEY (item_id, tag_id)); ${more}`;
  const setting = (id) => `CREATE TRIGGER keying BEFORE INSERT ON item FOR EACH ROW SET NEW.id = ${id}`;

  it.each([
    ['a counter that goes in threes', keyedBy('int AUTO_INCREMENT')],
    ['a default', keyedBy('char(36) DEFAULT (uuid())')],
    ['a binary default', keyedBy(`binary(16) DEFAULT (unhex(replace(uuid(), '-', '')))`)],
    ['a trigger that overrules the default', keyedBy('char(36) DEFAULT (uuid())', setting('reverse(uuid())'))],
    [
      'a trigger that overrules the counter',
      keyedBy('int AUTO_INCREMENT', setting('(SELECT 500 - count(*) FROM item)')),
    ],
  ])('get their own links where the key comes from %s', async (_, sql) => {
    const app = await mounted(sql, { initSql: 'SET auto_increment_increment = 3' });
    await app.edit('/item/Create', { 'Item.Name': 'Cup', SelectedItem_tag: ['Red'] });
    await app.edit('/item/Create', { 'Item.Name': 'Cup', SelectedItem_tag: ['Blue'] });
    await imported(app, '/item/Import', 'Name,Tags\nJug,Red\nMug,Blue\nPan,Red\n');
    const links = `SELECT group_concat(i.name, ' ', t.name) FROM item i JOIN item_tag ON item_id = i.id JOIN tag t ON t.id = tag_id GROUP BY i.id ORDER BY 1`;
    expect(await app.column(links)).toEqual(['Cup Blue', 'Cup Red', 'Jug Red', 'Mug Blue', 'Pan Red']);
  });

  it("get a key whose default has letters beyond ASCII as the server's own INSERT would", async () => {
    const app = await mounted(keyedBy(`varchar(60) DEFAULT (concat('Größe ', uuid()))`));
    await app.edit('/item/Create', { 'Item.Name': 'Cup' });
    expect(await app.column('SELECT left(id, 6) FROM item')).toEqual(['Größe ']);
  });

  it('get a default with an emoji, which the catalogue gives as a question mark', async () => {
    const app = await mounted(
      `CREATE TABLE note (id int AUTO_INCREMENT PRIMARY KEY, name varchar(9), mood varchar(9) NOT NULL DEFAULT 'ok 🙂', ask varchar(9) DEFAULT 'why?')`,
    );
    await app.edit('/note/Create', { 'Note.Name': 'One' });
    expect(await app.column('SELECT concat(mood, ask) FROM note')).toEqual(['ok 🙂why?']);
  });
});

describe.runIf(onMysql)('tables', () => {
  it('only reads one that cannot take a save back', async () => {
    const app = await served(
      `CREATE TABLE pot (id int PRIMARY KEY, name varchar(9)) ENGINE MyISAM; INSERT INTO pot VALUES (1, 'Urn')`,
    );
    expect(await app.listed('/pot')).toEqual(['Urn']);
    for (const path of ['/pot/Edit/1', '/pot/Import', '/pot/Delete/1'])
      expect(await app.open(path)).toMatchObject({ status: 403, text: expect.stringContaining('MyISAM') });
  });

  it('cascades into none that cannot take it back', async () => {
    const schema = models(
      'model pot {; id Int @id; lids lid[]; }; model lid {; id Int @id; pot_id Int; pot pot @relation(fields: [pot_id], references: [id], onDelete: Cascade); }',
    );
    const app = await served(
      `CREATE TABLE pot (id int PRIMARY KEY); CREATE TABLE lid (id int PRIMARY KEY, pot_id int NOT NULL) ENGINE MyISAM; INSERT INTO pot VALUES (1); INSERT INTO lid VALUES (1, 1)`,
      { schema },
    );
    expect((await (await app.open('/pot/Delete/1')).submit()).status).toBe(409);
    expect(await app.column('SELECT id FROM lid')).toEqual([1]);
    expect((await app.open('/_schema')).texts('#left-out li')).toEqual([
      expect.stringMatching(/lid: it is a MyISAM table/),
    ]);
  });

  it('adds to one that keeps its versions, and explains a row that has no partition', async () => {
    const app =
      await served(`CREATE TABLE rate (id int AUTO_INCREMENT PRIMARY KEY, name varchar(9), since timestamp(6) /*M! GENERATED ALWAYS AS ROW START,
        until timestamp(6) GENERATED ALWAYS AS ROW END, PERIOD FOR SYSTEM_TIME (since, until) */) /*M! WITH SYSTEM VERSIONING */;
      CREATE TABLE part (id int PRIMARY KEY) PARTITION BY RANGE (id) (PARTITION few VALUES LESS THAN (10))`);
    await app.edit('/rate/Create', { 'Rate.Name': 'Low' });
    expect(await app.listed('/rate')).toEqual(['Low']);
    expect(await errorsOf(app, '/part/Create', { 'Part.Id': '10' })).toEqual([expect.stringContaining('no partition')]);
  });

  it("keeps a foreign key where the doctor's statement for it fails", async () => {
    const schema = models(
      'model pot {; id Int @id; lids lid[]; }; model lid {; id Int @id; pot_id Int; pot pot @relation(fields: [pot_id], references: [id], onDelete: Cascade); }',
    );
    const database = await databaseForTest();
    await database.run(`CREATE TABLE pot (id int PRIMARY KEY); CREATE TABLE lid (id int PRIMARY KEY, pot_id int NOT NULL, CONSTRAINT held FOREIGN KEY (pot_id) REFERENCES pot ON DELETE RESTRICT);
      SET foreign_key_checks = 0; INSERT INTO lid VALUES (1, 9)`);
    const { stdout } = await command(['doctor', '--url', database.url], {
      cwd: folderWith({ 'schema.prisma': schema }),
    });
    const [statement] = stdout.match(/ALTER.*/);
    const keys = () =>
      database.query(
        'SELECT constraint_name AS name, delete_rule AS rule FROM information_schema.referential_constraints WHERE constraint_schema = database()',
      );
    await expect(database.run(statement)).rejects.toThrow('foreign key constraint fails');
    expect(await keys()).toEqual([{ name: 'held', rule: 'RESTRICT' }]);
    await database.run(`DELETE FROM lid; ${statement}`);
    expect(await keys()).toEqual([{ name: 'held', rule: 'CASCADE' }]);
  });

  it.each([
    [
      'a chain that is deeper than the server follows',
      'CASCADE',
      `SELECT i, 'Node', nullif(i - 1, 0) FROM ${numbers(1100)}`,
      '/node?q=%231',
    ],
    [
      'parents together with the children that restrict them',
      'RESTRICT',
      `SELECT i, 'Node', nullif(i - 1, 0) FROM ${numbers(5)}`,
      '/node',
    ],
    ['a loop', 'RESTRICT', `SELECT i, 'Node', i % 3 + 1 FROM ${numbers(3)}`, '/node'],
  ])('deletes %s, and undoes that', async (_, rule, rows, list) => {
    const app =
      await served(`CREATE TABLE node (id int PRIMARY KEY, name varchar(9), parent_id int REFERENCES node ON DELETE ${rule});
      SET foreign_key_checks = 0; INSERT INTO node ${rows}`);
    const before = await contentsOf(app.database);
    const deleted = await deleteAll(app, list);
    expect(await app.column('SELECT id FROM node')).toEqual([]);
    await undo(deleted);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('reckons with a table of another database that points here', async () => {
    const [database, annex] = [await databaseForTest(), await databaseForTest()];
    await database.run(
      `CREATE TABLE pot (id int PRIMARY KEY, name varchar(9)); INSERT INTO pot VALUES (1, 'Urn'); ${ownTables()}`,
    );
    await annex.run(`CREATE TABLE lid (id int PRIMARY KEY, pot_id int, FOREIGN KEY (pot_id) references ${new URL(database.url).pathname.slice(1)}.pot (id) ON DELETE CASCADE);
      INSERT INTO lid VALUES (1, 1), (2, 1)`);
    expect((await (await serving(database)).open('/pot/Delete/1')).text).toMatch(/2 (lids|other records)/);
  });

  it('takes names with quotes, backticks and question marks in them', async () => {
    const app = await served(
      `CREATE TABLE "a""b\`c" (id int AUTO_INCREMENT PRIMARY KEY, "it's ?" varchar(9) NOT NULL DEFAULT 'x"\\y')`,
    );
    await app.edit('/a_b_c/Create', {});
    expect(await app.column(`SELECT "it's ?" FROM "a""b\`c"`)).toEqual(['x"\\y']);
  });
});
