import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { named } from '../../support/fixtures.js';

const app = useSchema('joins');
beforeEach(() => app.prisma.user.createMany(named('name', 1, ['Ann', 'Bob'])));

describe('payload', () => {
  const cars = () => app.rows('UserHasCar', 'userId', 'carId', 'previousOwnerName');
  beforeEach(() => app.prisma.car.createMany(named('name', 11, ['Beetle', 'Mini'])));

  it('is edited from either end, and what fills itself in needs no typing', async () => {
    const form = await app.open('/User/Edit/1');
    expect(form.has('Cars[0].UpdatedAt')).toBe(false);
    await form.fillRow('Cars', 'Mini', { Selected: true, ResaleValue: '4500.50' }).save();
    await (await app.open('/Car/Edit/12')).fillRow('Owners', 'Ann', { PreviousOwnerName: 'Cy' }).save();

    expect(await cars()).toEqual(['1 12 Cy']);
    const { resaleValue, insured } = await app.prisma.userHasCar.findFirst();
    expect([String(resaleValue), insured]).toEqual(['4500.5', true]);

    await (await app.open('/Car/Delete/12')).save();
    expect([await cars(), await app.rows('User', 'id')]).toEqual([[], ['1', '2']]);
  });
});

it('gives an explicit join with nothing to type a listbox, at both ends', async () => {
  await (await app.open('/Contest/Create')).fill({ 'Contest.Name': 'Quiz', SelectedUsers: ['Ann', 'Bob'] }).save();
  await (await app.open('/User/Edit/1')).fill({ SelectedContests: [] }).save();
  expect(await app.rows('ContestUser', 'userId')).toEqual(['2']);
});

it('keeps the id of a link that stays', async () => {
  await app.prisma.student.createMany(named('name', 21, ['Dee']));
  await app.prisma.course.createMany(named('name', 31, ['Art', 'Law', 'Zoology']));
  await app.prisma.studentCourse.createMany({
    data: [
      { id: 41, studentId: 21, courseId: 31 },
      { id: 42, studentId: 21, courseId: 32 },
    ],
  });
  await (await app.open('/Student/Edit/21')).fill({ SelectedCourses: ['Law', 'Zoology'] }).save();
  expect(await app.rows('StudentCourse', 'courseId', 'id')).toEqual(['32 42', expect.stringMatching(/^33 /)]);
  await (await app.open('/Course/Edit/33')).fill({ SelectedStudents: [] }).save();
  expect(await app.rows('StudentCourse', 'courseId', 'id')).toEqual(['32 42']);
});

describe('a pair that may repeat', () => {
  const lines = () => app.rows('InvoiceLine', 'quantity', 'invoiceId', 'productId');
  beforeEach(async () => {
    await app.prisma.invoice.createMany(named('name', 51, ['March', 'April']));
    await app.prisma.product.createMany(named('name', 61, ['Bolt', 'Nut']));
    await app.prisma.invoiceLine.createMany({
      data: [
        { id: 71, invoiceId: 51, productId: 61, quantity: 1 },
        { id: 72, invoiceId: 51, productId: 61, quantity: 2 },
        { id: 73, invoiceId: 52, productId: 62, quantity: 3 },
      ],
    });
  });

  it('has rows that are changed and removed alone', async () => {
    await (await app.open('/Invoice/Edit/51')).fill({ 'Lines[0]._remove': true, 'Lines[1].Quantity': '5' }).save();
    expect(await app.rows('InvoiceLine', 'id', 'quantity')).toEqual(['72 5', '73 3']);
  });

  it('adds rows one after another without saving, from either end, and ignores empty ones', async () => {
    const first = (await app.open('/Product/Edit/62')).fill({
      'Lines[1].InvoiceId': 'April',
      'Lines[1].Quantity': '4',
    });
    const second = (await first.press('Add a row')).fill({ 'Lines[2].InvoiceId': 'April', 'Lines[2].Quantity': '6' });
    const third = await second.press('Add a row');
    expect(await lines()).toHaveLength(3);
    await third.save();
    expect(await lines()).toEqual(['1 51 61', '2 51 61', '3 52 62', '4 52 62', '6 52 62']);
  });

  it('shows the error of a new row in that row', async () => {
    const page = await (
      await app.open('/Invoice/Create')
    )
      .fill({ 'Invoice.Name': 'May', 'Lines[0].ProductId': 'Nut' })
      .submit();
    expect([page.status, page.errorAt('Lines[0].Quantity')]).toEqual([422, 'Quantity is required.']);
    await page.fill({ 'Lines[0].Quantity': '9' }).save();
    expect((await lines()).at(-1)).toMatch(/^9 \d+ 62$/);
  });

  it('adds one row for a double click', async () => {
    const form = (await app.open('/Invoice/Edit/52')).fill({ 'Lines[1].ProductId': 'Nut', 'Lines[1].Quantity': '7' });
    await Promise.all([form.save(), form.save()]);
    expect(await lines()).toHaveLength(4);
  });

  it('cannot be made to remove a row of another invoice', async () => {
    const form = (await app.open('/Invoice/Edit/51')).fill({ 'Lines[0]._remove': true });
    await form.submit((fields) =>
      fields.map(([name, value]) => [name, name.includes('Lines') ? value.replace('71', '73') : value]),
    );
    expect(await lines()).toHaveLength(3);
  });
});

describe('three parties', () => {
  const roles = () => app.rows('UserRole', 'userId', 'roleId', 'companyId');
  beforeEach(async () => {
    await app.prisma.role.createMany(named('name', 81, ['Buyer', 'Clerk']));
    await app.prisma.company.createMany(named('name', 91, ['Acme', 'Birch']));
  });

  it('have a row list at each party', async () => {
    await (await app.open('/User/Edit/1')).fill({ 'Roles[0].RoleId': 'Buyer', 'Roles[0].CompanyId': 'Acme' }).save();
    await (await app.open('/Role/Edit/81')).fill({ 'Users[1].UserId': 'Ann', 'Users[1].CompanyId': 'Birch' }).save();
    await (await app.open('/Company/Edit/91')).fill({ 'Staff[1].UserId': 'Bob', 'Staff[1].RoleId': 'Clerk' }).save();
    expect(await roles()).toEqual(['1 81 91', '1 81 92', '2 82 91']);
    await (await app.open('/User/Edit/1')).fill({ 'Roles[0]._remove': true }).save();
    expect(await roles()).toEqual(['1 81 92', '2 82 91']);
  });

  it('refuse the same three twice', async () => {
    await app.prisma.userRole.create({ data: { userId: 1, roleId: 81, companyId: 91 } });
    const page = await (
      await app.open('/User/Edit/1')
    )
      .fill({ 'Roles[1].RoleId': 'Buyer', 'Roles[1].CompanyId': 'Acme' })
      .submit();
    expect([page.status, page.errors]).toEqual([
      422,
      [expect.stringMatching(/already has this user, role and company/)],
    ]);
  });
});

describe('a link with records of its own', () => {
  beforeEach(async () => {
    await app.prisma.sport.createMany(named('name', 101, ['Hockey']));
    await app.prisma.team.createMany(named('name', 111, ['Owls']));
    await app.prisma.sportTeam.create({
      data: { id: 121, sportId: 101, teamId: 111, matches: { create: [{ name: 'Semi' }, { name: 'Final' }] } },
    });
  });
  const untick = async () => (await app.open('/Team/Edit/111')).fill({ SelectedSports: [] }).submit();

  it('says what would go with it, and waits for a yes', async () => {
    const page = await untick();
    expect([page.status, page.errors]).toEqual([409, ['Hockey: Removing this link also deletes 2 matches.']]);
    expect((await page.submit()).status).toBe(409);
    await page.answer('Yes').save();
    expect([await app.rows('SportTeam', 'id'), await app.rows('Match', 'id')]).toEqual([[], []]);
  });

  it('is kept while something depends on it', async () => {
    await app.prisma.trophy.create({ data: { name: 'Cup', sportTeamId: 121 } });
    const page = await untick();
    expect([page.status, page.errors]).toEqual([
      409,
      ['Hockey: This link cannot be removed while it is used by 1 trophy.'],
    ]);
  });
});

it('names the project that has a task already, and lets the task move from its own side', async () => {
  await app.prisma.project.createMany(named('name', 131, ['Bridge', 'Tunnel']));
  await app.prisma.task.createMany(named('name', 141, ['Dig']));
  await (await app.open('/Project/Edit/131')).fill({ SelectedTasks: ['Dig'] }).save();
  const page = await (await app.open('/Project/Edit/132')).fill({ SelectedTasks: ['Dig'] }).submit();
  expect([page.status, page.errors]).toEqual([422, ['Dig: “Dig” already belongs to the project “Bridge”.']]);
  await (await app.open('/Task/Edit/141')).fill({ SelectedProject: ['Tunnel'] }).save();
  expect(await app.rows('ProjectTask', 'projectId', 'taskId')).toEqual(['132 141']);
});
