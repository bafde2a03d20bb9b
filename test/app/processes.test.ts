import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openAppDatabase } from '../../src/app/database.js';
import { addPosts, addTechs } from '../support/fixtures.js';
import { Person } from '../support/person.js';
import { APP, databaseForTest, run, start } from '../support/processes.js';
import { addAccounts, PASSWORD, signedIn } from '../support/team.js';

async function prepared(...fills) {
  const database = await databaseForTest();
  const { prisma } = await openAppDatabase(database.url);
  onTestFinished(() => prisma.$disconnect());
  for (const fill of fills) await fill(prisma);
  return { prisma, env: { DATABASE_URL: database.url } };
}

it('lets two processes start and migrate at once, and edits one record through both', async () => {
  const database = await databaseForTest();
  const env = { DATABASE_URL: database.url };
  const [one, two] = await Promise.all([start(APP, { env }), start(APP, { env })]);
  const { prisma } = await openAppDatabase(database.url);
  onTestFinished(() => prisma.$disconnect());
  await addPosts(prisma);
  await addAccounts(prisma);

  const [ann, bob] = [await signedIn(new Person(one.url), 'eddy'), await signedIn(new Person(two.url), 'ada')];
  const hers = (await ann.open('/JobPost/Edit/1')).fill({ SelectedJobTags: ['Day', 'Night', 'Remote'] });
  const his = (await bob.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron', SelectedJobTags: ['Night'] });
  await Promise.all([(ann.moveTo(two.url), hers.save()), (bob.moveTo(one.url), his.save())]);
  expect(
    await prisma.jobPost.findUnique({ where: { id: 1 }, include: { jobTags: { orderBy: { id: 'asc' } } } }),
  ).toMatchObject({
    title: 'Matron',
    jobTags: [{ tag: 'Night' }, { tag: 'Remote' }],
  });

  const create = (await ann.open('/Tech/Create')).fill({ 'Tech.TechName': 'Cy' });
  const clicks = await Promise.all([one, two].map(({ url }) => (ann.moveTo(url), create.submit())));
  expect([clicks.map(({ status }) => status), await prisma.tech.count()]).toEqual([[303, 303], 1]);

  const waiting = (await ann.open('/JobPost/Edit/2')).fill({ 'JobPost.Title': 'Courier' });
  for (const { child } of [one, two]) child.kill('SIGKILL');
  ann.moveTo((await start(APP, { env })).url);
  expect((await waiting.save()).message).toBe('Saved “Courier”. Title changed.');
});

it('has every acknowledged save, and no half of any, after a SIGKILL in a stream of saves', async () => {
  const { prisma, env } = await prepared(addTechs);
  const server = await start(APP, { env });
  const form = await new Person(server.url).open('/Tech/Create');
  for (const location of ['Airport', 'Bridge', 'Canal'])
    form.fillRow('TechsLocations', location, { Selected: true, JobId: 'Lead' });

  const acknowledged = [];
  let sent = 0;
  const stream = async () => {
    for (;;) {
      const name = `New ${sent++}`;
      if ((await form.fill({ 'Tech.TechName': name }).submit()).status === 303) acknowledged.push(name);
      if (acknowledged.length === 30) server.child.kill('SIGKILL');
    }
  };
  await Promise.allSettled(Array.from({ length: 6 }, stream));

  const restarted = await start(APP, { env });
  const stored = await prisma.tech.findMany({
    where: { techName: { startsWith: 'New' } },
    include: { techsLocations: true },
  });
  expect(stored.map(({ techName }) => techName)).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(stored.map(({ techsLocations }) => techsLocations.length))).toEqual(new Set([3]));
  expect([await prisma.joineryChange.count(), await prisma.joineryEntry.count()]).toEqual([
    stored.length,
    4 * stored.length,
  ]);
  expect((await new Person(restarted.url).open('/Tech')).status).toBe(200);
});

it('finishes a request that is under way when npm start gets SIGTERM, and logs JSON without form values or secrets', async () => {
  const { prisma, env } = await prepared(addPosts);
  const server = await start(['start', '--silent'], { program: 'npm', env: { ...env, LOG_LEVEL: 'info' } });
  const person = new Person(server.url);
  await addAccounts(prisma);
  await (await signedIn(person, 'eddy')).open('/JobPost?q=Confidential');
  const form = (await person.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Confidential' });

  const body = new URLSearchParams(form.fields()).toString();
  const headers = {
    Cookie: person.cookies,
    Expect: '100-continue',
    'Content-Type': 'application/x-www-form-urlencoded',
  };
  const slow = request(`${server.url}/JobPost/Edit/1`, { method: 'POST', headers });
  await once(slow, 'continue');
  server.child.kill('SIGTERM');
  await vi.waitFor(() => expect(fetch(`${server.url}/_health`)).rejects.toThrow(), 10_000);
  await sleep(100);
  const [response] = await once(slow.end(body), 'response');
  response.resume();

  expect([response.statusCode, (await server.closed)[0]]).toEqual([303, 0]);
  expect((await prisma.jobPost.findUnique({ where: { id: 1 } })).title).toBe('Confidential');
  const logs = server.stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line));
  expect(logs.at(-1)).toMatchObject({ level: 'info', method: 'POST', page: '/JobPost/Edit', status: 303 });
  for (const secret of ['Confidential', PASSWORD, form.control('_csrf').value])
    expect(server.stdout).not.toContain(secret);
});

it.each([
  [{ HOST: '0.0.0.0' }, /does not start on 0\.0\.0\.0 until it has an account.*account add/],
  [{ NODE_ENV: 'production' }, /does not start with NODE_ENV=production until it has an account.*account add/],
  [{ PORT: 'http' }, /The port is "http"/],
])('refuses to start with %j', async (settings, message) => {
  const { env } = await prepared();
  expect(await run(APP, { env: { ...env, ...settings } })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

it('serves its public name behind a trusted proxy, with secure cookies, and closes when the last account goes', async () => {
  const { prisma, env } = await prepared(addAccounts);
  const server = await start(APP, {
    env: { ...env, NODE_ENV: 'production', TRUST_PROXY: 'loopback', PUBLIC_HOST: 'admin.example.com' },
  });
  const through = (host) =>
    new Person(server.url).open('/_account/sign-in', { 'X-Forwarded-Host': host, 'X-Forwarded-Proto': 'https' });
  const page = await through('admin.example.com');
  expect([page.status, page.response.headers['set-cookie']]).toEqual([200, [expect.stringContaining('Secure')]]);
  expect((await through('other.example.com')).text).toContain('PUBLIC_HOST');

  await prisma.joineryAccount.deleteMany();
  expect((await new Person(server.url).open('/JobPost')).status).toBe(403);
});
