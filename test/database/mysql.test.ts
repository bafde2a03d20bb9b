import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openAppDatabase } from '../../src/app/database.js';
import { clientFor } from '../../src/database/connections/client.js';
import { parseDatabaseUrl } from '../../src/database/dialects/index.js';
import { toPoolConfig } from '../../src/database/dialects/mysql/url-parameters.js';
import { introspectDatabase } from '../../src/database/introspection/introspect.js';
import { joinery } from '../../src/index.js';
import { describeSchema } from '../../src/model/schema/describe.js';
import { toSchemaSource } from '../../src/model/schema/source.js';
import { toDataSource } from '../../src/database/connections/connect.js';
import { openStore } from '../../src/store/open.js';
import { createTables } from '../support/apps.js';
import { onMysql } from '../support/database.js';
import { models, ownTables, serving, undo } from '../support/foreign.js';
import { errorsOf, preview } from '../support/imports.js';
import { command, databaseForTest, folderWith } from '../support/processes.js';

const nameOf = ({ url }) => new URL(url).pathname.slice(1);

async function gigs() {
  const database = await databaseForTest();
  await database.run(`CREATE TABLE hall (id int PRIMARY KEY, name varchar(9)); INSERT INTO hall VALUES (1, 'Barn');
    CREATE TABLE gig (id int AUTO_INCREMENT PRIMARY KEY, name varchar(9) NOT NULL CHECK (name <> 'Bats'), fee int, hall_id int REFERENCES hall);
    INSERT INTO gig VALUES (1, 'Owls', 700, 1)`);
  return database;
}

/** A user of its own, whose password has what a URL must escape. */
async function urlFor(database, grants) {
  const user = nameOf(database).slice(0, 24);
  await database.run(
    `CREATE USER ${user}@localhost IDENTIFIED BY 'p@s/s#ü%'; ${grants.map((grant) => `GRANT ${grant} TO ${user}@localhost`).join(';')}`,
  );
  onTestFinished(() => database.run(`DROP USER ${user}@localhost`));
  return Object.assign(new URL(database.url), { username: user, password: encodeURIComponent('p@s/s#ü%') }).href;
}

describe.runIf(onMysql)('connecting', () => {
  it.each([
    [(url) => url.replace(/\w+$/, 'nowhere'), /Unknown database 'nowhere'\. Create it/],
    [(url) => url.replace(/\/\w+$/, ''), /names no database/],
    [(url) => url.replace('@', ':sesame@'), /^(?!.*sesame).*Access denied.*Check the user and the password/],
    [(url) => url.replace('@', ':ses#ame@'), /^(?!.*ame\b).*write # as %23/],
    [(url) => `${url}?socket=${folderWith()}/gone`, /nothing answers there/],
    [(url) => `${url}?connection_limit=many`, /connection_limit=many\. Give a whole number/],
    [(url) => `${url}?sslaccept=strict`, /certificate.*sslcert=FILE/],
  ])('says what is wrong with a URL (%#)', async (changed, message) => {
    const { url } = await databaseForTest();
    await expect(openAppDatabase(changed(url))).rejects.toMatchObject({
      name: 'SetupError',
      message: expect.stringMatching(message),
    });
  });

  it('takes a socket, and TLS, as Prisma spells them', async () => {
    const database = await gigs();
    const [{ socket, certificate }] = await database.query('SELECT @@socket AS socket, @@ssl_cert AS certificate');
    const ciphers = [];
    for (const parameters of [
      `socket=(${socket})`,
      `sslaccept=strict&sslcert=${certificate}`,
      'sslaccept=accept_invalid_certs',
    ]) {
      const app = await serving(database, { url: `${database.url.replace('mysql:', 'mariadb:')}?${parameters}` });
      expect(await app.listed('/gig')).toEqual(['Owls']);
      ciphers.push((await app.opened.prisma.$queryRawUnsafe(`SHOW STATUS LIKE 'Ssl_cipher'`))[0].Value !== '');
    }
    expect(ciphers).toEqual([false, true, true]);
  });

  it('has the server refuse every write with --read-only', async () => {
    const app = await serving(await gigs(), { readOnly: true });
    await expect(app.opened.prisma.$executeRawUnsafe('DELETE FROM gig')).rejects.toThrow('READ ONLY');
  });

  it('serves a user who may only read, with the relations, and keeps what they type', async () => {
    const database = await gigs();
    const app = await serving(database, { url: await urlFor(database, [`SELECT ON ${nameOf(database)}.*`]) });
    expect((await app.open('/gig')).texts('tbody a')).toContain('Barn');
    const page = await (await app.open('/gig/Edit/1')).fill({ 'Gig.Name': 'Larks' }).submit();
    expect([page.errors, page.control('Gig.Name').value]).toEqual([
      [expect.stringContaining('command denied')],
      'Larks',
    ]);
  });

  it('lets two processes migrate at once, and records each migration as Prisma would', async () => {
    const database = await databaseForTest();
    for (const { prisma } of await Promise.all([1, 2].map(() => openAppDatabase(database.url))))
      await prisma.$disconnect();
    const records =
      await database.query(`SELECT migration_name AS name, checksum, applied_steps_count AS steps, rolled_back_at AS back,
      finished_at BETWEEN started_at AND utc_timestamp(3) AS isFinished FROM _prisma_migrations ORDER BY started_at`);
    const expected = await Promise.all(
      ['20261218212418_init', '20261218224455_accounts_and_history'].map(async (name) => {
        const script = readFileSync(`prisma/migrations/mysql/${name}/migration.sql`, 'utf8');
        const [{ checksum }] = await database.query(
          `SELECT sha2(x'${Buffer.from(script).toString('hex')}', 256) AS checksum`,
        );
        return { name, checksum, steps: 1, back: null, isFinished: 1 };
      }),
    );
    expect(records).toEqual(expected);
  });
});

describe.runIf(onMysql)("Joinery's own models", () => {
  it('get room for a long history from init', async () => {
    const cwd = folderWith({
      'schema.prisma': models('model pot {; id Int @id; }').replace('datasource db', 'datasource shop'),
    });
    await command(['init'], { cwd });
    expect(readFileSync(path.join(cwd, 'schema.prisma'), 'utf8')).toMatch(
      /key +String @shop.VarChar\(500\)[^]*steps +String @shop.LongText/,
    );
  });

  it('are known in small letters, on a server that keeps all names so', async () => {
    const database = await gigs();
    await database.run(ownTables().replace(/`Joinery\w+`/g, (name) => name.toLowerCase()));
    const location = parseDatabaseUrl(database.url);
    const catalogue = async (query) => ({
      ...(await location.dialect.catalogue(query)),
      hasCaseSensitiveTables: false,
    });
    const files = await introspectDatabase({ ...location, dialect: { ...location.dialect, catalogue } });
    expect(describeSchema(toSchemaSource(files)).ownModels.account.table.name).toBe('joineryaccount');
  });

  it('stop the start where they have none', async () => {
    const database = await gigs();
    await createTables(database, [
      { path: 'own.prisma', content: readFileSync('prisma/schema/joinery.prisma', 'utf8').replaceAll('@joinery', '') },
    ]);
    const { code, stderr } = await command(['doctor', '--url', database.url], { cwd: folderWith() });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/JoineryEntry.steps is a varchar\(191\), which is too short.*init/s),
    ]);
  });
});

describe.runIf(onMysql)('a server that cannot prepare a savepoint, as MySQL cannot', () => {
  /** MariaDB can. So each one that would be prepared is swapped for a statement that fails with MySQL's number. */
  async function clientOn(database) {
    const adapter = new PrismaMariaDb(toPoolConfig(parseDatabaseUrl(database.url)));
    const connect = adapter.connect.bind(adapter);
    adapter.connect = async () => {
      const connection = await connect();
      const start = connection.startTransaction.bind(connection);
      connection.startTransaction = async (level) => {
        const transaction = await start(level);
        const execute = transaction.executeRaw.bind(transaction);
        const refusal = "SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 1295";
        transaction.executeRaw = (query) => execute(/SAVEPOINT/.test(query.sql) ? { ...query, sql: refusal } : query);
        return transaction;
      };
      return connection;
    };
    const prisma = new (await clientFor(toSchemaSource([], 'mysql')))({ adapter });
    onTestFinished(() => prisma.$disconnect());
    return prisma;
  }

  it('still names the row of a file that it refuses, and takes the others', async () => {
    const database = await gigs();
    await database.run(`${ownTables()} CREATE TRIGGER paid BEFORE INSERT ON gig FOR EACH ROW SET NEW.fee = 1`);
    const prisma = await clientOn(database);
    const app = await serving(database, { build: ({ schema }) => joinery({ schema, prisma, authorize: () => true }) });
    expect(errorsOf(await preview(app, '/gig/Import', 'Name\nLarks\nBats\nWrens\n'))).toEqual([
      expect.stringMatching(/^Line 3 .*refused/),
    ]);
    const answer = await (await preview(app, '/gig/Import', 'Name\nLarks\nWrens\n')).press('Import');
    expect(await app.column('SELECT name FROM gig ORDER BY id')).toEqual(['Owls', 'Larks', 'Wrens']);
    await undo(await app.open(answer.location));
    expect(await app.column('SELECT name FROM gig')).toEqual(['Owls']);
  });

  it('is refused at the start, with the way out, where the client cannot nest transactions', async () => {
    const database = await gigs();
    const prisma = await clientOn(database);
    const { opened } = await serving(database);
    const plainly = (connection) => ({
      $queryRawUnsafe: connection.$queryRawUnsafe.bind(connection),
      $executeRawUnsafe: connection.$executeRawUnsafe.bind(connection),
    });
    const older = {
      ...plainly(prisma),
      _extensions: { isEmpty: () => true },
      $transaction: (work, options) => prisma.$transaction((inner) => work(plainly(inner)), options),
    };
    await expect(openStore(toDataSource({ prisma: older, schema: opened.schema }))).rejects.toThrow(
      /driver adapter of its own version/,
    );
  });
});
