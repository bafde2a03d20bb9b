import { expect, it } from 'vitest';
import { appPages } from '../../src/app/pages.js';
import { standalone } from '../../src/index.js';
import { useBundledApp } from '../support/apps.js';
import { contentsOf } from '../support/database.js';
import { addPosts } from '../support/fixtures.js';
import { addAccounts, signedIn } from '../support/team.js';

let express;
const app = useBundledApp((opened) => (express = standalone({ ...opened, ...appPages })));

const RANKS = ['nobody', 'viewer', 'editor', 'admin'];

/** The least that each route needs. A route that is missing here fails the test. */
const NEEDS = {
  nobody: ['GET /_health', 'GET /_account/sign-in', 'POST /_account/sign-in'],
  viewer: [
    'GET /',
    'GET /_models',
    'GET /_schema',
    'GET /_search',
    'GET /_history',
    'GET /_history/:id',
    'GET /_job',
    'POST /_job/cancel',
    'POST /_account/sign-out',
    'GET /_account/password',
    'POST /_account/password',
    'GET /:model',
    'GET /:model/Details/:key',
    'GET /:model/History/:key',
    'GET /:model/Matrix/:link',
    'GET /:model/Duplicates',
    'GET /:model/Export',
    'GET /:model/Export/:link',
  ],
  editor: [
    'GET /:model/Create',
    'POST /:model/Create',
    'GET /:model/Edit/:key',
    'POST /:model/Edit/:key',
    'GET /:model/Delete/:key',
    'POST /:model/Delete/:key',
    'POST /_history/:id/undo',
    'POST /:model/Matrix/:link',
    'POST /:model/Bulk',
    'GET /:model/Merge',
    'POST /:model/Merge',
    'GET /:model/Import',
    'POST /:model/Import',
    'GET /:model/Import/:link',
    'POST /:model/Import/:link',
  ],
  admin: ['GET /_account/all', 'POST /_account/all'],
};

/** From Express itself, so that a route which bypasses Joinery's table is found too. */
const registered = () =>
  express.router.stack.flatMap(({ route }) =>
    route ? Object.keys(route.methods).map((method) => `${method.toUpperCase()} ${route.path}`) : [],
  );

it('knows what every registered route needs', () => {
  expect(registered().sort()).toEqual(Object.values(NEEDS).flat().sort());
});

it.each(RANKS)('lets %s use exactly the routes of that role, and change nothing through the others', async (rank) => {
  await addPosts(app.prisma);
  await (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron' }).save();
  const { id } = await app.prisma.joineryChange.findFirst();
  await addAccounts(app.prisma, { viewer: 'viewer', editor: 'editor', admin: 'admin' });
  if (rank !== 'nobody') await signedIn(app.person, rank);
  const _csrf = (await app.open('/_account/sign-in')).control('_csrf').value;
  const allowed = RANKS.slice(0, RANKS.indexOf(rank) + 1).flatMap((lower) => NEEDS[lower]);
  const isLast = (route) => Number(/POST.*(Delete|sign-out)/.test(route)) + Number(route.includes('sign-out'));

  for (const route of registered().sort((a, b) => isLast(a) - isLast(b))) {
    const [method, pattern] = route.split(' ');
    const path = pattern
      .replace(':model', 'JobPost')
      .replace(':key', '2')
      .replace(':link', 'JobTags')
      .replace(':id', id);
    const before = allowed.includes(route) ? undefined : await contentsOf(app.database);
    const answer = await (method === 'GET' ? app.open(path) : app.person.post(path, { _csrf }));
    const isSentToSignIn =
      answer.status === 401 || (answer.location?.startsWith('/_account/sign-in') && !route.includes('sign-out'));
    if (allowed.includes(route)) {
      expect([route, isSentToSignIn || [403, 404, 500].includes(answer.status)]).toEqual([route, false]);
    } else {
      const signOutAsNobody = route.includes('sign-out') && answer.location === '/_account/sign-in';
      expect([route, rank === 'nobody' ? isSentToSignIn || signOutAsNobody : answer.status === 403]).toEqual([
        route,
        true,
      ]);
      expect(answer.html).not.toMatch(/Matron|Driver/);
      expect(await contentsOf(app.database)).toEqual(before);
    }
  }
});
