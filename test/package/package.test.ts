// The package in a folder that had nothing in it before.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as xlsx from '@e965/xlsx';
import { expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { generateMigrationSql } from '../../src/database/migrations/schema-engine.js';
import { readSchemaFiles, toSchemaSource } from '../../src/model/schema/source.js';
import { schemaPath } from '../support/apps.js';
import { createSqlite, onPostgres } from '../support/database.js';
import { Person } from '../support/person.js';
import { databaseForTest, folderWith, run, start } from '../support/processes.js';
import { COMMAND, commitInto, GENERATE, INSTALL, installPrebuilt, packInto, PROJECT, shell } from './installing.js';

const PATIENCE = { timeout: 1_800_000 };

/** better-sqlite3 neither downloads its binary nor finds the tools to make one. */
const NO_COMPILER = { npm_config_build_from_source: 'true', NODE_GYP_FORCE_PYTHON: '/none', CC: '/none', CXX: '/none' };

const tool = (name) => projectFile(`node_modules/.bin/${name}`);

const host = (imports, options) => `
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import express from 'express';
import type { AddressInfo } from 'node:net';
import { joinery } from 'prisma-joinery';
import { PrismaClient } from './generated/client.js';
${imports}

const prisma = new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: process.env.DATABASE_URL ?? '' }) });
const schema = 'prisma/schema.prisma';
const authorize = (): boolean => true;
const app = express();
app.use(express.urlencoded({ extended: true }));
app.use('/generic', joinery({ prisma, schema, authorize }));
${options}
const server = app.listen(0, '127.0.0.1', () => {
  console.log(\`running at http://127.0.0.1:\${String((server.address() as AddressInfo).port)}/\`);
});
`;

it('serves a schema from a tarball, mounts, and scaffolds code that compiles and saves a link', PATIENCE, async () => {
  const generator =
    'generator client {\n provider = "prisma-client"\n output = "../generated"\n importFileExtension = "js"\n}\n';
  const cwd = folderWith({
    ...PROJECT,
    'prisma/schema.prisma': generator + readFileSync(schemaPath('joins'), 'utf8'),
    'eslint.config.js': `import { createRequire } from 'node:module';
        const ts = createRequire(${JSON.stringify(projectFile('package.json'))})('typescript-eslint');
        export default [...ts.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`,
  });
  await installPrebuilt(cwd, await packInto(folderWith()));
  const database = await databaseForTest(createSqlite);
  await database.run(await generateMigrationSql(undefined, toSchemaSource(readSchemaFiles(schemaPath('joins')))));
  await database.run(
    `INSERT INTO User VALUES (1, 'Ann'); INSERT INTO Car VALUES (11, 'Beetle'), (12, 'Mini'), (13, 'Van')`,
  );
  const options = { cwd, env: { DATABASE_URL: database.url } };
  const link = async (person, base, car) =>
    (await person.open(`${base}/User/Edit/1`)).fillRow('Cars', car, { Selected: true, ResaleValue: '5' }).save();

  const served = new Person((await start([COMMAND, 'serve'], options)).url);
  await link(served, '', 'Beetle');
  for (const asset of ['js/main.js', 'js/sortable/sortable.esm.js'])
    expect((await served.open(`/_assets/${asset}`)).status).toBe(200);
  // These two take the libraries that ship inside the package.
  expect((await served.open('/_schema')).find('main svg').textContent).toContain('Car');
  const sheet = xlsx.utils.book_new(xlsx.utils.aoa_to_sheet([['Name'], ['Tractor']]));
  writeFileSync(path.join(cwd, 'cars.xls'), xlsx.write(sheet, { type: 'buffer', bookType: 'xls' }));
  await shell(cwd, `${COMMAND} import Car cars.xls`, options.env);
  expect(await database.query('SELECT name FROM Car WHERE id > 13')).toEqual([{ name: 'Tractor' }]);

  const advice = await shell(cwd, 'npx prisma-joinery scaffold --all');
  writeFileSync(
    path.join(cwd, 'host.ts'),
    host(advice.match(/^ *import .*/gm).join('\n'), advice.slice(advice.indexOf('app.use('))),
  );
  for (const name of ['roles', 'keys', 'owners', 'oddities', 'types'])
    await shell(cwd, `${COMMAND} scaffold --all --schema ${schemaPath(name)} --out joinery/${name}`);
  await shell(cwd, `${GENERATE} && ${tool('tsc')} && ${tool('eslint')} joinery`);

  const person = new Person((await start(['out/host.js'], options)).url);
  await link(person, '/generic', 'Mini');
  await link(person, '/admin', 'Van');
  expect(await database.query('SELECT carId FROM UserHasCar ORDER BY 1')).toEqual(
    [11, 12, 13].map((carId) => ({ carId })),
  );

  const models = [...advice.matchAll(/(\w+): new /g)].map(([, name]) => name);
  const shown = async (address) =>
    (await person.open(address))
      .find('main')
      .innerHTML.replace(/\/(generic|admin)|"_(csrf|once)" value="[^"]*"|\s+/g, '');
  expect(models.length).toBeGreaterThan(20);
  for (const page of [...models.flatMap((model) => [model, `${model}/Create`]), 'User/Edit/1', 'User/Details/1']) {
    expect(await shown(`/admin/${page}`)).toBe(await shown(`/generic/${page}`));
  }
});

it.runIf(onPostgres)('installs from a git URL with no compiler, and does all but open SQLite', PATIENCE, async () => {
  const cwd = folderWith(PROJECT);
  await shell(cwd, `${INSTALL} ${await commitInto(folderWith())}`, NO_COMPILER);
  expect(existsSync(path.join(cwd, 'node_modules/better-sqlite3'))).toBe(false);

  const database = await databaseForTest();
  await database.run(`CREATE TABLE car (id INT PRIMARY KEY, name TEXT NOT NULL); INSERT INTO car VALUES (1, 'Mini')`);
  const person = new Person((await start([COMMAND, 'serve', '--url', database.url], { cwd })).url);
  await (await person.open('/car/Edit/1')).fill({ 'Car.Name': 'Van' }).save();
  expect(await database.query('SELECT name FROM car')).toEqual([{ name: 'Van' }]);

  await shell(cwd, `${COMMAND} init --url ${database.url}`);
  expect(await database.tables()).toContain('JoineryAccount');

  const refused = await run([COMMAND, 'serve', '--url', (await databaseForTest(createSqlite)).url], { cwd });
  expect(refused.code).toBe(1);
  expect(refused.stderr).toMatch(/^SQLite needs the package better-sqlite3, which is not installed. Run "npm install/);
});
