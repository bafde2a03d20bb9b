// What must hold in every host.

import { beforeEach, describe, expect, it, vi } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { ModelController } from '../../src/index.js';
import { download } from '../../src/web/visit/download.js';
import { useBundledApp } from '../support/apps.js';
import { addPosts, addTechs, assignments, numbered } from '../support/fixtures.js';
import { Person } from '../support/person.js';
import { HOSTS, urlOf } from './hosts-support.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const depotForm = async (person) =>
  (await person.open('/a/b/Tech/Edit/31')).fillRow('TechsLocations', 'Depot', {
    Selected: true,
    JobId: 'Lead',
    Ext: '5',
  });
/** More fields and more bytes than Express's parsers take. */
const padded = (fields) => [...fields, ...Array(1500).fill(['_padding', 'x'.repeat(100)])];

describe.each(Object.entries(HOSTS))('in %s', (name, startHost) => {
  const start = (options) =>
    startHost({ prisma: app.prisma, schema: projectFile('prisma/schema'), authorize: () => true, ...options });
  const visiting = async (options) => new Person(await start(options));

  it('saves a large indexed form, also as the first request after a start', async () => {
    const person = await visiting();
    const form = await depotForm(person);
    const restarted = urlOf(await start());
    person.moveTo(restarted);
    const answer = await person.post(form.path, padded(form.fields()), { Origin: restarted });
    expect([answer.status, answer.location]).toEqual([303, '/a/b/Tech/Details/31']);
    expect(await assignments(app)).toContain('31 44 52 5');
    expect((await person.open(answer.location)).message).toMatch(/^Saved/);
  });

  it('saves for a program that sends only the CSRF cookie', async () => {
    const server = await start();
    const form = await depotForm(new Person(server));
    const Cookie = `joinery_csrf=${form.control('_csrf').value}`;
    expect((await new Person(server).post(`${form.path}/`, padded(form.fields()), { Cookie })).status).toBe(303);
    expect(await assignments(app)).toContain('31 44 52 5');
  });

  it("gives the host's user and the headers to authorize, identify and policies", async () => {
    const person = await visiting({
      authorize: (request) => request.user === 'ann',
      identify: (request) => `${request.user} of ${request.get('X-Team')}`,
      policies: { JobTag: { rows: ({ request }) => ({ id: request.user === 'ann' ? 11 : 12 }) } },
    });
    expect((await person.open('/a/b/JobTag')).status).toBe(403);
    person.agent.set({ 'X-User': 'ann', 'X-Team': 'sales' });
    expect((await person.open('/a/b/JobTag')).listed).toEqual(['Day']);
    const saved = await (await person.open('/a/b/JobTag/Edit/11')).fill({ 'JobTag.Tag': 'Daytime' }).save();
    expect(saved.texts('.happenings strong')).toEqual(['ann of sales']);
  });

  it('sets secure cookies behind a proxy, and checks the origin against the name that the browser used', async () => {
    const server = await start();
    const proxied = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'admin.example:8443' };
    const { response } = await new Person(server).open('/a/b/Tech?q=a&columns=Name', proxied);
    expect(response.headers['set-cookie'].length).toBeGreaterThan(1);
    for (const cookie of response.headers['set-cookie']) expect(cookie).toMatch(/; Path=\/a\/b.*; Secure/);

    const form = await depotForm(new Person(server));
    const from = async (Origin) => (await form.person.post(form.path, form.fields(), { ...proxied, Origin })).status;
    expect([await from('https://admin.example'), await from('https://admin.example:8443')]).toEqual([403, 303]);
  });

  it('imports a file, and exports it again', async () => {
    const person = await visiting();
    const preview = await (await person.open('/a/b/JobTag/Import')).press('Preview', 'Tag\nWeekend\n');
    expect((await preview.press('Import')).status).toBe(303);
    await app.prisma.jobTag.createMany(numbered('tag', 1000, 5000, 'Tag'));
    const { response } = await person.open('/a/b/JobTag/Export');
    expect(response.headers['content-disposition']).toContain('JobTag.csv');
    expect([response.text.trim().split('\n').length, response.text.includes('Weekend')]).toEqual([5006, true]);
  });

  it('answers HEAD, redirects, assets and addresses with slashes and escapes', async () => {
    const person = await visiting({ home: 'Tech' });
    const head = await person.agent.head('/a/b/Tech');
    expect([head.status, head.type, head.text]).toEqual([200, 'text/html', undefined]);
    for (const home of ['/a/b', '/a/b/', '/a/b?x=1']) expect((await person.open(home)).location).toBe('/a/b/Tech');
    expect((await person.open('/a/b/JobTag/?q=N%69ght', { 'Accept-Encoding': 'gzip' })).listed).toEqual(['Night']);
    // An escaped comma is part of a key, and does not divide two.
    const statusOf = async (key) => (await person.open(`/a/b/TechsLocations/Details/${key}`)).status;
    expect([await statusOf('31,43'), await statusOf('31%2C43')]).toEqual([200, 400]);

    const { headers } = (await person.open('/a/b/_assets/css/base.css')).response;
    const again = await new Person(person.agent.app).open('/a/b/_assets/css/base.css', {
      'If-None-Match': headers.etag,
    });
    expect([again.status, again.response.headers['set-cookie']]).toEqual([304, undefined]);
  });

  it('refuses a form of more than 10 MB with its own page', async () => {
    const page = await (await depotForm(await visiting())).submit((fields) => [...fields, ['_a', 'x'.repeat(11e6)]]);
    expect([page.status, page.texts('h1')]).toEqual([413, ['This form is too large']]);
  });

  it('streams a download, stops when the client goes away, and breaks off one that fails', async () => {
    let ended = 0;
    async function* pieces(count) {
      try {
        for (let sent = 0; sent < count; sent++) yield 'x'.repeat(65_536);
        throw new Error('The database went away.');
      } finally {
        ended++;
      }
    }
    class Downloading extends ModelController {
      list = ({ response, query }) => download(response, 'tags.csv', pieces(Number(query.one('count'))));
    }
    const url = urlOf(await start({ controllers: { JobTag: new Downloading() } }));
    const reader = (await fetch(`${url}/a/b/JobTag?count=Infinity`)).body.getReader();
    expect([(await reader.read()).done, ended]).toEqual([false, 0]);
    await reader.cancel();
    await vi.waitUntil(() => ended === 1, 20_000);
    await expect(fetch(`${url}/a/b/JobTag?count=20`).then((answer) => answer.text())).rejects.toThrow();
  });

  it.skipIf(name === 'joineryFetch')("leaves the bodies of the host's own routes parsed", async () => {
    const person = await visiting();
    await person.open('/a/b/Tech');
    for (const path of ['/a/b/own', '/a/b/own/Tech/Create'])
      expect((await person.post(path, { 'user[name]': 'ann' })).response.body).toEqual({ user: { name: 'ann' } });
  });
});
