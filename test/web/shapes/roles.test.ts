import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { named } from '../../support/fixtures.js';

const app = useSchema('roles');
beforeEach(() => app.prisma.person.createMany(named('name', 1, ['Ann', 'Bob', 'Cy'])));

it('never mirrors a directed self relation, and has an editor for each direction', async () => {
  await (await app.open('/Person/Edit/1')).fill({ SelectedFollows: ['Bob'], SelectedFollowedBy: ['Cy'] }).save();
  const people = await app.prisma.person.findMany({ include: { follows: true }, orderBy: { id: 'asc' } });
  expect(people.map(({ follows }) => follows.map(({ name }) => name))).toEqual([['Bob'], [], ['Ann']]);
  const bob = await app.open('/Person/Edit/2');
  expect([bob.selected('SelectedFollows'), bob.selected('SelectedFollowedBy')]).toEqual([[], ['Ann']]);
});

it('keeps two joins between the same models apart', async () => {
  await (
    await app.open('/Meeting/Create')
  )
    .fill({ 'Meeting.Name': 'Review', SelectedInvitees: ['Ann', 'Bob'], SelectedAttendees: ['Bob'] })
    .save();
  await (await app.open('/Person/Edit/2')).fill({ SelectedInvitedTo: [] }).save();
  expect([await app.rows('_Invitees', 'B'), await app.rows('_Attendees', 'B')]).toEqual([['1'], ['2']]);
});

it('labels several keys to one model by their roles', async () => {
  await app.prisma.step.createMany(named('name', 11, ['Draft', 'Sent']));
  const form = await app.open('/Completed/Create');
  expect(form.texts('.field > label')).toEqual(['Remark', 'Old step', 'New step']);
  await form.fill({ 'Completed.Remark': 'Done', 'Completed.OldStepId': 'Draft', 'Completed.NewStepId': 'Sent' }).save();
  expect(await app.rows('Completed', 'oldStepId', 'newStepId')).toEqual(['11 12']);
  expect((await app.open('/Step/Details/11')).texts('section h2')).toEqual(['Leaving 1', 'Arrival 0']);
});

describe('a tree', () => {
  beforeEach(async () => {
    for (const [id, name, parentId] of [
      [21, 'Tools', null],
      [22, 'Saws', 21],
      [23, 'Jigsaws', 22],
    ]) {
      await app.prisma.category.create({ data: { id, name, parentId } });
    }
  });

  it.each([
    ['Jigsaws', 'Tools → Jigsaws → Saws → Tools'],
    ['Tools', 'Tools → Tools'],
  ])('refuses %s as the parent of the root', async (parent, path) => {
    const page = await (await app.open('/Category/Edit/21')).fill({ 'Category.ParentId': parent }).submit();
    expect([page.status, page.errorAt('Category.ParentId')]).toEqual([422, `That would make a loop: ${path}.`]);
  });

  it('counts every descendant on the delete page', async () => {
    expect((await app.open('/Category/Delete/21')).texts('h3')).toEqual(['2 categories']);
  });

  it('shows a stored loop, and lets it be renamed and mended', async () => {
    await app.prisma.category.update({ where: { id: 21 }, data: { parentId: 23 } });
    for (const path of ['', '/Details/21', '/Delete/21']) expect((await app.open(`/Category${path}`)).status).toBe(200);
    await (await app.open('/Category/Edit/21')).fill({ 'Category.Name': 'Kit' }).save();
    await (await app.open('/Category/Edit/21')).fill({ 'Category.ParentId': 'None' }).save();
    expect(await app.rows('Category', 'id', 'parentId')).toEqual(['21 null', '22 21', '23 22']);
  });
});

it('writes, changes and removes both directions of a symmetric link with payload', async () => {
  const roads = () => app.rows('Road', 'fromId', 'toId', 'length');
  await app.prisma.town.createMany(named('name', 31, ['Ayr', 'Bath']));
  await (await app.open('/Town/Edit/31')).fillRow('Roads', 'Bath', { Selected: true, Length: '600' }).save();
  expect(await roads()).toEqual(['31 32 600', '32 31 600']);
  await (await app.open('/Town/Edit/32')).fillRow('Roads', 'Ayr', { Length: '610' }).save();
  expect(await roads()).toEqual(['31 32 610', '32 31 610']);
  await (await app.open('/Road/Delete/31,32')).save();
  expect(await roads()).toEqual([]);
});
