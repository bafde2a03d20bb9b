import { expect, it } from 'vitest';
import { seed } from '../../src/app/seed/index.js';
import { useBundledApp } from '../support/apps.js';
import { watchWrites } from '../support/database.js';
import { addTechs, assignments } from '../support/fixtures.js';

const app = useBundledApp();

const modelLinks = (page) =>
  page
    .all('.sidebar .area a')
    .map((link) => link.getAttribute('href'))
    .filter((href) => !href.startsWith('/_'));

it('opens every page of every model, and saves each form untouched without writing', async () => {
  await seed(app.opened);
  const writes = await watchWrites(app.database);
  const lists = modelLinks(await app.open('/JobPost'));
  expect(lists).toHaveLength(20);
  for (const href of lists) {
    const list = await app.open(href);
    const actions = list.all('tbody tr:first-child .row-actions a').map((link) => link.getAttribute('href'));
    const [details, edit, remove, create] = await Promise.all([...actions, `${href}/Create`].map(app.open));
    expect([href, details.status, edit.status, remove.status, create.status]).toEqual([href, 200, 200, 200, 200]);
    await edit.save();
  }
  expect(await writes()).toEqual([]);
});

it('offers to add the first record of an empty list, and says when there is nothing to link to', async () => {
  const form = await (await app.open('/Tech')).follow('Add the first tech');
  expect(form.text).toContain('There are no locations to choose from yet.');
});

it('creates, edits and deletes a link on the pages of its join model', async () => {
  await addTechs(app.prisma);
  const link = {
    'TechsLocations.TechId': 'Bob',
    'TechsLocations.LocationId': 'Depot',
    'TechsLocations.JobId': 'Fitter',
  };
  const details = await (await app.open('/TechsLocations/Create')).fill(link).save();
  expect(details.path).toBe('/TechsLocations/Details/32,44');
  expect(details.texts('h1')).toEqual(['Bob – Depot']);

  const again = await (await app.open('/TechsLocations/Create')).fill(link).submit();
  expect(again.errors).toEqual(['Another tech location already has this tech and location: “Bob – Depot”.']);

  const form = await details.follow('Edit');
  expect(form.has('TechsLocations.TechId')).toBe(false);
  await form.fill({ 'TechsLocations.Ext': '9' }).save((fields) => [...fields, ['TechsLocations.TechId', '31']]);
  expect(await assignments(app)).toContain('32 44 51 9');

  await (await details.follow('Delete')).save();
  expect(await assignments(app)).toHaveLength(3);
});

it('follows Pete and Paul and their comments from start to end', async () => {
  const comment = async (message) => (await app.open('/Comment/Create')).fill({ 'Comment.Message': message }).save();
  const newMember = async (name) =>
    (await app.open('/Member/Create')).fill({ 'Member.FirstName': name, 'Member.LastName': 'Smith' });
  const link = (form, message, something) =>
    form.fillRow('MemberComments', message, { Selected: true, Something: something });

  await comment('Good morning!');
  await comment('Good evening!');
  const pete = await link(link(await newMember('Pete'), 'Good morning!', '101'), 'Good evening!', '102').save();
  await link(
    (await app.open('/Comment/Create')).fill({ 'Comment.Message': 'Good night!' }),
    'Pete Smith',
    '103',
  ).save();
  const paul = await link(await newMember('Paul'), 'Good evening!', '201').save();
  await link(await paul.follow('Edit'), 'Good night!', '202').save();
  expect(await app.rows('MemberComment', 'something')).toEqual(['101', '102', '103', '201', '202']);

  await (await paul.follow('Edit')).fillRow('MemberComments', 'Good night!', { Selected: false }).save();
  await (await pete.follow('Delete')).save();

  expect(await app.rows('Comment', 'message')).toEqual(['Good evening!', 'Good morning!', 'Good night!']);
  expect(await app.prisma.memberComment.findMany({ include: { member: true, comment: true } })).toMatchObject([
    { something: 201, member: { firstName: 'Paul' }, comment: { message: 'Good evening!' } },
  ]);
});

it('edits both kinds of join on the form of a course', async () => {
  await app.prisma.student.create({ data: { id: 1, name: 'Sam' } });
  await app.prisma.instructor.create({ data: { id: 2, name: 'Ida' } });
  const details = await (
    await app.open('/Course/Create')
  )
    .fill({ 'Course.Title': 'Algebra', 'Course.Credits': ' 3 ', SelectedInstructors: ['Ida'] })
    .fillRow('Enrollments', 'Sam', { Selected: true, EnrollmentDate: '2026-03-01', Grade: '3,5' })
    .save();
  expect(details.message).toBe('Created the course “Algebra”. 1 instructor added. 1 student added.');
  expect(details.texts('#Enrollments td[data-title]')).toEqual(['Sam', '1 Mar 2026', '3.5']);
  expect(details.texts('#Instructors li')).toEqual(['Ida']);
});
