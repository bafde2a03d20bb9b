import { body, checkSchema } from 'express-validator';
import { describe, expect, it } from 'vitest';
import { ModelController, standalone } from '../../../src/index.js';
import { listening } from '../../support/apps.js';
import { Person } from '../../support/person.js';
import { addAccounts, signedIn } from '../../support/team.js';
import { useTenants } from '../../support/tenants.js';

const app = useTenants();

const run = () => {};

it.each([
  [{ policies: { project: {} } }, 'Did you mean Project?'],
  [
    { policies: { Project: { row: run } } },
    'policies.Project.row is not known. There are rows, fields, choices, fill and secrets.',
  ],
  [{ policies: { Project: { rows: { id: 1 } } } }, 'policies.Project.rows must be of the type function.'],
  [{ policies: { Project: { choices: { tasks: run } } } }, 'policies.Project.choices.tasks is not known.'],
  [{ policies: { User: { secrets: { password: run } } } }, 'policies.User.secrets.password is not known.'],
  [{ policies: { User: { secrets: { organisationId: run } } } }, 'User.organisationId cannot be write-only'],
  [{ hooks: { beforeSave: run } }, 'hooks.beforeSave is not known.'],
  [{ actions: { Task: { go: {} } } }, 'actions.Task.go needs `run`.'],
  [
    { actions: { Task: { go: { run, needs: 'update' } } } },
    'actions.Task.go.needs must be read, create, edit or delete.',
  ],
  [{ actions: { User: { go: { run, inputs: ['passwordHash'] } } } }, 'names "passwordHash", which is no visible field'],
  [{ columns: { Task: { title: { value: run } } } }, 'columns.Task.title has the name of a field.'],
])('does not start with %j', (options, message) => {
  expect(() => app.use(options)).toThrow(message);
});

it('warns of an unknown option, and of a rule that names no field', () => {
  const rules = {
    Project: [
      body('Project.nmae'),
      body('Projekt.Name'),
      body('Memberships.*.rank'),
      body('Project.name'),
      body('Project.*'),
      body(),
      checkSchema({ Title: {} }),
    ],
  };
  app.use({ polices: {}, rules });
  expect(app.logged.map((line) => /"([^"]*)"/.exec(line)[1])).toEqual([
    'polices',
    'Project.nmae',
    'Projekt.Name',
    'Memberships.*.rank',
    'Title',
  ]);
});

it('warns of a secret that a controller does not offer', () => {
  app.use({ controllers: { User: Object.assign(new ModelController(), { editable: ['email'] }) } });
  expect(app.logged).toEqual([expect.stringContaining('User.passwordHash is write-only')]);
});

it("takes the schema's spelling in a rule", async () => {
  const Project = [
    body('Project.name').trim().toUpperCase().isLength({ min: 3 }).withMessage('Too short.'),
    checkSchema({ 'Project.labels': { isArray: { options: { min: 1 }, errorMessage: 'Choose a label.' } } }),
    body('memberships.*.role').notEmpty().withMessage('Give a role.'),
  ];
  app.use({ rules: { Project } });
  const form = await app.open('/Project/Edit/21');
  const answer = await form
    .fill({ 'Project.Name': 'x', SelectedLabels: [] })
    .fillRow('Memberships', 'bob@acme.test', { Selected: true })
    .submit();
  const role = `${answer.rowName('Memberships', 'bob@acme.test')}.Role`;
  expect(['Project.Name', 'SelectedLabels', role].map((name) => answer.errorAt(name))).toEqual([
    'Too short.',
    'Choose a label.',
    'Give a role.',
  ]);
  await answer.fill({ 'Project.Name': ' lake ', SelectedLabels: ['Wet'], [role]: 'Helper' }).save();
  expect([await app.rows('Project', 'name'), app.logged]).toEqual([expect.arrayContaining(['LAKE']), []]);
});

it('tells a policy the account where Joinery runs on its own, and offers no action if read-only', async () => {
  const accounts = [];
  const rows = ({ account }) => (accounts.push(account), { name: account.name });
  const server = await listening(
    standalone({
      ...app.opened,
      readOnly: true,
      policies: { Project: { rows } },
      actions: { Project: { go: { needs: 'read', run } } },
    }),
  );
  await addAccounts(app.prisma, { Shed: 'editor' });
  const list = await (await signedIn(new Person(server), 'Shed')).open('/Project');
  server.close();
  expect([list.listed, list.has('Action'), accounts.at(-1)]).toEqual([
    ['Shed'],
    false,
    { id: expect.any(Number), name: 'Shed', role: 'editor' },
  ]);
});

describe('a client extension that filters rows', () => {
  it('is told of on the page and in the log, and gives no short export', async () => {
    await app.prisma.task.createMany({
      data: Array.from({ length: 30 }, (_, index) => ({ id: 100 + index, title: 'Add', projectId: 24 })),
    });
    const findMany = ({ args, query }) => query({ ...args, where: { AND: [args.where, { projectId: { not: 23 } }] } });
    app.use({ policies: {}, prisma: app.prisma.$extends({ query: { task: { findMany } } }) });
    expect((await app.open('/Task')).texts('.notice')).toEqual([
      'Some tasks are kept back by this app, so counts here may be too high and pages short.',
    ]);
    const file = await app.open('/Task/Export');
    expect([file.status, file.texts('h1')]).toEqual([500, ['This export would be incomplete']]);
    expect(app.logged.filter((line) => line.includes('policies.Task.rows'))).toHaveLength(1);
    expect([
      (await app.exported('/Task/Export?ProjectId=21')).length,
      (await app.open('/Label')).texts('.notice'),
    ]).toEqual([2, []]);
  });
});
