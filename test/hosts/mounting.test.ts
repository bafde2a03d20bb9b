import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import express from 'express';
import express4 from 'express4';
import { body } from 'express-validator';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { fieldTypes, InvalidValue, joinery, ModelController } from '../../src/index.js';
import { listening, useBundledApp } from '../support/apps.js';
import { addPosts, addTechs, assignments, numbered, tagLinks } from '../support/fixtures.js';
import { Person } from '../support/person.js';
import { folderWith } from '../support/processes.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const admin = (options) =>
  joinery({ prisma: app.prisma, schema: projectFile('prisma/schema'), authorize: () => true, ...options });

async function visiting(host) {
  const server = await listening(host);
  onTestFinished(() => void server.close());
  return new Person(server);
}
const mounted = (options) => visiting(express().use('/admin', admin(options)));

describe.each([
  ['no parser', () => (_request, _response, next) => next()],
  ['an extended parser', () => express.urlencoded({ extended: true })],
  ['a flat parser', () => express.urlencoded({ extended: false })],
  ['a parser of everything', () => express.raw({ type: '*/*', limit: '1mb' })],
])('in a host with %s and another view engine', (_, parser) => {
  it.each([
    ['directly', (host) => host.use('/a/b', admin())],
    ['under a router', (host) => host.use('/a', express.Router().use('/b', admin()))],
    ['under another app', (host) => host.use('/a', express().use('/b', admin()))],
  ])('saves a table of over 1,000 fields when mounted %s', async (_, mount) => {
    await app.prisma.location.createMany(numbered('name', 1000, 196, 'Site'));
    const person = await visiting(mount(express().set('view engine', 'pug').set('query parser', false).use(parser())));
    const form = (await person.open('/a/b/Tech/Edit/31')).fillRow('TechsLocations', 'Depot', {
      Selected: true,
      JobId: 'Lead',
      Ext: '5',
    });
    const saved = await form.save((fields) => [...fields, ...Array(500).fill(['_padding', ''])]);
    expect(await assignments(app)).toContain('31 44 52 5');
    const addresses = saved
      .all('[href], [src], [action]')
      .map((element) => ['href', 'src', 'action'].map((name) => element.getAttribute(name) ?? '').join(''));
    expect(addresses.filter((address) => !/^(\/a\/b\/|#)/.test(address))).toEqual([]);
  });
});

it("leaves the host's own routes and their bodies alone", async () => {
  const host = express().use(express.urlencoded({ extended: true }));
  host.post('/admin/login', (request, response) => response.json(request.body)).use('/admin', admin());
  expect((await (await visiting(host)).post('/admin/login', { 'user[name]': 'ann' })).response.body).toEqual({
    user: { name: 'ann' },
  });
});

it.each([
  ['all media types', { type: '*/*', limit: 10 }],
  ['whatever comes', { type: () => true }],
])('imports a file past a parser of %s', async (_, options) => {
  const person = await visiting(express().use(express.raw(options)).use('/admin', admin()));
  await (await (await person.open('/admin/JobTag/Import')).press('Preview', 'Tag\nWeekend\n')).press('Import');
  expect(await app.rows('JobTag', 'tag')).toContain('Weekend');
});

it("logs the reason when a host's middleware has used up the body, and does not blame the person", async () => {
  const logged = [];
  const logger = { info() {}, error: (...parts) => logged.push(JSON.stringify(parts)) };
  const draining = (request, _response, next) => request.on('end', next).resume();
  const person = await visiting(express().use(draining).use('/admin', admin({ logger })));
  const saved = await (await person.open('/admin/JobTag/Edit/11')).submit();
  const imported = await (await person.open('/admin/JobTag/Import')).press('Preview', 'Tag\nWeekend\n');
  expect([saved.status, imported.status]).toEqual([500, 500]);
  expect(logged.filter((line) => line.includes('has read the body of this post'))).toHaveLength(2);
});

it("takes a proxy's word only from a host that does, also when two hosts share one Router", async () => {
  const router = express.Router().use('/admin', admin());
  const hosts = [express().set('trust proxy', 'loopback').use(router), express().use(router)];
  const secure = [];
  for (const host of [...hosts, ...hosts]) {
    const { response } = await (await visiting(host)).open('/admin/Tech', { 'X-Forwarded-Proto': 'https' });
    secure.push(response.headers['set-cookie'].some((cookie) => cookie.includes('Secure')));
  }
  expect(secure).toEqual([true, false, true, false]);
});

it.each([
  ['4', express4],
  ['5', express],
])(
  "runs a host's app.param() after its sign-in, under a mount path with a parameter in Express %s",
  async (_, framework) => {
    const host = framework().use(framework.urlencoded({ extended: true }), (request, _response, next) => {
      request.user = { tenant: 'acme' };
      next();
    });
    host.param('tenant', (request, _response, next, tenant) => {
      request.isMember = request.user.tenant === tenant;
      next();
    });
    host.use(['/:tenant/admin', /^\/old/], admin({ authorize: ({ isMember }) => isMember }));
    host.use((error, _request, response, next) =>
      error.status ? response.status(error.status).send('Ours') : next(error),
    );
    const person = await visiting(host);
    const form = (await person.open('/acme/admin/JobTag/Edit/11')).fill({ 'JobTag.Tag': 'Daytime' });
    const saved = await form.save((fields) => [...fields, ...Array(1500).fill(['_padding', ''])]);
    expect(saved.message).toMatch(/^Saved/);
    expect((await person.open('/birch/admin/JobTag')).status).toBe(403);
    expect((await person.open('/%E0/admin/JobTag')).response).toMatchObject({ status: 400, text: 'Ours' });
  },
);

it('finds its path in a host that only takes it off the address, as Connect does', async () => {
  const pages = admin();
  const host = createServer((request, response) =>
    pages(Object.assign(request, { originalUrl: request.url, url: request.url.slice('/admin'.length) }), response),
  );
  const form = (await (await visiting(host)).open('/admin/JobTag/Edit/11?a=/')).fill({ 'JobTag.Tag': 'Daytime' });
  expect((await form.save()).path).toBe('/admin/JobTag/Details/11');
});

describe('authorize', () => {
  it('is required', () => {
    expect(() => admin({ authorize: undefined })).toThrow('needs `authorize`');
  });

  it('is asked per model and action, and may take its time', async () => {
    const person = await mounted({
      authorize: async (_request, model, action) => action === 'read' || (model === 'JobTag' && action === 'edit'),
    });
    const paths = ['JobTag/Edit/11', 'JobTag/Delete/11', 'JobTag/Create', 'JobPost/Edit/1'];
    expect(await Promise.all(paths.map(async (path) => (await person.open(`/admin/${path}`)).status))).toEqual([
      200, 403, 403, 403,
    ]);
  });

  it('keeps the labels and links of an unreadable model off every page, and a save leaves them alone', async () => {
    await (
      await app.open('/JobPost/Edit/1')
    )
      .fill({ 'JobPost.EmployerId': 'Birch', SelectedJobTags: ['Day', 'Travel'] })
      .save();
    const { id } = await app.prisma.joineryChange.findFirst();
    const person = await mounted({ authorize: (_request, model) => !['JobTag', 'Employer'].includes(model) });
    const paths = ['', '/Details/1', '/Edit/1', '/Delete/1', '/History/1', '/Export', '?JobTags=11&EmployerId=21'].map(
      (path) => `JobPost${path}`,
    );
    for (const path of [...paths, '_history', `_history/${id}`, '_schema']) {
      const page = await person.open(`/admin/${path}`);
      expect([path, page.status, page.html.match(/Night|Travel|Acme|Birch|admin\/(JobTag|Employer)/)]).toEqual([
        path,
        200,
        null,
      ]);
    }
    expect((await person.open('/admin/JobPost?q=Birch')).listed).toEqual([]);

    const before = await tagLinks(app);
    await (
      await person.open('/admin/JobPost/Edit/1')
    ).save((fields) => [...fields, ['SelectedJobTags', '13'], ['JobPost.EmployerId', '21']]);
    expect((await (await person.open(`/admin/_history/${id}`)).submit()).status).toBe(403);
    expect([await tagLinks(app), await app.rows('JobPost', 'employerId')]).toEqual([before, ['22', '22']]);
  });
});

it("records changes under the host's name for a person, and has no sign-in of its own", async () => {
  const person = await mounted({ identify: () => 'ann@example.com' });
  const saved = await (await person.open('/admin/JobTag/Edit/11')).fill({ 'JobTag.Tag': 'Daytime' }).save();
  expect(saved.texts('.happenings strong')).toEqual(['ann@example.com']);
  expect((await person.open('/admin/_account/sign-in')).status).toBe(404);
});

describe('overriding', () => {
  it('one controller', async () => {
    class TitlesOnly extends ModelController {
      listColumns = ['title'];
      editable = ['title'];
    }
    const person = await mounted({ controllers: { JobPost: new TitlesOnly() } });
    expect((await person.open('/admin/JobPost')).texts('thead a')).toEqual(['Title']);
    await (await person.open('/admin/JobPost/Edit/1')).save((fields) => [...fields, ['SelectedJobTags', '14']]);
    expect(await tagLinks(app)).not.toContain('1 14');
  });

  it('one view, and one field type with its partial', async () => {
    const views = folderWith({ 'JobTag/list.ejs': '<p>Mine: <%= list.count %></p>', 'fields/extension.ejs': '' });
    writeFileSync(
      path.join(views, 'fields/extension.ejs'),
      '<input type="tel"<%- ui.attributes(field.attributes) %> value="<%= field.text %>">',
    );
    const extension = {
      ...fieldTypes.string,
      handles: ({ name }) => name === 'ext',
      control: () => ({ partial: 'extension' }),
      parse(text) {
        if (!/^x?\d+$/.test(text)) throw new InvalidValue('must be digits');
        return text.replace('x', '');
      },
    };
    const person = await mounted({ views, fieldTypes: [extension] });
    expect((await person.open('/admin/JobTag')).text).toBe('Mine: 4 job tags');
    const page = await (
      await person.open('/admin/Tech/Edit/31')
    )
      .fillRow('TechsLocations', 'Canal', { Ext: 'none' })
      .submit();
    expect([page.errors, page.all('[type=tel]').length]).toEqual([['Canal: Phone extension must be digits.'], 4]);
    await page.fillRow('TechsLocations', 'Canal', { Ext: 'x12' }).save();
    expect(await assignments(app)).toContain('31 43 52 12');
  });

  it('with validation rules, which hold for an undo too', async () => {
    const rules = {
      JobPost: [
        body('JobPost.Title').trim().isLength({ min: 6 }).withMessage('Too short.'),
        body('SelectedJobTags').isArray({ max: 2 }).withMessage('Two at most.'),
      ],
    };
    const person = await mounted({ rules });
    const page = await (
      await person.open('/admin/JobPost/Edit/1')
    )
      .fill({ SelectedJobTags: ['Day', 'Night', 'Remote'] })
      .submit();
    expect([page.status, page.errorAt('JobPost.Title'), page.errorAt('SelectedJobTags')]).toEqual([
      422,
      'Too short.',
      'Two at most.',
    ]);
    const saved = await page.fill({ 'JobPost.Title': ' Matron ', SelectedJobTags: ['Day'] }).save();
    expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Matron']);
    expect((await (await saved.follow('Review or undo')).submit()).errors).toEqual(['Nurse: Too short.']);
  });

  it('fails at the start for a name that the schema lacks', () => {
    expect(() => admin({ controllers: { jobpost: new ModelController() } })).toThrow(
      'no model "jobpost". Did you mean JobPost?',
    );
  });
});

it('saves under a Router beside another copy of the package', async () => {
  const options = { prisma: app.prisma, schema: projectFile('prisma/schema'), authorize: () => true };
  const folder = folderWith();
  for (const name of ['dist', 'package.json']) cpSync(projectFile(name), `${folder}/${name}`, { recursive: true });
  for (const name of ['node_modules', 'public', 'views']) symlinkSync(projectFile(name), `${folder}/${name}`);
  // The first to be told of each request hides its content type, whichever copy that is.
  const copies = [await import(`${folder}/dist/index.js`), { joinery }];
  expect(copies[0].joinery).not.toBe(joinery);
  const router = express.Router();
  copies.forEach((copy, index) => router.use(`/${index}`, copy.joinery(options)));
  const server = await listening(express().use(express.urlencoded()).use(router));
  onTestFinished(() => server.close());
  for (const index of copies.keys()) {
    const form = await new Person(server).open(`/${index}/JobTag/Create`);
    await form.fill({ 'JobTag.Tag': `Copy ${index}` }).save();
  }
  expect(await app.rows('JobTag', 'tag')).toEqual(expect.arrayContaining(['Copy 0', 'Copy 1']));
});
