import { expect, it } from 'vitest';
import { findProblems } from '../../../src/cli/doctor/doctor.js';
import { standalone } from '../../../src/index.js';
import { ALL_RIGHTS } from '../../../src/model/policies/rights.js';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';
import { toDataSource } from '../../../src/database/connections/connect.js';
import { openStore } from '../../../src/store/open.js';
import { contentsOf, countedId, onSqlite } from '../../support/database.js';
import { deleteAll, models, served, undo } from '../../support/foreign.js';
import { confirm } from '../../support/tenants.js';

const SOFT = '/// @joinery.softDelete; deleted_at DateTime?';
const [ID, TIME] = [countedId(1), onSqlite ? 'DATETIME' : 'TIMESTAMP'];
const schema = models(`
  model shop {; id Int @id @default(autoincrement()); name String @unique; ${SOFT}; regions region_shop[]; stock stock[]; tills till[]; }
  model region {; id Int @id @default(autoincrement()); name String; ${SOFT}; shops region_shop[]; }
  model region_shop {; id Int @id @default(autoincrement()); ${SOFT}
    region_id Int; region region @relation(fields: [region_id], references: [id]); shop_id Int; shop shop @relation(fields: [shop_id], references: [id]); }
  model item {; id Int @id @default(autoincrement()); name String; stock stock[]; }
  model stock {; shelf String?; amount Int?; ${SOFT}; @@id([shop_id, item_id])
    shop_id Int; shop shop @relation(fields: [shop_id], references: [id]); item_id Int; item item @relation(fields: [item_id], references: [id]); }
  model till {; id Int @id @default(autoincrement()); name String; shop_id Int; shop shop @relation(fields: [shop_id], references: [id]); }`);

const shops = (options) =>
  served(
    `CREATE TABLE shop (id ${ID}, name TEXT NOT NULL UNIQUE, deleted_at ${TIME});
    CREATE TABLE region (id ${ID}, name TEXT NOT NULL, deleted_at ${TIME});
    CREATE TABLE region_shop (id ${ID}, region_id INT NOT NULL REFERENCES region, shop_id INT NOT NULL REFERENCES shop, deleted_at ${TIME});
    CREATE TABLE item (id ${ID}, name TEXT NOT NULL);
    CREATE TABLE stock (shop_id INT NOT NULL REFERENCES shop, item_id INT NOT NULL REFERENCES item, shelf TEXT, amount INT, deleted_at ${TIME}, PRIMARY KEY (shop_id, item_id));
    CREATE TABLE till (id ${ID}, name TEXT NOT NULL, shop_id INT NOT NULL REFERENCES shop);
    INSERT INTO shop VALUES (11, 'Corner', NULL), (12, 'Kiosk', '2024-01-01 00:00:00');
    INSERT INTO region VALUES (21, 'North', NULL), (22, 'South', NULL), (23, 'Closed', '2024-01-01 00:00:00');
    INSERT INTO region_shop VALUES (31, 21, 11, NULL), (32, 22, 11, '2023-01-01 00:00:00'), (33, 22, 11, '2024-01-01 00:00:00'), (34, 23, 11, NULL), (35, 21, 12, NULL);
    INSERT INTO item VALUES (41, 'Tea');
    INSERT INTO stock VALUES (11, 41, 'Top', 5, '2024-01-01 00:00:00');
    INSERT INTO till VALUES (51, 'Front', 11)`,
    { schema, build: (opened) => standalone({ ...opened, ...options }) },
  );
const live = (app, table) => app.column(`SELECT id FROM ${table} WHERE deleted_at IS NULL ORDER BY id`);

it('keeps deleted records and links out of sight', async () => {
  const app = await shops();
  const form = await app.open('/shop/Edit/11');
  expect([form.options('SelectedRegions'), form.selected('SelectedRegions'), form.has('Shop.Deleted_at')]).toEqual([
    ['North', 'South'],
    ['North'],
    false,
  ]);
  expect([
    await app.listed('/shop'),
    await app.listed('/shop?Regions=22'),
    await app.exported('/shop/Export/Regions'),
  ]).toEqual([['Corner'], [], [['North', 'Corner'].reverse()]]);
  expect((await app.open('/region/Details/21')).texts('h2')).toEqual(['Shops 1']);
  for (const page of ['Details', 'Edit', 'Delete']) expect((await app.open(`/shop/${page}/12`)).status).toBe(404);
  expect((await form.submit((fields) => [...fields, ['Shop.Deleted_at', '2024-01-01']])).status).toBe(303);
  expect(await live(app, 'shop')).toEqual([11]);
});

it('sets the time on a link that is unticked, and brings the same row back when it is ticked', async () => {
  const app = await shops();
  const saved = await app.edit('/shop/Edit/11', { SelectedRegions: ['South'] });
  expect([saved.message, await live(app, 'region_shop')]).toEqual([
    'Saved “Corner”. 1 region added, 1 removed.',
    [33, 34, 35],
  ]);
  expect(saved.texts('.lines li')).toEqual(['Regions: removed “North”', 'Regions: added “South”']);
  if (onSqlite)
    expect(await app.column('SELECT deleted_at FROM region_shop WHERE id = 31')).toEqual([
      expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/),
    ]);
  await undo(saved);
  expect(await live(app, 'region_shop')).toEqual([31, 34, 35]);

  await (
    await (await app.open('/shop/Import/Regions')).fill({ Replace: true }).press('Preview', 'Shop,Region\nCorner,South')
  ).press('Import');
  expect([await live(app, 'region_shop'), await app.column('SELECT id FROM region_shop ORDER BY id')]).toEqual([
    [33, 34, 35],
    [31, 32, 33, 34, 35],
  ]);

  const form = await app.open('/shop/Edit/11');
  expect(form.control('Stock[0].Shelf').value).toBe('Top');
  await form.fillRow('Stock', 'Tea', { Selected: true, Amount: '7' }).save();
  expect(await app.database.query('SELECT shelf, amount, deleted_at FROM stock')).toEqual([
    { shelf: 'Top', amount: 7, deleted_at: null },
  ]);
});

it('deletes softly from the record and from the list, and restores it with its links', async () => {
  const app = await shops();
  const before = await contentsOf(app.database);
  for (const remove of [async () => (await app.open('/shop/Delete/11')).save(), () => deleteAll(app, '/shop')]) {
    await remove();
    expect([await live(app, 'shop'), await live(app, 'region_shop')]).toEqual([[], [31, 34, 35]]);
    expect((await app.open('/till/Details/51')).text).toContain('Corner (deleted)');
    expect((await app.open('/shop/History/11')).texts('.happenings > li > p')[0]).toMatch(/deleted (the|1) shop/);

    const deleted = await (await app.open('/shop')).follow('Show deleted');
    expect([deleted.listed, await app.exported('/shop/Export?deleted=1&q=Kiosk')]).toEqual([
      ['Corner', 'Kiosk'],
      [['12', 'Kiosk']],
    ]);
    await confirm(await deleted.press('Restore: Corner'));
    expect(await contentsOf(app.database)).toEqual(before);
  }
  await undo(await deleteAll(app, '/shop'));
  expect(await contentsOf(app.database)).toEqual(before);
});

it('says where a unique value is still held by a deleted record', async () => {
  const app = await shops();
  const answer = await (await app.open('/shop/Create')).fill({ 'Shop.Name': 'Kiosk' }).submit();
  expect(answer.errors).toEqual(['A deleted shop still has this name: “Kiosk”. It can be restored.']);
});

it('undoes a create by deleting softly, or where the record cannot be, with its removed links', async () => {
  const app = await shops();
  await undo(await app.edit('/region/Create', { 'Region.Name': 'East', SelectedShops: ['Corner'] }));
  expect([await app.listed('/region'), await app.listed('/region?deleted=1')]).toEqual([
    ['North', 'South'],
    ['Closed', 'East'],
  ]);
  await undo(
    await (
      await app.open('/item/Create')
    )
      .fill({ 'Item.Name': 'Jam' })
      .fillRow('Stock', 'Corner', { Selected: true })
      .save(),
  );
  expect([await app.column('SELECT name FROM item'), await app.column('SELECT item_id FROM stock')]).toEqual([
    ['Tea'],
    [41],
  ]);
});

it('keeps to the policy among deleted records too', async () => {
  const app = await shops({ policies: { shop: { rows: () => ({ name: { not: 'Kiosk' } }) } } });
  expect(await app.listed('/shop?deleted=1')).toEqual([]);
  const _csrf = (await app.open('/shop/Create')).control('_csrf').value;
  expect((await app.person.post('/shop/Bulk', { _csrf, Action: 'restore', Keys: '12' })).text).toContain(
    '0 shops will be restored',
  );
});

it('is no repeated pair to the doctor', async () => {
  const { opened } = await shops();
  const findings = await (
    await openStore(toDataSource({ prisma: opened.prisma, schema: opened.schema }))
  ).read(ALL_RIGHTS, (db) => findProblems(db, true));
  expect(findings.map(({ problem }) => problem).join()).not.toMatch(/more than once|Duplicate|unique/i);
});

it.each([
  ['/// @joinery.softDelete; gone DateTime', 'belongs on an optional field without a default'],
  ['/// @joinery.softDelete; gone Boolean?', 'belongs on a field of type DateTime'],
  [`${SOFT}; /// @joinery.softDelete; gone DateTime?`, 'is already on deleted_at'],
  ['/// @joinery.writeOnly; pin Int', 'belongs on a field of type String'],
])('refuses %s', (field, message) => {
  expect(() =>
    describeSchema(toSchemaSource([{ path: 'a.prisma', content: models(`model a {; id Int @id; ${field}; }`) }])),
  ).toThrow(message);
});
