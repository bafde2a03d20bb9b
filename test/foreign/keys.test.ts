import { describe, expect, it } from 'vitest';
import { contentsOf, inDialect, onSqlite } from '../support/database.js';
import { deleteAll, models, served } from '../support/foreign.js';
import { expectExportToChangeNothing } from '../support/imports.js';
import { command } from '../support/processes.js';

const farms = (parent, child, spelled, before = '') => `${before}
  CREATE TABLE farm (code ${parent} PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE herb (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  CREATE TABLE farm_herb (farm_code ${child} NOT NULL REFERENCES farm, herb_id INTEGER NOT NULL REFERENCES herb, PRIMARY KEY (farm_code, herb_id));
  INSERT INTO farm VALUES (${spelled[0]}, 'Dale'); INSERT INTO herb VALUES (11, 'Dill'), (12, 'Sage'); INSERT INTO farm_herb VALUES (${spelled[1]}, 11)`;
const ICU = `CREATE COLLATION anycase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);`;

const KEYS = {
  'plain text': farms('TEXT', 'TEXT', ["'DALE'", "'DALE'"]),
  ...inDialect({
    sqlite: {
      NOCASE: farms('TEXT COLLATE NOCASE', 'TEXT', ["'DALE'", "'dale'"]),
      RTRIM: farms('TEXT COLLATE RTRIM', 'TEXT', ["'DALE'", "'DALE  '"]),
      'a number kept as text': farms('INTEGER', 'TEXT', ['7', "'7'"]),
      'a number in a column without a type': farms('INTEGER', '', ['7', "'7'"]),
      'text in a column of integers': farms('INT', 'INT', ["'n/a'", "'n/a'"]),
      'text that is no UTF-8': farms('TEXT', 'TEXT', ["CAST(x'e9' AS TEXT)", "CAST(x'e9' AS TEXT)"]),
      'binary data': farms('BLOB', 'BLOB', ["x'00ff'", "x'00ff'"]),
      'a date': farms('DATETIME', 'DATETIME', ["'2023-07-01 08:30:00'", "'2023-07-01 08:30:00'"]),
      'a float': farms('REAL', 'REAL', ['0.1 + 0.2', '0.1 + 0.2']),
    },
    postgresql: {
      citext: farms('citext', 'citext', ["'DALE'", "'dale'"], 'CREATE EXTENSION citext;'),
      'a collation that ignores case': farms('text COLLATE anycase', 'text', ["'DALE'", "'dale'"], ICU),
      'padded text': farms('char(6)', 'varchar(6)', ["'DALE'", "'DALE'"]),
      'decimals of two scales': farms('numeric(6,2)', 'numeric', ['1.5', '1.500']),
      'integers of two sizes': farms('bigint', 'int', ['7', '7']),
      microseconds: farms('timestamptz', 'timestamptz', [
        "'2023-07-01 08:30:00.000001+02'",
        "'2023-07-01 06:30:00.000001Z'",
      ]),
    },
    mysql: {
      'a collation that ignores case': farms('varchar(9)', 'varchar(9)', ["'DALE'", "'dale'"]),
      'a collation that ignores accents': farms('varchar(9)', 'varchar(9)', ["'DALE'", "'DÅLE'"]),
      'bytes, but for spaces at the end': farms('varchar(9) COLLATE utf8mb4_bin', 'varchar(9) COLLATE utf8mb4_bin', [
        "'DALE'",
        "'DALE  '",
      ]),
      latin1: farms('char(9) CHARSET latin1', 'char(9) CHARSET latin1', ["'DÅLE'", "'dåle'"]),
      emoji: farms('varchar(9)', 'varchar(9)', ["'🌿'", "'🌿'"]),
      zero: farms('int AUTO_INCREMENT', 'int', ['0', '0']),
      'an unsigned 64 bits': farms('bigint unsigned', 'bigint unsigned', [
        '18446744073709551615',
        '18446744073709551615',
      ]),
      'digits filled with zeros': farms('int(5) zerofill', 'int unsigned', ['7', '7']),
      'binary data': farms('binary(2)', 'binary(2)', ["x'00ff'", "x'00ff'"]),
      'a list of choices': farms("enum('DALE')", "enum('DALE')", ["'DALE'", "'DALE'"]),
      'a float of four bytes': farms('float', 'float', ['0.1', '0.1']),
      microseconds: farms('timestamp(6)', 'timestamp(6)', [
        "'2023-07-01 08:30:00.000001'",
        "'2023-07-01 08:30:00.000001'",
      ]),
      'a date of zeros': farms('date', 'date', ["'0000-00-00'", "'0000-00-00'"]),
    },
  }),
};

it.each(Object.keys(KEYS))('follows a key of %s as the database does', async (name) => {
  const app = await served(KEYS[name]);
  const herbs = () => app.column('SELECT herb_id FROM farm_herb ORDER BY 1');
  const list = await app.open('/farm?Farm_herb=11&q=dale');
  expect([list.texts('tbody .chips li'), (await app.open('/herb')).texts('.chips li')]).toEqual([['Dill'], ['Dale']]);
  expect(await app.exported('/farm/Export/Farm_herb')).toEqual([['Dale', 'Dill']]);
  expect((await app.open('/herb/Matrix/Farm_herb')).all('[type=checkbox]').map(({ checked }) => checked)).toEqual([
    true,
    false,
  ]);
  expect((await list.follow('Delete: Dale')).texts('h3')).toEqual(['1 link to herbs']);

  expect((await app.open('/herb/Edit/11')).selected('SelectedFarm_herb')).toEqual(['Dale']);
  const form = await list.follow('Edit: Dale');
  expect(form.selected('SelectedFarm_herb')).toEqual(['Dill']);
  await form.fill({ 'Farm.Name': 'Dales', SelectedFarm_herb: ['Sage'] }).save();
  expect([await herbs(), await app.column('SELECT name FROM farm')]).toEqual([[12], ['Dales']]);
  await app.edit('/herb/Edit/11', { SelectedFarm_herb: ['Dales'] });
  expect(await herbs()).toEqual([11, 12]);
});

it('finds a record under another case where its key ignores that, and refuses a twin', async () => {
  const app = await served(
    KEYS[inDialect({ sqlite: 'NOCASE', postgresql: 'citext', mysql: 'a collation that ignores case' })],
  );
  expect((await app.open('/farm/Details/dAlE')).texts('h1')).toEqual(['Dale']);
  const page = await (await app.open('/farm/Create')).fill({ 'Farm.Code': 'dale', 'Farm.Name': 'Twin' }).submit();
  expect(page.errors).toEqual(['Another farm already has this code: “Dale”.']);
});

it('answers an address with a made-up stored form as any bad address', async () => {
  const app = await served(KEYS['plain text']);
  for (const key of ['~abc', '~1)--', "~X'zz", '~T0'])
    expect([400, 404]).toContain((await app.open(`/herb/Details/${key}`)).status);
});

it('edits a join of two foreign keys and no key of its own, where a pair is stored twice', async () => {
  const app =
    await served(`CREATE TABLE post (id INTEGER PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE posts_tags (post_id INTEGER REFERENCES post, tag_id INTEGER REFERENCES tag);
    INSERT INTO post VALUES (1, 'Hello'); INSERT INTO tag VALUES (11, 'News'), (12, 'Misc'); INSERT INTO posts_tags VALUES (1, 11), (1, 11), (1, NULL)`);
  expect([(await app.open('/post')).texts('.chips li'), (await app.listed('/posts_tags')).length]).toEqual([
    ['News'],
    3,
  ]);
  expect((await app.exported('/posts_tags/Export')).length).toBe(3);
  await app.edit('/post/Edit/1', { SelectedPosts_tags: ['Misc'] });
  expect(await app.column('SELECT tag_id FROM posts_tags WHERE tag_id IS NOT NULL')).toEqual([12]);
});

it('shows a link to a record that is gone, as it counts it, and lets it be removed', async () => {
  const schema =
    models(`model post {; id Int @id; name String; tags post_tag[]; }; model tag {; id Int @id; name String; posts post_tag[]; }
    model post_tag {; post_id Int; post post @relation(fields: [post_id], references: [id]); tag_id Int; tag tag @relation(fields: [tag_id], references: [id]); @@id([post_id, tag_id]); }`);
  const app = await served(
    `CREATE TABLE post (id INTEGER PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE post_tag (post_id INTEGER NOT NULL, tag_id INTEGER NOT NULL, PRIMARY KEY (post_id, tag_id));
    INSERT INTO post VALUES (1, 'Hello'); INSERT INTO tag VALUES (11, 'News'); INSERT INTO post_tag VALUES (1, 11), (1, 99)`,
    { schema },
  );
  expect((await app.open('/post')).texts('.chips li')).toEqual(['Deleted tag (#99)', 'News']);
  expect((await app.open('/post/Details/1')).text).toMatch(/Tags 2.*News.*Deleted tag \(#99\)/);
  expect((await app.edit('/post/Edit/1', {})).message).toBe('Nothing changed in “Hello”.');
  await app.edit('/post/Edit/1', { SelectedTags: ['News'] });
  expect(await app.column('SELECT tag_id FROM post_tag')).toEqual([11]);
});

describe('an export has every row once', () => {
  const filled = (key, value) => `CREATE TABLE mark (code ${key}, n INTEGER NOT NULL);
    INSERT INTO mark WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < 4500) SELECT ${value}, i FROM s`;
  const claimed = models('model mark {; code Int @id; n Int; }');

  it.each([
    ['above 2^53', filled(`${onSqlite ? 'INTEGER' : 'BIGINT'} PRIMARY KEY`, '1152921504606846976 + i')],
    ['with no key', filled('INTEGER', 'i % 3')],
    ['with a key that repeats, whatever the schema says', filled('INTEGER', '(i - i % 7) / 7'), claimed],
    ...inDialect({
      sqlite: [
        [
          'of every kind of value, and null',
          filled(
            'INT PRIMARY KEY',
            `CASE i % 5 WHEN 0 THEN i WHEN 1 THEN i + 0.1 WHEN 2 THEN 'k' || i WHEN 3 THEN CAST('k' || i AS BLOB) END`,
          ),
        ],
        [
          'of broken text',
          filled('TEXT PRIMARY KEY COLLATE NOCASE', `CAST(x'ff' AS TEXT) || iif(i % 2, 'a', 'B') || i`),
        ],
        [
          'of dates in two forms',
          filled('DATETIME PRIMARY KEY', `iif(i % 2, datetime(1688200200 + i, 'unixepoch'), (1688200201 + i) * 1000)`),
        ],
      ],
      postgresql: [
        [
          'microseconds apart',
          filled('timestamp PRIMARY KEY', `timestamp '2023-07-01' + i * interval '1 microsecond'`),
        ],
      ],
      mysql: [
        [
          'microseconds apart',
          filled('timestamp(6) PRIMARY KEY', `timestamp '2023-07-01 00:00:00' + interval i microsecond`),
        ],
        ['of choices that are out of order', filled(`enum('z', 'a', 'm'), PRIMARY KEY (code, n)`, 'i % 3 + 1')],
        ['of floats', filled('float PRIMARY KEY', 'i / 7')],
        ['of texts in both cases', filled('varchar(9) PRIMARY KEY', `concat(if(i % 2, 'a', 'A'), i)`)],
      ],
    }),
  ])('%s', async (_, sql, schema) => {
    const rows = await (await served(sql, { schema })).exported('/mark/Export');
    expect(rows.map(([, n]) => Number(n)).sort((a, b) => a - b)).toEqual(
      Array.from({ length: 4500 }, (_, index) => index + 1),
    );
  });

  it('and a key that repeats changes no row', async () => {
    const app = await served('CREATE TABLE mark (code INTEGER, n INTEGER); INSERT INTO mark VALUES (1, 1), (1, 2)', {
      schema: claimed,
    });
    const before = await contentsOf(app.database);
    const answers = [
      await (await app.open('/mark/Edit/1')).fill({ 'Mark.N': '9' }).submit(),
      await (await app.open('/mark/Delete/1')).submit(),
    ];
    for (const { text } of answers) expect(text).toContain('Several marks have this ID');
    expect(await contentsOf(app.database)).toEqual(before);
  });
});

it.runIf(onSqlite)('lists a row whose key is null, and does not pretend to delete it', async () => {
  const app = await served(
    `CREATE TABLE farm (code TEXT PRIMARY KEY, name TEXT); INSERT INTO farm VALUES ('A', 'Keyed'), (NULL, 'Keyless')`,
  );
  const list = await app.open('/farm');
  expect([list.listed, list.all('[name=Keys]').length]).toEqual([['Keyed', 'Keyless'], 1]);
  await expect(deleteAll(app, '/farm')).rejects.toThrow('has no button');
  expect(await app.column('SELECT name FROM farm ORDER BY 1')).toEqual(['Keyed', 'Keyless']);
});

it('imports its own export without a change, where keys have spaces around them', async () => {
  const app = await served(`CREATE TABLE farm (code TEXT PRIMARY KEY, name TEXT NOT NULL);
    INSERT INTO farm VALUES ('a ', 'Dale'), (' b', 'Hill'), ('c', 'Moor')`);
  await expectExportToChangeNothing(app, 'farm');
});

describe.runIf(onSqlite)('on SQLite', () => {
  it('imports its own export without a change, where a key does not fit', async () => {
    const app = await served(`CREATE TABLE tide (at DATETIME PRIMARY KEY, name TEXT NOT NULL);
      INSERT INTO tide VALUES ('soon', 'Spring'), ('2023-07-01 08:30:00', 'Neap')`);
    await expectExportToChangeNothing(app, 'tide');
  });

  it('names a link that is stored in two spellings, and does not pretend that an undo brings both back', async () => {
    const app = await served(`${KEYS.NOCASE}; ALTER TABLE farm_herb ADD note TEXT;
      INSERT INTO farm_herb VALUES ('Dale', 11, 'second')`);
    expect((await command(['doctor', '--url', app.database.url])).stdout).toContain('Duplicate pairs: 1 pair');
    await (await app.open('/farm/Delete/DALE')).press('Delete with its links');
    expect((await app.open('/_history/1')).text).toContain('This cannot be undone');
  });
});
