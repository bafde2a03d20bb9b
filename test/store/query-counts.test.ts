import { expect, it } from 'vitest';
import { appPages } from '../../src/app/pages.js';
import { standalone } from '../../src/index.js';
import { useBundledApp } from '../support/apps.js';
import { emptyTables } from '../support/database.js';
import { numbered } from '../support/fixtures.js';

let seen = { queries: 0, rows: 0 };
const app = useBundledApp(({ prisma, schema }) => {
  async function $allOperations({ args, query }) {
    const result = await query(args);
    seen = { queries: seen.queries + 1, rows: seen.rows + (result?.length ?? 0) };
    return result;
  }
  return standalone({ prisma: prisma.$extends({ query: { $allOperations } }), schema, ...appPages });
});

/** Post 1 has every tag, tag 1 is on every post, and tech 1 works at every location. */
async function fill(size) {
  await emptyTables(app.database);
  await app.prisma.employer.createMany(numbered('fullName', 1, size, 'Firm'));
  await app.prisma.jobTag.createMany(numbered('tag', 1, size, 'Tag'));
  await app.prisma.jobPost.createMany({
    data: numbered('title', 1, size, 'Post').data.map((post) => ({ ...post, employerId: post.id })),
  });
  await app.prisma.tech.createMany(numbered('techName', 1, size, 'Tech'));
  await app.prisma.location.createMany(numbered('name', 1, size, 'Site'));
  await app.prisma.job.createMany(numbered('title', 1, 3, 'Job'));
  await app.database.run(`INSERT INTO "_JobPostToJobTag" SELECT 1, id FROM "JobTag" UNION SELECT id, 1 FROM "JobPost";
    INSERT INTO "TechsLocations" SELECT 1, id, 1 + id % 3, NULL FROM "Location"`);
}

async function costOf(request) {
  seen = { queries: 0, rows: 0 };
  expect((await request()).status).toBeLessThan(400);
  return seen;
}

async function costsOf(paths) {
  const costs = {};
  for (const path of paths) costs[path] = await costOf(() => app.open(path));
  return costs;
}

const LISTS = [
  '/JobPost',
  '/JobTag',
  '/TechsLocations',
  '/JobPost/Details/1',
  '/Tech/Details/1',
  '/JobTag/Delete/1',
  '/Tech/Matrix/TechsLocations',
];

it('makes as many queries for a record with 200 links as for one with 5', async () => {
  const counts = [];
  for (const size of [5, 200]) {
    await fill(size);
    const post = (await app.open('/JobPost/Edit/1')).fill({ SelectedJobTags: ['Tag 0002'] });
    const tech = (await app.open('/Tech/Edit/1')).fillRow('TechsLocations', 'Site 0003', { Ext: '1' });
    const costs = await costsOf([...LISTS, '/JobPost/Edit/1', '/Tech/Edit/1']);
    Object.assign(costs, { post: await costOf(() => post.submit()), tech: await costOf(() => tech.submit()) });
    counts.push(Object.entries(costs).map(([name, { queries }]) => `${name} ${queries}`));
  }
  expect(counts[0][0]).toMatch(/^\/JobPost [1-9]/);
  expect(counts[1]).toEqual(counts[0]);
});

it('reads as many rows for a page of 12,000 links as for one of 6,000', async () => {
  const costs = [];
  for (const size of [6000, 12_000]) {
    await fill(size);
    // Labels of five digits would sort among the others, and change what is on the first page.
    await app.database.run(
      ['JobTag.tag', 'JobPost.title', 'Tech.techName', 'Location.name']
        .map((name) => name.split('.'))
        .map(([table, column]) => `UPDATE "${table}" SET "${column}" = 'Z' || id WHERE id > 9999`)
        .join(';'),
    );
    costs.push(await costsOf([...LISTS, '/JobTag/Edit/1', '/Tech/Edit/1']));
  }
  expect(costs[1]).toEqual(costs[0]);
});

it('says of a large table that it is large, and pages to its very end', async () => {
  await app.prisma.job.createMany(numbered('title', 1, 10_030, 'Job'));
  expect((await app.open('/Job')).text).toMatch(/10,(030|000\+) jobs/);
  const last = await app.open('/Job?page=402');
  expect([last.listed.length, last.text]).toEqual([5, expect.stringContaining('10,030 jobs')]);
});
