import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { onPostgres } from '../../support/database.js';

describe.runIf(onPostgres)("PostgreSQL's own types", () => {
  const app = useSchema('native-types');
  const id = '00000000-0000-4000-8000-000000000001';
  const edit = () => app.open(`/Sample/Edit/${id}`);
  const stored = async (table, ...columns) =>
    Object.values(
      (await app.database.query(`SELECT ${columns.map((column) => `${column}::text`)} FROM "${table}"`))[0],
    );

  beforeEach(async () => {
    await app.prisma.sample.create({ data: { id, name: 'One' } });
    await app.prisma.tag.create({ data: { id: id.replace(/1$/, '2'), name: 'Red' } });
  });

  it('are stored as typed, lists too', async () => {
    await (
      await edit()
    )
      .fill({
        'Sample.Huge': '123456789012345678901234567890.0123456789',
        'Sample.Day': '2026-01-01',
        'Sample.Time': '23:45',
        'Sample.Words': 'a, b\nc',
        'Sample.Numbers': '3\n\n1',
        'Sample.Moods': 'Happy\nCALM',
        SelectedPlain: ['Red'],
      })
      .fillRow('Tags', 'Red', { Selected: true, Words: 'x\ny', Time: '08:00' })
      .save();
    expect(await stored('Sample', 'huge', 'day', 'time', 'words', 'numbers', 'moods')).toEqual([
      '123456789012345678901234567890.0123456789',
      '2026-01-01',
      '23:45:00',
      '{"a, b",c}',
      '{3,1}',
      '{HAPPY,CALM}',
    ]);
    expect(await stored('SampleTag', 'words', 'time')).toEqual(['{x,y}', '08:00:00']);
    expect((await app.open('/Sample?Time.from=23:00&Day.to=2026-01-01')).listed).toEqual(['One']);
  });

  it('keep microseconds and awkward list items through an edit of something else', async () => {
    await app.database.run(
      `UPDATE "Sample" SET moment = '2026-01-01 00:00:00.123456Z', time = '01:02:03.456789', words = ARRAY['', E'a\\nb']`,
    );
    const before = await stored('Sample', 'moment', 'time', 'words');
    await (await edit()).fill({ 'Sample.Name': 'Uno' }).save();
    expect(await stored('Sample', 'moment', 'time', 'words')).toEqual(before);
  });

  it.each([
    ['Name', 'Twelve', 'Name can have at most 5 characters, and has 6.'],
    ['Small', '40000', 'Small must be between -32768 and 32767.'],
    ['Price', '1.005', 'Price can have at most 2 decimal places.'],
    ['Price', '1000', 'Price can have at most 3 digits before the decimal point.'],
    ['Numbers', '1\nx', 'Numbers has an item, number 2, that must be a number.'],
  ])('limit %s, and refuse %j', async (field, typed, message) => {
    expect((await (await edit()).fill({ [`Sample.${field}`]: typed }).submit()).errors).toEqual([message]);
  });

  it('make a key that is no UUID a bad address', async () => {
    expect((await app.open('/Sample/Details/nonsense')).status).toBe(400);
  });
});
