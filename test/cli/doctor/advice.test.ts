import { expect, it } from 'vitest';
import { inDialect, onPostgres } from '../../support/database.js';
import { ID, numbers } from '../../support/music.js';
import { command, databaseForTest, folderWith } from '../../support/processes.js';

const shop = (
  count,
  type,
) => `CREATE TABLE maker (id ${ID}, name varchar(20) NOT NULL); INSERT INTO maker VALUES (1, 'Acme');
  CREATE TABLE part (id ${ID}, name ${type} NOT NULL, maker_id INTEGER REFERENCES maker);
  INSERT INTO part SELECT i, 'Part ' || i, 1 FROM ${numbers(count)}`;

async function doctorFor(sql) {
  const database = await databaseForTest();
  await database.run(sql);
  const doctor = async () => {
    const { code, stdout } = await command(['doctor', '--url', database.url], { cwd: folderWith() });
    return { code, slow: stdout.match(/^part: Slow [^:]*/gm) ?? [], statements: stdout.match(/^ {4}\S.*/gm) };
  };
  return { database, doctor };
}

it.each(['varchar(20)', ...(onPostgres ? ['text COLLATE "C"'] : [])])(
  'prints the indexes that a large table with a name of type %s lacks, without failing',
  async (type) => {
    const { database, doctor } = await doctorFor(shop(10_000, type));
    const { code, slow, statements } = await doctor();
    // MySQL gives each foreign key an index by itself.
    const filter = ['part: Slow filter by maker_id'];
    expect([code, ...slow]).toEqual([
      0,
      'part: Slow sort by name',
      ...inDialect({ sqlite: filter, postgresql: filter, mysql: [] }),
    ]);
    await database.run(statements.join('\n'));
    expect(await doctor()).toMatchObject({ code: 0, slow: [] });
  },
);

it('knows that an index in the order of bytes does not serve', async () => {
  const type = inDialect({ sqlite: 'TEXT', postgresql: 'text COLLATE "C"', mysql: 'varchar(20) COLLATE utf8mb4_bin' });
  const { doctor } = await doctorFor(`${shop(10_000, type)}; CREATE INDEX part_name_idx ON part (name)`);
  // Nor can any other serve on MySQL.
  expect((await doctor()).slow.includes('part: Slow sort by name')).toBe(
    inDialect({ sqlite: true, postgresql: true, mysql: false }),
  );
});

it('has no advice for a small table', async () => {
  const { doctor } = await doctorFor(shop(9999, 'varchar(20)'));
  expect(await doctor()).toMatchObject({ code: 0, slow: [] });
});
