import { expect, it } from 'vitest';
import { Refused } from '../../../src/index.js';
import { contentsOf } from '../../support/database.js';
import { confirmMerge, mergeAndUndo, mergePath, pressMerge } from '../../support/merging.js';
import { MARK, useTenants } from '../../support/tenants.js';

const app = useTenants();
const errors = async (model, ...keys) => (await app.open(mergePath(model, keys))).errors;
/** Shed into Pond. Ann can see all that Shed has. */
const shedIntoPond = () => app.open(mergePath('Project', [21, 24]));

it('merges what is in reach, leaves what is not alone, and tells the hooks once', async () => {
  const calls = [];
  app.use({
    hooks: {
      afterCommit: ({ changes }) =>
        calls.push(changes.map(({ model, after }) => `${model} ${after ? 'changed' : 'deleted'}`)),
    },
  });
  const page = await shedIntoPond();
  expect([page.html.replace(/name="_csrf"[^>]*/g, '').match(MARK), calls]).toEqual([null, []]);
  await mergeAndUndo(app, page, async (merged) => {
    expect(merged.texts('#history li')[0]).toContain('merged “Shed” into “Pond”');
    expect(calls.map((changes) => changes.sort())).toEqual([['Membership deleted', 'Project deleted', 'Task changed']]);
    expect(await app.rows('Membership', 'projectId', 'userId', 'rate')).toEqual([
      '21 11 zz50',
      '21 13 zz60',
      '23 12 zz80',
      '23 13 zz70',
    ]);
  });
});

it('refuses where rows that the person cannot see would have to move', async () => {
  expect(await errors('Project', 24, 21)).toEqual([
    expect.stringMatching(/that you cannot see or may not change would have to move/),
  ]);
  expect((await app.open(mergePath('Project', [21, 23]))).status).toBe(404);
});

it.each([
  [
    'rows',
    { Task: { rows: ({ action }) => (action === 'read' ? {} : { id: 31 }) } },
    {},
    'You may not change the task “Paint”.',
  ],
  [
    'a field',
    { Task: { fields: () => ({ project: 'readOnly' }) } },
    {},
    'Tasks that you cannot see or may not change would have to move.',
  ],
  [
    'a model',
    {},
    { authorize: (_, model, action) => model !== 'Task' || action === 'read' },
    'Tasks that you cannot see or may not change would have to move.',
  ],
  [
    'a hidden model',
    {},
    { authorize: (_, model) => model !== 'Task' },
    'Other records that you cannot see or may not change would have to move.',
  ],
  [
    'choices',
    { Task: { choices: { project: () => ({ id: 24 }) } } },
    {},
    'Tasks: That project is not among the choices for this task.',
  ],
  [
    'the loser',
    { Project: { rows: ({ action }) => (action === 'delete' ? { id: 21 } : {}) } },
    {},
    'You may not delete the project “Shed”.',
  ],
  ['a hook', {}, { hooks: { beforeCommit: () => Promise.reject(new Refused('Not today.')) } }, 'Not today.'],
])('is refused by a policy on %s, also after the preview', async (_, policies, options, message) => {
  const page = await shedIntoPond();
  const before = await contentsOf(app.database);
  app.usePolicies(policies, options);
  expect([await errors('Project', 21, 24), (await pressMerge(page)).errors, await contentsOf(app.database)]).toEqual([
    [message],
    [message],
    before,
  ]);
});

it('takes no value that the person may not set', async () => {
  await app.database.run(`UPDATE "Project" SET budget = 'zz1', kind = 'house' WHERE id = 24`);
  app.usePolicies({ Project: { fields: () => ({ budget: 'hidden', kind: 'readOnly' }) } });
  const page = await shedIntoPond();
  const fields = page.fields(page.find('[value=merge]'));
  expect((await app.person.post(page.path, [...fields, ['Keep.Budget', '24'], ['Keep.Kind', '24']])).status).toBe(303);
  expect((await app.rows('Project', 'id', 'kind', 'budget'))[0]).toBe('21 garden zz900');
});

it("moves rows that are the person's only through a link of the loser's, and moves them back", async () => {
  const mine = { memberships: { some: { userId: 11 } } };
  app.usePolicies({ Project: { rows: () => mine }, Task: { rows: () => ({ project: mine }) } });
  await mergeAndUndo(app, await shedIntoPond(), async () =>
    expect(await app.rows('Task', 'id', 'projectId')).toContain('34 21'),
  );
});

it('takes the rights to edit and to delete, and says first that undoing takes the one to create', async () => {
  for (const lacking of ['edit', 'delete']) {
    app.use({ authorize: (_, model, action) => model !== 'Project' || action !== lacking });
    expect([(await shedIntoPond()).status, (await app.open('/Project/Details/21')).texts('header a.button')]).toEqual([
      403,
      expect.not.arrayContaining(['Merge']),
    ]);
  }
  app.use({ authorize: (_, model, action) => model !== 'Project' || action !== 'create' });
  const page = await shedIntoPond();
  expect(page.texts('#final')).toEqual(['This cannot be undone: that would add projects, which you may not do.']);
  await confirmMerge(page);
});

it('tries the undo, and says first where a policy would refuse it', async () => {
  app.usePolicies({ Task: { rows: ({ action }) => (action === 'edit' ? { projectId: 24 } : {}) } });
  const page = await shedIntoPond();
  expect([page.texts('#final'), await app.lastChange()]).toEqual([
    ['This cannot be undone: trying it gave “You may not change the task “Paint””.'],
    null,
  ]);
  await confirmMerge(page);
});
