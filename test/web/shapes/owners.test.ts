import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { named } from '../../support/fixtures.js';

const app = useSchema('owners');

it.each([
  ['a shared key', 'instructor', 'OfficeAssignment', 'InstructorId', 'Location', 'office assignment'],
  ['a subtype table', 'user', 'Doctor', 'UserId', 'Specialty', 'doctor'],
])('refuses a partner that is taken, with %s', async (_, partner, model, key, field, noun) => {
  await app.prisma[partner].createMany(named('name', 1, ['Ann', 'Bob']));
  const create = async () =>
    (await app.open(`/${model}/Create`)).fill({ [`${model}.${key}`]: 'Ann', [`${model}.${field}`]: 'Heart' });
  const details = await (await create()).save();
  const page = await (await create()).submit();
  expect([page.status, page.errorAt(`${model}.${key}`)]).toEqual([
    422,
    `Another ${noun} already has this ${partner}: “Heart”.`,
  ]);

  expect((await details.follow('Ann')).text).not.toContain(`Add ${noun}`);
  await (await details.follow('Delete')).save();
  expect(await app.prisma[partner].count()).toBe(2);
});

describe('one of several owners', () => {
  beforeEach(async () => {
    await app.prisma.student.createMany(named('name', 10, ['Sam']));
    await app.prisma.employee.createMany(named('name', 10, ['Eve']));
  });

  it.each([[{}], [{ 'Course.StudentId': 'Sam', 'Course.EmployeeId': 'Eve' }]])('refuses %j', async (owners) => {
    const page = await (await app.open('/Course/Create')).fill({ 'Course.Title': 'Art', ...owners }).submit();
    expect([page.status, page.errors]).toEqual([422, ['Fill in exactly one of these: student or employee.']]);
  });

  it("never shows student 10 employee 10's rows, and lets a row change hands", async () => {
    const course = await (
      await (await app.open('/Employee/Details/10')).follow('Add course')
    )
      .fill({ 'Course.Title': 'Art' })
      .save();
    const courses = async (model) => (await app.open(`/${model}/Details/10`)).texts('section tbody td:first-child');
    expect([await courses('Student'), await courses('Employee')]).toEqual([[], ['Art']]);
    await (await course.follow('Edit')).fill({ 'Course.StudentId': 'Sam', 'Course.EmployeeId': 'None' }).save();
    expect([await courses('Student'), await courses('Employee')]).toEqual([['Art'], []]);
  });
});

it('lists custom properties on their owner, with an add link that fills the owner in', async () => {
  await app.prisma.student.createMany(named('name', 10, ['Sam', 'Tim']));
  const form = await (await app.open('/Student/Details/11')).follow('Add key value pair');
  expect(form.selected('KeyValuePair.OwnerId')).toEqual(['Tim']);
  await form.fill({ 'KeyValuePair.Key': 'Shoe size', 'KeyValuePair.Value': '42' }).save();
  expect(await app.rows('KeyValuePair', 'ownerId', 'key', 'value')).toEqual(['11 Shoe size 42']);
  expect((await app.open('/Student/Details/11')).texts('td[data-title]')).toEqual(['Shoe size', '42']);
});

it('treats an optional relation over a required column as required', async () => {
  await app.prisma.locker.createMany(named('name', 1, ['Left']));
  const page = await (await app.open('/Key/Create')).fill({ 'Key.Name': 'Spare' }).submit();
  expect([page.status, page.errors]).toEqual([422, ['Locker is required.']]);
  await page.fill({ 'Key.LockerId': 'Left' }).save();
  expect((await app.open('/Locker/Delete/1')).texts('h2')).toEqual(['Still in use']);
});
