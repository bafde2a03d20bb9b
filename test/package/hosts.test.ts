// Runs the recipes of docs/hosts.md in real installs of their hosts. It needs the npm registry.

import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { generateMigrationSql } from '../../src/database/migrations/schema-engine.js';
import { readSchemaFiles, toSchemaSource } from '../../src/model/schema/source.js';
import { schemaPath } from '../support/apps.js';
import { createSqlite, scratchFolder } from '../support/database.js';
import { Person } from '../support/person.js';
import { databaseForTest, folderWith, start } from '../support/processes.js';
import { install, QUIET, RECIPES, shell, write } from './hosts-support.js';

const { folder: cwd, remove } = scratchFolder();
beforeAll(() => install(cwd), 900_000);
afterAll(remove);

const ANNOUNCE = 'console.log(`running at http://127.0.0.1:${server.address().port}/`);';
const compilerOptions = { strict: true, target: 'ES2023', skipLibCheck: true, types: ['node'] };

/** Starts a program with a database of its own, and does there what staff do. */
async function expectWorking(program, folder = cwd) {
  const database = await databaseForTest(createSqlite);
  await database.run(await generateMigrationSql(undefined, toSchemaSource(readSchemaFiles(schemaPath('joins')))));
  await database.run(`INSERT INTO User VALUES (1, 'Ann'); INSERT INTO Car VALUES (11, 'Beetle'), (12, 'Mini')`);
  const { url } = await start([program], {
    cwd: folder,
    env: { ...QUIET, DATABASE_URL: database.url, NODE_ENV: 'production' },
  });
  const person = new Person(url);
  expect((await person.open('/admin/User')).status).toBe(403);
  person.agent.jar.setCookie('session=ann', '127.0.0.1', '/');
  person.agent.set({ Origin: url, 'Accept-Encoding': 'gzip' });

  const form = (await person.open('/admin/User/Edit/1')).fillRow('Cars', 'Mini', { Selected: true, ResaleValue: '5' });
  // More fields and more bytes than any of the hosts' parsers take.
  const saved = await form.save((fields) => [...fields, ...Array(1500).fill(['_padding', 'x'.repeat(1000)])]);
  expect(saved.message).toMatch(/^Saved/);
  expect(await database.query('SELECT carId, resaleValue FROM UserHasCar')).toEqual([{ carId: 12, resaleValue: 5 }]);

  const preview = await (await person.open('/admin/Car/Import')).press('Preview', 'Name\nVan\n');
  expect((await preview.press('Import')).status).toBe(303);
  expect((await person.open('/admin/Car/Export')).html).toMatch(/Beetle.*Mini.*Van/s);
  for (const page of ['', '/_schema', '/Car/Export?_format=xlsx', '/_assets/js/sortable/sortable.esm.js'])
    expect([page, (await person.open(`/admin${page}`)).status]).toEqual([page, 200]);
  return person;
}

describe('compiled by tsc', () => {
  beforeAll(() => {
    write(cwd, {
      'tsconfig.node.json': {
        compilerOptions: {
          ...compilerOptions,
          module: 'NodeNext',
          experimentalDecorators: true,
          rewriteRelativeImportExtensions: true,
          rootDir: '.',
          outDir: 'out',
        },
        files: ['express.ts', 'nest.ts', 'fastify.ts'],
      },
      'run-express.js': `import { app } from './out/express.js';
        app.post('/api/echo', (request, response) => response.json(request.body));
        const server = app.listen(0, '127.0.0.1', () => { ${ANNOUNCE} });`,
      'run-nest.js': `import { app } from './out/nest.js';
        const server = await app.listen(0, '127.0.0.1'); ${ANNOUNCE}`,
      'run-fastify.js': `import { app } from './out/fastify.js';
        await app.listen({ port: 0, host: '127.0.0.1' }); const { server } = app; ${ANNOUNCE}`,
    });
    shell(cwd, 'npx tsc -p tsconfig.node.json');
  });

  it.each([
    ['Express 4', 'run-express.js'],
    ['NestJS', 'run-nest.js'],
  ])('works in %s, whose own routes keep their parsed bodies', async (_, program) => {
    const person = await expectWorking(program);
    expect((await person.post('/api/echo', { 'user[name]': 'ann' })).response.body).toEqual({ user: { name: 'ann' } });
  });

  it('works in Fastify', async () => {
    await expectWorking('run-fastify.js');
  });
});

describe('Next.js', () => {
  const tsconfig = {
    compilerOptions: {
      ...compilerOptions,
      module: 'ESNext',
      moduleResolution: 'bundler',
      noEmit: true,
      allowImportingTsExtensions: true,
      paths: { '@/*': ['./*'] },
    },
    include: ['app'],
  };
  function build(settings) {
    const config = `import recipe from './recipe.mjs'; export default { ...recipe, ...${JSON.stringify(settings)} };`;
    write(cwd, { 'tsconfig.json': tsconfig, 'recipe.mjs': RECIPES['next.config.mjs'], 'next.config.mjs': config });
    rmSync(path.join(cwd, '.next'), { recursive: true, force: true });
    shell(cwd, 'npx next build');
  }

  it('works when built, from only the files that the build has traced', async () => {
    write(cwd, {
      'app/admin/by-url/[[...path]]/route.ts': `import { joineryFetch } from 'prisma-joinery';
        const url = process.env.DATABASE_URL ?? 'file:only-for-the-build.db';
        const admin = joineryFetch({ basePath: '/admin/by-url', url, schema: 'prisma/schema.prisma', authorize: () => true });
        export { admin as GET, admin as POST };`,
    });
    build({ output: 'standalone' });
    const deployed = folderWith({
      // Next's own server takes port 0 for none, and says where it runs in other words.
      'run.js': `import { once } from 'node:events';
        import { createServer } from 'node:net';
        const probe = createServer().listen(0, '127.0.0.1');
        await once(probe, 'listening');
        Object.assign(process.env, { HOSTNAME: '127.0.0.1', PORT: probe.address().port });
        await once(probe.close(), 'close');
        const { log } = console;
        console.log = (line) => log(/Ready/.test(line) ? 'running at http://127.0.0.1:' + process.env.PORT + '/' : line);
        await import('./server.js');`,
    });
    cpSync(path.join(cwd, '.next/standalone'), deployed, { recursive: true, verbatimSymlinks: true });
    const person = await expectWorking('run.js', deployed);
    await (await person.open('/admin/by-url/Car/Edit/11')).fill({ 'Car.Name': 'Bug' }).save();
    expect((await person.open('/admin/Car')).listed).toContain('Bug');
  });

  it('fails to build, with the reason, if it bundles Joinery', () => {
    const settings = { serverExternalPackages: [], typescript: { ignoreBuildErrors: true } };
    expect(() => build(settings)).toThrow("add `serverExternalPackages: ['prisma-joinery']`");
  });
});
