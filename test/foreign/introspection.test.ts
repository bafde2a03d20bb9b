import { expect, it } from 'vitest';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { introspectDatabase } from '../../src/database/introspection/introspect.js';
import { describeSchema } from '../../src/model/schema/describe.js';
import { toSchemaSource } from '../../src/model/schema/source.js';
import { databaseForTest } from '../support/processes.js';

// Addresses and form fields are made of these names, so they are those that `prisma db pull` gives.
it('names models, fields and relations as Prisma does', async () => {
  const database = await databaseForTest();
  const table = (name, more = '') => `CREATE TABLE ${name} (id INTEGER PRIMARY KEY${more});`;
  const implicit = (name, a, b) =>
    `CREATE TABLE "${name}" ("A" INTEGER NOT NULL REFERENCES ${a}, "B" INTEGER NOT NULL REFERENCES ${b}, PRIMARY KEY ("A", "B"));`;
  await database.run(
    table('users', ', boss INTEGER REFERENCES users, "2 cool" TEXT, _x TEXT') +
      table('zone') +
      table('"order items"') +
      table('class') +
      table(
        'mail',
        ', sender INTEGER REFERENCES users, reader INTEGER REFERENCES users, zone INTEGER REFERENCES zone, item INTEGER UNIQUE REFERENCES "order items"',
      ) +
      implicit('_usersTozone', 'users', 'zone') +
      implicit('_Next', 'zone', 'zone'),
  );
  const { models, implicitJoins } = describeSchema(
    toSchemaSource(await introspectDatabase(parseDatabaseUrl(database.url))),
  );
  const names = models.map((model) => [
    model.name,
    [...model.fields.slice(1), ...model.references, ...model.dependents.map(({ back }) => back)]
      .map(({ name }) => name)
      .sort(),
  ]);
  expect(implicitJoins.map(({ name }) => name).sort()).toEqual(['_Next', '_usersTozone']);
  expect(Object.fromEntries(names)).toEqual({
    Renamedclass: [],
    mail: [
      'item',
      'order_items',
      'reader',
      'sender',
      'users_mail_readerTousers',
      'users_mail_senderTousers',
      'zone',
      'zone_mail_zoneTozone',
    ],
    order_items: ['mail'],
    users: ['boss', 'cool', 'mail_mail_readerTousers', 'mail_mail_senderTousers', 'other_users', 'users', 'x', 'zone'],
    zone: ['mail_mail_zoneTozone', 'users', 'zone_A', 'zone_B'],
  });
});
