import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { onMysql } from '../../support/database.js';
import { named } from '../../support/fixtures.js';

const app = useSchema('oddities', {
  afterwards: `
    CREATE VIEW "Shelf" AS SELECT title FROM "book list";
    ALTER TABLE "select" DROP COLUMN age;
    ALTER TABLE "select" ADD COLUMN age INTEGER CONSTRAINT age_is_positive CHECK (age > 0);
    ALTER TABLE "Currency" ADD COLUMN book INTEGER REFERENCES "book list" (id);
    ${onMysql ? 'ALTER TABLE "Place" ADD COLUMN shape /*M! inet6 */ /*!80000 char(3) */ NOT NULL' : ''}`,
});

beforeEach(async () => {
  await app.prisma.author.create({
    data: { id: 1, name: 'Ann', passwordHash: 'sesame', apiKey: 'key-123', salary: 777 },
  });
  await app.prisma.book.createMany(named('title', 11, ['Dune', 'Emma']));
});

it('edits, links, searches and sorts under mapped names', async () => {
  await (await app.open('/Author/Edit/1')).fill({ 'Author.Name': 'Anne', SelectedBooks: ['Emma'] }).save();
  expect((await app.open('/Author?q=anne&sort=-Name&Books=12')).listed).toEqual(['Anne']);
});

it('uses a unique field as the key of a model without an id', async () => {
  const details = await (
    await app.open('/Currency/Create')
  )
    .fill({ 'Currency.Code': 'EUR', 'Currency.Name': 'Eur' })
    .save();
  await (await details.follow('Edit')).fill({ 'Currency.Name': 'Euro' }).save();
  expect([details.path, await app.rows('Currency', 'code', 'name')]).toEqual(['/Currency/Details/EUR', ['EUR Euro']]);
});

it.each([
  ['Shelf', 'This is a database view'],
  ['Archive', 'can be read here, but not changed'],
  ['Place', 'need a value for shape'],
])('lists %s, and says why none can be added', async (model, reason) => {
  const [list, create] = [await app.open(`/${model}`), await app.open(`/${model}/Create`)];
  expect([list.status, list.text]).toEqual([200, expect.stringContaining(reason)]);
  expect([create.status, create.text]).toEqual([403, expect.stringContaining(reason)]);
});

it('shows and searches the rows of a view', async () => {
  expect((await app.open('/Shelf?q=emm')).listed).toEqual(['Emma']);
});

it('edits a record with an unsupported column, and leaves that alone', async () => {
  const shape = onMysql ? '::1' : '((0,0),(1,1))';
  await app.database.run(`INSERT INTO "Place" VALUES (5, 'Park', '${shape}')`);
  const details = await (await app.open('/Place/Edit/5')).fill({ 'Place.Name': 'Green' }).save();
  expect(details.text).toContain('Not shown, as these pages cannot read its kind of value: shape.');
  expect(await app.database.query(`SELECT name, CAST(shape AS TEXT) AS shape FROM "Place"`)).toEqual([
    { name: 'Green', shape },
  ]);
});

it('has no page for a hidden model', async () => {
  expect((await app.open('/Internal')).status).toBe(404);
  expect((await app.open('/Author')).html).not.toContain('Internal');
});

describe('hidden, secret and read-only fields', () => {
  it.each(['', '/Details/1', '/Edit/1', '/Create', '/Delete/1'])('are not on /Author%s', async (path) => {
    expect((await app.open(`/Author${path}`)).html).not.toMatch(/sesame|key-123|>777<|"777"|password|apikey|salary/i);
  });

  it('cannot be probed by a search or a filter', async () => {
    expect((await app.open('/Author?q=sesame')).listed).toEqual([]);
    expect((await app.open('/Author?PasswordHash=wrong&Salary=1')).listed).toEqual(['Ann']);
  });

  it('are left alone by a save that posts them', async () => {
    const forged = ['Id', 'PasswordHash', 'ApiKey', 'Salary', 'Rating'].map((name) => [`Author.${name}`, '9']);
    await (await app.open('/Author/Edit/1')).fill({ 'Author.Age': '30' }).save((fields) => [...fields, ...forged]);
    expect(await app.rows('select', 'author id', 'passwordHash', 'apiKey', 'salary', 'rating', 'age')).toEqual([
      '1 sesame key-123 777 3 30',
    ]);
  });
});

describe("the database's own rules are messages on the form", () => {
  it('a duplicate of a unique value', async () => {
    const page = await (await app.open('/Book/Edit/11')).fill({ 'Book.Title': 'Emma' }).submit();
    expect([page.status, page.errorAt('Book.Title')]).toEqual([422, 'Another book already has this title: “Emma”.']);
  });

  it('a CHECK, which also undoes the links of that save', async () => {
    const page = await (
      await app.open('/Author/Edit/1')
    )
      .fill({ 'Author.Age': '-1', SelectedBooks: ['Dune'] })
      .submit();
    expect([page.status, page.errorAt('Author.Age')]).toEqual([
      422,
      expect.stringMatching(/breaks one of its rules.*age_is_positive/),
    ]);
    expect([page.selected('SelectedBooks'), await app.rows('_AuthorToBook', 'A')]).toEqual([['Dune'], []]);
  });

  it('a foreign key that the schema does not mention', async () => {
    await app.database.run(`INSERT INTO "Currency" VALUES ('EUR', 'Euro', 11)`);
    const page = await (await app.open('/Book/Delete/11')).submit();
    expect([page.status, page.text]).toEqual([409, expect.stringContaining('pointing at one that does not exist')]);
  });

  it.skipIf(onMysql)('a foreign key that is checked only at the commit', async ({ onTestFinished }) => {
    await app.database.run(
      `CREATE TABLE loans (book INTEGER REFERENCES "book list" (id) DEFERRABLE INITIALLY DEFERRED); INSERT INTO loans VALUES (11)`,
    );
    onTestFinished(() => app.database.run('DROP TABLE loans'));
    const page = await (await app.open('/Book/Delete/11')).submit();
    expect([page.status, page.text]).toEqual([409, expect.stringContaining('pointing at one that does not exist')]);
    await (await app.open('/Book/Edit/12')).fill({ 'Book.Title': 'Persuasion' }).save();
    expect(await app.rows('book list', 'title')).toEqual(['Dune', 'Persuasion']);
  });
});
