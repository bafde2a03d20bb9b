import { describe, expect, it } from 'vitest';
import { contentsOf, onPostgres } from '../support/database.js';
import { models, served, undo } from '../support/foreign.js';
import { expectExportToChangeNothing } from '../support/imports.js';
import { command } from '../support/processes.js';

const LONG = onPostgres ? 'BIGINT' : 'INTEGER';
const facts = (page) => page.texts('.facts dd');

it('keeps all 64 bits of an integer: in keys, links, the matrix, history and exports', async () => {
  const app = await served(`
    CREATE TABLE poster (id ${LONG} PRIMARY KEY, name TEXT NOT NULL, reach ${LONG}); CREATE TABLE topic (id ${LONG} PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE poster_topic (poster_id ${LONG} NOT NULL REFERENCES poster ON DELETE CASCADE, topic_id ${LONG} NOT NULL REFERENCES topic, PRIMARY KEY (poster_id, topic_id));
    INSERT INTO poster VALUES (5000000001, 'Ida', 9223372036854775807), (1152921504606846977, 'Jo', 1), (1152921504606846978, 'Kit', 2);
    INSERT INTO topic VALUES (1, 'Owls'); INSERT INTO poster_topic VALUES (1152921504606846977, 1)`);
  const links = () => app.column('SELECT CAST(poster_id AS TEXT) FROM poster_topic ORDER BY 1');
  const saved = await app.edit('/poster/Edit/5000000001', { 'Poster.Reach': '1152921504606846979' });
  expect(saved.texts('.lines li')).toEqual(['Reach: changed from “9223372036854775807” to “1152921504606846979”']);
  await app.edit('/topic/Edit/1', { SelectedPoster_topic: ['Ida', 'Kit'] });
  expect(await links()).toEqual(['1152921504606846978', '5000000001']);
  expect((await app.open('/poster/Matrix/Poster_topic')).all('[type=checkbox]').map(({ checked }) => checked)).toEqual([
    true,
    false,
    true,
  ]);
  expect(await app.listed('/poster?q=1152921504606846977')).toEqual(['Jo']);
  await undo(await (await app.open('/poster/Delete/1152921504606846978')).save());
  await undo(saved);
  expect([await links(), await app.exported('/poster/Export')]).toEqual([
    ['1152921504606846978', '5000000001'],
    [
      ['5000000001', 'Ida', '9223372036854775807'],
      ['1152921504606846977', 'Jo', '1'],
      ['1152921504606846978', 'Kit', '2'],
    ],
  ]);
});

it.each([
  ['introspected', undefined],
  [
    'in a schema',
    models(
      'model fee {; id Int @id; price Decimal @default(19.99) // not 20; weight Float @default(0.07); big BigInt @default(9007199254740993); }',
    ),
  ],
])('offers and stores a default exactly, %s', async (_, schema) => {
  const app = await served(
    'CREATE TABLE fee (id INTEGER NOT NULL, price DECIMAL(5,2) NOT NULL DEFAULT 19.99, weight DOUBLE PRECISION NOT NULL DEFAULT 0.07, big BIGINT NOT NULL DEFAULT 9007199254740993, PRIMARY KEY (id))',
    { schema },
  );
  const form = await app.open('/fee/Create');
  expect(['Price', 'Weight', 'Big'].map((name) => form.control(`Fee.${name}`).value)).toEqual([
    '19.99',
    '0.07',
    '9007199254740993',
  ]);
  await form.fill(form.has('Fee.Id') ? { 'Fee.Id': '1' } : {}).save();
  expect(await app.column(`SELECT price || ' ' || weight || ' ' || big FROM fee`)).toEqual([
    '19.99 0.07 9007199254740993',
  ]);
});

it('makes every kind of id that a schema can ask Prisma for', async () => {
  const schema = models(
    'model tin {; a String @id @default(uuid(7)); b String @default(cuid(2)); c String @default(nanoid(5)); d String @default(ulid()); /// @joinery.hidden; e Int @default(4); }',
  );
  const app = await served(
    'CREATE TABLE tin (a TEXT PRIMARY KEY, b TEXT NOT NULL, c TEXT NOT NULL, d TEXT NOT NULL, e INTEGER NOT NULL)',
    { schema },
  );
  await app.edit('/tin/Create', {});
  expect((await app.column(`SELECT a || ' ' || b || ' ' || c || ' ' || d || ' ' || e FROM tin`))[0]).toMatch(
    /^.{14}7.{21} [a-z\d]{24} [\w-]{5} [A-Z\d]{26} 4$/,
  );
});

it('shows JSON with its long numbers, and puts it back as it was', async () => {
  const app = await served(`CREATE TABLE hook (id INTEGER PRIMARY KEY, name TEXT NOT NULL, body JSON);
    INSERT INTO hook VALUES (1, 'Long', '{"id": 9007199254740993}'), (2, 'Spaced', '{ "b":1.0,  "a":2 }'), (3, 'Null', 'null'), (4, 'None', NULL)`);
  const bodies = () => app.column('SELECT CAST(body AS TEXT) FROM hook ORDER BY id');
  const before = await bodies();
  expect(facts(await app.open('/hook/Details/1'))).toEqual(['1', 'Long', '{"id": 9007199254740993}']);
  for (const id of [1, 2, 3, 4]) {
    await undo(await app.edit(`/hook/Edit/${id}`, { 'Hook.Body': id === 4 ? 'null' : '' }));
    await undo(await (await app.open(`/hook/Delete/${id}`)).save());
  }
  expect(await bodies()).toEqual(before);
});

it('shows a computed column, and never writes it', async () => {
  const app = await served(
    `CREATE TABLE tile (id INTEGER PRIMARY KEY, side INTEGER NOT NULL, area INTEGER GENERATED ALWAYS AS (side * side) STORED); INSERT INTO tile VALUES (1, 3)`,
  );
  expect((await app.open('/tile/Edit/1')).has('Tile.Area')).toBe(false);
  expect(facts(await app.edit('/tile/Edit/1', { 'Tile.Side': '4' }))).toEqual(['1', '4', '16']);
  await undo(await (await app.open('/tile/Delete/1')).save());
  expect(await app.column('SELECT area FROM tile')).toEqual([16]);
});

it('gives a new record a default of empty text, as a plain INSERT would', async () => {
  const app = await served(`CREATE TABLE note (name TEXT PRIMARY KEY, remark TEXT DEFAULT '')`);
  await app.edit('/note/Create', { 'Note.Name': 'First' });
  expect(await app.column('SELECT remark FROM note')).toEqual(['']);
});

describe.runIf(!onPostgres)('on SQLite', () => {
  it('runs a statement again with other parameters, and after its table has changed', async () => {
    const { database, opened } = await served(`CREATE TABLE pot (name TEXT); INSERT INTO pot VALUES ('a'), ('b')`);
    const find = (name) => opened.prisma.$queryRaw`SELECT * FROM pot WHERE name = ${name}`;
    expect(await find('a')).toEqual([{ name: 'a' }]);
    await database.run(`ALTER TABLE pot ADD size TEXT DEFAULT 'small'`);
    expect(await find('b')).toEqual([{ name: 'b', size: 'small' }]);
  });

  it('keeps numbers as numbers and text as text, whatever a column is declared as', async () => {
    const app = await served(`CREATE TABLE depot (id INTEGER PRIMARY KEY, size, zip STRING);
      INSERT INTO depot VALUES (1, 9, 'N1'), (2, 10, 'N2'), (3, 'n/a', 'N3')`);
    await app.edit('/depot/Edit/1', { 'Depot.Size': '11', 'Depot.Zip': '1234' });
    const refused = await (await app.open('/depot/Edit/1')).fill({ 'Depot.Zip': '01234' }).submit();
    expect(refused.errors).toEqual(['Zip would be stored as 1234, since its column is one of numbers.']);
    expect(await app.column('SELECT quote(size) FROM depot')).toEqual(['11', '10', "'n/a'"]);
  });

  const PARTS = `CREATE TABLE maker (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE part (id INTEGER PRIMARY KEY, name TEXT NOT NULL, stock INTEGER, sold BOOLEAN NOT NULL, due DATETIME, note TEXT, maker_id INTEGER REFERENCES maker);
    CREATE TABLE maker_part (maker_id INTEGER NOT NULL REFERENCES maker, part_id INTEGER NOT NULL REFERENCES part ON DELETE CASCADE, price DECIMAL(8,2), firm BOOLEAN NOT NULL, PRIMARY KEY (maker_id, part_id));
    PRAGMA foreign_keys = OFF; INSERT INTO maker VALUES (11, 'Ames'), (12, 'Boll');
    INSERT INTO part VALUES (1, 'Axle', 7, 1, '2023-07-01 08:30:00', 'fine', 11), (2, 'Brad', '', '', '', x'00ff', ''),
      (3, 'Cog', 'lots', 't', '2023-02-30', CAST(x'436166e9' AS TEXT), NULL), (4, 'Dowel', 2.5, 2, 'TBD' || char(10) || 'soon', 'a' || char(0) || 'b', NULL);
    INSERT INTO maker_part VALUES (11, 1, '', 'y'), (12, 1, 'ask', 0)`;
  const exact = (app) =>
    app.column(
      `SELECT quote(stock) || quote(sold) || quote(due) || typeof(note) || hex(note) || quote(maker_id) FROM part UNION ALL SELECT quote(price) || quote(firm) FROM maker_part ORDER BY 1`,
    );

  it('shows a value that does not fit as it is stored, and marks it', async () => {
    const app = await served(PARTS);
    expect(facts(await app.open('/part/Details/3')).slice(2, 6)).toEqual([
      'lots not a whole number',
      't not yes or no',
      '2023-02-30 not a date and time',
      'Caf\uFFFD not text',
    ]);
    expect(facts(await app.open('/part/Details/2')).slice(2, 6)).toEqual([
      'empty text, not a whole number',
      'empty text, not yes or no',
      'empty text, not a date and time',
      "x'00ff' not text",
    ]);
    expect((await app.open('/part')).texts('td[data-title=Stock]')).toEqual([
      '7',
      'empty text, not a whole number',
      'lots not a whole number',
      '2.5 not a whole number',
    ]);
    for (const path of [
      '/part/Edit/1',
      '/maker/Edit/11',
      '/maker/Details/11',
      '/maker_part',
      '/part/Matrix/Maker_part',
    ])
      expect([path, (await app.open(path)).texts('.misfit')]).toEqual([
        path,
        expect.arrayContaining(['empty text, not a number', 'not yes or no']),
      ]);
    expect((await app.exported('/part/Export')).map((row) => row.slice(2, 5))).toEqual([
      ['7', 'true', '2023-07-01 08:30'],
      ['', '', ''],
      ['lots', 't', '2023-02-30'],
      ['2.5', '2', 'TBD\nsoon'],
    ]);
    expect([
      await app.listed('/part?Stock.from=5'),
      await app.listed('/part?Due.from=2000-01-01T00:00'),
      await app.listed('/part?Sold=false'),
    ]).toEqual([['Axle'], ['Axle'], []]);
  });

  it('leaves it alone until it is edited, and an undo brings it back', async () => {
    const app = await served(PARTS);
    const before = await exact(app);
    for (const id of [1, 2, 3, 4])
      expect((await app.edit(`/part/Edit/${id}`, { 'Part.Name': `Part ${id}` })).message).toBe(
        `Saved “Part ${id}”. Name changed.`,
      );
    expect((await (await app.open('/part/Matrix/Maker_part')).save()).message).toBe('Nothing changed.');
    await expectExportToChangeNothing(app, 'part');
    await expectExportToChangeNothing(app, 'part', 'Maker_part');
    expect(await exact(app)).toEqual(before);

    const saved = await app.edit('/part/Edit/3', {
      'Part.Stock': '9',
      'Part.Sold': 'No',
      'Part.Due': '2023-03-01T00:00',
      'Part.Note': 'Café',
    });
    expect(await exact(app)).toContain("90'2023-03-01 00:00:00'text436166C3A9NULL");
    await undo(saved);
    for (const id of [1, 3, 4]) await undo(await (await app.open(`/part/Delete/${id}`)).save());
    expect(await exact(app)).toEqual(before);
  });

  it('has doctor name each', async () => {
    const { database } = await served(PARTS);
    const { code, stdout } = await command(['doctor', '--url', database.url]);
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining(
        'part: Values that do not fit: stock is not a whole number in 3 rows, such as "" (id = 2), "lots" (id = 3) and "2.5" (id = 4).',
      ),
    ]);
    expect(stdout.match(/(?<=do not fit: )\w+/g).sort()).toEqual([
      'due',
      'firm',
      'maker_id',
      'note',
      'price',
      'sold',
      'stock',
    ]);
  });

  it('reads any declared type, and none, as SQLite would', async () => {
    const app =
      await served(`CREATE TABLE keg (id INTEGER PRIMARY KEY, name STRING, pints SMALLINT, cold TINYINT(1), memo CLOB, abv DOUBLE PRECISION, tapped datetime(6), opens TIME, loose, odd WHATEVER);
      CREATE VIEW cellar AS SELECT name, sum(pints) AS pints, avg(abv) AS abv FROM keg GROUP BY name;
      INSERT INTO keg VALUES (1, 'Mild', 72, 1, 'Rest it', 3.2, '2023-07-01 08:30:00', '11:00', 5, 'x'), (2, 'Stout', 8, 0, NULL, 4, NULL, NULL, 10, 3)`);
    await app.edit('/keg/Edit/1', { 'Keg.Pints': '70', 'Keg.Memo': '007', 'Keg.Loose': '6' });
    expect(await app.column('SELECT quote(pints) || quote(memo) || quote(loose) FROM keg WHERE id = 1')).toEqual([
      "70'007'6",
    ]);
    expect((await app.open('/keg/Details/2')).all('.misfit')).toEqual([]);
    expect(await app.exported('/cellar/Export?sort=Pints&Pints.from=8')).toEqual([
      ['Stout', '8', '4'],
      ['Mild', '70', '3.2'],
    ]);
    expect((await app.open('/_schema')).all('#left-out')).toEqual([]);
  });

  it('takes numbers in a column of text for numbers, where the schema does', async () => {
    const schema = models('model bill {; id Int @id; name String; total Decimal; }');
    const app = await served(
      `CREATE TABLE bill (id INTEGER PRIMARY KEY, name TEXT, total TEXT); INSERT INTO bill VALUES (1, 'A', '100.50'), (2, 'B', '9.0'), (3, 'C', 'void')`,
      { schema },
    );
    expect(await app.listed('/bill?Total.from=9&sort=Total')).toEqual(['B', 'A']);
    const saved = await app.edit('/bill/Edit/1', { 'Bill.Total': '12345678901234567.89' });
    expect(await app.column('SELECT total FROM bill')).toEqual(['12345678901234567.89', '9.0', 'void']);
    await undo(saved);
    expect(await app.column('SELECT total FROM bill')).toEqual(['100.50', '9.0', 'void']);
  });

  it('reads a file in UTF-16', async () => {
    const app = await served(
      `PRAGMA encoding = 'UTF-16le'; CREATE TABLE town (name TEXT PRIMARY KEY, size INTEGER); INSERT INTO town VALUES ('Łódź', 1)`,
    );
    expect(facts(await app.edit(`/town/Edit/${encodeURIComponent('Łódź')}`, { 'Town.Size': '2' }))).toEqual([
      'Łódź',
      '2',
    ]);
  });
});

describe.runIf(onPostgres)('on PostgreSQL', () => {
  it('shows what no form could hold as it is stored, and keeps it', async () => {
    const app = await served(`CREATE DOMAIN year AS int CHECK (VALUE > 0);
      CREATE TABLE probe (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name char(6) NOT NULL, sum numeric, ratio float8, until timestamptz, born date, grid int[], tags text[], built year, cost money, at timetz);
      INSERT INTO probe (name, sum, ratio, until, born, grid, tags, built, cost, at) VALUES
        ('odd', 'NaN', 'Infinity', 'infinity', '0044-03-15 BC', '{{1,2},{3,4}}', '{a,NULL}', 1999, -1234.5, '10:00+02'),
        ('plain', 1.50, 0.1, '1880-01-01 00:00:00.000001+00', '2023-07-01', '[0:1]={1,2}', NULL, NULL, NULL, NULL)`);
    const exact = () => app.column('SELECT probe::text FROM probe ORDER BY id');
    const before = await exact();
    expect(facts(await app.open('/probe/Details/1')).slice(2)).toEqual([
      'NaN not a number',
      'Infinity not a number',
      'infinity not a date and time',
      '0044-03-15 BC not a date',
      '{{1,2},{3,4}} not a plain list',
      '{a,NULL} not a plain list',
      '1999',
      '-1234.5',
      '08:00',
    ]);
    expect(await app.listed('/probe?Sum.from=1')).toEqual(['plain']);
    await expectExportToChangeNothing(app, 'probe');
    for (const id of [1, 2]) {
      await undo(await app.edit(`/probe/Edit/${id}`, { 'Probe.Name': 'new' }));
      await undo(await (await app.open(`/probe/Delete/${id}`)).save());
    }
    expect(await exact()).toEqual(before);
  });

  it('shows the codes of an enum as they are stored, and its words as words', async () => {
    const app =
      await served(`CREATE TYPE fit AS ENUM ('XS', 'UK-10', '2XL'); CREATE TYPE state AS ENUM ('in_stock', 'SOLD'); CREATE TYPE coin AS ENUM ('EUR', 'USD');
      CREATE TABLE shirt (id serial PRIMARY KEY, fit fit NOT NULL DEFAULT 'UK-10', state state, coin coin)`);
    const form = await app.open('/shirt/Create');
    expect(['Fit', 'State', 'Coin'].map((name) => form.options(`Shirt.${name}`))).toEqual([
      ['XS', 'UK-10', '2XL'],
      ['In stock', 'Sold'],
      ['EUR', 'USD'],
    ]);
    expect(facts(await form.save())).toEqual(['1', 'UK-10', '', '']);
    expect(await app.exported('/shirt/Export')).toEqual([['1', 'UK-10', '', '']]);
    await expectExportToChangeNothing(app, 'shirt');
  });

  it('creates a record that a rule sends elsewhere, and one that a trigger completes', async () => {
    const app =
      await served(`CREATE TABLE sale (id serial PRIMARY KEY, year int NOT NULL); CREATE TABLE sale_early () INHERITS (sale);
      CREATE RULE early AS ON INSERT TO sale WHERE NEW.year < 2000 DO INSTEAD INSERT INTO sale_early (year) VALUES (NEW.year);
      CREATE TABLE essay (id serial PRIMARY KEY, title text NOT NULL, terms tsvector NOT NULL);
      CREATE TRIGGER terms BEFORE INSERT OR UPDATE ON essay FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(terms, 'pg_catalog.simple', title)`);
    for (const year of ['2020', '1990'])
      expect(facts(await app.edit('/sale/Create', { 'Sale.Year': year }))[1]).toBe(year);
    await app.edit('/essay/Create', { 'Essay.Title': 'On Owls' });
    expect(await contentsOf(app.database)).toMatchObject({
      sale_early: [expect.stringContaining('1990')],
      essay: [expect.stringContaining("'owls':2")],
    });
  });
});
