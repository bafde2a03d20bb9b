// Follows docs/first-steps.md in a user's project.

import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { projectFile } from '../../../src/app/database.js';
import { readSchemaFiles } from '../../../src/model/schema/source.js';
import { createTables } from '../../support/apps.js';
import { moveSequencesOutOfTheWay, provider } from '../../support/database.js';
import { Person } from '../../support/person.js';
import { command, databaseForTest, folderWith, start } from '../../support/processes.js';

const guide = readFileSync(projectFile('docs/first-steps.md'), 'utf8');
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(guide)[1];
const PASSWORD = 'a long password';

it('leads from a schema to a policy', async () => {
  const database = await databaseForTest();
  const cwd = folderWith({
    'prisma/schema.prisma': `datasource db {\n provider = "${provider}"\n}\n${block('prisma')}`,
    'admin.mjs': block('js'),
    '.env': `DATABASE_URL="${database.url}"`,
  });
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(projectFile('.'), path.join(cwd, 'node_modules/prisma-joinery'));

  expect(await command(['init'], { cwd })).toMatchObject({ code: 0 });
  await createTables(database, readSchemaFiles(path.join(cwd, 'prisma/schema.prisma')));
  await database.run(`INSERT INTO "Recipe" VALUES (1, 'Soup', 'ada'), (2, 'Stew', 'bo');
    INSERT INTO "Ingredient" VALUES (1, 'Leek'); INSERT INTO "_IngredientToRecipe" VALUES (1, 1), (1, 2)`);
  await moveSequencesOutOfTheWay(database);
  for (const [, args] of guide.matchAll(/^npx prisma-joinery (account .*)/gm))
    expect(await command([...args.split(' '), '--password-stdin'], { cwd, input: PASSWORD })).toMatchObject({
      code: 0,
    });

  const { url } = await start(/^node (.*)/m.exec(guide)[1].split(' '), { cwd });
  const [ada, bo] = [new Person(url), new Person(url)];
  for (const [Name, person] of Object.entries({ ada, bo }))
    await (await person.open('/_account/sign-in')).fill({ Name, Password: PASSWORD }).save();

  await (await bo.open('/Recipe/Create')).fill({ 'Recipe.Name': 'Pie' }).save();
  await (await bo.open('/Ingredient/Edit/1')).fill({ SelectedRecipes: ['Pie'] }).save();
  expect((await bo.open('/Recipe')).listed).toEqual(['Pie', 'Stew']);
  expect((await ada.open('/Recipe?Ingredients=1')).listed).toEqual(['Pie', 'Soup']);
});
