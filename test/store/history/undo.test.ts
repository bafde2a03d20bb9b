import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seed } from '../../../src/app/seed/index.js';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { named } from '../../support/fixtures.js';

const undo = async (saved) => (await saved.follow('Review or undo')).save();

describe('in the bundled app', () => {
  const app = useBundledApp();
  const MODELS = [
    'JobPost',
    'JobTag',
    'Tech',
    'Location',
    'Course',
    'Member',
    'Category',
    'Product',
    'City',
    'Recipe',
    'Enrollment',
  ];

  /** Does something to a control, whatever kind it is. */
  function meddle(control, number) {
    const option = control.options?.[number % control.options.length];
    if (control.type === 'checkbox') control.checked = !control.checked;
    else if (control.multiple) option.selected = !option.selected;
    else if (option) control.value = option.value || control.value;
    else control.value = control.type === 'date' ? `20${10 + (number % 80)}-01-01` : String(number % 60);
  }

  it('restores the rows exactly, after any run of saves, creations and deletes', async () => {
    await seed(app.opened);
    const action = fc.record({
      model: fc.constantFrom(...MODELS),
      verb: fc.constantFrom('Edit', 'Edit', 'Edit', 'Delete', 'Create'),
      pick: fc.nat(),
      touches: fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 }),
    });
    let undone = 0;
    const property = fc.asyncProperty(fc.array(action, { minLength: 1, maxLength: 4 }), async (actions) => {
      const done = [];
      for (const { model, verb, pick, touches } of actions) {
        const before = await contentsOf(app.database);
        const targets = (await app.open(`/${model}`)).all(`main a[href^="/${model}/${verb}"]`);
        const form = await app.open(targets[pick % targets.length].getAttribute('href'));
        const controls = form.all('main :is(input:not([type=hidden], [type=search]), select, textarea)');
        // Whatever is empty gets a value, so that most forms are valid.
        for (const control of controls) if (!control.value && !control.multiple) meddle(control, 1 + (pick % 2));
        for (const [which, number] of controls.length > 0 ? touches : [])
          meddle(controls[which % controls.length], number);
        const answer = await form.submit();
        const saved = answer.location && (await app.open(answer.location));
        if (saved && !saved.message.startsWith('Nothing changed')) done.unshift({ saved, before });
      }
      for (const { saved, before } of done) {
        await undo(saved);
        expect(await contentsOf(app.database)).toEqual(before);
        undone++;
      }
    });
    await fc.assert(property, { seed: 20260505, numRuns: 20, endOnFailure: true });
    expect(undone).toBeGreaterThan(25);
  });
});

async function expectUndoRestores(app, path) {
  const before = await contentsOf(app.database);
  const deleted = await (await app.open(path)).save();
  expect(await contentsOf(app.database)).not.toEqual(before);
  await undo(deleted);
  expect(await contentsOf(app.database)).toEqual(before);
}

describe('a delete that cascades', () => {
  const trees = useSchema('roles', { withHistory: true });
  const keys = useSchema('keys', { withHistory: true });

  it('down a tree comes back parents first, however many there are', async () => {
    const data = Array.from({ length: 450 }, (_, index) => ({
      id: 500 - index,
      name: 'Node',
      parentId: index === 0 ? null : 500 - (index >> 1),
    }));
    await trees.prisma.category.createMany({
      data: data.map((row, index) => (index === 1 ? { ...row, parentId: 500 } : row)),
    });
    await expectUndoRestores(trees, '/Category/Delete/500');
  });

  it('along two paths to one row comes back whole', async () => {
    await keys.prisma.company.create({
      data: {
        id: 1,
        name: 'Acme',
        invoices: { create: { number: 7, title: 'March' } },
        articles: { create: { code: 'a,b', name: 'Anvil' } },
      },
    });
    await keys.prisma.invoiceRow.create({ data: { companyId: 1, invoiceNumber: 7, articleCode: 'a,b', quantity: 2 } });
    await expectUndoRestores(keys, '/Company/Delete/1');
  });
});

describe('values', () => {
  const types = useSchema('types', { withHistory: true });
  const oddities = useSchema('oddities', {
    withHistory: true,
    afterwards: 'CREATE VIEW "Shelf" AS SELECT title FROM "book list"',
  });

  it('of every type come back as they were', async () => {
    const values = {
      word: 'a\r\n',
      big: 2n ** 62n + 1n,
      ratio: 0.1,
      price: '1.25',
      checked: false,
      day: new Date('2026-06-30T23:30Z'),
      mood: 'VERY_HAPPY',
      data: { a: [null] },
      blob: new Uint8Array([0, 255]),
    };
    await types.prisma.sample.create({
      data: { id: 1, name: 'One', ...values, tags: { create: { ...values, tag: { create: { name: 'Red' } } } } },
    });
    await expectUndoRestores(types, '/Sample/Delete/1');
  });

  it('that are hidden or secret stay out of the history, so deleting them cannot be undone', async () => {
    await oddities.prisma.author.create({ data: { id: 1, name: 'Ann', passwordHash: 'sesame', salary: 777 } });
    await oddities.prisma.author.createMany(named('name', 2, ['Bob']));
    await undo(await (await oddities.open('/Author/Edit/1')).fill({ 'Author.Name': 'Anne' }).save());
    const change = await (await (await oddities.open('/Author/Delete/1')).save()).follow('Review or undo');

    expect(change.text).toContain('This cannot be undone: it deleted hidden values');
    expect(JSON.stringify(await oddities.rows('JoineryEntry', 'steps', 'label'))).not.toMatch(
      /sesame|777|passwordHash|salary/,
    );
    await expectUndoRestores(oddities, '/Author/Delete/2');
  });
});
