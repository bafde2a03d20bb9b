import { expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { addPosts, addTechs, assignments, numbered, tagLinks } from '../../support/fixtures.js';

const app = useBundledApp();

it('shows all of 200 candidates, and of more only what is linked, 50 others and a search', async () => {
  await addPosts(app.prisma);
  await app.prisma.jobTag.createMany(numbered('tag', 100, 196, 'A'));
  const all = await app.open('/JobPost/Edit/1');
  expect([all.options('SelectedJobTags').length, all.has('_find.SelectedJobTags')]).toEqual([200, false]);

  await app.prisma.jobTag.create({ data: { tag: 'One more' } });
  const some = await app.open('/JobPost/Edit/1');
  expect(some.options('SelectedJobTags')).toHaveLength(52);
  expect(some.options('SelectedJobTags').slice(0, 3)).toEqual(['Day', 'Night', 'A 0001']);
});

it('keeps every unsaved change through searches of a listbox and a dropdown, and saves none until asked', async () => {
  await addPosts(app.prisma);
  await app.prisma.jobTag.createMany(numbered('tag', 100, 300, 'A'));
  await app.prisma.employer.createMany(numbered('fullName', 500, 300, 'AA'));

  let page = (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': '', SelectedJobTags: ['Night', 'A 0001'] });
  expect(page.selected('JobPost.EmployerId')).toEqual(['Acme']);
  page = await page.fill({ '_find.SelectedJobTags': 'trav' }).press('Search job tags');
  expect([page.status, page.errors]).toEqual([200, []]);
  expect(page.options('SelectedJobTags')).toEqual(['Day', 'Night', 'A 0001', 'Travel']);

  page = await page
    .fill({ SelectedJobTags: ['Night', 'A 0001', 'Travel'], '_find.EmployerId': '0299' })
    .press('Search employers');
  page = await page.fill({ 'JobPost.EmployerId': 'AA 0299', '_find.EmployerId': 'nothing' }).press('Search employers');
  expect(await tagLinks(app)).toEqual(['1 11', '1 12', '2 12', '2 13']);

  await page.fill({ 'JobPost.Title': 'Midwife' }).save();
  expect(await tagLinks(app)).toEqual(['1 12', '1 14', '1 100', '2 12', '2 13']);
  expect(await app.rows('JobPost', 'title', 'employerId')).toContain('Midwife 798');
});

it('pages a table above 500 links, keeping changes made on other pages', async () => {
  await addTechs(app.prisma);
  await app.prisma.location.createMany(numbered('name', 100, 600, 'Site'));
  await app.database.run(`INSERT INTO "TechsLocations" SELECT 31, id, 51, NULL FROM "Location" WHERE id >= 100`);

  let page = await app.open('/Tech/Edit/31');
  expect(page.texts('.editor-paging span')).toEqual(['Linked: 1–500 of 602']);
  page.fillRow('TechsLocations', 'Bridge', { Selected: false }).fillRow('TechsLocations', 'Canal', { Ext: '201' });
  page = await page.fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead' }).press('Next');
  page = await page
    .fillRow('TechsLocations', 'Site 0600', { Ext: 'last' })
    .fill({ '_find.TechsLocations': '0007' })
    .press('Search locations');
  const saved = await page.fillRow('TechsLocations', 'Site 0007', { Selected: false }).save();

  expect(saved.message).toBe('Saved “Ann”. 1 location added, 2 removed, 2 changed.');
  const rows = await assignments(app);
  expect(rows).toHaveLength(602);
  expect(rows).toEqual(expect.arrayContaining(['31 43 52 201', '31 44 52 null', '31 699 51 last']));
});

it('pages a listbox above 5,000 links, and removes only those that were shown', async () => {
  await addPosts(app.prisma);
  await app.prisma.jobTag.createMany(numbered('tag', 100, 5001, 'A'));
  await app.database.run('INSERT INTO "_JobPostToJobTag" SELECT 1, id FROM "JobTag" WHERE id >= 100');
  await (await app.open('/JobPost/Edit/1')).save((fields) => fields.filter(([name]) => name !== 'SelectedJobTags'));
  expect(await tagLinks(app)).toEqual(['1 11', '1 12', '1 5100', '2 12', '2 13']);
});

it('searches a large lookup in the payload, and keeps the value of each row on offer', async () => {
  await addTechs(app.prisma);
  await app.prisma.job.createMany(numbered('title', 100, 300, 'A'));
  const page = await (
    await app.open('/Tech/Edit/31')
  )
    .fill({ '_find.TechsLocations.JobId': '0250' })
    .press('Search job choices');
  expect(page.options('TechsLocations[1].JobId')).toEqual(['Fitter', 'A 0250']);
  await page.fillRow('TechsLocations', 'Canal', { JobId: 'A 0250' }).save();
  expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 349 200', '32 42 52 null']);
});

it('tells records with the same label apart', async () => {
  await addTechs(app.prisma);
  await app.prisma.location.create({ data: { id: 45, name: 'Depot' } });
  expect((await app.open('/Tech/Edit/31')).rowLabels('TechsLocations').slice(3)).toEqual([
    'Depot (#44)',
    'Depot (#45)',
  ]);
});
