import { describe, expect, it } from 'vitest';
import { seed } from '../../src/app/seed/index.js';
import { useBundledApp, useSchema } from '../support/apps.js';
import { expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { contentsOf } from '../support/database.js';
import { named } from '../support/fixtures.js';
import { addAccounts, PASSWORD } from '../support/team.js';

describe('the bundled app', () => {
  const app = useBundledApp();
  const visit = useBrowser(app);

  it.each([
    ['wide and light', {}],
    ['on a phone and dark', PHONE],
  ])('has no accessibility violation on any kind of page (%s)', async (_, device) => {
    await seed(app.opened, { reset: true });
    await addAccounts(app.prisma);
    const page = await visit('/JobPost/Edit/1', device);
    await page.labelled('Name').fill('ada');
    await page.labelled('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await page.labelled('Title').fill('Mine');
    await app.prisma.jobPost.update({ where: { id: 1 }, data: { title: 'Theirs' } });
    expect(await page.save()).toBe('Title was changed by someone else too.');
    await expectAccessible(page);
    await page.save();

    const paths = [
      'JobPost?_open=1',
      'JobPost?q=nothing',
      'JobPost/Details/1',
      'Employer/Delete/1',
      'Tech/Details/1',
      'Course/Edit/1',
      'Enrollment/Create',
      'Tech/Matrix/TechsLocations',
      'JobPost/Matrix/JobTags',
      'JobTag/Import',
      '_history',
      '_history/1',
      '_schema',
      '_models',
      '_account/all',
      '_account/password',
    ];
    for (const path of paths) {
      await page.goto(`/${path}`);
      await expectAccessible(page);
    }
  });

  // axe-core is itself a script, so here only the app's own are kept from loading.
  it('has none on the forms as they are without scripts', async () => {
    await seed(app.opened, { reset: true });
    const page = await visit('/JobPost');
    await page.route('**/main.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' }));
    for (const path of ['JobPost', 'JobPost/Edit/1', 'Tech/Edit/1', 'Category/Edit/1', 'Tech/Matrix/TechsLocations']) {
      await page.goto(`/${path}`);
      expect(await page.locator('.pair, .table-tools').count()).toBe(0);
      await expectAccessible(page);
    }
  });
});

describe('other schemas', () => {
  const [types, joins] = [useSchema('types'), useSchema('joins')];
  const [visitTypes, visitJoins] = [useBrowser(types), useBrowser(joins)];

  it('come back from a real browser unchanged, with nothing shown as pending', async () => {
    const values = {
      word: '\na\r\nb\r',
      big: 2n ** 62n + 1n,
      price: '0.10',
      moment: new Date('2026-01-02T03:04:05.250Z'),
      day: new Date('2026-06-30T23:30Z'),
      data: { a: '\r\n' },
    };
    await types.prisma.sample.create({
      data: { id: 1, name: 'One', ...values, tags: { create: { ...values, tag: { create: { name: 'Red' } } } } },
    });
    const before = await contentsOf(types.database);
    const page = await visitTypes('/Sample/Edit/1');
    await expectAccessible(page);
    expect([await page.locator('.save-bar .pending').innerText(), await page.save()]).toEqual([
      '',
      'Nothing changed in “One”.',
    ]);
    expect(await contentsOf(types.database)).toEqual(before);
  });

  it('add to a row list in place', async () => {
    await joins.prisma.product.createMany(named('name', 11, ['Bolt']));
    const page = await visitJoins('/Invoice/Create');
    await page.labelled('Name').fill('March');
    for (const row of [0, 1]) {
      await page.locator(`#Lines_${row}__ProductId`).selectOption('Bolt');
      await page.locator(`#Lines_${row}__Quantity`).fill(String(row + 1));
      await page.button('Add a row').click();
      await page.locator(`#Lines_${row + 1}__ProductId:focus`).waitFor();
    }
    await expectAccessible(page);
    expect(await page.save()).toBe('Created the invoice “March”. 2 lines added.');
  });
});
