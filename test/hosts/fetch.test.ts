import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { joinery, joineryFastify, joineryFetch, ModelController } from '../../src/index.js';
import { download } from '../../src/web/visit/download.js';
import { useBundledApp } from '../support/apps.js';
import { addPosts } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addPosts(app.prisma));

const base = () => ({ prisma: app.prisma, schema: projectFile('prisma/schema'), authorize: () => true });
const admin = (options) => joineryFetch({ ...base(), basePath: '/admin', ...options });
const get = (path, init) => new Request(`https://shop.example${path}`, init);

const TOKEN = 't'.repeat(43);
const RENAME = `_csrf=${TOKEN}&JobTag.Tag=Daytime`;
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const post = (path, body, headers, signal) =>
  get(path, { method: 'POST', body, duplex: 'half', signal, headers: { Cookie: `joinery_csrf=${TOKEN}`, ...headers } });
const tags = () => app.rows('JobTag', 'tag');

it.each([undefined, 5, 'admin', '//admin', '/admin?a', '/:tenant/admin', '/admin/*', 'https://shop.example/admin'])(
  'does not start with the basePath %s',
  (basePath) => expect(() => admin({ basePath })).toThrow('needs `basePath`'),
);

it('does not start without authorize, or with a user that is no function', () => {
  expect(() => admin({ authorize: undefined })).toThrow('needs `authorize`');
  expect(() => admin({ user: { name: 'ann' } })).toThrow('`user` must be a function');
});

it.each([joinery, joineryFastify])('is named to someone who uses $name() in its place', (other) => {
  expect(() => other(base())(get('/admin'), { params: {} })).toThrow('joineryFetch() for a handler');
});

it("says what it needs when it is given a host's wrapper, or a request of Express", () => {
  for (const given of [{ request: get('/admin') }, { url: '/admin', headers: {} }])
    expect(() => admin()(given)).toThrow(/the Request itself.*joinery\(\) for an Express app/);
});

it.each([
  ['/', ''],
  ['', ''],
  ['/admin/', '/admin'],
  ['/bücher/a b', '/b%C3%BCcher/a%20b'],
])('links and sets cookies under the basePath "%s"', async (basePath, path) => {
  const response = await admin({ basePath })(get(`${path}/JobTag`));
  expect(await response.text()).toContain(`href="${path}/JobTag/Details/11"`);
  expect(response.headers.getSetCookie()[0]).toMatch(new RegExp(`Path=${path || '/'};.*Secure`));
});

it('serves nothing outside its basePath, unless Next.js has taken the start off', async () => {
  const handler = admin({ basePath: '/shop/admin' });
  for (const path of ['/JobTag', '/admin/JobTag', '/shop/administration/JobTag'])
    expect((await handler(get(path))).status).toBe(404);
  for (const path of ['/JobTag', '/admin/JobTag']) {
    const response = await handler(Object.assign(get(path), { nextUrl: {} }));
    expect(await response.text()).toContain('href="/shop/admin/JobTag/Details/11"');
  }
});

it("asks for the user once for a page, with the host's request, and lets the host have what that throws", async () => {
  const user = vi.fn().mockResolvedValueOnce('ann').mockRejectedValue(new Error('NEXT_REDIRECT'));
  const [handler, request] = [admin({ user }), get('/admin/JobTag')];
  for (const one of [request, get('/admin/_assets/icon.svg'), get('/admin/_health')])
    expect((await handler(one)).status).toBe(200);
  expect(user.mock.calls.map(([given]) => given === request)).toEqual([true]);
  await expect(handler(get('/admin/JobTag'))).rejects.toThrow('NEXT_REDIRECT');
});

it('shows no page to someone whom `user` would turn away, also at the addresses that are open to all', async () => {
  const authorize = vi.fn(() => true);
  const handler = admin({ authorize, user: () => Promise.reject(new Error('NEXT_REDIRECT')) });
  for (const path of [
    '/admin/_assets/',
    '/admin/_assets/css',
    '/admin/_assets/nothing.css',
    '/admin/_assets/Details/1',
  ]) {
    const response = await handler(get(path));
    expect([response.status, await response.text()]).toEqual([404, 'Not Found']);
  }
  for (const request of [post('/admin/_health', RENAME, FORM), get('/admin/_health', { method: 'PUT' })])
    await expect(handler(request)).rejects.toThrow('NEXT_REDIRECT');
  expect(authorize).not.toHaveBeenCalled();
});

it("runs an app's functions in the async context of their own request", async () => {
  const current = new AsyncLocalStorage();
  const handler = admin({ identify: () => current.getStore() });
  const rename = (name, id) => current.run(name, handler, post(`/admin/JobTag/Edit/${id}`, `${RENAME}${id}`, FORM));
  await Promise.all([rename('ann', 11), rename('bob', 12)]);
  for (const [name, id] of [
    ['ann', 11],
    ['bob', 12],
  ])
    expect(await (await handler(get(`/admin/JobTag/History/${id}`))).text()).toContain(`<strong>${name}</strong>`);
});

it('takes an upload of unknown length, up to the limit', async () => {
  const form = new FormData();
  form.set('_csrf', TOKEN);
  form.set('File', new Blob(['Tag\nWeekend\n']), 'tags.csv');
  expect(await (await admin()(post('/admin/JobTag/Import', form))).text()).toContain('Weekend');

  async function* large() {
    yield Buffer.from('--x\r\nContent-Disposition: form-data; name="File"; filename="a.csv"\r\n\r\n');
    for (let megabytes = 0; megabytes < 130; megabytes++) yield Buffer.alloc(2 ** 20, 'a');
  }
  const type = { 'Content-Type': 'multipart/form-data; boundary=x' };
  expect((await admin()(post('/admin/JobTag/Import', large(), type))).status).toBe(413);
});

it('saves nothing of a form that the host has cut short or read, or whose sender went away', async () => {
  const [handler, before] = [admin(), await tags()];
  const rename = (body, headers, signal) => post('/admin/JobTag/Edit/11', body, { ...FORM, ...headers }, signal);
  expect(await (await handler(rename(RENAME, { 'Content-Length': '500' }))).text()).toContain('did not arrive whole');

  const read = rename(RENAME);
  await read.text();
  await expect(handler(read)).rejects.toThrow('Pass it to Joinery unread');

  async function* endingWith(end) {
    yield Buffer.from(RENAME);
    await setImmediate();
    await end();
  }
  await expect(handler(rename(endingWith(() => Promise.reject(new Error('Reset')))))).rejects.toThrow('Reset');
  const gone = new AbortController();
  const leave = () => new Promise(() => gone.abort());
  expect((await handler(rename(endingWith(leave), {}, gone.signal))).status).toBe(499);
  expect((await handler(rename(RENAME, {}, gone.signal))).status).toBe(499);

  expect(await tags()).toEqual(before);
  expect((await handler(rename(RENAME))).status).toBe(303);
});

it('makes a download no faster than it is read, and ends it when the request is aborted', async () => {
  let [made, hasEnded] = [0, false];
  async function* endless() {
    try {
      while (++made) yield 'x'.repeat(65_536);
    } finally {
      hasEnded = true;
    }
  }
  class Downloading extends ModelController {
    list = ({ response }) => download(response, 'tags.csv', endless());
  }
  const gone = new AbortController();
  const { body } = await admin({ controllers: { JobTag: new Downloading() } })(get('/admin/JobTag', gone));
  await body.getReader().read();
  for (let turn = 0; turn < 100; turn++) await setImmediate();
  expect(made).toBeLessThan(20);
  gone.abort();
  await vi.waitUntil(() => hasEnded, 20_000);
});

it('leaves compressing to the host, which may drop the header that tells of it', async () => {
  const answer = await admin()(get('/admin/JobPost', { headers: { 'Accept-Encoding': 'gzip, br' } }));
  expect(answer.headers.get('Content-Encoding')).toBeNull();
  expect(await answer.text()).toContain('</html>');
});
