import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ALL_RIGHTS } from '../../../src/model/policies/rights.js';
import { parseWhere } from '../../../src/model/policies/where.js';
import { getModel } from '../../../src/model/schema/lookup.js';
import { toDataSource } from '../../../src/database/connections/connect.js';
import { openStore } from '../../../src/store/open.js';
import { conditionToSql } from '../../../src/store/sql/conditions.js';
import { select } from '../../../src/store/sql/select.js';
import { useSchemaText } from '../../support/apps.js';
import { onPostgres } from '../../support/database.js';
import { models } from '../../support/foreign.js';

const app = useSchemaText(
  models(`
    enum Size {; S; M @map("medium"); L; }
    model Box {; id Int @id; name String? @map("box_name"); count Int?; big BigInt?; weight Float?; price Decimal?; open Boolean?; size Size?
      at DateTime?; ${onPostgres ? 'codes String[]' : ''}; shelfId Int?; shelf Shelf? @relation(fields: [shelfId], references: [id])
      tags Tag[]; lid Lid?; holds Box[] @relation("in"); within Box[] @relation("in"); }
    model Shelf {; id Int @id; name String?; count Int?; boxes Box[]; }
    model Tag {; id Int @id; name String?; boxes Box[]; }
    model Lid {; id Int @id; count Int?; boxId Int? @unique; box Box? @relation(fields: [boxId], references: [id]); }`),
);

const VALUES = {
  name: ['oak', 'Oak', 'oaken', 'cork', '', "o'k", 'Éa'],
  count: [-1, 0, 1, 2],
  big: [1n, 2n ** 53n, 2n ** 53n + 1n],
  weight: [0.1, 0.5, 2],
  price: ['0.1', '19.99', '20'],
  open: [true, false],
  size: ['S', 'M', 'L'],
  at: [new Date('2024-03-05T09:15:00Z'), new Date('2024-03-05T09:15:00.001Z'), new Date('1999-12-31T00:00:00Z')],
};
const LISTS = [[], ['a'], ['a', 'b'], ['b', 'c']];

function scalarFilter(name) {
  const value = fc.constantFrom(...VALUES[name]);
  const orNull = fc.oneof({ arbitrary: value, weight: 3 }, fc.constant(null));
  const list = fc.array(value, { maxLength: 2 });
  const operators = {
    equals: orNull,
    not: orNull,
    ...(name !== 'open' && { in: list, notIn: list }),
    ...(name !== 'open' && name !== 'size' && { lt: value, lte: value, gt: value, gte: value }),
    ...(name === 'name' && { contains: value, startsWith: value, endsWith: value }),
  };
  const filter = someOf(operators);
  const negation = filter.map((not) => ({ not }));
  const caseless = fc.oneof(filter, negation).map((other) => ({ ...other, mode: 'insensitive' }));
  return fc.oneof(orNull, filter, filter, negation, ...(onPostgres && name === 'name' ? [caseless] : []));
}

/** An object with one or two of these keys. */
function someOf(arbitraries) {
  const entry = fc.oneof(...Object.entries(arbitraries).map(([key, value]) => fc.tuple(fc.constant(key), value)));
  return fc.array(entry, { minLength: 1, maxLength: 2 }).map(Object.fromEntries);
}

const FIELDS = { Box: Object.keys(VALUES), Shelf: ['name', 'count'], Tag: ['name'], Lid: ['count'] };
const RELATIONS = {
  Box: { shelf: 'Shelf', lid: 'Lid', tags: ['Tag'], holds: ['Box'], within: ['Box'] },
  Shelf: { boxes: ['Box'] },
  Tag: { boxes: ['Box'] },
  Lid: { box: 'Box' },
};

const whereOf = (model, depth) =>
  fc.constant(null).chain(() => {
    const parts = Object.fromEntries(FIELDS[model].map((name) => [name, scalarFilter(name)]));
    const list = fc.constantFrom(...LISTS);
    if (onPostgres && model === 'Box')
      parts.codes = someOf({ has: fc.constantFrom('a', 'c') }).chain((has) =>
        fc.oneof(
          fc.constant(has),
          ...Object.entries({ equals: list, hasEvery: list, hasSome: list, isEmpty: fc.boolean() }).map(
            ([key, value]) => fc.record({ [key]: value }),
          ),
        ),
      );
    if (depth === 0) return someOf(parts);
    const [same, several] = [
      whereOf(model, depth - 1),
      fc.array(whereOf(model, depth - 1), { minLength: 1, maxLength: 2 }),
    ];
    const nested = { AND: fc.oneof(same, several), OR: several, NOT: fc.oneof(same, several) };
    for (const [name, target] of Object.entries(RELATIONS[model])) {
      const inner = whereOf([target].flat()[0], depth - 1);
      const orAny = fc.oneof({ arbitrary: inner, weight: 4 }, fc.constant({}));
      const orNull = fc.oneof({ arbitrary: inner, weight: 4 }, fc.constant(null));
      nested[name] = Array.isArray(target)
        ? someOf({ some: orAny, every: orAny, none: orAny })
        : fc.oneof(orNull, someOf({ is: orNull, isNot: orNull }));
    }
    return fc.oneof(someOf(parts), someOf(nested), someOf(nested), someOf({ ...parts, ...nested }));
  });

async function fill() {
  const { prisma } = app;
  const valuesOf = (model, id) =>
    Object.fromEntries(
      FIELDS[model].map((name, index) => [
        name,
        [...VALUES[name], null][(id * (index + 1) + (id >> 2)) % (VALUES[name].length + 1)],
      ]),
    );
  const ids = (count) => Array.from({ length: count }, (_, index) => index + 1);
  await prisma.shelf.createMany({ data: ids(8).map((id) => ({ id, ...valuesOf('Shelf', id) })) });
  await prisma.tag.createMany({ data: ids(8).map((id) => ({ id, ...valuesOf('Tag', id) })) });
  for (const id of ids(40)) {
    const some = (count, step) => ({
      connect: ids(count)
        .filter((other) => (other * step + id) % 7 === 0 && id % 5)
        .map((other) => ({ id: other })),
    });
    const codes = onPostgres && id % 5 ? { codes: LISTS[id % 4] } : {};
    await prisma.box.create({
      data: {
        id,
        ...valuesOf('Box', id),
        ...codes,
        shelfId: id % 7 || null,
        tags: some(8, 3),
        holds: some(Math.min(id - 1, 12), 2),
      },
    });
  }
  await prisma.lid.createMany({
    data: ids(16).map((id) => ({ id, ...valuesOf('Lid', id), boxId: id % 4 ? id * 2 : null })),
  });
  return openStore(toDataSource({ prisma, schema: app.opened.schema }));
}

const selected = (database, name, where) =>
  database.read(ALL_RIGHTS, async (db) => {
    const model = getModel(database.schema, name);
    return (await select(db, model, model.key, { where: conditionToSql(db, parseWhere(model, where)) }))
      .map(({ id }) => id)
      .sort();
  });
const byPrisma = async (name, where) =>
  (await app.prisma[name.toLowerCase()].findMany({ where, select: { id: true } })).map(({ id }) => id).sort();

it("selects the same rows as Prisma's findMany", async () => {
  const database = await fill();
  const cases = fc
    .constantFrom('Box', 'Box', 'Shelf', 'Tag', 'Lid')
    .chain((name) => fc.tuple(fc.constant(name), whereOf(name, 3)));
  let telling = 0;
  await fc.assert(
    fc.asyncProperty(cases, async ([name, where]) => {
      const expected = await byPrisma(name, where);
      telling += Number(expected.length > 0 && expected.length < 8);
      expect(await selected(database, name, where)).toEqual(expected);
    }),
    { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 600) },
  );
  expect(telling).toBeGreaterThan(100);
});

it.each([
  {},
  { AND: [] },
  { OR: [] },
  { NOT: [] },
  { NOT: {} },
  { OR: [{}] },
  { OR: [{}, { count: 1 }] },
  { count: {} },
  { shelf: {} },
  { shelf: { is: {} } },
  { shelf: { isNot: {} } },
  { tags: {} },
])('agrees with Prisma about %j', async (where) => {
  expect(await selected(await fill(), 'Box', where)).toEqual(await byPrisma('Box', where));
});

it('is stricter than Prisma about an empty OR within another filter, and about wildcards', async () => {
  const database = await fill();
  for (const where of [
    { AND: [{ OR: [] }] },
    { shelf: { OR: [] } },
    { name: { contains: '%' } },
    { name: { startsWith: '_' } },
  ])
    expect(await selected(database, 'Box', where)).toEqual([]);
});

it.each([
  [undefined, 'where is undefined.'],
  [{ count: undefined }, 'where.count is undefined.'],
  [{ NOT: { shelf: { count: { in: [1, undefined] } } } }, 'where.NOT.shelf.count.in[1] is undefined.'],
  [{ OR: [undefined] }, 'where.OR[0] is undefined.'],
  [{ count: { $in: [1] } }, 'where.count.$in is no operator.'],
  [{ tags: { name: 'oak' } }, 'where.tags.name is no operator. There are some, every and none.'],
  [{ cuont: 1 }, 'where.cuont is no field or relation of Box.'],
  [{ count: '1' }, 'where.count is no value of the type Int.'],
  [{ count: NaN }, 'where.count is no value of the type Int.'],
  [{ size: 'medium' }, 'where.size is no value of the type Size.'],
  [{ shelf: Promise.resolve({}) }, 'where.shelf is no filter.'],
])('refuses %j', async (where, message) => {
  const { schema } = await openStore(toDataSource({ prisma: app.prisma, schema: app.opened.schema }));
  expect(() => parseWhere(getModel(schema, 'Box'), where)).toThrow(message);
});
