// Installs the package as its users do, into empty folders outside the checkout. It needs the npm registry.

import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { sqlBetween } from '../../src/startup/schema-engine.js';
import { readSchemaFiles, schemaSource } from '../../src/schema/source.js';
import { schemaPath } from '../support/apps.js';
import { createSqlite } from '../support/database.js';
import { Person } from '../support/person.js';
import { databaseForTest, folderWith, start } from '../support/processes.js';

const { devDependencies, allowScripts } = JSON.parse(readFileSync(projectFile('package.json'), 'utf8'));
const TOOLS = ['typescript', 'eslint', 'typescript-eslint', '@types/node'].map(
  (name) => `"${name}@${devDependencies[name]}"`,
);

function shell(cwd, line) {
  // What `npm test` has set describes this checkout, not the new project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|include|allow_scripts))/i.test(name),
    ),
  );
  try {
    return execSync(line, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${line} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

const SOURCES = {
  'a tarball from npm pack'() {
    const folder = folderWith();
    return path.join(
      folder,
      shell(projectFile('.'), `npm pack --silent --pack-destination ${folder}`).trim().split('\n').at(-1),
    );
  },
  'a git URL'() {
    // A repository of its own, so that uncommitted changes are tested too.
    const folder = folderWith();
    const files = shell(projectFile('.'), 'git ls-files -z --cached --others --exclude-standard').split('\0');
    for (const file of files.filter((name) => name && existsSync(projectFile(name))))
      cpSync(projectFile(file), path.join(folder, file));
    shell(
      folder,
      'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.com commit -qm Package',
    );
    return `git+file://${folder}`;
  },
};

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

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  it('serves a schema, mounts, and scaffolds code that compiles and saves a link', { timeout: 1_800_000 }, async () => {
    const generator =
      'generator client {\n provider = "prisma-client"\n output = "../generated"\n importFileExtension = "js"\n}\n';
    const cwd = folderWith({
      'package.json': JSON.stringify({ type: 'module', private: true, allowScripts }),
      'prisma/schema.prisma': generator + readFileSync(schemaPath('joins'), 'utf8'),
      'tsconfig.json': JSON.stringify({
        compilerOptions: {
          strict: true,
          noUncheckedIndexedAccess: true,
          module: 'NodeNext',
          target: 'ES2023',
          skipLibCheck: true,
          rootDir: '.',
          outDir: 'out',
          types: ['node'],
        },
      }),
      'eslint.config.js': `import ts from 'typescript-eslint';\nexport default [...ts.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`,
    });
    shell(cwd, `npm install --no-audit --no-fund ${SOURCES[source]()} ${TOOLS.join(' ')}`);
    const database = await databaseForTest(createSqlite);
    await database.run(await sqlBetween(undefined, schemaSource(readSchemaFiles(schemaPath('joins')))));
    await database.run(
      `INSERT INTO User VALUES (1, 'Ann'); INSERT INTO Car VALUES (11, 'Beetle'), (12, 'Mini'), (13, 'Van')`,
    );
    const options = { cwd, env: { DATABASE_URL: database.url } };
    const link = async (person, base, car) =>
      (await person.open(`${base}/User/Edit/1`)).fillRow('Cars', car, { Selected: true, ResaleValue: '5' }).save();

    const served = new Person((await start(['node_modules/.bin/prisma-joinery', 'serve'], options)).url);
    await link(served, '', 'Beetle');
    for (const asset of ['js/main.js', 'js/sortable/sortable.esm.js'])
      expect((await served.open(`/_assets/${asset}`)).status).toBe(200);

    const advice = shell(cwd, 'npx prisma-joinery scaffold --all');
    writeFileSync(
      path.join(cwd, 'host.ts'),
      host(advice.match(/^ *import .*/gm).join('\n'), advice.slice(advice.indexOf('app.use('))),
    );
    for (const name of ['roles', 'keys', 'owners', 'oddities', 'types'])
      shell(cwd, `npx prisma-joinery scaffold --all --schema ${schemaPath(name)} --out joinery/${name}`);
    shell(
      cwd,
      `PRISMA_SCHEMA_ENGINE_BINARY="${process.execPath}" npx prisma generate && npx tsc && npx eslint joinery`,
    );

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
});
