import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { contentsOf, onSqlite, watchWrites } from '../../support/database.js';

const app = useSchema('types');
beforeEach(async () => {
  await app.prisma.sample.create({
    data: { id: 1, name: 'One', tags: { create: { tag: { create: { id: 11, name: 'Red' } } } } },
  });
});
afterEach(() => vi.unstubAllEnvs());

const ZONES = ['UTC', 'America/Los_Angeles', 'Asia/Kathmandu', 'Pacific/Kiritimati'];
const TYPED = {
  Word: ' spaced ',
  Count: '-2147483648',
  Big: '9007199254740993',
  Ratio: '0.1',
  Price: '1234567890.12345',
  Active: true,
  Checked: 'No',
  Moment: '2026-03-29T01:30:15.251',
  Day: '2026-01-01',
  Mood: 'Very happy',
  Data: '{"a":[1,null]}',
};
const prefixed = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`Sample.${name}`, value]));
const both = async () => [await app.prisma.sample.findFirst(), await app.prisma.sampleTag.findFirst()];

it('stores every type as it was typed, as a field and as payload, and clears it again', async () => {
  vi.stubEnv('TZ', 'America/Los_Angeles');
  await (await app.open('/Sample/Edit/1')).fill(prefixed(TYPED)).fillRow('Tags', 'Red', TYPED).save();
  for (const row of await both()) {
    expect({ ...row, price: row.price.toFixed() }).toMatchObject({
      word: ' spaced ',
      count: -2147483648,
      big: 9007199254740993n,
      ratio: 0.1,
      price: '1234567890.12345',
      active: true,
      checked: false,
      moment: new Date('2026-03-29T08:30:15.251Z'),
      day: new Date('2026-01-01T00:00Z'),
      mood: 'VERY_HAPPY',
      data: { a: [1, null] },
    });
  }

  const cleared = {
    ...Object.fromEntries(Object.keys(TYPED).map((name) => [name, ''])),
    Active: false,
    Checked: 'None',
    Mood: 'None',
  };
  await (await app.open('/Sample/Edit/1')).fill(prefixed(cleared)).fillRow('Tags', 'Red', cleared).save();
  for (const table of ['Sample', 'SampleTag']) {
    expect(
      await app.rows(table, 'word', 'count', 'big', 'ratio', 'price', 'checked', 'moment', 'day', 'mood', 'data'),
    ).toEqual([Array(10).fill('null').join(' ')]);
  }
  expect((await both()).map(({ active }) => active)).toEqual([false, false]);
});

describe.each(ZONES)('in %s', (zone) => {
  beforeEach(() => vi.stubEnv('TZ', zone));

  it.each([
    ['empty text', { word: '', moment: new Date('1880-05-05T00:00:00.001Z'), ratio: 5e-324, data: 'text' }],
    [
      'line breaks',
      { word: '\na\r\nb\rc\n', moment: new Date('2026-11-01T09:30Z'), ratio: 1e21, data: { b: 1, a: '\r\n' } },
    ],
    [
      'extremes',
      {
        big: -(2n ** 63n),
        price: '0.000000001',
        day: new Date('2026-06-30T23:30Z'),
        blob: new Uint8Array([0, 255, 13]),
      },
    ],
  ])('changes no stored byte of a record with %s', async (_, data) => {
    await app.prisma.sample.updateMany({ data });
    await app.prisma.sampleTag.updateMany({ data });
    const before = await contentsOf(app.database);
    const writes = await watchWrites(app.database);
    await (await app.open('/Sample/Edit/1')).save();
    expect(await writes()).toEqual([]);

    for (const count of ['1', ''])
      await (
        await app.open('/Sample/Edit/1')
      )
        .fill({ 'Sample.Count': count })
        .fillRow('Tags', 'Red', { Count: count })
        .save();
    expect(await contentsOf(app.database)).toMatchObject({ Sample: before.Sample, SampleTag: before.SampleTag });
  });

  it('never shifts a date, and names the zone of a time', async () => {
    const details = await (await app.open('/Sample/Edit/1')).fill({ 'Sample.Day': '2026-01-01' }).save();
    const form = await details.follow('Edit');
    expect([details.text, form.control('Sample.Day').value]).toEqual([
      expect.stringContaining('1 Jan 2026'),
      '2026-01-01',
    ]);
    expect(form.find('#Sample_Moment-hint').textContent.replace('Katmandu', 'Kathmandu')).toBe(`Time zone: ${zone}`);
  });
});

it('shows the size of binary data', async () => {
  await app.prisma.sample.updateMany({ data: { blob: new Uint8Array(1500) } });
  for (const page of ['Details', 'Edit']) expect((await app.open(`/Sample/${page}/1`)).text).toContain('1,500 bytes');
});

it('counts a line break once against a length limit, and names the field and the limit', async () => {
  await (await app.open('/Sample/Edit/1')).fill({ 'Sample.Name': '12345\n789😀' }).save();
  const page = await (await app.open('/Sample/Edit/1')).fill({ 'Sample.Name': '12345\n78901' }).submit();
  expect(page.errors).toEqual(['Name can have at most 10 characters, and has 11.']);
  expect(await app.rows('Sample', 'name')).toEqual(['12345\n789😀']);
});

it.each([
  [' 12 ', '12'],
  ['3,5', '3.5'],
  ['1,234.5', '1234.5'],
  ['1.234,5', '1234.5'],
  ['1 234 567', '1234567'],
  ['0,125', '0.125'],
])('reads the number %j as %s', async (typed, value) => {
  await (await app.open('/Sample/Edit/1')).fill({ 'Sample.Price': typed, 'Sample.Ratio': typed }).save();
  const [{ price, ratio }] = await both();
  expect([String(price), String(ratio)]).toEqual([value, value]);
});

it.each([
  ['Price', '1,234', 'Price is ambiguous: for 1,234 type either 1234 or 1.234.'],
  ['Count', '12abc', 'Count must be a number.'],
  ['Count', '1.5', 'Count must be a whole number.'],
  !onSqlite
    ? ['Count', '2147483648', 'Count must be between -2147483648 and 2147483647.']
    : ['Count', '9223372036854775808', 'Count must be between -9223372036854775808 and 9223372036854775807.'],
  ['Ratio', '1e999', 'Ratio is too large.'],
  ['Day', '2026-02-30', 'Day must be a date that exists, written like 2026-03-31.'],
  ['Mood', 'SAD', 'Mood must be CALM or VERY_HAPPY.'],
  [
    'Data',
    '{"n": 9007199254740993}',
    'Data holds the number 9007199254740993, which would be rounded: put it in quotes.',
  ],
  ['Word', 'a\0b', 'Word cannot contain a null character.'],
  ...(!onSqlite
    ? []
    : [
        ['Price', '0.12345678901234567', 'Price can have at most 15 digits, since SQLite would round a longer number.'],
      ]),
])('refuses %s %j', async (field, typed, message) => {
  const name = `Sample.${field}`;
  const page = await (
    await app.open('/Sample/Edit/1')
  ).submit((fields) => fields.map(([other, value]) => [other, other === name ? typed : value]));
  expect([page.status, page.errorAt(name)]).toEqual([422, message]);
  expect(Object.fromEntries(page.fields())[name]).toBe(typed.replace('\0', '\uFFFD'));
});

it.each([
  'Big=9007199254740993',
  'Price.from=1234567890.1',
  'Active=true',
  'Checked=false',
  'Mood=VERY_HAPPY',
  'Day=2026-01-01',
  'Moment.to=2026-04-01T00:00',
  'Tags.Mood=VERY_HAPPY',
])('filters by %s', async (filter) => {
  await (await app.open('/Sample/Edit/1')).fill(prefixed(TYPED)).fillRow('Tags', 'Red', TYPED).save();
  await app.prisma.sample.create({
    data: { id: 2, name: 'Two', big: 9007199254740992n, price: 5, moment: new Date('2027-01-01') },
  });
  expect((await app.open(`/Sample?${filter}`)).listed).toEqual(['One']);
});
