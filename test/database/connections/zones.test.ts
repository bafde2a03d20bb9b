import { PrismaPg } from '@prisma/adapter-pg';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { clientFor } from '../../../src/database/connections/client.js';
import { joinery } from '../../../src/index.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';
import { listening } from '../../support/apps.js';
import { onPostgres } from '../../support/database.js';
import { models } from '../../support/foreign.js';
import { Person } from '../../support/person.js';
import { databaseForTest } from '../../support/processes.js';

afterEach(() => vi.unstubAllEnvs());

const SCHEMA = models(`
  model Slot {; at DateTime @id @db.Timestamptz(3); name String; }
  model Shift {; id Int @id @default(autoincrement()); name String; start DateTime @unique @db.Timestamptz(3); }`);

it.runIf(onPostgres)('keeps an extended client from the row that is as far away as its zone is from UTC', async () => {
  vi.stubEnv('TZ', 'UTC');
  const database = await databaseForTest();
  await database.run(`CREATE TABLE "Slot" (at timestamptz(3) PRIMARY KEY, name text NOT NULL);
    CREATE TABLE "Shift" (id serial PRIMARY KEY, name text NOT NULL, start timestamptz(3) NOT NULL UNIQUE);
    INSERT INTO "Slot" VALUES ('2026-05-01 00:00Z', 'Night'), ('2026-05-01 09:00Z', 'Morning');
    INSERT INTO "Shift" (name, start) VALUES ('Night', '2026-05-01 00:00Z')`);
  const schema = toSchemaSource([{ path: 'schema.prisma', content: SCHEMA }]);
  const adapter = new PrismaPg({ connectionString: database.url, options: '-c TimeZone=Asia/Tokyo', max: 1 });
  const plain = new (await clientFor(schema))({ adapter });
  const prisma = plain.$extends({ query: { $allModels: { $allOperations: ({ args, query }) => query(args) } } });
  const zones = new Set();
  const beforeCommit = async (context) =>
    zones.add((await context.prisma.$queryRawUnsafe('SHOW TimeZone'))[0].TimeZone);
  const server = await listening(joinery({ prisma, schema, authorize: () => true, hooks: { beforeCommit } }));
  onTestFinished(() => (server.close(), plain.$disconnect()));
  const person = new Person(server);
  const save = async (path, values = {}) => (await person.open(path)).fill(values).save();
  const stored = async (table, column) =>
    (
      await database.query(
        `SELECT name || to_char(${column} AT TIME ZONE 'UTC', ' HH24') AS row FROM "${table}" ORDER BY ${column}`,
      )
    ).map(({ row }) => row);
  const key = (hour) => encodeURIComponent(`2026-05-01T${hour}:00:00.000Z`);

  expect((await person.open('/Slot')).listed).toEqual(['Morning', 'Night']);
  await save('/Slot/Create', { 'Slot.At': '2026-05-01T18:00', 'Slot.Name': 'Evening' });
  await save(`/Slot/Edit/${key('09')}`, { 'Slot.Name': 'Early' });
  expect(await stored('Slot', 'at')).toEqual(['Night 00', 'Early 09', 'Evening 18']);
  await save(`/Slot/Delete/${key('18')}`);
  expect(await stored('Slot', 'at')).toEqual(['Night 00', 'Early 09']);

  await save('/Shift/Create', { 'Shift.Start': '2026-05-01T09:00', 'Shift.Name': 'Morning' });
  expect([await stored('Shift', 'start'), [...zones]]).toEqual([['Night 00', 'Morning 09'], ['Asia/Tokyo']]);
});
