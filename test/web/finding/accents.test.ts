import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as inBrowser from '../../../public/js/matching.js';
import { foldText } from '../../../src/model/fields/folding.js';
import { createDatabase, onMysql, onPostgres, onSqlite } from '../../support/database.js';
import { served, serving } from '../../support/foreign.js';
import { ID, numbers } from '../../support/music.js';

const literal = (text) => (text === null ? 'NULL' : `'${text.replaceAll("'", "''")}'`);
const inserting = (names) =>
  `INSERT INTO person VALUES ${names.map((name, index) => `(${index + 1}, ${literal(name)})`).join()}`;
const people = (names) => `CREATE TABLE person (id ${ID}, name TEXT); ${inserting(names)}`;
const search = (app, text, name = 'q') => app.listed(`/person?${new URLSearchParams({ [name]: text })}`);

/** Each stored text, with what must find it and nothing else. */
const SPELLINGS = {
  'José Núñez': ['jose', 'NUNEZ', 'Núñez josé', 'Jose\u0301'],
  'Émile Roy': ['emile', 'ÉMILE'],
  'Sean O’Neil': ["O'Neil", 'o´neil', 'oʼneil'],
  "Tom D'Arcy": ['d’arcy', 'D`Arcy'],
  'Rene\u0301e Apart': ['Renée', 'renee'],
  'Plain Zoe': ['zoë'],
  'Große Straße': ['strasse', 'GROSSE', 'stras', 'straße'],
  'Søren Łukasz Đặng': ['soren', 'lukasz', 'dang'],
  'Œuvre Æsir': ['oeuvre', 'aesir'],
  'İstanbul Işık': ['istanbul', 'isik'],
  Οδυσσεύς: ['οδυσσευσ', 'ΟΔΥΣΣΕΥΣ'],
  'Ёлка Москва\u0301ми': ['елка', 'МОСКВАМИ'],
  שָׁלוֹם: ['שלום'],
  مُحَمَّد: ['محمد'],
  ['한국어'.normalize('NFD')]: ['한국'],
  ['ガラス'.normalize('NFD')]: ['ガラス'],
  'Ｗｉｄｅ １２': ['wide'],
  '東京 7.5%': ['東京', '7.5%'],
  ｶﾞｽ: ['ガス'],
  ข้าวมันไก่: ['ขาวมันไก', 'ข้าว'],
  किताब: ['किताब'],
  कुतुब: ['कुतुब'],
  'Jean–Luc [é]^*': ['jean-luc', '[e]^*'],
};

it('finds a text however either side is spelled, in the search and in a filter', async () => {
  const app = await served(people(Object.keys(SPELLINGS)));
  for (const [stored, searches] of Object.entries(SPELLINGS))
    for (const text of searches) expect([text, await search(app, text)]).toEqual([text, [stored]]);
  expect(await search(app, 'se nunez', 'Name')).toEqual(['José Núñez']);
});

it('takes the longest search, across many columns and parents', async () => {
  const columns = Array.from(
    // MySQL allows a table 64 indexes.
    { length: onMysql ? 60 : 110 },
    (_, index) => `text${index} TEXT, parent${index} INTEGER REFERENCES person`,
  );
  const app = await served(`${people(['é'])}; CREATE TABLE wide (id ${ID}, ${columns.join()})`);
  for (const text of ['o'.repeat(200), 'a'.repeat(200), 'ß'.repeat(200), 'aé bé cé dé eé fé gé hé ié jé', '\u0301'])
    expect((await app.open(`/wide?q=${encodeURIComponent(text)}`)).status).toBe(200);
});

it('takes all of a long filter, and an accent alone for just that', async () => {
  const [one, other] = ['a', 'b'].map((end) => `${'x'.repeat(190)}${end}`);
  const app = await served(people([one, other]));
  expect([(await search(app, one, 'Name')).length, await search(app, '\u0301')]).toEqual([1, []]);
});

it.runIf(onSqlite)('looks past a column that holds a null character', async () => {
  const app = await served(
    `CREATE TABLE person (id ${ID}, code TEXT, name TEXT NOT NULL); INSERT INTO person VALUES (1, 'a' || char(0), 'Ann')`,
  );
  expect(await search(app, 'ann')).toEqual(['Ann']);
});

it.runIf(onSqlite)('sorts another script by its letters, unless there are too many such texts', async () => {
  const app = await served(people(['Ёж', 'арка', 'Бор']));
  expect(await app.listed('/person')).toEqual(['арка', 'Бор', 'Ёж']);
  await app.database.run(`INSERT INTO person SELECT 100 + i, 'юг ' || i FROM ${numbers(5000)}`);
  expect((await app.listed('/person')).slice(0, 3)).toEqual(['Ёж', 'Бор', 'арка']);
});

const LETTERS = fc.constantFrom(...'aAáÄbeÉzZøñß', 'e\u0301');
const TEXTS = fc.array(fc.string({ unit: LETTERS, minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 40 });

describe.each([
  ['without an index', ''],
  ['with an index', `CREATE INDEX by_name ON person (name ${onSqlite ? 'COLLATE NOCASE' : onMysql ? '(100)' : ''})`],
])('%s', (_, index) => {
  it('sorts accented letters with their base letters on every page, and finds what folding would', async () => {
    const app = await served(`${people(['-'])}; ${index}`);
    const property = fc.asyncProperty(
      TEXTS,
      fc.string({ unit: LETTERS, minLength: 1, maxLength: 2 }),
      async (names, text) => {
        await app.database.run(`DELETE FROM person; ${inserting(names)}`);
        const shown = async (query) =>
          (await app.listed(`/person?${query}`)).map((name) => foldText(name.replace(/ \(#.*/, '')));
        const pages = [];
        for (let page = 1; pages.length < names.length; page++) pages.push(...(await shown(`size=7&page=${page}`)));
        const folded = names.map(foldText).sort();
        expect(pages).toEqual(folded);
        expect(await shown('size=7&sort=-Name')).toEqual(folded.toReversed().slice(0, 7));
        expect(await shown(`size=50&sort=Name&q=${encodeURIComponent(text)}`)).toEqual(
          folded.filter((name) => name.includes(foldText(text))),
        );
      },
    );
    await fc.assert(property, { seed: 12, numRuns: 25 });
  });

  it('keeps records without a name on the list', async () => {
    const app = await served(`${people(['Zack', null, 'Émile', 'adam'])}; ${index}`);
    expect((await app.listed('/person')).filter((name) => name !== 'Person 2')).toEqual(['adam', 'Émile', 'Zack']);
    expect(await app.listed('/person')).toContain('Person 2');
  });
});

it('sorts so by a parent, and in a picker of few or many', async () => {
  const app = await served(`${people(['Zack', 'Émile', 'adam'])};
    CREATE TABLE note (id ${ID}, title TEXT NOT NULL, person_id INTEGER REFERENCES person);
    INSERT INTO note VALUES (1, 'z', 1), (2, 'e', 2), (3, 'a', 3)`);
  const options = async () => (await app.open('/note/Create')).options('Note.Person_id').slice(0, 3);
  expect([await app.listed('/note?sort=Person_id'), await options()]).toEqual([
    ['a', 'e', 'z'],
    ['adam', 'Émile', 'Zack'],
  ]);
  await app.database.run(`INSERT INTO person SELECT 100 + i, 'Max ' || i FROM ${numbers(300)}`);
  expect(await options()).toEqual(['adam', 'Émile', 'Max 1']);
});

it
  .runIf(onPostgres)
  .each([
    [`ENCODING 'LATIN1'`],
    [`ENCODING 'WIN1250'`],
    [`ENCODING 'SQL_ASCII'`],
    [`LOCALE_PROVIDER icu ICU_LOCALE 'en'`],
  ])('searches and sorts in a database with %s', async (settings) => {
  const database = await createDatabase(`TEMPLATE template0 ${settings}`);
  onTestFinished(() => database.drop());
  await database.run(`SET client_encoding TO 'UTF8'; ${people(['Zack', 'Émile Straße', 'adam'])}`);
  const app = await serving(database);
  for (const text of ['emile', 'ÉMILE', 'strasse']) expect(await search(app, text)).toEqual(['Émile Straße']);
  expect([await search(app, 'Москва'), (await app.listed('/person'))[0]]).toEqual([[], 'adam']);
});

it('folds every character in the browser as on the server', () => {
  const all = Array.from({ length: 0xd800 }, (_, code) => String.fromCodePoint(code)).concat([...'ﬁＡｶﾞ＇𐐀']);
  expect(all.filter((character) => inBrowser.foldText(character) !== foldText(character))).toEqual([]);
});
