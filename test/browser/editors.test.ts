import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { eventually, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { addPosts, addTechs, assignments, named, numbered, tagLinks } from '../support/fixtures.js';
import { addAccounts, PASSWORD } from '../support/team.js';

const app = useBundledApp();
const visit = useBrowser(app);
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const pending = (page) => page.locator('.save-bar .pending').innerText();

async function addOrderedProducts() {
  await app.prisma.product.createMany(named('name', 1, ['Axe', 'Brush', 'Chisel']));
  await app.prisma.category.create({
    data: {
      id: 11,
      name: 'Sale',
      products: { create: [1, 2, 3].map((productId) => ({ productId, sortOrder: productId })) },
    },
  });
}
const order = () => app.rows('ProductCategoryXref', 'sortOrder', 'productId');

describe('the pair of lists', () => {
  it.each([
    ['wide', {}],
    ['on a phone', PHONE],
  ])('moves tags with plain clicks, and shows what is pending (%s)', async (_, device) => {
    const page = await visit('/JobPost/Edit/1', device);
    for (const button of ['Add Remote', 'Add Travel', 'Remove Day']) await page.button(button).click();
    expect([await page.locator('legend .pending').innerText(), await pending(page)]).toEqual([
      '+2, -1',
      'Unsaved: Tags +2, -1',
    ]);
    await expectAccessible(page);
    expect(await page.save()).toBe('Saved “Nurse”. 2 tags added, 1 removed.');
  });

  it('works by keyboard alone', async () => {
    const page = await visit('/JobPost/Edit/1');
    await page.labelled('Filter tags').focus();
    await page.keyboard.type('trav');
    for (const key of ['Enter', 'Control+a', 'Backspace', 'Tab', 'Tab', 'Tab', 'End', 'Space'])
      await page.keyboard.press(key);
    expect(await page.locator('[aria-live]').innerText()).toBe('Night removed');
    await page.save();
    expect(await tagLinks(app)).toEqual(['1 11', '1 14', '2 12', '2 13']);
  });

  it('finds one among more chosen tags than it draws', async () => {
    await app.prisma.jobTag.createMany(numbered('tag', 1000, 400, 'Tag'));
    await app.database.run('INSERT INTO "_JobPostToJobTag" SELECT 1, id FROM "JobTag" WHERE id >= 1000');
    const page = await visit('/JobPost/Edit/1');
    await page.labelled('Search job tags').fill('0399');
    await page.button('Remove Tag 0399').click();
    expect(await page.save()).toBe('Saved “Nurse”. 1 tag removed.');
  });

  it('searches many tags as you type, keeping what was chosen', async () => {
    await app.prisma.jobTag.createMany(numbered('tag', 1000, 400, 'Tag'));
    const page = await visit('/JobPost/Edit/1');
    await page.button('Remove Day').click();
    for (const tag of ['Tag 0399', 'Tag 0250']) {
      await page.labelled('Search job tags').fill(tag);
      await page.button(`Add ${tag}`).click();
    }
    await page.labelled('Search job tags').press('Enter');
    await page.save();
    expect(await tagLinks(app)).toEqual(['1 12', '1 1249', '1 1398', '2 12', '2 13']);
  });
});

it('warns before changes are abandoned, and not once they are taken back', async () => {
  const page = await visit('/JobPost/Edit/1');
  const dialogs = [];
  page.on('dialog', (dialog) => (dialogs.push(dialog.type()), dialog.dismiss()));
  await page.button('Remove Day').click();
  await page.getByRole('link', { name: 'Cancel' }).click({ noWaitAfter: true });
  await eventually(() => dialogs).toEqual(['beforeunload']);
  await page.button('Add Day').click();
  await page.getByRole('link', { name: 'Cancel' }).click();
  await page.waitForURL('**/Details/1');
  expect(dialogs).toHaveLength(1);
});

it('searches a large dropdown as you type, on the form and in a row', async () => {
  await app.prisma.employer.createMany(numbered('fullName', 1000, 300, 'Firm'));
  await app.prisma.job.createMany(numbered('title', 2000, 300, 'Trade'));
  const page = await visit('/JobPost/Edit/1');
  await page.labelled('Employer').fill('firm 029');
  await page.getByRole('option', { name: 'Firm 0291' }).waitFor();
  await expectAccessible(page);
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  expect([await page.labelled('Employer').inputValue(), await pending(page)]).toEqual([
    'Firm 0291',
    'Unsaved: Employer',
  ]);
  await page.save();
  expect(await app.rows('JobPost', 'id', 'employerId')).toContain('1 1290');

  await page.goto('/Tech/Edit/31');
  await page.labelled('Job, Depot').fill('0299');
  await page.getByRole('option', { name: 'Trade 0299' }).click();
  await page.save();
  expect(await assignments(app)).toContain('31 44 2298 null');
});

describe('the checkbox table', () => {
  const shown = (page) =>
    page
      .locator('tbody th:visible')
      .allInnerTexts()
      .then((texts) => texts.map((text) => text.trim()));
  const ticked = (page) => page.locator('tbody th :checked').count();

  it('has a filter, "only ticked", tick all and Shift-click', async () => {
    const page = await visit('/Tech/Edit/32');
    await page.box('Only ticked').check();
    expect(await shown(page)).toEqual(['Bridge']);
    await page.box('Only ticked').uncheck();
    await page.labelled('Filter locations').fill('PO');
    await page.button('Tick all: Locations').click();
    expect([await shown(page), await ticked(page), await pending(page)]).toEqual([
      ['Airport', 'Depot'],
      3,
      'Unsaved: Locations +2',
    ]);

    await page.labelled('Filter locations').fill('');
    await page.box('Airport').uncheck();
    await page.box('Depot').click({ modifiers: ['Shift'] });
    expect([await ticked(page), await pending(page)]).toEqual([0, 'Unsaved: Locations -1']);
  });

  it('ticks a row that is typed in, and shows an error there on a phone', async () => {
    const page = await visit('/Tech/Edit/32', PHONE);
    await page.labelled('Phone extension, Depot').fill('0042');
    expect(await page.save()).toBe('Depot: Job is required.');
    await expectAccessible(page);
    await page.labelled('Job, Depot').selectOption('Lead');
    await page.save();
    expect(await assignments(app)).toContain('32 44 52 0042');
  });

  it('searches many locations as you type, keeping what was typed', async () => {
    await app.prisma.location.createMany(numbered('name', 1000, 300, 'Site'));
    const page = await visit('/Tech/Edit/32');
    await page.labelled('Phone extension, Bridge').fill('7');
    await page.labelled('Search locations').fill('0300');
    await page.labelled('Job, Site 0300').selectOption('Fitter');
    expect(await pending(page)).toBe('Unsaved: Locations +1, 1 changed');
    await page.save();
    expect((await assignments(app)).slice(2)).toEqual(['32 42 52 7', '32 1299 51 null']);
  });
});

it('orders links by dragging and by buttons', async () => {
  await addOrderedProducts();
  const page = await visit('/Category/Edit/11');
  await page.waitForLoadState('networkidle');
  await page
    .locator('tr', { hasText: 'Chisel' })
    .locator('.handle')
    .dragTo(page.locator('tr', { hasText: 'Axe' }), { targetPosition: { x: 50, y: 3 } });
  await eventually(() => pending(page)).toBe('Unsaved: Products reordered');
  await page.button('Move down: Axe').press('Enter');
  await expectAccessible(page);
  await page.save();
  expect(await order()).toEqual(['1 3', '2 2', '3 1']);
});

it('creates a missing tag without leaving the page', async () => {
  const page = await visit('/JobPost/Edit/1');
  await page.evaluate(() => (window.isSamePage = true));
  await page.labelled('Title').fill('Matron');
  await page.labelled('Filter tags').fill('Urgent');
  await page.button('New job tag').click();
  await eventually(() => page.evaluate(() => document.activeElement.value)).toBe('Urgent');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await page.button('Remove Urgent').waitFor();
  expect([await page.evaluate(() => window.isSamePage), await pending(page)]).toEqual([
    true,
    'Unsaved: Title · Tags +1',
  ]);
  expect(await page.save()).toBe('Saved “Matron”. Title changed. 1 tag added.');
});

it('keeps the form when the sign-in runs out under a button that would not have left the page', async () => {
  const page = await visit('/JobPost/Edit/1');
  await page.labelled('Title').fill('Matron');
  await addAccounts(app.prisma);
  await page.button('New job tag').click();
  await page.labelled('Name').fill('eddy');
  await page.labelled('Password').fill(PASSWORD);
  await expectAccessible(page);
  await page.button('Sign in').click();
  await page.button('Save again').click();
  expect(await page.labelled('Title').inputValue()).toBe('Matron');
});

describe('with JavaScript off', () => {
  const off = { javaScriptEnabled: false };

  it('selects, searches and creates tags', async () => {
    await app.prisma.jobTag.createMany(numbered('tag', 1000, 300, 'Tag'));
    const page = await visit('/JobPost/Edit/1', off);
    await page.labelled('Tags').selectOption(['Night']);
    await page.labelled('Search job tags').fill('0300');
    await page.button('Search job tags').click();
    await page.labelled('Tags').selectOption(['Night', 'Tag 0300']);
    await page.button('New job tag').click();
    await page.labelled('Tag').fill('Urgent');
    await page.button('Create and select').click();
    await page.getByRole('status').waitFor();
    expect(await page.save()).toBe('Saved “Nurse”. 2 tags added, 1 removed.');
  });

  it('creates a tech with payload, saving with Enter, and deletes them', async () => {
    const page = await visit('/Tech/Create', off);
    await page.box('Depot').check();
    await page.labelled('Job, Depot').selectOption('Lead');
    await page.labelled('Name').fill('Cy');
    await page.keyboard.press('Enter');
    expect(await page.getByRole('status').innerText()).toBe('Created the tech “Cy”. 1 location added.');
    await page.getByRole('link', { name: 'Delete' }).click();
    await page.button('Delete').click();
    expect([await page.getByRole('status').innerText(), (await assignments(app)).length]).toEqual([
      'Deleted the tech “Cy”.',
      3,
    ]);
  });

  it('orders links', async () => {
    await addOrderedProducts();
    const page = await visit('/Category/Edit/11', off);
    await Promise.all([page.waitForEvent('load'), page.button('Move up: Chisel').click()]);
    await page.save();
    expect(await order()).toEqual(['1 1', '2 3', '3 2']);
  });
});
