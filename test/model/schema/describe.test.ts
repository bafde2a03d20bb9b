import { describe, expect, it } from 'vitest';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { looksSecret } from '../../../src/model/schema/secret-detection.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';

/** A semicolon stands for a line break. */
function described(text) {
  const { models } = describeSchema(
    toSchemaSource([{ path: 'schema.prisma', content: text.replaceAll(';', '\n') }], 'sqlite'),
  );
  return Object.fromEntries(models.map((model) => [model.name, model]));
}

describe('a model between two others', () => {
  const between = (name, body, annotation = '') => `
    model Book {; id Int @id; between ${name}[]; }
    model Shop {; id Int @id; between ${name}[]; }
    /// ${annotation}
    model ${name} {
      bookId Int; book Book @relation(fields: [bookId], references: [id])
      shopId Int; shop Shop @relation(fields: [shopId], references: [id])
      ${body}
    }`;
  const ID = 'id Int @id @default(autoincrement())';

  it.each([
    ['the pair as key', 'Stock', '@@id([bookId, shopId])', '', 'listbox'],
    ['the pair as key, and payload', 'Stock', 'copies Int; @@id([bookId, shopId])', '', 'table'],
    [
      'payload that fills itself in',
      'Stock',
      'createdAt DateTime @default(now()); @@id([bookId, shopId])',
      '',
      'listbox',
    ],
    ['an own id and a unique pair', 'Stock', `${ID}; @@unique([bookId, shopId])`, '', 'listbox'],
    ['nothing unique and nothing else', 'Stock', ID, '', 'listbox'],
    ['nothing unique and a number', 'Sale', `${ID}; copies Int`, '', 'rows'],
    ['a date in its key', 'Sale', 'day DateTime; @@id([bookId, shopId, day])', '', 'rows'],
    ['a name made of its ends', 'BookShop', `${ID}; remark String`, '', 'rows'],
    ['text of its own', 'Review', `${ID}; body String`, '', undefined],
    ['a title', 'BookShopEvent', `${ID}; title String`, '', undefined],
    ['text of its own and @joinery.join', 'Review', `${ID}; body String`, '@joinery.join(book, shop)', 'rows'],
    ['the pair as key and @joinery.entity', 'Stock', '@@id([bookId, shopId])', '@joinery.entity', undefined],
  ])('with %s', (_, name, body, annotation, editor) => {
    const { Book, Shop } = described(between(name, body, annotation));
    expect([Book.links[0]?.editor, Shop.links[0]?.editor]).toEqual([editor, editor]);
  });
});

it.each([
  ['code String; name String', ['Name']],
  ['first_name String; last_name String; email String', ['First_name', 'Last_name']],
  ['passwordHash String; email String @unique', ['Email']],
  ['displayName String?; username String', ['DisplayName', 'Username']],
  ['token String @unique; count Int', []],
])('labels a record with %s by %j', (fields, expected) => {
  const { Thing } = described(`model Thing {; id Int @id; ${fields}; }`);
  expect(Thing.labels.flat().map(({ name }) => name)).toEqual(expected);
});

it('knows secrets by their names', () => {
  const secret = ['password', 'hashed_password', 'passwordhash', 'refresh_token', 'apiKey', 'clientSecret', 'salt'];
  const plain = ['hashtag', 'tokenType', 'secretary', 'key', 'passage'];
  expect([...secret, ...plain].filter((name) => looksSecret(name, 'String'))).toEqual(secret);
});

it.each([
  ['/// @joinery.titel("x"); name String', /^Thing\.name: @joinery\.titel is not an annotation/],
  ['/// @joinery.group("x"); name String', /^Thing\.name: @joinery\.group belongs on a model/],
  ['/// @joinery.length(5); count Int', /^Thing\.count: @joinery\.length belongs on a field of type String/],
  ['/// @joinery.length(five); name String', /^Thing\.name: @joinery\.length is written like this/],
  ['/// @joinery.range(5, 1); count Int', /^Thing\.count: @joinery\.range takes the lower bound first/],
  ['/// @joinery.position; place Int', /^Thing\.place: @joinery\.position belongs on a join/],
  [
    '/// @joinery.symmetric; others Other[]; }; model Other {; id Int @id; things Thing[]',
    /^Thing\.others: @joinery\.symmetric belongs on/,
  ],
  ['}; /// @joinery.label(nothing); model Other {; id Int @id', /^Other: @joinery\.label names "nothing"/],
])('stops at %s', (body, message) => {
  expect(() => described(`model Thing {; id Int @id; ${body}; }`)).toThrow(message);
});

it.each([
  ['Unsupported("point")', false],
  ['Unsupported("odd(\\"?\\")") // optional?', false],
  ['Unsupported("geometry(Point, 4326)")?', true],
  ['Unsupported("point") @default(dbgenerated("point(0, 0)"))', true],
])('knows whether a record with a column of type %s can be added', (type, isCreatable) => {
  const { Größe } = described(`model Größe {; id Int @id; höhe ${type}; }`);
  expect(Größe.unsupportedColumns).toEqual(['höhe']);
  expect(Größe.whyNotCreatable === undefined).toBe(isCreatable);
});

it('knows a view whose name is not in ASCII', () => {
  expect(described('view Übersicht {; id Int @id; }').Übersicht.whyReadOnly).toMatch(/database view/);
});
