import { describe, expect, it } from 'vitest';
import { Refused } from '../../../src/index.js';
import { contentsOf } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { confirm, useTenants } from '../../support/tenants.js';

const app = useTenants();

const archive = { title: 'Archive', needs: 'edit', run: ({ records, update }) => update(records, { archived: true }) };
const archived = async () =>
  (await app.prisma.task.findMany({ where: { archived: true }, orderBy: { id: 'asc' } })).map(({ id }) => id);

describe('an action', () => {
  it('runs from a record after a preview, sets a locked field, and is in the history with its undo', async () => {
    app.usePolicies({ Task: { fields: () => ({ archived: 'readOnly' }) } }, { actions: { Task: { archive } } });
    const preview = await (await app.open('/Task/Details/31')).press('Archive');
    expect([preview.texts('#changes > li'), await archived()]).toEqual([
      ['Changes the task “Dig” Archived: changed from “No” to “Yes”'],
      [],
    ]);
    const answer = await confirm(preview);
    expect([answer.location, await archived()]).toEqual(['/Task/Details/31', [31]]);

    const details = await app.open(answer.location);
    expect([details.message, details.texts('.happenings > li > p')]).toEqual([
      'Ran “Archive” on 1 task.',
      ['Ann ran “Archive” on 1 task'],
    ]);
    const undone = await undo(details);
    expect(await archived()).toEqual([]);
    await undo(undone);
    expect(await archived()).toEqual([31]);

    app.usePolicies(
      { Task: { fields: () => ({ archived: 'readOnly' }) } },
      { actions: { Task: { archive: { ...archive, when: () => false } } } },
    );
    expect((await app.post(`/_history/${await app.lastChange()}/undo`, {})).status).toBe(403);
  });

  it('runs in bulk on her own rows, and only on what was previewed', async () => {
    app.use({ actions: { Task: { archive } } });
    const list = await app.open('/Task');
    expect(list.options('Action').filter((action) => !action.startsWith('Set '))).toEqual([
      'Archive…',
      'Merge…',
      'Delete…',
    ]);
    const preview = await list.fill({ Scope: 'All 3 tasks' }).press('Continue');
    await app.database.run(`INSERT INTO "Task" VALUES (35, 'Late', false, 24, NULL, NULL)`);
    const outdated = await confirm(preview);
    expect([outdated.status, await archived()]).toEqual([409, []]);
    await confirm(outdated);
    expect(await archived()).toEqual([31, 32, 34, 35]);
  });

  it('needs its right, its `when` and the CSRF token', async () => {
    const fields = { Keys: '31', Action: 'run:archive' };
    for (const options of [
      { authorize: (_r, model, action) => model !== 'Task' || action !== 'edit', actions: { Task: { archive } } },
      { actions: { Task: { archive: { ...archive, when: () => 'yes' } } } },
    ]) {
      app.use(options);
      expect((await app.open('/Task/Details/31')).text).not.toContain('Archive ');
      expect((await app.post('/Task/Bulk', fields)).status).toBe(403);
    }
    app.use({ actions: { Task: { archive }, Project: { close: { run() {} } } } });
    expect((await app.person.post('/Task/Bulk', fields)).status).toBe(403);
    expect([
      (await app.open('/Project/Details/21')).has('Action'),
      (await app.open('/Project/Details/22')).has('Action'),
    ]).toEqual([true, false]);
  });

  it('may need no more than the right to read', async () => {
    const seen = [];
    const remind = { needs: 'read', run: ({ records, isPreview }) => isPreview || seen.push(records[0].title) };
    app.use({ authorize: (_request, _model, action) => action === 'read', actions: { Task: { remind } } });
    const answer = await confirm(await (await app.open('/Task/Details/31')).press('Remind'));
    expect([(await app.open(answer.location)).message, seen]).toEqual(['Ran “Remind” on 1 task.', ['Dig']]);
  });

  it('asks for fields and for values of its own, checks them, and keeps them', async () => {
    const given = [];
    const inputs = [
      'assignee',
      { name: 'days', type: 'Int' },
      { name: 'why', choices: ['Leave', 'Load'], optional: true },
    ];
    const handOver = {
      inputs,
      run({ records, update, inputs: values }) {
        given.push(values);
        if (values.days > 9) throw new Refused('That is too long.', 'days');
        return update(records, { assigneeId: values.assigneeId });
      },
    };
    app.use({ actions: { Task: { handOver } } });
    const form = await (await app.open('/Task/Details/34')).press('Hand over');
    expect([form.status, form.options('Payload.AssigneeId'), given]).toEqual([
      200,
      ['ann@acme.test', 'bob@acme.test'],
      [],
    ]);
    const invalid = await form.fill({ 'Payload.AssigneeId': 'bob@acme.test', 'Payload.Days': 'x' }).submit();
    expect([invalid.errorAt('Payload.Days'), invalid.selected('Payload.AssigneeId')]).toEqual([
      expect.stringContaining('Days must be'),
      ['bob@acme.test'],
    ]);
    const refused = await invalid.fill({ 'Payload.Days': '10' }).submit();
    expect(refused.errorAt('Payload.Days')).toBe('That is too long.');
    const forged = await refused.submit((fields) =>
      fields.map(([name, value]) => [name, name === 'Payload.AssigneeId' ? '13' : value]),
    );
    expect(forged.errors).toEqual(['Assignee is not among the choices.']);

    const preview = await refused.fill({ 'Payload.Days': '3', 'Payload.Why': 'Load' }).submit();
    expect((await confirm(preview.fill({ 'Payload.Days': '4' }))).status).toBe(409);
    await confirm(preview.fill({ 'Payload.Days': '3' }));
    expect([given.at(-1), await app.rows('Task', 'id', 'assigneeId')]).toEqual([
      { assigneeId: 12, days: 3, why: 'Load' },
      expect.arrayContaining(['34 12']),
    ]);
  });

  it('adds, changes and removes records of other models in one change, awaited or not', async () => {
    async function run({ records: [project], on, create, prisma }) {
      const copy = await create({ name: `${project.name} 2` });
      const tasks = await prisma.task.findMany({ where: { projectId: project.id } });
      for (const task of tasks) on('Task').update(task, { projectId: copy.id });
      on('Membership').remove(await prisma.membership.findMany({ where: { projectId: project.id } }));
    }
    app.use({ actions: { Project: { split: { run } } } });
    const before = await contentsOf(app.database);
    const answer = await confirm(await (await app.open('/Project/Details/24')).press('Split'));
    expect(
      await app.prisma.project.findMany({
        where: { tasks: { some: { id: 34 } } },
        select: { name: true, organisationId: true },
      }),
    ).toEqual([{ name: 'Shed 2', organisationId: 1 }]);
    await undo(await app.open(answer.location));
    expect(await contentsOf(app.database)).toEqual(before);

    // Pond has a member whom she cannot see.
    expect((await (await app.open('/Project/Details/21')).press('Split')).errors).toEqual([
      'That would change a membership that is gone, or that you cannot see.',
    ]);
  });
});

describe('an action, too,', () => {
  const start = async (title) => (await app.open('/Project/Details/24')).press(title);

  it('links and unlinks, and is undone by someone who could not have done that by hand', async () => {
    async function run({ records, link, unlink, on }) {
      await link(records, 'labels', [await on('Label').create({ code: 'new', name: 'New' }), { code: 'wet' }]);
      await unlink(records, 'memberships', { id: 11 });
    }
    app.use({
      authorize: (_request, model, action) => model === 'Project' || action === 'read',
      actions: { Project: { tag: { run } } },
    });
    const before = await contentsOf(app.database);
    const answer = await confirm(await start('Tag'));
    expect([await app.labels(), await app.rows('Membership', 'projectId')]).toEqual([
      expect.arrayContaining(['24 new', '24 wet']),
      ['21', '21', '23', '23'],
    ]);
    await undo(await app.open(answer.location));
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('is known to an undo by its name, not its title', async () => {
    const approve = {
      title: 'Approve',
      run: ({ records, update }) => update(records, { budget: '1', kind: 'approved' }),
    };
    app.use({ actions: { Project: { approve } } });
    await confirm(await start('Approve'));
    app.use({ actions: { Project: { recommend: approve } } });
    expect((await app.post(`/_history/${await app.lastChange()}/undo`, {})).status).toBe(403);
  });

  it('asks again where a value that it starts from has changed since the preview', async () => {
    app.use({
      actions: { Project: { mark: { run: ({ records: [one], update }) => update(one, { name: `${one.name}!` }) } } },
    });
    const preview = await start('Mark');
    await app.database.run(`UPDATE "Project" SET name = 'Hut' WHERE id = 24`);
    expect((await confirm(preview)).status).toBe(409);
  });

  it.each([
    [{ name: undefined }, 'name is undefined.'],
    [{ id: 77 }, 'An action cannot change the key of a Project.'],
  ])('fails with a line in the log where it sets %j', async (values, line) => {
    app.use({ actions: { Project: { go: { run: ({ records, update }) => update(records, values) } } } });
    expect([(await start('Go')).status, app.logged]).toEqual([500, [expect.stringContaining(line)]]);
  });
});

describe('a computed column', () => {
  const columns = {
    Project: {
      openTasks: { value: ({ record }) => app.prisma.task.count({ where: { projectId: record.id } }) },
      note: { title: 'A note', value: ({ record }) => `=<i>${record.budget}` },
      margin: { when: () => false, value: () => 'zz' },
    },
  };

  it('that fails says so in its cell and in the log', async () => {
    app.use({ columns: { Project: { size: { value: ({ record }) => (record.closed ? record.none.length : 1) } } } });
    expect([(await app.open('/Project')).texts('[data-title=Size]'), app.logged]).toEqual([
      ['1', '(error)', '1'],
      [expect.stringContaining('columns.Project.size failed')],
    ]);
  });

  it('is on the list, the details page and the export, which still imports', async () => {
    app.use({ columns });
    const list = await app.open('/Project');
    expect([list.texts('[data-title="Open tasks"]'), list.texts('[data-title="A note"]')[0]]).toEqual([
      ['2', '0', '1'],
      '=<i>null',
    ]);
    expect((await app.open('/Project/Details/21')).texts('.facts > *').slice(-4)).toEqual([
      'Open tasks',
      '2',
      'A note',
      '=<i>null',
    ]);
    const file = (await app.open('/Project/Export')).html;
    expect(file).toMatch(/,OpenTasks,Note\r\n21,.*,2,'=<i>null\r\n/);
    for (const again of [file, 'Id,OpenTasks\n21,7'])
      expect((await app.upload('/Project/Import', again)).text).toContain('This file changes nothing');
  });
});
