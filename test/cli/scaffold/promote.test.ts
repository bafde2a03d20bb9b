import { expect, it, onTestFinished } from 'vitest';
import { openAppDatabase, projectFile } from '../../../src/app/database.js';
import { seed } from '../../../src/app/seed/index.js';
import { openDatabase, standalone } from '../../../src/index.js';
import { readSchemaFiles } from '../../../src/model/schema/source.js';
import { listening } from '../../support/apps.js';
import { Person } from '../../support/person.js';
import { command, databaseForTest, folderWith } from '../../support/processes.js';

const SCHEMA = projectFile('prisma/schema');

/** Follows the printed steps as a developer would. */
function schemaAfter(printed) {
  let schema = readSchemaFiles(SCHEMA)
    .map(({ content }) => content)
    .join('\n');
  for (const [, model, line, field] of printed.matchAll(/^\/\/ in model (\w+)\n((\w+) .*)/gm)) {
    schema = schema.replace(new RegExp(`(model ${model} \\{[^}]*?\\n) +${field} .*`), `$1${line}`);
  }
  return `${folderWith({ 'schema.prisma': schema + /^model [^}]*\}/m.exec(printed)[0] })}/schema.prisma`;
}

it.each([
  ['JobPost.jobTags', 'jobPost', 'jobTags', 'jobTagId', '_JobPostToJobTag'],
  ['JobTag.jobPosts', 'jobTag', 'jobPosts', 'jobPostId', '_JobPostToJobTag'],
  ['Recipe.recipes', 'recipe', 'recipes', 'otherRecipeId', '_RecipeParts'],
  ['Recipe.usedIn', 'recipe', 'usedIn', 'usedInId', '_RecipeParts'],
  ['Member.friends', 'member', 'friends', 'friendId', '_Friends'],
])('keeps every pair of %s, each the way round that it was', async (relation, model, field, column, oldTable) => {
  const database = await databaseForTest();
  const before = await openAppDatabase(database.url);
  await seed(before);
  const pairs = async ({ prisma }, far) =>
    (await prisma[model].findMany({ include: { [field]: true } }))
      .flatMap((record) => record[field].map((link) => `${record.id} ${link[far]}`))
      .sort();
  const expected = await pairs(before, 'id');
  await before.prisma.$disconnect();

  const { stdout } = await command(['promote', relation, '--schema', SCHEMA, '--url', database.url]);
  await database.run(stdout.slice(stdout.indexOf('BEGIN;')));
  const schema = schemaAfter(stdout);
  const after = await openDatabase({ schema, url: database.url });
  const server = await listening(standalone(after));
  onTestFinished(() => (server.close(), after.prisma.$disconnect()));

  expect(expected.length).toBeGreaterThan(3);
  expect(await pairs(after, column)).toEqual(expected);
  expect(await database.tables()).not.toContain(oldTable);
  expect((await command(['doctor', '--schema', schema, '--url', database.url])).code).toBe(0);
  const form = await new Person(server).open(`/${relation.split('.')[0]}/Edit/1`);
  expect(form.selected(`Selected${field[0].toUpperCase()}${field.slice(1)}`)).toHaveLength(
    expected.filter((pair) => pair.startsWith('1 ')).length,
  );
});

it.each([
  [['Tech.techsLocations'], 'is explicit already. Add your fields to the model TechsLocations.'],
  [['JobPost'], 'Name a relation'],
  [['JobPost.jobTags', '--name', 'Job'], 'already has a model Job'],
])('refuses %j', async (args, message) => {
  expect(await command(['promote', ...args, '--schema', SCHEMA])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
