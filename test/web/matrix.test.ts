import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp, useSchema } from '../support/apps.js';
import { contentsOf, watchWrites } from '../support/database.js';
import { addPosts, addTechs, assignments, named, numbered, tagLinks } from '../support/fixtures.js';
import { addAccounts, signedIn } from '../support/team.js';

const app = useBundledApp();
const PATH = '/Tech/Matrix/TechsLocations';
beforeEach(() => addTechs(app.prisma));

function inCell(page, label, values) {
  const cell = page.named('input', label).name.replace(/Selected$/, '');
  return page.fill(Object.fromEntries(Object.entries(values).map(([member, value]) => [cell + member, value])));
}

it('applies every change in one save, which one undo takes back', async () => {
  const before = await contentsOf(app.database);
  const page = await (await app.open('/Tech')).follow('Matrix');
  inCell(page, 'Ann – Bridge', { Selected: false });
  inCell(page, 'Ann – Canal', { Ext: '201' });
  const saved = await inCell(page, 'Bob – Depot', { Selected: true, JobId: 'Fitter', Ext: '0042' }).save();
  expect(saved.message).toBe('Saved. 1 location added, 1 removed, 1 changed.');
  expect(await assignments(app)).toEqual(['31 43 52 201', '32 42 52 null', '32 44 51 0042']);
  await (await saved.follow('Review or undo')).save();
  expect(await contentsOf(app.database)).toEqual(before);
});

it('writes nothing when untouched', async () => {
  const writes = await watchWrites(app.database);
  expect([(await (await app.open(PATH)).save()).message, await writes()]).toEqual(['Nothing changed.', []]);
});

it('keeps changes through searching and paging on both axes, and shows an error in one that is out of view', async () => {
  await app.prisma.tech.createMany(numbered('techName', 100, 30, 'Temp'));
  await app.prisma.location.createMany(numbered('name', 200, 12, 'Site'));
  const first = inCell(inCell(await app.open(PATH), 'Ann – Bridge', { Selected: false }), 'Bob – Airport', {
    Selected: true,
  });
  const turned = await (await first.press('Next rows')).press('Next columns');
  inCell(turned, 'Temp 0030 – Site 0012', { Selected: true, JobId: 'Lead' });
  const refused = await (await turned.fill({ columns: 'canal' }).press('Search locations (columns)')).submit();
  expect([refused.status, refused.errors, refused.texts('thead a')]).toEqual([
    422,
    ['Bob – Airport: Job is required.'],
    ['Canal'],
  ]);

  const saved = await inCell(refused, 'Bob – Airport', { JobId: 'Lead' }).save();
  expect(saved.path).toBe(`${PATH}?rows.page=2&columns=canal`);
  expect(await assignments(app)).toEqual(['31 43 52 200', '32 41 52 null', '32 42 52 null', '129 211 52 null']);
});

it("merges with someone else's changes, and asks where both changed one value", async () => {
  const page = inCell(inCell(await app.open(PATH), 'Ann – Canal', { Ext: 'mine' }), 'Bob – Bridge', { Ext: '7' });
  await (
    await app.open('/Tech/Edit/31')
  )
    .fillRow('TechsLocations', 'Canal', { Ext: 'theirs' })
    .fillRow('TechsLocations', 'Bridge', { Selected: false })
    .save();
  const asked = await page.submit();
  expect([asked.status, asked.texts('.choice label')]).toEqual([409, ['Keep yours: mine', 'Use theirs: theirs']]);
  await asked.answer('Use theirs').save();
  expect(await assignments(app)).toEqual(['31 43 52 theirs', '32 42 52 7']);
});

it('edits an implicit join from either side, and a two-way one from either half', async () => {
  await addPosts(app.prisma);
  await inCell(await (await app.open('/JobPost/Matrix/JobTags')).follow('Swap rows and columns'), 'Travel – Nurse', {
    Selected: true,
  }).save();
  expect(await tagLinks(app)).toContain('1 14');

  await app.prisma.member.createMany({
    data: ['Ann', 'Bob'].map((firstName, index) => ({ id: 61 + index, firstName, lastName: 'Lee' })),
  });
  const both = inCell(await app.open('/Member/Matrix/Friends'), 'Ann Lee – Bob Lee', { Selected: true });
  const saved = await inCell(both, 'Bob Lee – Ann Lee', { Selected: true }).save();
  expect([saved.all('[type=checkbox]').length, await app.rows('_Friends', 'A', 'B')]).toEqual([2, ['61 62', '62 61']]);
  await inCell(saved, 'Bob Lee – Ann Lee', { Selected: false }).save();
  expect(await app.rows('_Friends', 'A')).toEqual([]);
});

it('shows a viewer the links and their payload, with a search and no controls', async () => {
  await addAccounts(app.prisma);
  const page = await (
    await (await signedIn(app.person, 'vic')).open(PATH)
  )
    .fill({ rows: 'bob' })
    .press('Search techs (rows)');
  expect([page.texts('tbody td'), page.all('table input')]).toEqual([['', '✓ Lead', '', ''], []]);
});

describe('of a pair that may repeat', () => {
  const joins = useSchema('joins');

  it('edits a pair with one row, and leads to the record for one with several', async () => {
    await joins.prisma.invoice.createMany(named('name', 1, ['March']));
    await joins.prisma.product.createMany(named('name', 11, ['Bolt', 'Nut', 'Screw']));
    await joins.prisma.invoiceLine.createMany({
      data: [11, 11, 12].map((productId) => ({ invoiceId: 1, productId, quantity: 1 })),
    });
    const page = await joins.open('/Invoice/Matrix/Lines');
    expect(page.texts('tbody td a')).toEqual(['2 links']);
    await inCell(inCell(page, 'March – Nut', { Quantity: '2' }), 'March – Screw', {
      Selected: true,
      Quantity: '3',
    }).save();
    expect(await joins.rows('InvoiceLine', 'productId', 'quantity')).toEqual(['11 1', '11 1', '12 2', '13 3']);
  });
});
