// What can be told of other clients without installing them. test/package/clients.test.ts has the real ones.

import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { clientFor } from '../../../src/database/connections/client.js';
import { joinery, SetupError, standalone } from '../../../src/index.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';
import { onSqlite } from '../../support/database.js';
import { served, serving } from '../../support/foreign.js';

const PrismaClient = await clientFor(toSchemaSource([], 'sqlite'));
const schema = 'datasource db {\n provider = "sqlite"\n}\nmodel Tag {\n id Int @id\n}';
const mounting = (prisma) => () => joinery({ prisma, schema, authorize: () => true });
const clientWith = (adapter = new PrismaBetterSqlite3({ url: ':memory:' })) => new PrismaClient({ adapter });

it.each(['5.22.0', '6.2.1', '6.18.0', '8.0.0'])('refuses a client of Prisma %s, with the way out', (version) => {
  const mount = mounting(Object.assign(clientWith(), { _clientVersion: version }));
  expect(mount).toThrow(SetupError);
  expect(mount).toThrow(
    new RegExp(`Prisma ${version}, and Joinery takes 6.19 or 7.*url: process.env.DATABASE_URL`, 's'),
  );
});

it('refuses a client that goes through Accelerate, extended or not', () => {
  const prisma = new PrismaClient({ accelerateUrl: 'prisma://127.0.0.1/?api_key=none' });
  for (const client of [prisma, prisma.$extends({})]) expect(mounting(client)).toThrow(/no driver adapter. Accelerate/);
});

it('refuses an adapter that has no interactive transactions', () => {
  class PrismaNeonHttpAdapterFactory extends PrismaBetterSqlite3 {}
  class PrismaD1 extends PrismaBetterSqlite3 {
    adapterName = '@prisma/adapter-d1';
  }
  for (const Adapter of [PrismaNeonHttpAdapterFactory, PrismaD1])
    expect(mounting(clientWith(new Adapter({ url: ':memory:' })))).toThrow(`${Adapter.name}, has no interactive`);
});

/** An adapter whose transactions throw what `restate` makes of each failure. */
function failingWith(url, restate) {
  const adapter = new PrismaBetterSqlite3({ url });
  const connect = adapter.connect.bind(adapter);
  adapter.connect = async () => {
    const connection = await connect();
    const start = connection.startTransaction.bind(connection);
    connection.startTransaction = async (isolation) => {
      const transaction = await start(isolation);
      const onError = transaction.onError.bind(transaction);
      return Object.assign(transaction, { onError: (error) => restate(error, onError) });
    };
    return connection;
  };
  return adapter;
}

const NUMBERS = { SQLITE_CONSTRAINT_CHECK: '275', SQLITE_CONSTRAINT_TRIGGER: '1811' };

const DRIVERS = {
  'an adapter before 7.10, which throws it as it is'(error) {
    throw error;
  },
  'libSQL, which numbers it'({ code, message }, onError) {
    onError({ code: NUMBERS[code], message: `${code}: ${message}` });
  },
};

it.runIf(onSqlite).each(Object.keys(DRIVERS))("puts the database's refusal on the form from %s", async (driver) => {
  const { database } = await served(`CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT CHECK (length(name) < 6));
    CREATE TRIGGER polite BEFORE UPDATE ON tag WHEN new.name = 'Rude' BEGIN SELECT RAISE(ABORT, 'Be polite'); END;
    INSERT INTO tag VALUES (1, 'Kind')`);
  const prisma = clientWith(failingWith(database.url, DRIVERS[driver]));
  onTestFinished(() => prisma.$disconnect());
  const app = await serving(database, { build: ({ schema }) => standalone({ prisma, schema }) });

  for (const [name, rule] of Object.entries({ Lengthy: 'length(name) < 6', Rude: 'Be polite' })) {
    const page = await (await app.open('/tag/Edit/1')).fill({ 'Tag.Name': name }).submit();
    expect([page.status, page.text]).toEqual([422, expect.stringContaining(`one of its rules: ${rule}`)]);
  }
  expect(await app.column('SELECT name FROM tag')).toEqual(['Kind']);
});
