import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { migrate } from '../../src/database/migrations/migrate.js';
import { inDialect, onMysql, onPostgres, onSqlite } from '../support/database.js';
import { databaseForTest, folderWith } from '../support/processes.js';

const applied = ({ url }, ...scripts) =>
  migrate(
    parseDatabaseUrl(url),
    folderWith(Object.fromEntries(scripts.map((script, index) => [`${index}_step/migration.sql`, script]))),
  );
const records = (database) =>
  database.query(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );

const NOTES = 'CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT);';

it('applies a migration whole, with its semicolons in texts, comments and bodies', async () => {
  const database = await databaseForTest();
  const trigger = inDialect({
    sqlite: `CREATE TRIGGER shout AFTER INSERT ON note BEGIN UPDATE note SET body = body || '!''; COMMIT;'; END;`,
    postgresql: `CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS $body$ BEGIN NEW.body := NEW.body || E'!\\'; COMMIT;'; RETURN NEW; END; $body$;
      CREATE TRIGGER shout BEFORE INSERT ON note FOR EACH ROW EXECUTE FUNCTION shout();`,
    mysql: `CREATE TRIGGER shout BEFORE INSERT ON note FOR EACH ROW BEGIN SET NEW.body = concat(NEW.body, '!\\'; COMMIT;'); END;`,
  });
  const script = `${NOTES} -- it's; here\n/* and; 'here */ ${trigger}\nINSERT INTO note VALUES (1, 'a; BEGIN; b') -- no semicolon`;
  await applied(database, script);
  await applied(database, script);
  expect(await database.query('SELECT body FROM note')).toEqual([{ body: "a; BEGIN; b!'; COMMIT;" }]);
  expect(await records(database)).toEqual([
    { name: '0_step', checksum: createHash('sha256').update(script).digest('hex') },
  ]);
});

it.skipIf(onMysql)(
  'applies none of a migration that fails, even past its own COMMIT, and takes it once it is mended',
  async () => {
    const database = await databaseForTest();
    const second = `BEGIN; INSERT INTO note VALUES (1, 'a'); COMMIT; CREATE TABLE half (id INTEGER);`;
    await expect(applied(database, NOTES, `${second} INSERT INTO nowhere VALUES (1);`)).rejects.toThrow(
      /migrated by 1_step: .*nowhere/,
    );
    expect([await database.tables(), await database.query('SELECT id FROM note')]).toEqual([
      ['_prisma_migrations', 'note'],
      [],
    ]);
    await applied(database, NOTES, second);
    expect([(await records(database)).length, await database.query('SELECT id FROM note')]).toEqual([2, [{ id: 1 }]]);
  },
);

it('applies a migration that cannot be in a transaction, and does not repeat one that broke off', async () => {
  const database = await databaseForTest();
  const outside = inDialect({
    sqlite: 'VACUUM;',
    postgresql: 'CREATE INDEX CONCURRENTLY ON note (body);',
    mysql: 'CREATE TABLE IF NOT EXISTS pin (id INTEGER);',
  });
  await applied(database, NOTES + outside);
  const broken = [NOTES + outside, `${outside} INSERT INTO nowhere VALUES (1);`];
  await expect(applied(database, ...broken)).rejects.toThrow('nowhere');
  await expect(applied(database, ...broken)).rejects.toThrow(
    /1_step was started and has not finished.*prisma migrate resolve/,
  );
  expect((await records(database)).map(({ name }) => name)).toEqual(['0_step']);
});

it.runIf(onSqlite)('rebuilds a table as Prisma does, without cascading', async () => {
  const database = await databaseForTest();
  await applied(
    database,
    `${NOTES} CREATE TABLE pin (note_id INTEGER REFERENCES note ON DELETE CASCADE); INSERT INTO note VALUES (1, 'a'); INSERT INTO pin VALUES (1);`,
    `PRAGMA defer_foreign_keys=ON; PRAGMA foreign_keys=OFF; CREATE TABLE new_note (id INTEGER PRIMARY KEY); INSERT INTO new_note SELECT id FROM note;
    DROP TABLE note; ALTER TABLE new_note RENAME TO note; PRAGMA foreign_keys=ON; PRAGMA defer_foreign_keys=OFF;`,
  );
  expect(await database.query('SELECT note_id FROM pin')).toEqual([{ note_id: 1 }]);
});

it.skipIf(onMysql)("honours a script's own transactions, within the one around them", async () => {
  const database = await databaseForTest();
  const script = `${NOTES} BEGIN; INSERT INTO note VALUES (1, 'a'); ROLLBACK; BEGIN TRANSACTION;
    ${onPostgres ? 'SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;' : "CREATE TRIGGER idle AFTER DELETE ON note BEGIN SELECT '; END'; -- it's\n END;"}
    INSERT INTO note VALUES (2, 'b'); END;`;
  await expect(applied(database, `${script} INSERT INTO nowhere VALUES (1)`)).rejects.toThrow('nowhere');
  expect(await database.tables()).toEqual([]);
  await applied(database, script);
  expect(await database.query('SELECT id FROM note')).toEqual([{ id: 2 }]);
});

it.runIf(onPostgres).each([
  ['is a dump', `SELECT pg_catalog.set_config('search_path', '', false); CREATE TABLE public.pin (id int);`],
  [
    'has a rule of several statements',
    `CREATE RULE twice AS ON DELETE TO note DO ALSO (SELECT 1; SELECT 2); CREATE INDEX CONCURRENTLY ON note (body);`,
  ],
  [
    'needs its deferred checks committed',
    `CREATE TABLE pin (note_id int REFERENCES note DEFERRABLE INITIALLY DEFERRED);
    BEGIN; INSERT INTO note VALUES (1, 'a'); INSERT INTO pin VALUES (1); COMMIT; ALTER TABLE pin ADD colour text;`,
  ],
])('applies a migration that %s, and the next', async (_, script) => {
  const database = await databaseForTest();
  await applied(database, NOTES, script, `INSERT INTO note VALUES (9, 'last')`);
  expect(await records(database)).toHaveLength(3);
});
