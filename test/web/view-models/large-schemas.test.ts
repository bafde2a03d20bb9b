import { expect, it } from 'vitest';
import { useSchemaText } from '../../support/apps.js';

const names = Array.from({ length: 299 }, (_, index) => `Part${index + 1}`);
const linked = names.slice(0, 6);
const app = useSchemaText(`
  model Hub {\n id Int @id\n name String\n ${linked.map((name) => `${name.toLowerCase()} ${name}[]`).join('\n')}\n}
  ${names.map((name) => `model ${name} {\n id Int @id\n name String\n ${linked.includes(name) ? 'hubs Hub[]' : ''}\n}`).join('\n')}`);

it('finds one of 300 models by a search of the navigation', async () => {
  const home = await app.open('/');
  expect(home.all('main li a')).toHaveLength(300);
  const search = home.find('nav form');
  expect(
    (await app.open(`${search.getAttribute('action')}?q=part299`)).all('main li a').map(({ href }) => href),
  ).toEqual(['/Part299']);
});

it('gives a model with many relations a short form, and a page for each further editor', async () => {
  await app.prisma.hub.create({ data: { id: 1, name: 'Hub', part1: { create: { id: 11, name: 'Kept' } } } });
  await app.prisma.part6.create({ data: { id: 61, name: 'Added' } });
  const form = await app.open('/Hub/Edit/1');
  expect(form.all('select[multiple]').map(({ name }) => name)).toEqual([
    'SelectedPart1',
    'SelectedPart2',
    'SelectedPart3',
  ]);
  await (await app.open(form.all('form .chips a').at(-1).href)).fill({ SelectedPart6: ['Added'] }).save();
  expect([await app.rows('_HubToPart1', 'B'), await app.rows('_HubToPart6', 'B')]).toEqual([['11'], ['61']]);
});

it('draws the neighbours of one model, each leading to its list', async () => {
  const drawn = async (query) =>
    (await app.open(`/_schema${query}`)).all('svg a').map((box) => box.getAttribute('href'));
  expect(await drawn('')).toEqual(['Hub', ...linked].map((name) => `/${name}`));
  expect(await drawn('?model=Part2')).toEqual(['/Part2', '/Hub']);
});
