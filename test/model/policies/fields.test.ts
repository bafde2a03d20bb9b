import { describe, expect, it } from 'vitest';
import { contentsOf } from '../../support/database.js';
import { confirm, useTenants } from '../../support/tenants.js';

const app = useTenants();

describe('a hidden field', () => {
  it('is no way to search, filter or sort', async () => {
    expect((await app.open('/Project?q=900')).listed).toEqual([]);
    for (const query of ['Budget=900', 'sort=Budget', 'sort=-Budget', 'Memberships.Rate=50'])
      expect((await app.open(`/Project?${query}`)).listed).toEqual(['Pond', 'Roof', 'Shed']);
  });

  it('is no label, here or elsewhere, and no order', async () => {
    await app.database.run(`UPDATE "Project" SET name = 'Attic' WHERE id = 24`);
    app.usePolicies({ Project: { fields: () => ({ name: 'hidden' }) } });
    expect((await app.open('/Task/Edit/31')).options('Task.ProjectId')).toEqual([
      'Project 21',
      'Project 22',
      'Project 24',
    ]);
    expect((await app.open('/Task?q=Pond')).listed).toEqual([]);
    expect((await app.open('/Project')).text).toContain('each needs a value that you may not give');
    const deleted = await (await app.open('/Project/Delete/24')).save();
    expect(deleted.html + (await app.open('/_history')).html).not.toContain('Attic');
  });

  it('survives a save, and a delete with its undo', async () => {
    await app.database.run(`UPDATE "Project" SET budget = 'zz1' WHERE id = 24`);
    await (await app.open('/Project/Edit/24')).fillRow('Memberships', 'ann@acme.test', { Role: 'Helper' }).save();
    const before = await contentsOf(app.database);
    expect(before.Membership.join()).toContain('"role":"Helper","rate":"zz40"');
    const deleted = await (await app.open('/Project/Delete/24')).save();
    await (await deleted.follow('Review or undo')).save();
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('that is a relation is hidden from both ends', async () => {
    app.usePolicies({
      Project: { fields: () => ({ labels: 'hidden', memberships: 'hidden' }) },
      User: { fields: () => ({ tasks: 'hidden' }) },
    });
    for (const path of ['/Project/Details/21', '/Label/Details/wet', '/User/Details/11'])
      expect((await app.open(path)).texts('h2').join()).not.toMatch(/Labels|Projects|Memberships/);
    expect((await app.open('/Task/Details/31')).text).not.toContain('ann@');
    expect((await app.open('/Task?q=ann')).listed).toEqual([]);
    expect([(await app.open('/Label/Matrix/Projects')).status, (await app.open('/Membership')).status]).toEqual([
      404, 403,
    ]);
  });
});

describe('a locked field', () => {
  const lock = () =>
    app.usePolicies({
      Project: { fields: () => ({ name: 'readOnly', labels: 'readOnly' }) },
      Membership: { fields: () => ({ role: 'readOnly', rate: 'hidden' }) },
    });

  it('is shown, and changed on no road', async () => {
    lock();
    const before = await contentsOf(app.database);
    const form = await app.open('/Project/Edit/21');
    expect([form.has('Project.Name'), form.control('SelectedLabels').disabled, form.text]).toEqual([
      false,
      true,
      expect.stringMatching(/Pond.*Lead/),
    ]);
    await app.post('/Project/Edit/21', {
      'Project.Name': 'x',
      SelectedLabels: 'high',
      'Memberships[0].Selected': 'true',
      'Memberships[0].UserId': '11',
      'Memberships[0].Role': 'x',
    });
    await app.post('/Label/Edit/high', { SelectedProjects: '21' });
    await app.post('/Project/Matrix/Memberships', {
      'Cells[0]._row': '21',
      'Cells[0]._column': '11',
      'Cells[0].Selected': 'true',
      'Cells[0]._was': '{"Role":"Lead"}',
      'Cells[0].Role': 'x',
    });
    expect((await app.post('/Project/Bulk', { Scope: 'all', Action: 'link:Labels', Targets: 'all' })).status).toBe(403);
    for (const [path, file] of [
      ['/Project/Import', 'Id,Name\n21,x'],
      ['/Project/Import/Memberships', 'Project,User,Role\nPond,ann@acme.test,x'],
    ])
      expect((await app.upload(path, file)).text).toMatch(
        /This file changes nothing.*cannot be changed, and is ignored/,
      );
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('is not set on a new link', async () => {
    lock();
    await app.post('/Project/Edit/24', {
      'Memberships[0].Selected': 'true',
      'Memberships[0].UserId': '12',
      'Memberships[0].Role': 'Boss',
    });
    expect(await app.rows('Membership', 'projectId', 'userId', 'role')).toContain('24 12 null');
  });
});

describe('fill', () => {
  it('sets its values on a form, in place, in an import and on links, and asks for none', async () => {
    app.usePolicies({ Membership: { fill: () => ({ rate: 'standard' }) } });
    const form = await app.open('/Project/Create');
    expect(form.has('Project.OrganisationId')).toBe(false);
    const opened = await form
      .fill({ 'Project.Name': 'Gate' })
      .fillRow('Memberships', 'bob@acme.test', { Selected: true })
      .press('New label');
    const selected = await opened
      .fill({ '_new.Label.Code': 'new', '_new.Label.Name': 'New' })
      .press('Create and select');
    await selected.save((fields) => [...fields, ['Project.OrganisationId', '2']]);
    await (await app.upload('/Project/Import', 'Name\nWall')).press('Import');
    await confirm(await app.post('/Project/Bulk', { Keys: '24', Action: 'link:Memberships', Targets: '12' }));

    expect(await app.rows('Project', 'name', 'organisationId')).toEqual(expect.arrayContaining(['Gate 1', 'Wall 1']));
    expect(await app.rows('Label', 'code', 'organisationId')).toContain('new 1');
    expect((await app.rows('Membership', 'userId', 'rate')).filter((row) => row.startsWith('12'))).toEqual([
      '12 standard',
      '12 standard',
      '12 zz80',
    ]);
  });

  it('stands in for a relation that the person may not see', async () => {
    app.use({ authorize: (_request, model) => model !== 'Organisation' });
    await app.edit('/Project/Create', { 'Project.Name': 'Gate' });
    expect(await app.rows('Project', 'name', 'organisationId')).toContain('Gate 1');
  });
});

describe('choices', () => {
  const narrow = () =>
    app.usePolicies({
      Project: { choices: { labels: ({ record }) => ({ kind: record.kind }), memberships: () => ({ id: 11 }) } },
      Task: { choices: { assignee: ({ record }) => ({ memberships: { some: { projectId: record.projectId } } }) } },
    });

  it('narrow a picker by the record as the form has it, and keep what is linked', async () => {
    narrow();
    const form = await app.open('/Project/Edit/21');
    expect([form.options('SelectedLabels'), form.rowLabels('Memberships')]).toEqual([
      ['Shared', 'Wet'],
      ['ann@acme.test'],
    ]);
    expect(form.all('[data-depends-on]').map(({ dataset }) => dataset.dependsOn)).toEqual(['Project.Kind']);
    const refreshed = await form.fill({ 'Project.Kind': 'house' }).press('Update the choices');
    expect(refreshed.options('SelectedLabels')).toEqual(['High', 'Wet']);
    await refreshed.fill({ SelectedLabels: ['High', 'Wet'] }).save();
    expect(await app.labels()).toEqual(expect.arrayContaining(['21 high', '21 wet']));

    const task = await app.open('/Task/Create');
    expect([task.options('Task.AssigneeId'), app.logged]).toEqual([[], []]);
    expect(
      (await task.fill({ 'Task.ProjectId': 'Shed' }).press('Update the choices')).options('Task.AssigneeId'),
    ).toEqual(['ann@acme.test']);
  });

  it('are enforced on every road', async () => {
    narrow();
    const before = await contentsOf(app.database);
    const answers = [
      await app.post('/Project/Edit/21', { SelectedLabels: 'high' }),
      await (await app.open('/Project/Edit/24')).fill({ 'Project.Kind': 'house', SelectedLabels: ['Wet'] }).submit(),
      await (await app.open('/Label/Edit/high')).fill({ SelectedProjects: ['Pond', 'Roof'] }).submit(),
      await app.post('/Project/Matrix/Labels', {
        'Cells[0]._row': '21',
        'Cells[0]._column': 'high',
        'Cells[0].Selected': 'true',
      }),
      await app.post('/Project/Bulk', { Keys: '21', Action: 'link:Labels', Targets: 'high' }),
      await app.upload('/Project/Import/Labels', 'Project,Label\nPond,High'),
      await app.post('/Membership/Create', { 'Membership.ProjectId': '24', 'Membership.UserId': '12' }),
      await app.post('/Task/Edit/34', { 'Task.AssigneeId': '12' }),
      await app.upload('/Task/Import', 'Title,Project,Assignee\nWeed,Shed,bob@acme.test'),
    ];
    for (const { status, text } of answers)
      expect([status, text]).toEqual([422, expect.stringContaining('is not among the choices for this')]);
    expect(answers[7].errorAt('Task.AssigneeId')).toBe('That user is not among the choices for this task.');
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('narrow the query of a picker with many records', async () => {
    await app.prisma.label.createMany({
      data: Array.from({ length: 600 }, (_, i) => ({
        code: `c${i}`,
        name: `Bulk ${i}`,
        kind: i === 599 ? 'garden' : 'house',
        organisationId: 1,
      })),
    });
    narrow();
    expect((await app.open('/Project/Edit/24')).options('SelectedLabels')).toEqual(['Bulk 599', 'Shared', 'Wet']);
  });
});
