import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { addPosts, addTechs, numbered } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

it('creates a tag that a search did not find, and brings it back selected with all else kept and unsaved', async () => {
  await app.prisma.jobTag.createMany(numbered('tag', 100, 300, 'Tag'));
  const form = (await app.open('/JobPost/Edit/1')).fill({
    'JobPost.Title': 'Matron',
    SelectedJobTags: ['Day'],
    '_find.SelectedJobTags': 'Urgent',
  });
  const open = await form.press('New job tag');
  expect(open.control('_new.JobTag.Tag').value).toBe('Urgent');
  const [page] = await Promise.all([open.press('Create and select'), open.press('Create and select')]);

  expect([page.control('JobPost.Title').value, page.selected('SelectedJobTags')]).toEqual([
    'Matron',
    ['Day', 'Urgent'],
  ]);
  expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Nurse']);
  expect((await page.save()).message).toBe('Saved “Matron”. Title changed. 1 tag added, 1 removed.');
});

it("shows the new record's errors at its own fields, and lets it be given up", async () => {
  const open = await (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron' }).press('New job tag');
  const page = await open.fill({ '_new.JobTag.Tag': 'Night' }).press('Create and select');
  expect([page.status, page.errorAt('_new.JobTag.Tag')]).toEqual([
    422,
    'Another job tag already has this tag: “Night”.',
  ]);
  expect((await (await page.press('Never mind')).save()).message).toBe('Saved “Matron”. Title changed.');
});

it('creates an employer for the dropdown, also when Enter presses Save', async () => {
  const open = await (await app.open('/JobPost/Create')).fill({ 'JobPost.Title': 'Cook' }).press('New employer');
  expect((await open.fill({ '_new.Employer.FullName': 'Cedar' }).save()).texts('.facts dd')).toContain('Cedar');
});

it('creates a location as a ticked row, and a post with its own dropdown', async () => {
  const open = await (await app.open('/Tech/Edit/32')).press('New location');
  const page = await open.fill({ '_new.Location.Name': 'Estuary' }).press('Create and select');
  expect(
    (await page.fillRow('TechsLocations', 'Estuary', { JobId: 'Lead' }).save()).texts('#TechsLocations td:first-child'),
  ).toEqual(['Bridge', 'Estuary']);

  const tag = await (await app.open('/JobTag/Edit/14')).press('New job post');
  expect(
    (
      await tag.fill({ '_new.JobPost.Title': 'Pilot', '_new.JobPost.EmployerId': 'Birch' }).press('Create and select')
    ).selected('SelectedJobPosts'),
  ).toEqual(['Pilot']);
});
