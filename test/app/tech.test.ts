import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { watchWrites } from '../support/database.js';
import { addTechs, assignments } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addTechs(app.prisma));

const UNCHANGED = ['31 42 51 100', '31 43 52 200', '32 42 52 null'];

it('has a row for each location, with indexed names and ids', async () => {
  const page = await app.open('/Tech/Edit/31');
  expect(page.rowLabels('TechsLocations')).toEqual(['Airport', 'Bridge', 'Canal', 'Depot']);
  expect(page.fields().filter(([name]) => name.startsWith('TechsLocations[1]'))).toEqual([
    ['TechsLocations[1].Selected', 'true'],
    ['TechsLocations[1].LocationId', '42'],
    ['TechsLocations[1].JobId', '51'],
    ['TechsLocations[1].Ext', '100'],
  ]);
  expect(page.control('TechsLocations[0].Ext').id).toBe('TechsLocations_0__Ext');
});

it('creates a tech with locations and their payload', async () => {
  await (
    await app.open('/Tech/Create')
  )
    .fill({ 'Tech.TechName': 'Cy' })
    .fillRow('TechsLocations', 'Canal', { Selected: true, JobId: 'Fitter', Ext: '0042' })
    .fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead' })
    .save();
  const { id } = await app.prisma.tech.findFirst({ where: { techName: 'Cy' } });
  expect(await assignments(app)).toEqual([...UNCHANGED, `${id} 43 51 0042`, `${id} 44 52 null`]);
});

const renumber = (indexes) => (fields) =>
  fields.map(([name, value]) => [name.replace(/\[(\d)\]/, (_, index) => `[${indexes[index]}]`), value]);

it.each([
  ['as rendered', (fields) => fields],
  ['in reverse', (fields) => fields.toReversed()],
  ['with gaps and huge indexes', renumber(['99999999999999999999', 7, 4294967296, 0])],
  ['without the unticked first row', (fields) => fields.filter(([name]) => !name.includes('[0]'))],
  [
    'in lower case',
    (fields) => fields.map(([name, value]) => [name.startsWith('_') ? name : name.toLowerCase(), value]),
  ],
])('keeps ticks and payload on their own rows when they are posted %s', async (_, tamper) => {
  await (
    await app.open('/Tech/Edit/31')
  )
    .fillRow('TechsLocations', 'Airport', { Ext: '999' })
    .fillRow('TechsLocations', 'Bridge', { Selected: false })
    .fillRow('TechsLocations', 'Canal', { Ext: '201' })
    .fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Fitter', Ext: '300' })
    .save(tamper);
  expect(await assignments(app)).toEqual(['31 43 52 201', '31 44 51 300', '32 42 52 null']);
});

it('keeps a link whose row is missing from the post', async () => {
  await (await app.open('/Tech/Edit/31')).save((fields) => fields.filter(([name]) => !name.includes('[1]')));
  expect(await assignments(app)).toEqual(UNCHANGED);
});

it('makes no link and no error of an unticked row, whatever it holds', async () => {
  const form = (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Airport', {
    Ext: 'far too long for an extension',
  });
  await form.save((fields) =>
    fields.map(([name, value]) => [name, name === 'TechsLocations[0].JobId' ? 'nonsense' : value]),
  );
  expect(await assignments(app)).toEqual(UNCHANGED);
});

it('puts the error of a ticked row without a job in that row, and keeps every tick and typed value', async () => {
  const form = (await app.open('/Tech/Edit/31'))
    .fill({ 'Tech.TechName': 'Anne' })
    .fillRow('TechsLocations', 'Airport', { JobId: 'Lead', Ext: 'unticked' })
    .fillRow('TechsLocations', 'Bridge', { Selected: false, Ext: '101' })
    .fillRow('TechsLocations', 'Depot', { Selected: true, Ext: '300' });
  const page = await form.submit();

  expect(page.status).toBe(422);
  expect(page.errorAt('TechsLocations[3].JobId')).toBe('Job is required.');
  expect(page.errors).toEqual(['Depot: Job is required.']);
  const typed = (shown) => shown.fields().filter(([name]) => !name.startsWith('_'));
  expect(typed(page)).toEqual(typed(form));
  expect(await assignments(app)).toEqual(UNCHANGED);
});

it('saves one payload cell and touches no other link', async () => {
  const writes = await watchWrites(app.database);
  const saved = await (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Canal', { Ext: '201' }).save();
  expect(saved.message).toBe('Saved “Ann”. 1 location changed.');
  expect(await writes()).toEqual(['UPDATE TechsLocations']);
  expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 52 201', '32 42 52 null']);
});

it('writes nothing for an untouched form', async () => {
  const writes = await watchWrites(app.database);
  await (await app.open('/Tech/Edit/32')).save();
  expect(await writes()).toEqual([]);
});

it('edits the same rows from the side of the location', async () => {
  await (
    await app.open('/Location/Edit/43')
  )
    .fillRow('TechsLocations', 'Ann', { JobId: 'Fitter' })
    .fillRow('TechsLocations', 'Bob', { Selected: true, JobId: 'Lead', Ext: '7' })
    .save();
  expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 51 200', '32 42 52 null', '32 43 52 7']);
});

it('cannot be made to write a link of another tech', async () => {
  const form = (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead' });
  await form.save((fields) => [...fields, ['TechsLocations[3].TechId', '32']]);
  expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 52 200', '31 44 52 null', '32 42 52 null']);
});

it('keeps the row of a location that was deleted meanwhile, with a message', async () => {
  const form = (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Depot', {
    Selected: true,
    JobId: 'Lead',
    Ext: '5',
  });
  await app.prisma.location.delete({ where: { id: 44 } });
  const page = await form.submit();
  expect(page.status).toBe(422);
  expect(page.errors).toEqual([
    expect.stringMatching(/^Deleted location \(#44\): The chosen location no longer exists/),
  ]);
  expect(page.control(`${page.rowName('TechsLocations', 'Deleted location (#44)')}.Ext`).value).toBe('5');
});

it('takes a post from a program that sends no baseline: it adds and changes, and never removes', async () => {
  const { value: token } = (await app.open('/Tech/Edit/31')).control('_csrf');
  const answer = await app.person.post('/Tech/Edit/31', {
    _csrf: token,
    'TechsLocations[0].Selected': 'true',
    'TechsLocations[0].LocationId': '42',
    'TechsLocations[0].JobId': '52',
    'TechsLocations[1].LocationId': '43',
  });
  expect(answer.status).toBe(303);
  expect(await assignments(app)).toEqual(['31 42 52 100', '31 43 52 200', '32 42 52 null']);
});

it('shows links with their payload on the details page', async () => {
  const page = await app.open('/Tech/Details/31');
  expect(page.texts('#TechsLocations td[data-title]')).toEqual(['Bridge', 'Fitter', '100', 'Canal', 'Lead', '200']);
});
