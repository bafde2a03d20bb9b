import { describe, expect, it } from 'vitest';
import { ModelController } from '../../../src/index.js';
import { contentsOf } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { confirm, useTenants } from '../../support/tenants.js';

const app = useTenants();

describe('a row outside the policy', () => {
  it('is in no list, count, search, filter or picker', async () => {
    const list = await app.open('/Project');
    expect([list.listed, list.texts('.page-header .muted')]).toEqual([['Pond', 'Roof', 'Shed'], ['3 projects']]);
    for (const query of [
      '/Project?q=Moat',
      '/Project?q=23',
      '/Project?Labels=zzcode',
      '/Task?AssigneeId=13',
      '/Task?q=rival',
      '/Label?Projects=23',
    ])
      expect([query, (await app.open(query)).listed]).toEqual([query, []]);
    expect((await app.open('/Label?Projects.match=none')).listed).toEqual(['Shared']);
    expect((await app.open('/Project/Details/21')).texts('h2')).toEqual(['Labels 1', 'Memberships 1', 'Tasks 2']);
    expect((await app.open('/Project/Edit/21')).options('SelectedLabels')).toEqual(['High', 'Shared', 'Wet']);
    expect(await app.exported('/Membership/Export')).toEqual([
      ['Pond', 'ann@acme.test', 'Lead'],
      ['Shed', 'ann@acme.test', 'Lead'],
    ]);
  });

  it('has the same pages as one that never was, also under an own controller', async () => {
    const reached = [];
    class Own extends ModelController {
      async details(visit) {
        visit.response.end('Mine');
      }
      async delete(visit, _model, key) {
        reached.push(key);
        visit.response.end();
      }
    }
    app.use({ controllers: { Project: new Own() } });
    for (const page of ['Details', 'Edit', 'Delete', 'History']) {
      const [hidden, missing] = [await app.open(`/Project/${page}/23`), await app.open(`/Project/${page}/99`)];
      expect([hidden.status, hidden.text]).toEqual([404, missing.text]);
    }
    for (const key of [21, 22, 23]) await app.post(`/Project/Delete/${key}`, {});
    expect(reached).toEqual(['21']);
  });

  it('keeps its links through a save, the matrix, a bulk unlink, a replacing import and an undo', async () => {
    const hidden = async () => [
      (await app.labels()).filter((link) => link.startsWith('21')),
      await app.rows('Membership', 'userId', 'projectId'),
    ];
    const before = await hidden();
    const saved = await (await app.open('/Project/Edit/21')).fill({ SelectedLabels: [] }).save();
    expect((await hidden())[0]).toEqual(['21 zzcode']);
    await (await saved.follow('Review or undo')).save();
    expect(await hidden()).toEqual(before);

    expect(
      (await app.post('/Project/Bulk', { Scope: 'all', Action: 'unlink:Labels', Targets: 'zzcode' })).text,
    ).toContain('0 links will be removed');
    await (await app.upload('/Project/Import/Labels', 'Project,Label\nPond,High', { Replace: true })).press('Import');
    expect((await hidden())[0]).toEqual(['21 high', '21 zzcode']);
  });

  it('is not named by a foreign key, which stays until it is changed', async () => {
    expect((await app.open('/Task/Details/32')).texts('.facts dd').slice(-2)).toEqual(
      Array(2).fill('A record that you cannot see'),
    );
    const form = await app.open('/Task/Edit/32');
    expect(form.selected('Task.LabelCode')).toEqual(['A record that you cannot see']);
    await form.fill({ 'Task.Title': 'Refill' }).save();
    const file = (await app.open('/Task/Export')).html;
    expect(file).toContain('Refill,false,Pond,(hidden),(hidden)');
    expect((await app.upload('/Task/Import', file)).text).toContain('This file changes nothing');
    expect(await app.rows('Task', 'id', 'assigneeId', 'labelCode')).toContain('32 13 zzcode');

    await app.edit('/Task/Edit/32', { 'Task.AssigneeId': 'bob@acme.test' });
    expect(await app.rows('Task', 'id', 'assigneeId', 'labelCode')).toContain('32 12 zzcode');
  });

  it('cannot be pointed at, with the words for one that never was', async () => {
    const before = await contentsOf(app.database);
    for (const [path, name, hidden, missing] of [
      ['/Task/Edit/31', 'Task.AssigneeId', '13', '99'],
      ['/Task/Edit/31', 'Task.LabelCode', '%hidden', 'none'],
      ['/Project/Edit/24', 'SelectedLabels', 'zzcode', 'none'],
    ]) {
      const [one, other] = [await app.post(path, { [name]: hidden }), await app.post(path, { [name]: missing })];
      expect([one.status, one.errors.join().replace(hidden, missing)]).toEqual([422, other.errors.join()]);
    }
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('is not named as the holder of a unique value', async () => {
    const answer = await (await app.open('/Project/Edit/21')).fill({ 'Project.Name': 'zzMoat' }).submit();
    expect(answer.errors).toEqual(['Another project already has this name.']);
  });

  it('blocks a delete that would take it along or change it', async () => {
    const before = await contentsOf(app.database);
    const page = await app.open('/User/Delete/12');
    expect(page.texts('.blocked h3')).toEqual([
      'Memberships that you cannot see or may not change',
      'Tasks that you cannot see or may not change',
    ]);
    expect((await app.post('/User/Delete/12', { Links: 'remove' })).status).toBe(409);
    expect((await app.post('/Project/Bulk', { Keys: '21', Action: 'delete' })).status).toBe(409);
    expect(await contentsOf(app.database)).toEqual(before);
  });
});

describe('a write', () => {
  it('may not move a record out of the scope, nor create one there', async () => {
    const answer = await (
      await app.open('/Label/Edit/wet')
    )
      .fill({ 'Label.OrganisationId': '2', 'Label.Name': 'Typed' })
      .submit();
    expect([answer.status, answer.errors, answer.control('Label.Name').value]).toEqual([
      422,
      ['That would put this label out of your reach.'],
      'Typed',
    ]);
    app.usePolicies({ Label: { fill: undefined } });
    const created = await (await app.open('/Label/Create')).fill({ 'Label.Code': 'new', 'Label.Name': 'New' }).submit();
    expect(created.errors).toEqual(['You may not add such a label.']);
    expect(await app.rows('Label', 'code', 'organisationId')).toEqual(['all null', 'high 1', 'wet 1', 'zzcode 2']);
  });

  it('may bring a record into the scope by its links, and not out of it', async () => {
    app.usePolicies({ Project: { rows: () => ({ memberships: { some: { userId: 11 } } }) } });
    const form = (await app.open('/Project/Create')).fill({ 'Project.Name': 'Gate', SelectedLabels: ['Wet'] });
    expect((await form.submit()).errors).toEqual(['You may not add such a project.']);
    const saved = await form.fillRow('Memberships', 'ann@acme.test', { Selected: true }).save();
    expect(saved.texts('h2').slice(0, 2)).toEqual(['Labels 1', 'Memberships 1']);
    const leaving = await (
      await saved.follow('Edit')
    )
      .fillRow('Memberships', 'ann@acme.test', { Selected: false })
      .submit();
    expect(leaving.errors).toEqual(['ann@acme.test: That would put this project out of your reach.']);
    await undo(saved);
    expect(await app.rows('Project', 'name')).not.toContain('Gate');
  });
});

describe('narrower rows for edit and delete', () => {
  it('are offered for no other record, and refused on every road', async () => {
    const before = await contentsOf(app.database);
    expect((await app.open('/Project')).texts('.row-actions')).toEqual([
      'Details Edit Delete',
      'Details',
      'Details Edit Delete',
    ]);
    expect((await app.open('/Project/Details/22')).texts('main a.button')).toEqual(['Copy', 'Add task']);
    expect(
      (await app.open('/Project/Matrix/Labels'))
        .all('[type=checkbox]')
        .map((box) => box.getAttribute('aria-label'))
        .join(),
    ).not.toContain('Roof');
    for (const page of ['Edit', 'Delete'])
      expect((await app.post(`/Project/${page}/22`, { 'Project.Name': 'x' })).status).toBe(403);
    const refusal = 'You may not change the project “Roof”.';
    expect(
      (
        await app.post('/Project/Matrix/Labels', {
          'Cells[0]._row': '22',
          'Cells[0]._column': 'wet',
          'Cells[0].Selected': 'true',
        })
      ).text,
    ).toContain(refusal);
    expect((await app.upload('/Project/Import', 'Id,Name\n22,Attic')).text).toContain(refusal);
    expect((await app.upload('/Project/Import/Labels', 'Project,Label\nRoof,Wet')).text).toContain(refusal);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('leave the others out of a bulk action, which says so', async () => {
    const preview = await app.post('/Project/Bulk', { Scope: 'all', Action: 'link:Labels', Targets: 'all' });
    expect(preview.text).toContain('You may not do this to 1 other project in your selection');
    await confirm(preview);
    expect((await app.labels()).filter((link) => link.endsWith('all'))).toEqual(['21 all', '23 all', '24 all']);
  });

  it('let a save end the right to edit, links and all', async () => {
    await app.edit('/Project/Edit/24', { 'Project.Closed': true, SelectedLabels: ['Wet'] });
    expect(await app.labels()).toContain('24 wet');
    expect((await app.open('/Project/Edit/24')).status).toBe(403);
  });

  it('hold against a cascade', async () => {
    app.usePolicies({ Task: { rows: ({ action }) => (action === 'delete' ? { assigneeId: 11 } : {}) } });
    expect((await app.open('/Project/Delete/24')).texts('.blocked li')).toEqual(['Paint']);
    expect((await app.post('/Project/Delete/24', {})).status).toBe(409);
  });
});

describe('a policy that fails', () => {
  it.each([
    [
      { rows: ({ request }) => ({ organisationId: request.user?.organisationId }) },
      'policies.Label.rows failed, so it allows nothing: where.organisationId is undefined.',
    ],
    [{ rows: () => ({ name: { like: 'W%' } }) }, 'where.name.like is no operator.'],
    [{ rows: () => Promise.reject(new Error('No session')) }, 'No session'],
    [
      { fields: () => ({ nmae: 'hidden' }) },
      'policies.Label.fields failed, so it allows nothing: Label has no field or relation "nmae".',
    ],
  ])('leaves no row, and says why in the log (%#)', async (Label, line) => {
    app.usePolicies({ Label });
    expect([(await app.open('/Label')).status, (await app.open('/Label/Export')).status]).toEqual([500, 500]);
    const form = await app.open('/Project/Edit/21');
    expect(form.options('SelectedLabels')).toEqual([]);
    await form.fill({ 'Project.Name': 'Lake' }).save();
    expect(await app.labels()).toContain('21 wet');
    expect(app.logged[0]).toContain(line);
  });

  it('closes only creating, where that is all that it is about', async () => {
    app.usePolicies({ Project: { fill: () => ({ organisationId: undefined }) } });
    expect([(await app.open('/Project')).listed.length, (await app.open('/Project/Create')).status]).toEqual([3, 403]);
    expect(app.logged[0]).toContain('policies.Project.fill failed, so it allows nothing: organisationId is undefined.');
  });

  it('is not asked about a stranger', async () => {
    app.use({
      authorize: () => false,
      policies: { Label: { rows: ({ request }) => ({ organisationId: request.user.id }) } },
    });
    expect([(await app.open('/Label')).status, app.logged]).toEqual([403, []]);
  });
});
