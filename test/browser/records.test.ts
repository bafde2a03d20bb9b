// Merging, copying and children, with and without scripts.

import { beforeEach, describe, expect, it } from 'vitest';
import { ALBUMS, ALBUMS_SCHEMA } from '../support/albums.js';
import { useBundledApp } from '../support/apps.js';
import { eventually, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { contentsOf } from '../support/database.js';
import { addPosts, addTechs, assignments, tagLinks } from '../support/fixtures.js';
import { served } from '../support/foreign.js';
import { numbers } from '../support/music.js';

const app = useBundledApp();
const visit = useBrowser(app);
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const radio = (page, name) => page.getByRole('radio', { name, exact: true });
const status = (page) => page.locator('[role=status]').first().innerText();

async function visitAlbums(path, options, sql = '') {
  const albums = await served(`${ALBUMS}; ${sql}`, { schema: ALBUMS_SCHEMA });
  const page = await visit(`http://127.0.0.1:${albums.server.address().port}${path}`, options);
  return {
    page,
    tracks: () => albums.column(`SELECT "albumId" || ' ' || name FROM "Track" WHERE name NOT LIKE 'Take%' ORDER BY id`),
  };
}

describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
  const check = (page) => javaScriptEnabled && expectAccessible(page);

  it('merges the ticked records into the one that is chosen, and undoes that', async () => {
    const before = await contentsOf(app.database);
    const page = await visit('/Tech', { javaScriptEnabled });
    for (const name of ['Ann', 'Bob']) await page.box(name).check();
    await page.labelled('What to do').selectOption('Merge…');
    await page.button('Continue').click();
    await page.waitForURL(/Merge/);
    await radio(page, 'Lead Bob').check();
    await radio(page, 'Keep this one : Bob').check();
    if (!javaScriptEnabled) {
      await radio(page, 'Name: Bob').check();
      await page.button('Merge').click();
    }
    await page.locator('#preview', { hasText: '“Bob” stays' }).waitFor();
    await check(page);
    await page.button('Merge').click();
    await page.waitForURL(/Details\/32/);
    expect([await status(page), await page.locator('h1').innerText()]).toEqual([
      'Merged “Ann” into “Bob”. 1 link moved.',
      'Bob',
    ]);
    expect(await assignments(app)).toEqual(['32 42 52 100', '32 43 52 200']);
    await page.getByRole('link', { name: 'Review or undo' }).click();
    await page.getByRole('button', { name: 'Undo' }).click();
    await eventually(() => contentsOf(app.database)).toEqual(before);
  });

  it('finds duplicates, and merges a group', async () => {
    await app.database.run(`INSERT INTO "JobTag" VALUES (15, 'night!'); INSERT INTO "_JobPostToJobTag" VALUES (1, 15)`);
    const page = await visit('/JobTag', { javaScriptEnabled });
    await page.getByRole('link', { name: 'Duplicates' }).click();
    await page.waitForURL(/Duplicates/);
    await check(page);
    await page.button('Merge the ticked: Night').click();
    await page.button('Merge').click();
    await page.waitForURL(/Details/);
    expect(await tagLinks(app)).toEqual(['1 11', '1 12', '2 12', '2 13']);
  });

  it('copies a record with its payload, filled down', async () => {
    const page = await visit('/Tech/Details/31', { javaScriptEnabled });
    await page.getByRole('link', { name: 'Copy' }).click();
    await page.waitForURL(/_copy/);
    await page.labelled('Name').fill('Cy');
    await page.button('Fill down: Job').click();
    await eventually(() => page.labelled('Job, Canal').inputValue()).toBe('51');
    await check(page);
    expect(await page.save()).toBe('Created the tech “Cy”. 2 locations added.');
    expect((await assignments(app)).slice(3).map((row) => row.replace(/\d+ /, ''))).toEqual(['42 51 100', '43 51 200']);
  });

  it("adds, changes, removes and moves in children on the parent's form", async () => {
    const { page, tracks } = await visitAlbums('/Album/Edit/11', { javaScriptEnabled });
    await page.labelled('Name, Row 3').fill('Run');
    await page.labelled('Name, Walk').fill('Hike');
    await page.box('Remove Ride').check();
    await page.labelled('Move an existing track here').selectOption('Swim');
    await page.button('Move here').click();
    await page.getByText('moves here').waitFor();
    if (javaScriptEnabled)
      expect(await page.locator('.save-bar .pending').innerText()).toBe('Unsaved: Tracks +2, -1, 1 changed');
    await check(page);
    expect(await page.save()).toBe('Saved “Dawn”. 2 tracks added, 1 removed, 1 changed.');
    expect(await tracks()).toEqual(['11 Hike', '11 Swim', '11 Run']);
  });
});

it('searches for a child to move in among many', async () => {
  const { page, tracks } = await visitAlbums(
    '/Album/Edit/11',
    {},
    `INSERT INTO "Track" (id, name, "albumId") SELECT 100 + i, 'Take ' || i, 12 FROM ${numbers(300)}`,
  );
  await page.labelled('Move an existing track here').fill('swi');
  await page.getByRole('option', { name: 'Swim · Dusk' }).locator('visible=true').click();
  expect(await page.save()).toBe('Saved “Dawn”. 1 track added.');
  expect(await tracks()).toEqual(['11 Ride', '11 Walk', '11 Swim']);
});

it('fills down only the rows that the filter shows', async () => {
  const page = await visit('/Tech/Edit/31');
  await page.labelled('Job, Airport').selectOption('Lead');
  await page.labelled('Phone extension, Airport').fill('7');
  await page.labelled('Filter locations').fill('a');
  await page.button('Fill down: Phone extension').click();
  await eventually(() => page.labelled('Phone extension, Canal').inputValue()).toBe('7');
  await page.save();
  expect(await assignments(app)).toEqual(['31 41 52 7', '31 42 51 100', '31 43 52 7', '32 42 52 null']);
});

it('points at a near twin while a name is typed, in place too', async () => {
  const page = await visit('/JobPost/Create');
  await page.labelled('Title').fill('NURSE.');
  await eventually(() => page.locator('[data-note] a').allInnerTexts()).toEqual(['Nurse · Acme']);
  await page.labelled('Title').fill('Cook');
  await page.button('New job tag').click();
  await page.labelled('Tag').fill('rémote');
  await eventually(() => page.locator('[data-note] a').allInnerTexts()).toEqual(['Remote']);
  await expectAccessible(page);
});

it('fits a phone', async () => {
  await app.database.run(`INSERT INTO "Tech" VALUES (33, 'ANN')`);
  for (const path of [
    '/Tech/Merge?Keys=31&Keys=32&Keys=33',
    '/Tech/Merge?Keys=31',
    '/Tech/Duplicates',
    '/Tech/Details/31',
    '/Job/Edit/51?links=TechsLocations',
  ])
    await expectAccessible(await visit(path, PHONE));
});
