import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { addTechs, assignments, named } from '../../support/fixtures.js';
import { errorsOf, imported, preview } from '../../support/imports.js';
import { workbook } from '../../support/workbooks.js';

const app = useBundledApp();
const PATH = '/Student/Import/Enrollments';
beforeEach(async () => {
  await app.prisma.student.createMany(named('name', 1, ['Zoë O’Neill', 'Lee, Ann']));
  await app.prisma.course.create({ data: { id: 11, title: 'Art', credits: 5 } });
});

const HEADER = 'Student,Course,EnrollmentDate,Grade';
const file = (dates = ['2026-03-01', '2026-03-25'], grades = ['1.5', '1234']) =>
  `${HEADER}\nZoë O’Neill,Art,${dates[0]},${grades[0]}\n"Lee, Ann",Art,${dates[1]},${grades[1]}\n`;
const CLEAN = file();
const separated = (text, delimiter) => text.replace(/,(?! )/g, delimiter);

const day = (serial) => ({ t: 'n', v: serial, z: 'm/d/yy' });
const rows = (offset = 0) => [
  HEADER.split(','),
  ['Zoë O’Neill', 'Art', day(46082 - offset), { t: 'n', v: 1.5, z: '0' }],
  ['Lee, Ann', 11, day(46106 - offset), { t: 'n', v: 1234, z: '#,##0' }],
];

const enrollments = async () =>
  (await app.prisma.enrollment.findMany({ orderBy: { studentId: 'asc' } })).map(
    ({ enrollmentDate, grade }) => `${enrollmentDate.toISOString()} ${grade}`,
  );

it.each([
  ['the clean file', CLEAN],
  ['a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
  ['old Mac line breaks and decomposed accents', CLEAN.replaceAll('\n', '\r').normalize('NFD')],
  ['UTF-16 with tabs', iconv.encode(separated(CLEAN, '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  [
    'semicolons, decimal commas and dotted dates',
    separated(file(['01.03.2026', '25.3.2026'], ['1#5', '1.234']), ';').replace('#', ','),
  ],
  ['a sep= line', `sep=;\n${separated(CLEAN, ';')}`],
  ['day-first dates', file(['01/03/2026', '25/03/26'])],
  ['month-first dates with times', file(['3/1/2026 12:00:00 AM', '3/25/2026 0:00'])],
  ['named months', file(['1-Mar-26', '"March 25, 2026"'])],
  ['grouped thousands', file(undefined, ['1.50', '"1,234"'])],
  ['other headings', CLEAN.replace(HEADER, 'STUDENT,course,enrollment_date, Grade ')],
  ['a column of remarks', CLEAN.replaceAll('\n', ',Remark\n')],
  ['stray spaces', separated(CLEAN, ' , ').replaceAll('\n', ' \n ')],
  ['a title, empty rows and an empty column', `"Spring term, 2026"\n\n,,,\n${CLEAN.replaceAll('\n', ',\n,,,,\n')}`],
  [
    'a workbook with a title and another sheet',
    workbook({ Notes: [['Hello']], Data: [['Spring term'], [], ...rows()] }),
  ],
  ['wide digits', file(['２０２６-０３-０１', '2026-03-25'], ['１．５', '１２３４'])],
  ['a million empty lines', CLEAN + '\n'.repeat(1_100_000)],
  ['a workbook of Excel 97', workbook({ Data: rows() }, {}, 'biff8')],
  ['a workbook in the calendar of 1904', workbook({ Data: rows(1462) }, { Workbook: { WBProps: { date1904: true } } })],
])('reads %s', async (_, content) => {
  await imported(app, PATH, content);
  expect(await enrollments()).toEqual(['2026-03-01T00:00:00.000Z 1.5', '2026-03-25T00:00:00.000Z 1234']);
});

it.each([
  [
    'dates',
    file(['01/03/2026', '02/03/2026']),
    /^Line 2 \| C .* may have the day or the month first/,
    { Dates: 'Day first: 31/03/2026' },
    '2026-03-01T00:00:00.000Z 1.5',
  ],
  [
    'a comma',
    file(undefined, ['"1,234"', '2']),
    /^Line 2 \| D .* for thousands or for decimals/,
    { Decimal: 'Comma: 1.234,5' },
    '2026-03-01T00:00:00.000Z 1.234',
  ],
  [
    'a point among semicolons',
    separated(file(undefined, ['1.234', '2']), ';'),
    /^Line 2 \| D .* for thousands/,
    { Decimal: 'Comma: 1.234,5' },
    '2026-03-01T00:00:00.000Z 1234',
  ],
])('does not guess at ambiguous %s, and takes an answer', async (_, content, error, answer, first) => {
  const page = await preview(app, PATH, content);
  expect(errorsOf(page)[0]).toMatch(error);
  await (await page.fill(answer).press('Preview again')).press('Import');
  expect((await enrollments())[0]).toBe(first);
});

it('keeps the zeros of an extension, also where a workbook only shows them', async () => {
  await addTechs(app.prisma);
  const extensions = [
    ['Tech', 'Location', 'Ext', 'Job'],
    ['Ann', 'Bridge', '0042', 'Fitter'],
    ['Ann', 'Canal', { t: 'n', v: 43, z: '0000' }, 'Lead'],
    ['Bob', 'Bridge', 9876543210, 'Lead'],
    ['Bob', 'Airport', "'+44", 'Lead'],
  ];
  await imported(app, '/Tech/Import/TechsLocations', workbook({ Data: extensions }));
  expect(await assignments(app)).toEqual(['31 42 51 0042', '31 43 52 0043', '32 41 52 +44', '32 42 52 9876543210']);
});

it.each([
  ['nothing in it', () => '\n\n', 422, 'The file is empty.'],
  ['an unclosed quote', () => `${CLEAN}"Bob,Art`, 422, 'Line 4 has a quotation mark that is not closed'],
  [
    'another alphabet',
    () => iconv.encode(`${HEADER}\nИрина,Art`, 'windows-1251'),
    422,
    'Line 2 does not read as UTF-8 or as Windows-1252',
  ],
  ['a damaged workbook', () => workbook({ Data: rows() }).subarray(0, 2000), 422, 'This workbook is damaged'],
  [
    'two sheets that fit',
    () => workbook({ One: rows(), Two: rows() }),
    422,
    'The sheets “One” and “Two” would all fit',
  ],
  [
    'a stray null byte',
    () => CLEAN.replace('Neill', 'Neill\0'),
    422,
    'Line 2 has a stray null byte (NUL) after “Zoë O’Neill”',
  ],
  [
    'a picture in it',
    () => Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000', 'hex'),
    422,
    'Save it as',
  ],
  [
    'a quote that stays open for 10 MB',
    () => `${CLEAN}"${'Bob,Art\n'.repeat(1_400_000)}`,
    422,
    'Line 4 has a quotation mark',
  ],
  [
    'a line of 20,000 cells',
    () => `${CLEAN}Bob${','.repeat(20_000)}`,
    413,
    'Line 4 is longer than 10 MB, or has more than 16,384',
  ],
  ['over 2,000,000 links', () => HEADER + `\n1,${'11;'.repeat(999)}11`.repeat(2001), 413, 'more than 2,000,000 links'],
  ['over 1,000,000 rows', () => HEADER + '\n1,2'.repeat(1_000_100), 413, 'more than 1,000,000 rows'],
  ['over 50 MB', () => Buffer.alloc(51 * 2 ** 20, 'a'), 413, 'larger than 50 MB'],
  [
    'over 50 MB unpacked',
    () => zipSync({ 'xl/sheet.xml': new Uint8Array(51 * 2 ** 20) }, { level: 1 }),
    413,
    'larger than 50 MB when unpacked',
  ],
])('refuses a file with %s', async (_, content, status, message) => {
  const page = await preview(app, PATH, content());
  expect([page.status, page.texts('[role=alert]')]).toEqual([status, [expect.stringContaining(message)]]);
});
