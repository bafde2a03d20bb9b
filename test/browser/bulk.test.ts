import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { eventually, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { addPosts, addTechs, assignments, numbered, tagLinks } from '../support/fixtures.js';

const app = useBundledApp();
const visit = useBrowser(app);
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
  const check = (page) => javaScriptEnabled && expectAccessible(page);

  it('fills in a matrix across a search', async () => {
    const page = await visit('/Tech/Matrix/TechsLocations', { javaScriptEnabled });
    await page.box('Bob – Depot').check();
    await page.labelled('Job, Bob – Depot').selectOption('Lead');
    await page.labelled('Search techs (rows)').fill('ann');
    if (!javaScriptEnabled) await page.button('Search techs (rows)').click();
    await page.getByText('Unsaved changes that are out of view').waitFor();
    await page.box('Ann – Bridge').uncheck();
    await check(page);
    expect(await page.save()).toBe('Saved. 1 location added, 1 removed.');
    expect(await assignments(app)).toEqual(['31 43 52 200', '32 42 52 null', '32 44 52 null']);
  });

  it('imports a file after seeing its errors, and undoes that', async () => {
    const page = await visit('/Tech', { javaScriptEnabled });
    await page.getByText('Spreadsheets').click();
    await page.getByRole('link', { name: 'Import their locations' }).click();
    const choose = (job) =>
      page.setInputFiles('#File', {
        name: 'rota.csv',
        mimeType: 'text/csv',
        buffer: Buffer.from(`Tech;Location;Job;Ext\nBob;Depot;${job};0042`),
      });
    await choose('Boss');
    await page.button('Preview').click();
    expect(await page.locator('#errors tbody').innerText()).toMatch(/Line 2\s+C \(Job\)\s+Job “Boss” is not the name/);
    await check(page);
    await choose('Lead');
    await page.button('Preview again').click();
    await page.button('Import').waitFor();
    await check(page);
    await page.button('Import').click();
    await page.getByText('Imported “rota.csv”: 1 link added').waitFor();
    expect(await assignments(app)).toContain('32 44 52 0042');

    await page.getByRole('link', { name: 'Review or undo' }).click();
    await page.button('Undo').click();
    await page.getByText('Undone.').waitFor();
    expect(await assignments(app)).toHaveLength(3);
  });

  it('mends a file on its preview, without choosing it again', async () => {
    const page = await visit('/JobPost/Import/JobTags', { javaScriptEnabled });
    const buffer = Buffer.from('Role,Tags\nNurse,"Travl, First aid"\n');
    await page.setInputFiles('#File', { name: 'tags.csv', mimeType: 'text/csv', buffer });
    await page.button('Preview').click();
    await page.locator('#Map_A').selectOption('Job post');
    await page.button('Check again').click();
    await page.box('Read “Travl” as “Travel”').check();
    await check(page);

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.button('Download the failing row').click(),
    ]);
    expect(download.suggestedFilename()).toBe('tags (failing rows).csv');
    await page.getByLabel('Create the rest of the missing job tags').check();
    await page.button('Check again').click();
    await page.button('Import').click();
    await page.getByText('2 links added, 0 changed, 0 removed, 0 left alone; 1 job tag created.').waitFor();
    await eventually(() => tagLinks(app)).toContain('1 14');
  });

  it('links the ticked records of a list, on a phone', async () => {
    const page = await visit('/JobPost', { ...PHONE, javaScriptEnabled });
    for (const name of javaScriptEnabled ? ['Tick all on this page'] : ['Nurse', 'Driver'])
      await page.box(name).check();
    await page.button('Continue').click();
    await (javaScriptEnabled ? page.button('Add Travel').click() : page.labelled('Tags').selectOption('Travel'));
    await page.button('Preview').click();
    await page.button('Add 2 links').waitFor();
    await check(page);
    await page.button('Add 2 links').click();
    await eventually(() => tagLinks(app)).toEqual(expect.arrayContaining(['1 14', '2 14']));
  });
});

it('moves through a matrix by arrow keys, with the headings and the focused cell in view', async () => {
  await app.prisma.jobPost.createMany({
    data: numbered('title', 100, 30, 'Post').data.map((post) => ({ ...post, employerId: 21 })),
  });
  await app.prisma.jobTag.createMany(numbered('tag', 200, 30, 'Tag'));
  const page = await visit('/JobPost/Matrix/JobTags', { viewport: { width: 900, height: 700 } });
  const isInSight = (locator) =>
    locator.evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });
  const press = async (key, times) => {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  };
  await page.box('Driver – Day').focus();
  await press('ArrowDown', 30);
  await press('ArrowRight', 30);
  const inSight = [
    page.locator(':focus'),
    page.getByRole('columnheader', { name: 'Tag 0022' }),
    page.getByRole('rowheader', { name: 'Post 0023' }),
  ];
  expect(await Promise.all(inSight.map(isInSight))).toEqual([true, true, true]);
  await press('ArrowUp', 20);
  await press('ArrowLeft', 20);
  expect(await isInSight(page.locator(':focus'))).toBe(true);
  await press('Space', 1);
  expect(await page.locator('.pending').innerText()).toBe('Unsaved: Links +1');
  await page.save();
  expect(await tagLinks(app)).toContain('102 201');
});
