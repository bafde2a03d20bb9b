import { beforeEach, describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { named } from '../../support/fixtures.js';

const app = useSchema('keys');

describe('foreign keys that share a column', () => {
  const rows = () => app.rows('InvoiceRow', 'companyId', 'invoiceNumber', 'articleCode', 'quantity');
  beforeEach(async () => {
    await app.prisma.company.createMany(named('name', 1, ['Acme', 'Birch']));
    await app.prisma.invoice.createMany({
      data: [
        { companyId: 1, number: 7, title: 'March' },
        { companyId: 2, number: 7, title: 'April' },
      ],
    });
    await app.prisma.article.createMany({
      data: [
        { companyId: 1, code: 'x', name: 'Anvil' },
        { companyId: 2, code: 'x', name: 'Broom' },
      ],
    });
  });

  it("offer only the same company's records, at both ends", async () => {
    const form = await app.open('/Invoice/Edit/1,7');
    expect(form.rowLabels('Rows')).toEqual(['Anvil']);
    await form.fillRow('Rows', 'Anvil', { Selected: true, Quantity: '3' }).save();
    expect(await rows()).toEqual(['1 7 x 3']);
    expect((await app.open('/Article/Edit/2,x')).rowLabels('Rows')).toEqual(['April']);
  });

  it("refuse another company's article", async () => {
    const form = (await app.open('/Invoice/Create')).fill({
      'Invoice.CompanyId': 'Acme',
      'Invoice.Number': '8',
      'Invoice.Title': 'May',
    });
    const page = await form.fillRow('Rows', 'Broom', { Selected: true, Quantity: '3' }).submit();
    expect([page.status, page.errors]).toEqual([422, ['Broom: The chosen article belongs to a different company.']]);
    expect([await rows(), await app.rows('Invoice', 'number')]).toEqual([[], ['7', '7']]);
  });

  it("must agree on the join's own form too", async () => {
    const form = (await app.open('/InvoiceRow/Create')).fill({
      'InvoiceRow.Invoice': 'March',
      'InvoiceRow.Article': 'Broom',
      'InvoiceRow.Quantity': '1',
    });
    const page = await form.submit();
    expect(page.errorAt('InvoiceRow.Article')).toBe('The chosen article belongs to a different company.');
    await page.fill({ 'InvoiceRow.Article': 'Anvil' }).save();
    expect(await rows()).toEqual(['1 7 x 1']);
  });
});

it('stores the column that a foreign key references, not the primary key', async () => {
  await app.prisma.patient.createMany({
    data: [
      { id: 1, guid: '2', name: 'Ann' },
      { id: 2, guid: '1', name: 'Bob' },
    ],
  });
  const details = await (
    await (await app.open('/Patient/Details/1')).follow('Add form')
  )
    .fill({ 'Form.Title': 'Intake' })
    .save();
  expect(await app.rows('Form', 'patientGuid')).toEqual(['2']);
  expect((await details.follow('Ann')).path).toBe('/Patient/Details/1');
});

it.each(['a/b', 'a,b', '.', '..', 'a b ', '100%', '%2C', 'a+b?c#d&e', '日本語', 'Create', `"'<x>\\`])(
  'takes the text key %j through every route and editor',
  async (key) => {
    const keyword = await (
      await app.open('/Keyword/Create')
    )
      .fill({ 'Keyword.Word': key, 'Keyword.Name': 'Kay' })
      .save();
    const page = await (
      await app.open('/Page/Create')
    )
      .fill({ 'Page.Path': key, 'Page.Title': 'Home', SelectedKeywords: ['Kay'] })
      .fillRow('Ranks', 'Kay', { Selected: true, Score: '1' })
      .save();
    await (await (await page.follow('Open the link to Kay')).follow('Edit')).fill({ 'Rank.Score': '2' }).save();
    expect(await app.rows('Rank', 'path', 'word', 'score')).toEqual([`${key} ${key} 2`]);

    await (await keyword.follow('Edit')).fill({ SelectedPages: [] }).fillRow('Ranks', 'Home', { Score: '3' }).save();
    expect([await app.rows('_KeywordToPage', 'A'), await app.rows('Rank', 'score')]).toEqual([[], ['3']]);
    await (await (await app.open('/Page')).follow('Delete: Home')).save();
    expect(await app.rows('Page', 'path')).toEqual([]);
  },
);

it('tells big integer keys apart that a float would not', async () => {
  await app.prisma.star.createMany({
    data: [
      { id: 9007199254740992n, name: 'Even' },
      { id: 9007199254740993n, name: 'Odd' },
    ],
  });
  const values = { 'Catalogue.Id': '9223372036854775807', 'Catalogue.Name': 'Last', SelectedStars: ['Odd'] };
  const details = await (await app.open('/Catalogue/Create')).fill(values).save();
  expect(details.path).toBe('/Catalogue/Details/9223372036854775807');
  expect((await details.follow('Odd')).path).toBe('/Star/Details/9007199254740993');
  expect(await app.database.query('SELECT CAST("B" AS TEXT) AS star FROM "_CatalogueToStar"')).toEqual([
    { star: '9007199254740993' },
  ]);
  expect((await app.open('/Catalogue')).texts('.records .chips a')).toEqual(['Odd']);
});
