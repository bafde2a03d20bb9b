import { describe, expect, it } from 'vitest';
import { ModelController } from '../../../src/index.js';
import { contentsOf } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { confirm, useTenants } from '../../support/tenants.js';

const app = useTenants();

const activity = async (path = '/_history') => (await app.open(path)).texts('.happenings > li > p');
const undoLast = async () => app.post(`/_history/${await app.lastChange()}/undo`, {});
async function asAdmin(path, fields) {
  const _csrf = (await app.admin.open('/admin/Label/Create')).control('_csrf').value;
  return confirm(await app.admin.post(`/admin${path}`, { _csrf, ...fields }));
}

describe('the history', () => {
  it('leaves out what happened to hidden rows, links and fields, however much that is', async () => {
    await app.edit('/Label/Edit/wet', { 'Label.Name': 'Damp' });
    await app.editAsAdmin('/Project/Edit/21', { 'Project.Budget': '1' });
    await app.editAsAdmin('/Label/Edit/wet', { SelectedProjects: ['Pond', 'zzMoat'] });
    for (let turn = 0; turn < 30; turn++) await app.editAsAdmin('/Label/Edit/zzcode', { 'Label.Name': `zz${turn}` });
    expect(await activity()).toEqual(['Ann changed the label Damp']);
    expect(await activity('/Label/History/wet')).toEqual(['Ann changed the label']);
    expect(await activity('/Project/History/21')).toEqual([]);
    expect([(await app.open(`/_history/${await app.lastChange()}`)).status, (await undoLast()).status]).toEqual([
      404, 404,
    ]);
  });

  it('does not hand a key that is used again its earlier life', async () => {
    await app.editAsAdmin('/Label/Create', { 'Label.Code': 'dry', 'Label.Name': 'zzOld', 'Label.OrganisationId': '2' });
    await (await app.admin.open('/admin/Label/Delete/dry')).save();
    await app.edit('/Label/Create', { 'Label.Code': 'dry', 'Label.Name': 'Dry' });
    expect(await activity('/Label/History/dry')).toEqual(['Ann created the label']);
  });

  it('shows and restores a record that was hers only by rows that went with it', async () => {
    const mine = { memberships: { some: { userId: 11 } } };
    app.usePolicies({ Project: { rows: () => mine }, Task: { rows: () => ({ project: mine }) } });
    await app.prisma.task.createMany({
      data: Array.from({ length: 600 }, (_, index) => ({ id: 1000 + index, title: 'More', projectId: 24 })),
    });
    const before = await contentsOf(app.database);
    const change = await (await (await app.open('/Project/Delete/24')).save()).follow('Review or undo');
    expect(change.text).toMatch(/603 records.*Ann deleted the project “Shed”/);
    await change.save();
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('gives a summary only to those who may know of all that it counts and names', async () => {
    await asAdmin('/Project/Bulk', { Keys: '24', Action: 'link:Labels', Targets: 'wet' });
    await asAdmin('/Project/Bulk', { Scope: 'all', Action: 'link:Labels', Targets: 'all' });
    expect(await activity()).toEqual([
      expect.stringMatching(/^Root added 3 links/),
      'Root added 1 link between projects and labels',
    ]);
    await asAdmin('/Project/Bulk', { Scope: 'all', Action: 'unlink:Labels', Targets: 'all' });
    expect((await activity('/Project/History/24'))[0]).toBe('Root changed the project');

    app.use({ policies: {}, authorize: (_request, model) => model !== 'Label' });
    for (const path of ['/_history', '/Project/Details/24', `/_history/${await app.lastChange()}`])
      expect((await app.open(path)).html).not.toMatch(/labels/i);
  });
});

describe('an undo is refused where it would', () => {
  class Own extends ModelController {
    editable = ['kind'];
  }
  const name = { 'Project.Name': 'Lake', 'Project.Kind': 'water' };
  it.each([
    ['write a hidden field', { 'Project.Budget': '1', 'Project.Kind': 'water' }, () => {}],
    ['write a locked field', name, () => app.usePolicies({ Project: { fields: () => ({ name: 'readOnly' }) } })],
    [
      'write a field that the controller does not offer',
      name,
      () => app.use({ policies: {}, controllers: { Project: new Own() } }),
    ],
    [
      'change links that the controller does not offer',
      { SelectedLabels: ['zzSecret'], 'Project.Kind': 'x' },
      () =>
        app.use({
          policies: {},
          authorize: (_r, model, action) => model !== 'Label' || action === 'read',
          controllers: { Project: new Own() },
        }),
    ],
    [
      'point at a model that she may not read',
      { 'Project.OrganisationId': 'zzRival' },
      () => app.use({ policies: {}, authorize: (_r, model) => model !== 'Organisation' }),
    ],
    ['change a link to a hidden row', { SelectedLabels: [] }, () => {}],
  ])('%s', async (_, values, restrict) => {
    await app.editAsAdmin('/Project/Edit/21', values);
    restrict();
    const before = await contentsOf(app.database);
    expect((await undoLast()).status).toBe(403);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('change a record that she may only read, or move one out of her scope', async () => {
    await app.editAsAdmin('/Project/Edit/22', { 'Project.Name': 'Attic' });
    expect((await undoLast()).errors).toEqual(['You may not change the project “Attic”.']);
    await app.editAsAdmin('/Project/Edit/22', { SelectedLabels: ['High', 'Shared'] });
    expect((await undoLast()).status).toBe(403);
    await app.editAsAdmin('/Label/Edit/zzcode', { 'Label.OrganisationId': '1' });
    expect((await undoLast()).errors).toEqual(['That would put this label out of your reach.']);
  });
});

it('brings back the locked links of a deleted record', async () => {
  await app.editAsAdmin('/Project/Edit/24', { SelectedLabels: ['High'] });
  app.usePolicies({
    Project: { fields: () => ({ labels: 'readOnly' }), choices: { labels: () => ({ kind: 'garden' }) } },
  });
  await undo(await (await app.open('/Project/Delete/24')).save());
  expect(await app.labels()).toContain('24 high');
});

it('brings back a deleted record with its key to a hidden one', async () => {
  const before = await contentsOf(app.database);
  await undo(await (await app.open('/Task/Delete/32')).save());
  expect(await contentsOf(app.database)).toEqual(before);
});

it('keeps the history of a deleted record once its parent is deleted too', async () => {
  for (const path of ['/Task/Delete/34', '/Project/Delete/24']) await (await app.open(path)).save();
  expect(await activity()).toEqual(['Ann deleted the project Shed', 'Ann deleted the task Paint']);
});
