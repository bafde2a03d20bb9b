import { describe, expect, it } from 'vitest';
import { openAppDatabase } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { openDatabase } from '../../src/index.js';
import { contentsOf, onMysql } from '../support/database.js';
import { Person } from '../support/person.js';
import { expectToList, Release, serveAndSignIn } from './release.js';

const v1 = new Release('v1');

// Version 1 did not run on MySQL.
describe.skipIf(onMysql).each([
  ['app', (url) => openAppDatabase(url), appPages, 7],
  ['host', (url) => openDatabase({ url, schema: v1.file('host/prisma') }), {}, 3],
])('the %s database of version 1', (name, open, pages, changes) => {
  it('opens whole, signs its account in, and undoes every old change', async () => {
    const database = await v1.restore(name);
    const stored = await contentsOf(database);
    const ada = await serveAndSignIn(await open(database.url), pages);

    await expectToList(ada, stored);
    expect((await ada.open('/_history')).texts('.happenings strong')).toEqual(Array(changes).fill('ada'));
    expect(await contentsOf(database)).toEqual(stored);
    await v1.expectToUndoAll(ada, '', name, database);
  });
});

it.skipIf(onMysql)('compiles and runs a host program of version 1, unmigrated', { timeout: 300_000 }, async () => {
  const database = await v1.restore('host');
  const person = new Person(await v1.startHost(database));

  const showing = await person.open('/admin/Showing/Details/1,1,2025-03-01T09:00:00.000Z');
  expect(showing.texts('.lines li')).toEqual(['Guests: changed from “4” to “6”']);
  expect((await person.open('/admin/Chair/Details/1')).text).toMatch(/9007199254740993.*2\.5 kg.*in 2024/);
  expect((await person.open('/admin/Wood/Details/1')).response.headers['x-wood']).toBe('Wood 1 GET');
  expect((await person.open('/admin/Maker/Delete/m1')).status).toBe(403);
  await v1.expectToUndoAll(person, '/admin', 'host', database);

  const form = (await person.open('/admin/Chair/Create')).fill({ 'Chair.Name': 'X', 'Chair.MakerId': 'Birch & Co' });
  const refused = await form.fill({ 'Chair.Weight': '3lb' }).submit();
  expect(refused.errors).toEqual(['Weight must be in kilos.', 'Too short.']);
  await refused
    .fill({ 'Chair.Name': 'Throne', 'Chair.Weight': '3kg', 'Chair.Price': '9.95', SelectedWoods: ['Ash', 'Oak'] })
    .fillRow('Stock', 'North', { Selected: true, Copies: '7' })
    .save();
  const chair = (await person.open('/chairs')).response.body.at(-1);
  expect(chair).toMatchObject({
    name: 'Throne',
    weight: 3,
    price: '9.95',
    code: expect.stringMatching(/^.{14}4.{21}$/),
  });
  expect(Math.abs(Date.parse(chair.createdAt) - Date.now())).toBeLessThan(600_000);
  expect(await database.query(`SELECT copies FROM "ChairShop" WHERE "chairId" = ${chair.id}`)).toEqual([{ copies: 7 }]);
  const maker = await (await person.open('/admin/Maker/Create')).fill({ 'Maker.Name': 'Elm' }).save();
  expect(maker.path).toMatch(/Details\/c[a-z\d]{24}$/);

  await (await person.open('/extended/Shop/Edit/2')).fill({ 'Shop.Name': 'Quay' }).save();
  expect(await database.query('SELECT name FROM "Shop" WHERE id = 2')).toEqual([{ name: 'QUAY' }]);
  expect((await person.open('/extended/Shop')).listed).toEqual(['North*', 'QUAY*']);
});
