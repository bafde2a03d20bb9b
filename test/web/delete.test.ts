import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { contentsOf } from '../support/database.js';
import { addPosts, addTechs, assignments, tagLinks } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

it('shows the links that go with a record, and then removes them but not their other ends', async () => {
  const page = await app.open('/JobPost/Delete/1');
  expect(page.texts('h3')).toEqual(['2 links to job tags']);
  expect(page.named('a', 'Night').getAttribute('href')).toBe('/JobTag/Details/12');
  expect((await page.save()).message).toBe('Deleted the job post “Nurse”.');
  expect(await tagLinks(app)).toEqual(['2 12', '2 13']);
  expect(await app.prisma.jobTag.count()).toBe(4);
});

it.each([
  ['/Employer/Delete/21', '1 job post', 'Nurse', '/JobPost/Details/1'],
  ['/Job/Delete/52', '2 tech locations', 'Bob – Bridge', '/TechsLocations/Details/32,42'],
])('shows what blocks %s, and refuses with 409', async (path, count, label, href) => {
  const before = await contentsOf(app.database);
  const page = await app.open(path);
  expect(page.texts('.blocked h3')).toEqual([count]);
  expect(page.named('a', label).getAttribute('href')).toBe(href);
  const answer = await page.submit();
  expect([answer.status, answer.texts('.blocked h3')]).toEqual([409, [count]]);
  expect(await contentsOf(app.database)).toEqual(before);
});

it('refuses a delete that became blocked after its page was opened', async () => {
  await app.prisma.employer.create({ data: { id: 23, fullName: 'Cedar' } });
  const page = await app.open('/Employer/Delete/23');
  await app.prisma.jobPost.update({ where: { id: 1 }, data: { employerId: 23 } });
  expect((await page.submit()).status).toBe(409);
});

it('names ten of many blockers, and leads to the list of all', async () => {
  await app.prisma.jobPost.createMany({ data: Array.from({ length: 11 }, () => ({ title: 'More', employerId: 21 })) });
  const list = await (await app.open('/Employer/Delete/21')).follow('and 2 more');
  expect(list.listed).toHaveLength(12);
});

it('has a database that cascades and restricts by itself, as the schema says', async () => {
  await app.database.run('DELETE FROM "Location" WHERE id = 42; DELETE FROM "JobTag" WHERE id = 12');
  expect(await assignments(app)).toEqual(['31 43 52 200']);
  expect(await tagLinks(app)).toEqual(['1 11', '2 13']);
  await expect(app.database.run('DELETE FROM "Job" WHERE id = 52')).rejects.toThrow(/foreign key/i);
  await expect(app.database.run('DELETE FROM "Employer" WHERE id = 21')).rejects.toThrow(/foreign key/i);
});
