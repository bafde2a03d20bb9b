import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { contentsOf } from '../support/database.js';
import { addPosts, addTechs } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addPosts(app.prisma));

const without = (unwanted) => (fields) => fields.filter(([name]) => name !== unwanted);
const replacing = (name, value) => (fields) => [...without(name)(fields), [name, value]];
const renamedForm = async () => (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Changed' });

describe('CSRF protection', () => {
  it.each([
    ['no token', (form) => form.submit(without('_csrf'))],
    ['a wrong token', (form) => form.submit(replacing('_csrf', 'x'.repeat(43)))],
    ['a token that is not ASCII', (form) => form.submit(replacing('_csrf', 'é'.repeat(43)))],
    ["someone else's token", (form) => app.newPerson().post(form.path, form.fields())],
    ['another origin', (form) => app.person.post(form.path, form.fields(), { Origin: 'http://127.0.0.1:1' })],
    ['a cross-site request', (form) => app.person.post(form.path, form.fields(), { 'Sec-Fetch-Site': 'same-site' })],
  ])('refuses %s', async (_, post) => {
    const page = await post(await renamedForm());
    expect([page.status, page.texts('h1')]).toEqual([403, ['This form could not be verified']]);
    expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Nurse']);
  });

  it('covers deleting, and a GET deletes nothing', async () => {
    expect((await (await app.open('/JobPost/Delete/1')).submit(without('_csrf'))).status).toBe(403);
    expect(await app.prisma.jobPost.count()).toBe(2);
  });
});

it.each(['/JobPost', '/Nothing'])('sends a strict content security policy with %s', async (path) => {
  const { response } = await app.open(path);
  expect(response.headers['content-security-policy']).toMatch(
    /^default-src 'none';script-src 'self';style-src 'self';.*frame-ancestors 'none'/,
  );
  expect(response.headers['content-security-policy']).not.toContain('unsafe');
  expect(response.headers['x-powered-by']).toBeUndefined();
});

it.each(['evil.example', 'localhost.evil.example', '127.0.0.1.evil.example:3000'])(
  'refuses the Host %s',
  async (Host) => {
    const page = await app.person.open('/JobPost', { Host });
    expect(page.status).toBe(400);
    expect(page.html).not.toContain('Nurse');
  },
);

it("shows people's text as text everywhere", async () => {
  await addTechs(app.prisma);
  const text = `"'></textarea><img src=x id=injected>`;
  const pages = [
    await (await app.open('/JobTag/Edit/11')).fill({ 'JobTag.Tag': text }).save(),
    await (await app.open('/Comment/Create')).fill({ 'Comment.Message': text }).save(),
    await (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Canal', { Ext: text }).submit(),
    await (await app.open('/JobTag/Create')).fill({ 'JobTag.Tag': text }).submit(),
  ];
  const paths = [
    '/JobTag',
    '/JobPost',
    '/JobPost/Edit/1',
    '/JobPost/Delete/1',
    '/JobTag/Edit/11',
    '/JobTag/Delete/11',
    '/Member/Create',
  ];
  const queries = [
    '/JobPost?q=',
    '/JobPost?Title=',
    '/JobPost?EmployerId=',
    '/JobPost/Create?EmployerId=',
    '/_models?q=',
  ];
  for (const path of [...paths, ...queries.map((query) => query + encodeURIComponent(text))])
    pages.push(await app.open(path));
  pages.push(await pages[1].follow('Edit'));

  for (const page of pages) {
    expect([page.path, page.all('#injected').length]).toEqual([page.path, 0]);
    expect(page.html).toContain('&lt;img src=x id=injected&gt;');
  }
});

describe('limits', () => {
  it.each([
    ['10 MB', [['JobPost.Title', 'x'.repeat(10 * 1024 * 1024)]]],
    ['100,000 fields', Array.from({ length: 100_000 }, () => ['a', ''])],
  ])('answers a form of more than %s with a 413 page', async (limit, extra) => {
    const page = await (await renamedForm()).submit((fields) => [...fields, ...extra]);
    expect(page.status).toBe(413);
    expect(page.text).toContain(limit);
  });

  it('takes a form of exactly 100,000 fields', async () => {
    const padded = (fields) => [
      ...fields,
      ...Array.from({ length: 100_000 - fields.length }, (_, index) => [`a${index}`, '']),
    ];
    expect((await (await renamedForm()).submit(padded)).status).toBe(303);
  });
});

describe('bad requests get a readable page', () => {
  it.each([
    ['/JobPost/Details/abc', 400],
    ['/JobPost/Edit/1.5', 400],
    ['/JobPost/Edit/99999999999999999999', 400],
    ['/JobPost/Edit/%E0%A4%A', 400],
    ['/TechsLocations/Edit/31', 400],
    ['/JobPost/Details/999', 404],
    ['/JobPost/Delete/999', 404],
    ['/Nothing', 404],
    ['/__proto__', 404],
    ['/_JobPostToJobTag', 404],
    ['/JobPost/Nothing/1', 404],
  ])('GET %s gives %i', async (path, status) => {
    const page = await app.open(path);
    expect([page.status, page.texts('h1').length]).toEqual([status, 1]);
    expect(page.html).not.toMatch(/\.ts:\d|node_modules/);
  });

  it.each([
    ['a field sent twice', (fields) => [...fields, ['JobPost.Title', 'Other']], 400],
    ['a baseline that is no JSON', replacing('_was.SelectedJobTags', '['), 400],
    ['a baseline of the wrong shape', replacing('_was.SelectedJobTags', '{"a":1}'), 400],
    ['a tag that is no key', (fields) => [...fields, ['SelectedJobTags', 'abc']], 422],
    ['an employer that is no key', replacing('JobPost.EmployerId', '1 OR 1'), 422],
    ['a null character', replacing('JobPost.Title', 'a\0b'), 422],
  ])('%s changes nothing', async (_, tamper, status) => {
    const before = await contentsOf(app.database);
    expect((await (await renamedForm()).submit(tamper)).status).toBe(status);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('a fault of the server shows no stack trace', async ({ onTestFinished }) => {
    await app.database.run('ALTER TABLE "City" RENAME TO "Town"');
    onTestFinished(() => app.database.run('ALTER TABLE "Town" RENAME TO "City"'));
    const page = await app.open('/City');
    expect([page.status, page.texts('h1')]).toEqual([500, ['Something went wrong']]);
    expect(page.html).not.toMatch(/\.ts:\d|node_modules|SELECT|Prisma/);
  });
});

it('answers /_health with 200 when the database does', async () => {
  expect((await app.open('/_health')).response).toMatchObject({ status: 200, body: { status: 'ok' } });
});
