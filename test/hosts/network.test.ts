// What is sent again and what is not, and what is compressed.

import { expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { addPosts } from '../support/fixtures.js';

const app = useBundledApp();
const headersOf = async (path, headers) =>
  (await app.person.open(path, { 'Accept-Encoding': 'gzip', ...headers })).response.headers;

it('names each asset by an address that is good for ever, and still serves it by any other', async () => {
  const page = await app.open('/JobPost');
  const paths = page.all('link, script, img').map((tag) => tag.getAttribute('href') ?? tag.getAttribute('src'));
  const imported = paths.find((path) => path.endsWith('main.js')).replace('main.js', 'sortable/sortable.esm.js');
  for (const path of [...paths, imported]) {
    const caching = [];
    for (const version of ['$&', '', '/v0123456789ab']) {
      const { status, response } = await app.open(path.replace(/\/v[\da-f]{12}/, version));
      caching.push(`${status} ${response.headers['cache-control']}`);
    }
    expect([path, ...caching]).toEqual([
      path,
      '200 public, max-age=31536000, immutable',
      '200 public, max-age=0',
      '200 public, max-age=0',
    ]);
  }
});

it('compresses a page, unless another site has asked for it', async () => {
  const encodings = [];
  for (const site of ['same-origin', 'none', 'same-site', 'cross-site'])
    encodings.push((await headersOf('/JobPost', { 'Sec-Fetch-Site': site }))['content-encoding']);
  expect(encodings).toEqual(['gzip', 'gzip', undefined, undefined]);
  expect(await headersOf('/_assets/css/base.css', { 'Accept-Encoding': 'br' })).toMatchObject({
    'content-encoding': 'br',
    vary: 'Accept-Encoding',
  });
  expect(await headersOf('/JobPost', { 'Accept-Encoding': 'identity' })).not.toHaveProperty('content-encoding');
});

it('never puts the same token on two pages, nor the secret on any, and takes each of them', async () => {
  await addPosts(app.prisma);
  const pages = [await app.open('/JobPost/Edit/1'), await app.open('/JobPost/Edit/1')];
  const [, secret] = /joinery_csrf=([\w-]+)/.exec(app.person.cookies);
  const [first, second] = pages.map((page) => page.control('_csrf').value);
  expect(new Set([secret, ...first.split('.'), ...second.split('.')]).size).toBe(5);
  expect(pages[0].html).not.toContain(secret);

  const statuses = [];
  for (const token of [first, second, secret, `${first.split('.')[0]}.${second.split('.')[1]}`, first.split('.')[0]])
    statuses.push((await pages[0].fill({ _csrf: token }).submit()).status);
  expect(statuses).toEqual([303, 303, 303, 403, 403]);
});
