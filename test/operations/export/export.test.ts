import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seed } from '../../../src/app/seed/index.js';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { addPosts, addTechs, named, numbered } from '../../support/fixtures.js';
import { expectExportToChangeNothing, imported } from '../../support/imports.js';

describe('in the bundled app', () => {
  const app = useBundledApp();

  it('is CSV for Excel, of the filtered list in its order, or of those records’ links', async () => {
    await addPosts(app.prisma);
    await addTechs(app.prisma);
    const { response, html } = await (
      await app.open('/JobPost?JobTags=12&sort=Title')
    ).follow('Export these job posts');
    expect(html).toBe('\uFEFFId,Title,Employer\r\n2,Driver,Birch\r\n1,Nurse,Acme\r\n');
    expect(response.headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': 'attachment; filename=JobPost.csv',
      'transfer-encoding': 'chunked',
    });
    expect((await (await app.open('/Tech?q=ann')).follow('Export their locations')).html).toBe(
      '\uFEFFTech,Location,Job,Ext\r\nAnn,Bridge,Fitter,100\r\nAnn,Canal,Lead,200\r\n',
    );
  });

  it.each(['', '?sort=-Name'])('holds every record once, across batches (%j)', async (query) => {
    await app.prisma.location.createMany(numbered('name', 1, 4100, 'Site'));
    const ids = parse((await app.open(`/Location/Export${query}`)).html, { bom: true, columns: true }).map(
      ({ Id }) => Id,
    );
    expect([ids.length, new Set(ids).size]).toEqual([4100, 4100]);
  });

  it('changes nothing when it is imported, for every model and every relation', async () => {
    await seed(app.opened);
    for (const { name, links } of describeSchema(app.opened.schema).models) {
      await expectExportToChangeNothing(app, name);
      for (const link of links.filter(({ hidden }) => !hidden))
        await expectExportToChangeNothing(app, name, link.formName);
    }
  });

  it('names a record by its key too where its label would not do', async () => {
    await addPosts(app.prisma);
    await app.prisma.jobPost.updateMany({ data: { title: 'Nurse' } });
    await app.prisma.jobTag.update({ where: { id: 11 }, data: { tag: '13' } });
    expect((await app.open('/JobPost/Export/JobTags')).html).toContain(
      'JobPost,JobTag\r\nNurse (#1),13 (#11)\r\nNurse (#1),Night\r\nNurse (#2),Night\r\nNurse (#2),Remote',
    );
    await expectExportToChangeNothing(app, 'JobPost', 'JobTags');
  });

  it('has no cell that could become a formula, and still brings any text back as it was', async () => {
    const pieces = fc.constantFrom(
      '=',
      '+',
      '-',
      '@',
      '＝',
      "'",
      '"',
      ',',
      ';',
      '\t',
      '\n',
      '\r\n',
      ' ',
      'a',
      'é',
      '1',
      '(#1)',
    );
    const texts = [
      '=1+1',
      '="0042"',
      "'=x",
      ...fc
        .sample(fc.array(pieces, { minLength: 1, maxLength: 6 }), { seed: 7, numRuns: 400 })
        .map((parts) => parts.join('')),
    ];
    await app.prisma.comment.createMany(named('message', 1, texts));
    await app.prisma.member.create({
      data: {
        firstName: '-1',
        lastName: '',
        memberComments: {
          create: texts.map((somethingElse, index) => ({ commentId: index + 1, something: -index, somethingElse })),
        },
      },
    });

    const { html: csv } = await app.open('/Comment/Export');
    const cells = [...parse(csv, { bom: true }).flat(), ...csv.split(/;"*/).slice(1)];
    expect(cells.filter((cell) => /^\s*[=+\-@＝]/.test(cell))).toEqual([]);
    expect((await app.open('/Member/Export/MemberComments')).html).toContain(',-1,');
    await expectExportToChangeNothing(app, 'Comment');
    await expectExportToChangeNothing(app, 'Member', 'MemberComments');

    await imported(
      app,
      '/Comment/Import',
      `Id,Message\r\n${csv.split('\r\n').slice(1, 4).join('\r\n').replace(/^\d+/gm, '')}`,
    );
    expect(
      (await app.prisma.comment.findMany({ orderBy: { id: 'asc' }, skip: texts.length })).map(({ message }) => message),
    ).toEqual(texts.slice(0, 3));
  });
});

describe('in other schemas it also changes nothing', () => {
  const [types, joins, keys] = ['types', 'joins', 'keys'].map((name) => useSchema(name));

  it('with values of every type', async () => {
    const values = {
      word: '',
      count: 1234,
      big: 2n ** 62n + 1n,
      ratio: 1.234,
      price: '-0.5',
      active: true,
      moment: new Date('2026-01-02T00:00Z'),
      day: new Date('2026-06-30T23:30Z'),
      mood: 'VERY_HAPPY',
      data: { a: [null, '-1'] },
      blob: new Uint8Array(1),
    };
    await types.prisma.sample.create({
      data: {
        name: 'One',
        ...values,
        tags: { create: { ...values, moment: new Date('2026-01-02T03:04:05.060Z'), tag: { create: { name: 'Red' } } } },
      },
    });
    await expectExportToChangeNothing(types, 'Sample');
    await expectExportToChangeNothing(types, 'Tag', 'Samples');
  });

  it('with pairs that repeat, and three parties', async () => {
    const one = (name) => ({ create: { id: 1, name } });
    await joins.prisma.invoiceLine.create({ data: { quantity: 1, invoice: one('March'), product: one('Bolt') } });
    await joins.prisma.invoiceLine.create({ data: { quantity: 1, invoiceId: 1, productId: 1 } });
    await joins.prisma.userRole.create({ data: { user: one('Ann'), role: one('Clerk'), company: one('Acme') } });
    await expectExportToChangeNothing(joins, 'Invoice', 'Lines');
    await expectExportToChangeNothing(joins, 'Company', 'Staff');
  });

  it('with composite and awkward keys', async () => {
    for (const id of [1, 2]) {
      await keys.prisma.company.create({
        data: {
          id,
          name: 'Acme',
          invoices: { create: { number: 7, title: 'March' } },
          articles: { create: { code: 'a,b)', name: 'Anvil' } },
        },
      });
      await keys.prisma.invoiceRow.create({
        data: { companyId: id, invoiceNumber: 7, articleCode: 'a,b)', quantity: 2 },
      });
    }
    for (const model of ['Article', 'InvoiceRow']) await expectExportToChangeNothing(keys, model);
    await expectExportToChangeNothing(keys, 'Invoice', 'Rows');
  });
});
