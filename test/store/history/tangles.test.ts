import { describe, expect, it } from 'vitest';
import { useSchema } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { named, numbered } from '../../support/fixtures.js';
import { errorsOf, imported, preview } from '../../support/imports.js';

const app = useSchema('tangles', { withHistory: true });
const review = (saved) => saved.follow('Review or undo');
const deleting = async (path) => (await app.open(path)).save();

async function expectUndoRestores(change) {
  const before = await contentsOf(app.database);
  const done = await change();
  expect(await contentsOf(app.database)).not.toEqual(before);
  await (await review(done)).save();
  expect(await contentsOf(app.database)).toEqual(before);
}

async function addShop() {
  await app.prisma.country.create({ data: { id: 1, name: 'Britain', iso: 'UK' } });
  await app.prisma.shop.create({ data: { id: 11, name: 'Corner', shareToken: null } });
}

describe('undo', () => {
  it('restores a cascade that goes round through two models, and rows that point at each other', async () => {
    for (const id of [1, 2, 3]) {
      await app.prisma.thread.create({
        data: {
          id,
          name: 'Thread',
          originId: id > 1 ? id + 9 : null,
          messages: { create: { id: id + 10, name: 'Message' } },
        },
      });
    }
    await app.prisma.thread.update({ where: { id: 1 }, data: { originId: 13 } });
    expect((await app.open('/Thread/Delete/1')).texts('h3')).toEqual(['3 messages', '2 threads']);
    await expectUndoRestores(() => deleting('/Thread/Delete/1'));
  });

  it('takes back hundreds of related records, imported or deleted at once', async () => {
    const file = [
      'Name,Boss',
      'Root,',
      ...numbered('name', 1, 210, 'Temp').data.map(({ name }) => `${name},Root`),
    ].join('\n');
    await expectUndoRestores(() => imported(app, '/Worker/Import', file));

    await app.prisma.worker.createMany(numbered('name', 1, 201, 'Temp'));
    await app.prisma.worker.update({ where: { id: 201 }, data: { bossId: 1, team: { create: { name: 'Stays' } } } });
    const list = await app.open('/Worker?Name=temp');
    const page = await list.fill({ Scope: list.options('Scope')[1], Action: 'Delete…' }).submit();
    await expectUndoRestores(async () => app.open((await page.press('Delete 201 workers')).location));
  });

  it('leaves an empty position empty', async () => {
    await addShop();
    await app.prisma.shopCountry.create({ data: { shopId: 11, iso: 'UK' } });
    await expectUndoRestores(() => deleting('/Country/Delete/1'));
  });

  it('does not make up a secret for a record that had none', async () => {
    await addShop();
    expect((await review(await deleting('/Shop/Delete/11'))).text).toContain('This cannot be undone');
  });

  it('does not take a link for gone when only the code of its end has changed', async () => {
    await addShop();
    const change = await review(
      await (await app.open('/Shop/Edit/11')).fill({ SelectedCountries: ['Britain'] }).save(),
    );
    await (await app.open('/Country/Edit/1')).fill({ 'Country.Iso': 'GB' }).save();
    expect((await change.submit()).errors).toEqual([expect.stringContaining('renamed or deleted since')]);
  });

  it.each([
    ['a number where there is now text', '"name":"Ann"', '"name":5'],
    ['text where there is now a number', '"badge":7', '"badge":"n/a"'],
    ['nothing for a field that is now required', '"name":"Ann",', ''],
  ])('is refused, and the history still opens, where an earlier schema left %s', async (_, now, then) => {
    await app.prisma.worker.create({ data: { id: 1, name: 'Ann', badge: 7 } });
    const { path } = await review(await deleting('/Worker/Delete/1'));
    await app.database.run(`UPDATE "JoineryEntry" SET steps = replace(steps, '${now}', '${then}')`);
    expect((await app.open('/_history')).status).toBe(200);
    expect((await (await app.open(path)).submit()).errors).toEqual([
      expect.stringContaining('The app has been changed since'),
    ]);
  });
});

describe('an import by a unique field', () => {
  it.each([
    ['Badge,Name\nB-12,Zed', /^Line 2 \| A \(Badge\) \| Badge must be a number/],
    ['Code,Name\nAb3X,Zed', /“Ab3X” is nearly “aB3x”/],
  ])('never takes %j for another record', async (file, error) => {
    await app.prisma.worker.create({ data: { name: 'Ann', code: 'aB3x' } });
    expect(errorsOf(await preview(app, '/Worker/Import', file))).toEqual([expect.stringMatching(error)]);
  });

  it('sees every change of a text', async () => {
    await app.prisma.worker.createMany(named('name', 1, ['12T34']));
    await imported(app, '/Worker/Import', 'Id,Name\n1,12 34');
    expect(await app.rows('Worker', 'name')).toEqual(['12 34']);
  });
});

it('asks for the optional column that a picker points at when it creates a record in place', async () => {
  const open = await (await app.open('/Shop/Create')).press('New country');
  const page = await open.fill({ '_new.Country.Name': 'Peru' }).press('Create and select');
  expect([page.errorAt('_new.Country.Iso'), await app.prisma.country.count()]).toEqual(['Iso is required here.', 0]);
  expect(
    (await page.fill({ '_new.Country.Iso': 'PE' }).press('Create and select')).selected('SelectedCountries'),
  ).toEqual(['Peru']);
});
