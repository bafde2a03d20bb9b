import { expect, it } from 'vitest';
import { contentsOf, UNCHECKED } from '../../support/database.js';
import { served } from '../../support/foreign.js';
import { command } from '../../support/processes.js';

const series = (count) => `WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < ${count})`;
const ENDS = `CREATE TABLE rider (id INTEGER PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE driver (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
  INSERT INTO rider ${series(120)} SELECT i, 'Rider ' || i FROM s; INSERT INTO driver VALUES (1, 'Una');`;
const between = (name, more) =>
  `CREATE TABLE ${name} (id INTEGER PRIMARY KEY, rider_id INTEGER NOT NULL REFERENCES rider, driver_id INTEGER NOT NULL REFERENCES driver ${more});`;
const FARES = `${ENDS} ${between('fare', ', cents INTEGER NOT NULL')} INSERT INTO fare ${series(700)} SELECT i, i % 120 + 1, 1, 500 + i % 2 FROM s`;

it.each([
  ['payments between the same two people', FARES],
  [
    'links that say when they were made',
    `${ENDS} ${between('rider_driver', ', made TIMESTAMP DEFAULT CURRENT_TIMESTAMP')} INSERT INTO rider_driver VALUES (1, 1, 1, '2020-01-01'), (2, 1, 1, '2021-01-01')`,
  ],
  [
    'links that other rows point at',
    `${ENDS} ${between('rider_driver', '')} CREATE TABLE remark (id INTEGER PRIMARY KEY, link_id INTEGER REFERENCES rider_driver ON DELETE CASCADE);
    INSERT INTO rider_driver VALUES (1, 1, 1), (2, 1, 1); INSERT INTO remark VALUES (1, 2)`,
  ],
  [
    'a payment to someone who is gone',
    `${ENDS} ${between('fare', ', cents INTEGER NOT NULL')} ${UNCHECKED}; INSERT INTO fare VALUES (1, 1, 9, 500)`,
  ],
])('prints statements that run and lose nothing, for %s', async (_, sql) => {
  const { database } = await served(sql);
  const before = await contentsOf(database);
  const { stdout } = await command(['doctor', '--url', database.url]);
  const statements = stdout.match(/^ {4}\S.*/gm).join('\n');
  expect(statements).toMatch(/^(?![^]*(DELETE|UPDATE|DROP))[^]*SELECT/);
  await database.run(statements);
  expect(await contentsOf(database)).toEqual(before);
});

it('leaves hundreds of payments off the form, for a page of their own', async () => {
  const app = await served(FARES);
  const form = await app.open('/driver/Edit/1');
  expect([form.html.length < 10_000, form.has('Fare[0].Cents')]).toEqual([true, false]);
  const own = await app.open(form.find('main a[href*=Fare]').getAttribute('href'));
  expect([own.html.length < 250_000, own.text]).toEqual([true, expect.stringContaining('of 700')]);
  await own.fill({ 'Fare[0].Cents': '9' }).save();
  expect(await app.column('SELECT id FROM fare WHERE cents = 9')).toEqual([1]);
  expect((await app.open('/rider/Edit/1')).has('Fare[0].Cents')).toBe(true);
});
