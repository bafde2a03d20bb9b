import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { named } from '../../support/fixtures.js';

const app = useBundledApp();

describe('ordered links', () => {
  const order = () => app.rows('ProductCategoryXref', 'categoryId', 'sortOrder', 'productId');
  beforeEach(async () => {
    await app.prisma.product.createMany(named('name', 1, ['Axe', 'Brush', 'Chisel']));
    await app.prisma.category.createMany(named('name', 11, ['Sale', 'Tools']));
    const data = [
      [11, 1, 2],
      [11, 2, 1],
      [12, 1, 1],
    ].map(([categoryId, sortOrder, productId]) => ({ categoryId, sortOrder, productId }));
    await app.prisma.productCategoryXref.createMany({ data });
  });

  it('are shown in their order, and moved with buttons, in that category alone', async () => {
    const form = await app.open('/Category/Edit/11');
    expect(form.rowLabels('Products')).toEqual(['Brush', 'Axe', 'Chisel']);
    const moved = await (
      await form.fillRow('Products', 'Chisel', { Selected: true }).press('Move up: Axe')
    ).press('Move up: Chisel');
    expect(moved.rowLabels('Products')).toEqual(['Axe', 'Chisel', 'Brush']);
    expect((await moved.save()).texts('#Products li')).toEqual(['Axe', 'Chisel', 'Brush']);
    expect(await order()).toEqual(['11 1 1', '11 2 3', '11 3 2', '12 1 1']);
  });

  it('go last when they are added from the product', async () => {
    await (await app.open('/Product/Edit/3')).fill({ SelectedCategories: ['Sale', 'Tools'] }).save();
    expect(await order()).toEqual(['11 1 2', '11 2 1', '11 3 3', '12 1 1', '12 2 3']);
  });
});

describe('friends', () => {
  const friends = () => app.rows('_Friends', 'A', 'B');
  beforeEach(() =>
    app.prisma.member.createMany({
      data: ['Ann', 'Bob'].map((firstName, index) => ({ id: 21 + index, firstName, lastName: 'Lee' })),
    }),
  );

  it('are written in both directions, from one editor that does not offer the member themselves', async () => {
    const form = await app.open('/Member/Edit/21');
    expect([form.options('SelectedFriends'), form.has('SelectedFriendOf')]).toEqual([['Bob Lee'], false]);
    await form.fill({ SelectedFriends: ['Bob Lee'] }).save();
    expect(await friends()).toEqual(['21 22', '22 21']);
  });

  it.each([21, 22])('stored in one direction show, and are removed, from member %i', async (id) => {
    await app.database.run('INSERT INTO "_Friends" VALUES (21, 22)');
    const form = await app.open(`/Member/Edit/${id}`);
    expect(form.selected('SelectedFriends')).toHaveLength(1);
    await form.fill({ SelectedFriends: [] }).save();
    expect(await friends()).toEqual([]);
  });

  it('never include the member themselves', async () => {
    const page = await (await app.open('/Member/Edit/21')).submit((fields) => [...fields, ['SelectedFriends', '21']]);
    expect([page.status, page.errors]).toEqual([422, ['Ann Lee: A member cannot be linked to itself.']]);
  });
});

it('tells the two ends of a self relation with payload apart', async () => {
  await app.prisma.city.createMany(named('name', 31, ['Ayr', 'Bath']));
  await (
    await app.open('/City/Edit/31')
  )
    .fillRow('DistancesTo', 'Bath', { Selected: true, Distance: '600' })
    .fillRow('DistancesFrom', 'Bath', { Selected: true, Distance: '610,5' })
    .save();
  expect(await app.rows('CityDistance', 'cityAId', 'cityBId', 'distance')).toEqual(['31 32 600', '32 31 610.5']);
});

describe('recipes', () => {
  beforeEach(() => app.prisma.recipe.createMany(named('name', 41, ['A', 'B', 'C', 'D', 'E'])));
  const using = async (id, parts) => (await app.open(`/Recipe/Edit/${id}`)).fill({ SelectedRecipes: parts });

  it('may share parts, but a loop is refused with its path, from either end', async () => {
    for (const [id, parts] of [
      [42, ['A']],
      [44, ['B']],
      [45, ['B', 'C']],
    ])
      await (await using(id, parts)).save();
    const page = await (await using(41, ['D'])).submit();
    expect([page.status, page.errors]).toEqual([422, ['D: That would make a loop: A → D → B → A.']]);
    expect((await (await app.open('/Recipe/Edit/44')).fill({ SelectedUsedIn: ['A'] }).submit()).status).toBe(422);
    expect(await app.rows('_RecipeParts', 'A')).toHaveLength(4);
  });

  it('form no loop when saves race', async () => {
    const forms = [await using(41, ['B']), await using(42, ['C']), await using(43, ['A'])];
    const answers = await Promise.all(forms.map((form) => form.submit()));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 303, 422]);
  });
});
