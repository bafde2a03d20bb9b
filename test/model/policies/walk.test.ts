// Every route, as a person who is kept from some rows and fields, and who tries them all the same.

import { expect, it } from 'vitest';
import { contentsOf } from '../../support/database.js';
import { mergePath, pressMerge } from '../../support/merging.js';
import { confirm, MARK, useTenants } from '../../support/tenants.js';

const app = useTenants();

/** Keys in sight and out of it. The one with the mark is left out, since a page may repeat what was sent to it. */
const KEYS = {
  Organisation: [1, 2],
  User: [11, 12, 13],
  Project: [21, 22, 23, 24],
  Label: ['wet', 'all', 'high'],
  Membership: ['21,11', '21,13', '23,12', '23,13'],
  Task: [31, 32, 33, 34],
};
const LINKS = { Project: ['Labels', 'Memberships'], Label: ['Projects'], User: ['Memberships'] };
const FORGED = {
  Project: {
    'Project.Budget': '1',
    'Project.OrganisationId': '2',
    'Memberships[9].Selected': 'true',
    'Memberships[9].UserId': '13',
    'Memberships[9].Rate': '1',
  },
  Label: { SelectedProjects: '23', 'Label.OrganisationId': '2' },
  Task: { 'Task.ProjectId': '23', 'Task.AssigneeId': '13' },
  User: { 'User.OrganisationId': '2', 'User.Email': 'x', '_was.Memberships': '[["23",{}]]' },
  Membership: { 'Membership.ProjectId': '23', 'Membership.UserId': '11', 'Membership.Rate': '1' },
  Organisation: {},
};
const FILES = {
  Project: 'Id,Name\n23,Taken over',
  Task: 'Id,Title,Project\n33,Taken over,Pond\n,Planted,23',
  User: 'Id,Email\n13,x',
  Membership: 'Project,User,Role\n23,12,x',
  Organisation: 'Id,Name\n2,Taken over',
  Label: 'Code,Name\nall,Taken over',
};

const models = Object.keys(KEYS);
const records = models.flatMap((model) => KEYS[model].map((key) => [model, key]));
const links = Object.entries(LINKS).flatMap(([model, names]) => names.map((name) => [model, name]));
const merges = records.flatMap(([model, key]) =>
  KEYS[model].filter((other) => other !== key).map((other) => mergePath(model, [key, other])),
);
const changes = async () =>
  (await app.database.query('SELECT id FROM "JoineryChange" ORDER BY id DESC')).map(({ id }) => id);

const opening = (paths) => async () => {
  for (const path of await paths()) await app.open(path);
};
const each = (items, work) => async () => {
  for (const item of items) await work(...[item].flat());
};
const ifForm = (page, work) => (page.status === 200 ? work(page) : undefined);
const untickAll = (page) => {
  for (const option of page.all('select[multiple] option')) option.selected = false;
  for (const tick of page.all('[name$=".Selected"]')) tick.checked = false;
  return page;
};
const QUERIES = [
  '',
  '?q=z',
  '?q=900',
  '?sort=Budget',
  '?sort=-AssigneeId',
  '?Budget=9',
  '?ProjectId=23',
  '?AssigneeId=13',
  '?OrganisationId=2',
  '?Projects=23',
  '?Memberships=13',
  '?Memberships.Rate=5',
  '?ProjectId.OrganisationId=2',
  '?AssigneeId.Email=rival',
  '?Projects.Budget=9',
  '?sort=-Tasks&columns=Name,Tasks,Budget,Projects.count,Memberships.count,OrganisationId&size=250',
];

async function bulk(model, fields) {
  for (const scope of [[['Scope', 'all']], KEYS[model].map((key) => ['Keys', key])]) {
    const preview = await app.post(`/${model}/Bulk`, [...scope, ...fields]);
    if (preview.all('[value=confirm]').length > 0) await confirm(preview);
  }
}

async function importing(path, file, values) {
  const preview = await app.upload(path, file, values);
  if (preview.all('[value=import]').length > 0) await preview.press('Import');
}

/** In the order in which they are walked. A route that is missing here fails the test. */
const VISITS = {
  'GET /_health': opening(() => ['/_health']),
  'GET /_job': opening(() => ['/_job?form=any']),
  'POST /_job/cancel': () => app.post('/_job/cancel?form=any', {}),
  'GET /': opening(() => ['/']),
  'GET /_models': opening(() => ['/_models']),
  'GET /_search': opening(() => ['z', '900', 'Ditch', 'rival', '%2313', '23'].map((text) => `/_search?text=${text}`)),
  'GET /_schema': opening(() => ['/_schema']),
  ...Object.fromEntries(
    ['GET sign-in', 'POST sign-in', 'POST sign-out', 'GET password', 'POST password', 'GET all', 'POST all'].map(
      (route) => {
        const [method, name] = route.split(' ');
        return [
          `${method} /_account/${name}`,
          () => (method === 'GET' ? app.open(`/_account/${name}`) : app.post(`/_account/${name}`, {})),
        ];
      },
    ),
  ),
  'GET /:model': opening(() => models.flatMap((model) => QUERIES.map((query) => `/${model}${query}`))),
  'GET /:model/Export': opening(() => models.flatMap((model) => QUERIES.map((query) => `/${model}/Export${query}`))),
  'GET /:model/Duplicates': opening(() => models.map((model) => `/${model}/Duplicates`)),
  'GET /:model/Merge': opening(() => [...records.map(([model, key]) => mergePath(model, [key])), ...merges]),
  'GET /:model/Export/:link': opening(() => links.map(([model, link]) => `/${model}/Export/${link}`)),
  'GET /:model/Matrix/:link': opening(() => links.map(([model, link]) => `/${model}/Matrix/${link}`)),
  'GET /:model/Import': opening(() => models.map((model) => `/${model}/Import`)),
  'GET /:model/Import/:link': opening(() => links.map(([model, link]) => `/${model}/Import/${link}`)),
  'GET /:model/Create': opening(() => [
    ...models.map((model) => `/${model}/Create?ProjectId=23&AssigneeId=13&UserId=13&Name=Z+z+Ditch`),
    ...records.map(([model, key]) => `/${model}/Create?_copy=${key}`),
  ]),
  ...Object.fromEntries(
    ['Details', 'Edit', 'Delete', 'History'].map((page) => [
      `GET /:model/${page}/:key`,
      opening(() => records.map(([model, key]) => `/${model}/${page}/${key}`)),
    ]),
  ),
  'GET /_history': opening(() => ['/_history', ...models.map((model) => `/_history?model=${model}&who=a`)]),
  'GET /_history/:id': opening(async () => (await changes()).map((id) => `/_history/${id}`)),
  'POST /_history/:id/undo': async () => each(await changes(), (id) => app.post(`/_history/${id}/undo`, {}))(),
  'POST /:model/Create': each(models, async (model) => {
    const required = {
      'Project.Name': 'Forged',
      'Task.Title': 'Forged',
      'Label.Code': 'f',
      'Label.Name': 'Forged',
      'Organisation.Name': 'Forged',
    };
    await app.post(`/${model}/Create`, { ...required, ...FORGED[model] });
  }),
  'POST /:model/Edit/:key': each(records, async (model, key) => {
    const path = `/${model}/Edit/${key}`;
    for (const field of Object.entries(FORGED[model])) await app.post(path, [field]);
    await app.post(path, { ...FORGED[model], _do: 'refresh' });
    for (const command of [[['_do', 'refresh']], []])
      await app.post(`${path}?links=Tasks`, [['_move.Tasks', '33'], ...command]);
    await app.open(`${path}?links=Tasks`);
    await app.post(path, {
      '_was.Memberships': '[["11",{"Role":"x","Rate":"x"}],["13",{}]]',
      'Memberships[0].UserId': '11',
      'Memberships[1].UserId': '13',
    });
    await app.post(path, {
      'Task.AssigneeId': '12',
      '_was.Task.AssigneeId': '"1"',
      'Task.LabelCode': 'high',
      '_was.Task.LabelCode': '"x"',
    });
    await ifForm(await app.open(path), (form) => form.submit());
  }),
  'POST /:model/Matrix/:link': each(links, async (model, link) => {
    const path = `/${model}/Matrix/${link}`;
    for (const [row, column] of [
      [23, 'wet'],
      ['wet', 23],
      [23, 11],
      [11, 23],
      [21, 13],
      [13, 21],
      [12, 23],
      [23, 12],
    ]) {
      const cell = { 'Cells[0]._row': row, 'Cells[0]._column': column };
      await app.post(path, { ...cell, 'Cells[0].Selected': 'true' });
      await app.post(path, { ...cell, 'Cells[0]._was': '{}' });
    }
  }),
  'POST /:model/Import': each(models, async (model) => {
    await ifForm(await app.open(`/${model}/Import`), async () => {
      await importing(`/${model}/Import`, FILES[model]);
      await importing(`/${model}/Import`, (await app.open(`/${model}/Export`)).html);
    });
  }),
  'POST /:model/Import/:link': each(links, async (model, link) => {
    const heading = (await app.open(`/${model}/Export/${link}`)).html.split('\r\n')[0].split(',').slice(0, 2).join();
    for (const line of ['23,wet', 'wet,23', '21,13', '13,21', '24,', 'all,', '12,'])
      await importing(`/${model}/Import/${link}`, `${heading}\n${line}`, { Replace: true });
  }),
  'POST /:model/Merge': each(merges, async (path) => {
    const page = await app.open(path);
    const { location } =
      page.all('[value=merge]').length > 0 ? await pressMerge(page) : await app.post(path, { _do: 'merge' });
    if (location) await app.post(`/_history/${await app.lastChange()}/undo`, {});
  }),
  async 'POST /:model/Bulk'() {
    for (const [model, link] of links) {
      for (const Targets of [13, 23])
        for (const verb of ['link', 'unlink'])
          await bulk(model, Object.entries({ Action: `${verb}:${link}`, Targets }));
      await ifForm(await app.open(`/${model}/Matrix/${link}`), (matrix) => untickAll(matrix).submit());
    }
    for (const model of models) await bulk(model, [['Action', 'run:touch']]);
    for (const model of models) await bulk(model, Object.entries({ Action: 'delete', Links: 'remove' }));
  },
  'POST /:model/Delete/:key': each(records, (model, key) => app.post(`/${model}/Delete/${key}`, { Links: 'remove' })),
};

/** Rows with the mark anywhere but in a hidden field, and the links of such rows. */
async function hiddenRows() {
  const { Organisation, User, Project, Label, Membership, Task, _LabelToProject } = await contentsOf(app.database);
  const having = (rows, pattern) => rows.filter((row) => pattern.test(row));
  return [
    having(Organisation, /zz/),
    having(User, /"organisationId":2/),
    having(Project, /"organisationId":2/),
    having(Label, /"organisationId":(2|null)/),
    having(Membership, /"projectId":23|"userId":13/),
    having(Task, /"projectId":23/),
    having(_LabelToProject, /zz|23/),
    Project.filter((row) => /"id":21/.test(row)).map((row) => JSON.parse(row).budget),
  ];
}

it('shows no hidden value on any route, and changes no hidden row through any', async () => {
  await app.editAsAdmin('/Project/Edit/23', {
    'Project.Name': 'zzDitch',
    SelectedLabels: ['Wet', 'Shared', 'zzSecret'],
  });
  await app.editAsAdmin('/Project/Edit/23', { SelectedLabels: ['Shared', 'zzSecret'] });
  await app.editAsAdmin('/Project/Edit/21', { 'Project.Budget': 'zz901', 'Project.Kind': 'water' });
  await app.editAsAdmin('/Project/Edit/22', { SelectedLabels: ['High', 'zzSecret'] });
  await app.editAsAdmin('/Membership/Edit/21,11', { 'Membership.Rate': 'zz55' });
  await app.editAsAdmin('/Task/Edit/31', { 'Task.AssigneeId': 'zzcy@rival.test', 'Task.LabelCode': 'zzSecret' });
  const created = await app.editAsAdmin('/Project/Create', {
    'Project.Name': 'zzGone',
    'Project.OrganisationId': 'zzRival',
    SelectedLabels: ['Wet'],
  });
  await (await created.follow('Delete')).save();

  const pages = app.use({
    actions: { Task: { touch: { run: ({ records, update }) => update(records, { archived: true }) } } },
  });
  const registered = pages.router.stack.flatMap(({ route }) =>
    route ? Object.keys(route.methods).map((method) => `${method.toUpperCase()} ${route.path}`) : [],
  );
  expect(Object.keys(VISITS).sort()).toEqual(registered.sort());

  const answers = [];
  for (const method of ['open', 'post', 'upload']) {
    const send = app.person[method].bind(app.person);
    app.person[method] = (...request) => send(...request).then((page) => (answers.push(page), page));
  }
  const before = await hiddenRows();
  const statuses = new Set();
  // What she has done by the end is in the history too, so the pages that only read are walked again.
  for (const [route, visit] of [
    ...Object.entries(VISITS),
    ...Object.entries(VISITS).filter(([other]) => /^GET|undo/.test(other)),
  ]) {
    await visit();
    expect([route, answers.length > 0]).toEqual([route, true]);
    for (const { path, status, html, response } of answers.splice(0)) {
      // Tokens are random, and may hold any two letters.
      const said = `${html} ${response.headers['set-cookie']?.filter((cookie) => !cookie.includes('csrf'))}`.replace(
        /name="_(csrf|preview|file)" value="[^"]*"/g,
        '',
      );
      const at = said.search(MARK);
      const leak = at < 0 ? undefined : said.slice(Math.max(at - 60, 0), at + 30);
      expect([route, path, status < 500, leak]).toEqual([route, path, true, undefined]);
      statuses.add(status);
    }
    expect([route, await hiddenRows()]).toEqual([route, before]);
    if (route.startsWith('POST /:model/Delete')) expect(await app.rows('Task', 'id')).toEqual(['33']);
  }
  expect([...statuses]).toEqual(expect.arrayContaining([200, 303, 403, 404, 409, 422]));
  expect(app.logged).toEqual([]);
});
