import { expect, it } from 'vitest';
import { projectFile } from '../../../src/app/database.js';
import { seed } from '../../../src/app/seed/index.js';
import { useBundledApp } from '../../support/apps.js';
import { contentsOf, onSqlite } from '../../support/database.js';
import { named } from '../../support/fixtures.js';
import { command, databaseForTest, folderWith } from '../../support/processes.js';

const app = useBundledApp();
const doctor = (schema, { url }) => command(['doctor', '--schema', schema, '--url', url]);
const problemsIn = ({ stdout }) => stdout.split('\n').filter((line) => /^\w+: /.test(line));
const statementsIn = ({ stdout }) => stdout.match(/^ {4}\S.*/gm).join('\n');

it('finds nothing wrong with the bundled app', async () => {
  await seed(app.opened);
  expect(await doctor(projectFile('prisma/schema'), app.database)).toEqual({
    code: 0,
    stdout: 'Checked 9 joins: nothing is wrong.\n',
    stderr: '',
  });
});

it('finds one-sided friendships and each cycle, and changes nothing', async () => {
  await app.prisma.member.createMany({ data: [1, 2].map((id) => ({ id, firstName: 'Ann', lastName: 'Lee' })) });
  await app.prisma.recipe.createMany(named('name', 11, ['A', 'B', 'C', 'D']));
  await app.database.run(
    'INSERT INTO "_Friends" VALUES (1, 2); INSERT INTO "_RecipeParts" VALUES (11, 12), (12, 13), (13, 11), (14, 14)',
  );
  const before = await contentsOf(app.database);
  const answer = await doctor(projectFile('prisma/schema'), app.database);
  expect([answer.code, ...problemsIn(answer)]).toEqual([
    1,
    '_Friends: One-sided links: 1 symmetric link stored in one direction only, such as A, B = (1,2).',
    '_RecipeParts: Cycle: A → B → C → A.',
    '_RecipeParts: Cycle: D → D.',
  ]);
  expect(await contentsOf(app.database)).toEqual(before);
  await app.database.run(statementsIn(answer));
  expect(await app.rows('_Friends', 'A', 'B')).toEqual(['1 2', '2 1']);
});

it('finds all that is wrong with a decayed join, and its statements mend it', async () => {
  const schema = `${folderWith({
    'schema.prisma': `datasource db {\n provider = "sqlite"\n}
      model Band {\n id Int @id\n stages BandStage[]\n}
      model Stage {\n id Int @id\n bands BandStage[]\n}
      model BandStage {
        id Int @id @default(autoincrement())
        bandId Int\n band Band @relation(fields: [bandId], references: [id], onDelete: Cascade)
        stageId Int\n stage Stage @relation(fields: [stageId], references: [id])
      }`,
  })}/schema.prisma`;
  const database = await databaseForTest();
  await database.run(`
    CREATE TABLE "Band" (id INTEGER PRIMARY KEY); CREATE TABLE "Stage" (id INTEGER PRIMARY KEY);
    CREATE TABLE "BandStage" (id INTEGER PRIMARY KEY, "bandId" INTEGER NOT NULL REFERENCES "Band" (id), "stageId" INTEGER NOT NULL);
    INSERT INTO "Band" VALUES (1); INSERT INTO "Stage" VALUES (11), (12);
    INSERT INTO "BandStage" VALUES (21, 1, 11), (22, 1, 11), (23, 1, 12), (24, 1, 99)`);

  const answer = await doctor(schema, database);
  expect(problemsIn(answer).map((line) => line.split(': ')[1])).toEqual([
    'Links to missing records',
    'Duplicate pairs',
    'No unique pair',
    'Missing index on stageId',
    'Missing cascade on bandId',
  ]);
  expect(answer.stdout.match(/^ {2}Fix: /gm)).toHaveLength(5);
  await database.run(statementsIn(answer));
  expect(await database.query('SELECT id FROM "BandStage" ORDER BY id')).toEqual([{ id: 21 }, { id: 23 }]);
  // On SQLite that fix is a migration, for Prisma to write.
  expect(problemsIn(await doctor(schema, database))).toEqual(
    onSqlite ? [expect.stringContaining('Missing cascade')] : [],
  );
});
