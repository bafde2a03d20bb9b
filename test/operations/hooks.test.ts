import { expect, it } from 'vitest';
import { Refused } from '../../src/index.js';
import { contentsOf } from '../support/database.js';
import { undo } from '../support/foreign.js';
import { confirm, useTenants } from '../support/tenants.js';

const app = useTenants();

const CELL = { 'Cells[0]._row': '24', 'Cells[0]._column': 'high', 'Cells[0].Selected': 'true' };
const inWords = ({ model, before, after }) => `${before ? (after ? 'change' : 'delete') : 'add'} ${model}`;

it('tells both hooks of every write, with whole rows, links and cascades', async () => {
  const [before, after] = [[], []];
  app.use({
    hooks: {
      beforeCommit: ({ changes, isPreview }) => before.push([isPreview, changes]),
      afterCommit: ({ changes, request }) => after.push([request.path, changes]),
    },
  });
  await app.edit('/Project/Edit/21', {});
  await app.edit('/Project/Edit/21', { 'Project.Name': 'Lake', SelectedLabels: ['High'] });
  const row = { id: 21, name: 'Pond', kind: 'garden', budget: 'zz900', closed: false, organisationId: 1 };
  const changes = [
    { model: 'Project', before: row, after: { ...row, name: 'Lake' } },
    { model: '_LabelToProject', before: { A: 'wet', B: 21 } },
    { model: '_LabelToProject', after: { A: 'high', B: 21 } },
  ];
  expect([before.splice(0), after.splice(0)]).toEqual([[[false, changes]], [['/Project/Edit/21', changes]]]);

  await app.post('/Project/Matrix/Labels', CELL);
  await confirm(await app.post('/Project/Bulk', { Keys: '24', Action: 'unlink:Labels', Targets: 'high' }));
  await (await app.upload('/Task/Import', 'Id,Title\n34,Varnish')).press('Import');
  await undo(await (await app.open('/Project/Delete/24')).save());
  expect(after.map(([, all]) => all.map(inWords).sort().join())).toEqual([
    'add _LabelToProject',
    'delete _LabelToProject',
    'change Task',
    'delete Membership,delete Project,delete Task',
    'add Membership,add Project,add Task',
  ]);
  expect(before.map(([isPreview]) => isPreview)).toEqual([false, true, false, true, false, false, false]);
});

it('shows a Refused on every page with the input kept, and takes back what the hook wrote', async () => {
  const saved = await app.edit('/Task/Edit/34', { 'Task.Title': 'Varnish' });
  app.use({
    hooks: {
      async beforeCommit({ prisma }) {
        await prisma.organisation.create({ data: { id: 3, name: 'Audit' } });
        throw new Refused('Not <b>today</b>.', 'name');
      },
      afterCommit: () => app.logged.push('committed'),
    },
  });
  const before = await contentsOf(app.database);
  const form = await (
    await app.open('/Project/Edit/21')
  )
    .fill({ 'Project.Name': 'Lake', SelectedLabels: ['High'] })
    .submit();
  expect([
    form.status,
    form.errorAt('Project.Name'),
    form.control('Project.Name').value,
    form.selected('SelectedLabels'),
  ]).toEqual([422, 'Not <b>today</b>.', 'Lake', ['High']]);
  const others = [
    await app.post('/Project/Matrix/Labels', CELL),
    await app.post('/Project/Bulk', { Keys: '24', Action: 'delete' }),
    await app.upload('/Task/Import', 'Id,Title\n34,Oil'),
    await app.post('/Project/Delete/24', {}),
    await (await saved.follow('Review or undo')).submit(),
  ];
  expect(others.map(({ status, text }) => [status, text.includes('Not <b>today</b>.')])).toEqual(
    [422, 422, 422, 409, 409].map((status) => [status, true]),
  );
  expect([others[0].all('[checked]').length, others[2].has('_file')]).toEqual([2, true]);
  expect([await contentsOf(app.database), app.logged]).toEqual([before, []]);
});

it('lets beforeCommit read what was written, and keeps what it writes', async () => {
  const beforeCommit = async ({ prisma }) =>
    prisma.organisation.create({ data: { id: 3, name: (await prisma.task.findUnique({ where: { id: 34 } })).title } });
  app.use({ hooks: { beforeCommit } });
  await app.edit('/Task/Edit/34', { 'Task.Title': 'Varnish' });
  expect(await app.rows('Organisation', 'id', 'name')).toContain('3 Varnish');
});

it('logs a failure in afterCommit, and says that it saved', async () => {
  app.use({ hooks: { afterCommit: () => Promise.reject(new Error('No mail server')) } });
  expect((await app.edit('/Task/Edit/34', { 'Task.Title': 'Varnish' })).message).toBe(
    'Saved “Varnish”. Title changed.',
  );
  expect(app.logged).toEqual([expect.stringMatching(/^hooks.afterCommit failed, but the save stands.*No mail server/)]);
});

it('calls afterCommit once for a double click', async () => {
  let calls = 0;
  app.use({ hooks: { afterCommit: () => calls++ } });
  const form = (await app.open('/Project/Create')).fill({ 'Project.Name': 'Gate' });
  await Promise.all([form.submit(), form.submit()]);
  expect(calls).toBe(1);
});
