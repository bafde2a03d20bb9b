import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { provider } from '../support/database.js';
import { ownTables } from '../support/foreign.js';
import { MUSIC } from '../support/music.js';
import { Person } from '../support/person.js';
import { command, COMMAND, databaseForTest, folderWith, start } from '../support/processes.js';
import { PASSWORD, signedIn } from '../support/team.js';

const CONFIG = `
  import { body } from 'express-validator';
  import { ModelController, Refused, type JoineryConfig } from 'prisma-joinery';

  export default {
    url: process.env.SHOP_URL,
    title: 'Record shop',
    authorize: (request, model, action) => model !== 'customer' && (action !== 'delete' || request.user.name === 'ada'),
    rules: {
      artist: [body('Artist.Name').toUpperCase().isLength({ min: 3 }).withMessage('That name is too short.')],
      playlist: [body('SelectedPlaylist_track').isArray({ max: 2 }).withMessage('Two tracks are enough.')],
    },
    controllers: { album: new (class extends ModelController { editable = ['artist'] })() },
    policies: { customer: { secrets: { email: (typed: string) => typed } } },
    columns: { artist: { letters: { value: ({ record }) => record.name.length } } },
    hooks: {
      async beforeCommit({ changes, request, prisma }) {
        if (changes.some(({ after }) => after?.name === 'NOISE')) throw new Refused('No noise, please.');
        if (request.get('X-Count') === undefined) console.error('artists: ' + (await prisma.artist.count()));
      },
      afterCommit: ({ changes }) => console.error('committed: ' + changes.map(({ model }) => model)),
    },
  } satisfies JoineryConfig;`;

/** A project whose only files are the given ones, with this checkout as its prisma-joinery. */
async function shop(files = { 'joinery.config.ts': CONFIG }) {
  const database = await databaseForTest();
  await database.run(`${MUSIC};\n${ownTables()}`);
  const cwd = folderWith({ ...files, '.env': `SHOP_URL="${database.url}"\nPORT=1\nTZ=Asia/Tokyo` });
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(projectFile('.'), path.join(cwd, 'node_modules/prisma-joinery'));
  symlinkSync(projectFile('node_modules/express-validator'), path.join(cwd, 'node_modules/express-validator'));
  const names = async () => (await database.query('SELECT name FROM artist ORDER BY id')).map(({ name }) => name);
  return { database, cwd, names, run: (...args) => command(args, { cwd }) };
}

it("imports under the app's rules, hooks and controllers", async () => {
  const { run, names, database } = await shop({
    'joinery.config.ts': CONFIG,
    'short.csv': 'Name\nAb\n',
    'noise.csv': 'Name\nnoise\n',
    'good.csv': 'Name\nreed\n',
    'links.csv': 'Track,Playlist\nOne More,Gym\n',
    'albums.csv': 'Id,Title\n11,Daybreak\n',
  });
  for (const [target, file, reason] of [
    ['artist', 'short.csv', 'That name is too short.'],
    ['artist', 'noise.csv', 'No noise, please. Nothing was imported.'],
    ['track.playlist_track', 'links.csv', 'Gym: Two tracks are enough.'],
  ])
    expect(await run('import', target, file)).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
  expect((await run('import', 'album', 'albums.csv')).stdout).toContain('The column Title cannot be changed');
  expect(await run('import', 'artist', 'good.csv', '--dry-run')).toMatchObject({ code: 0, stderr: 'artists: 4\n' });
  expect(await names()).toEqual(['Moss', 'Fern', 'Nobody']);

  expect((await run('import', 'artist', 'good.csv')).stderr).toBe('artists: 4\ncommitted: artist\n');
  expect((await run('import', 'artist', 'short.csv', '--no-config', '--url', database.url)).stderr).toBe('');
  expect(await names()).toEqual(['Moss', 'Fern', 'Nobody', 'REED', 'Ab']);
});

it("exports the app's columns, and none of its secrets", async () => {
  const { run } = await shop({ 'admin/options.ts': CONFIG });
  const exported = async (model) => (await run('export', model, '--config', 'admin/options.ts')).stdout;
  expect(await exported('artist')).toBe('\uFEFFId,Name,Letters\r\n1,Moss,4\r\n2,Fern,4\r\n3,Nobody,6\r\n');
  const customers = await exported('customer');
  expect([customers.includes('Ann,Lee'), customers.includes('ann@shop.test')]).toEqual([true, false]);
});

it("serves with all the app's options, where authorize narrows an account's role", async () => {
  const { cwd, names } = await shop();
  for (const [name, role] of [
    ['ada', 'viewer'],
    ['ben', 'editor'],
  ])
    await command(['account', 'add', name, '--role', role, '--password-stdin'], {
      cwd,
      input: PASSWORD,
    });
  const server = await start([...COMMAND, 'serve'], { cwd });
  const [ada, ben] = [await signedIn(new Person(server.url), 'ada'), await signedIn(new Person(server.url), 'ben')];
  const status = async (person, page) => (await person.open(page)).status;
  expect([
    await status(new Person(server.url), '/artist'),
    await status(ben, '/customer'),
    await status(ben, '/artist/Delete/3'),
    await status(ada, '/artist/Delete/3'),
  ]).toEqual([303, 403, 403, 403]);

  const form = await ben.open('/artist/Edit/1');
  expect(form.texts('title')[0]).toContain('Record shop');
  expect((await form.fill({ 'Artist.Name': 'noise' }).submit()).errors).toEqual(['No noise, please.']);
  await form.fill({ 'Artist.Name': 'ivy' }).save();
  expect([await names(), server.stdout]).toEqual([['IVY', 'Fern', 'Nobody'], expect.not.stringContaining('no option')]);
});

it("uses the config file's client, with its extensions and what it omits", async () => {
  const schema = `datasource db {\n provider = "${provider}"\n}\nmodel artist {\n id Int @id\n name String\n}
    model customer {\n id Int @id\n first_name String\n last_name String\n}`;
  const { run, database } = await shop({
    'schema.prisma': schema,
    'joinery.config.mjs': `
      import { openDatabase } from 'prisma-joinery';
      const { prisma: plain } = await openDatabase({ schema: 'schema.prisma', url: process.env.SHOP_URL });
      const omit = { customer: { last_name: true } };
      const prisma = new plain.constructor({ adapter: plain._engineConfig.adapter, omit });
      const name = { needs: { name: true }, compute: (artist) => artist.name[0] + '***' };
      export default { prisma: prisma.$extends({ result: { artist: { name } } }) };`,
  });
  expect((await run('export', 'artist')).stdout).toBe('\uFEFFId,Name\r\n1,M***\r\n2,F***\r\n3,N***\r\n');
  expect((await run('export', 'customer')).stdout).toBe('\uFEFFId,First_name\r\n41,Ann\r\n');
  expect((await run('export', 'artist', '--url', database.url)).stderr).toMatch(/^--url cannot replace/);
});

it('warns of a misspelt rule, takes no time zone from .env, and ends though the file keeps a timer', async () => {
  const { run, database } = await shop({
    'joinery.config.ts': `import { body } from 'express-validator';
      setInterval(() => {}, 1000);
      export default { url: process.env.SHOP_URL, rules: { artist: [body('Artist.Nmae').notEmpty()] } };`,
  });
  const plain = await run('export', 'invoice', '--no-config', '--url', database.url);
  expect(await run('export', 'invoice')).toEqual({ ...plain, stderr: expect.stringContaining('names "Artist.Nmae"') });
});

it('has init add to the schema file, and never to the database, whatever the config file says', async () => {
  const schema = `datasource db {\n provider = "${provider}"\n}\nmodel label {\n id Int @id\n}`;
  const { run, cwd } = await shop({
    'schema.prisma': schema,
    'by-url.ts': 'export default { url: process.env.SHOP_URL };',
    'by-text.ts': `export default { schema: ${JSON.stringify(schema)} };`,
  });
  expect((await run('init', '--config', 'by-text.ts')).stderr).toMatch(/`schema` is not a path/);
  await run('init', '--config', 'by-url.ts');
  expect(readFileSync(path.join(cwd, 'schema.prisma'), 'utf8')).toContain('model JoineryChange');
});

it.each([
  ['is missing', {}, /^There is no config file at options.ts/],
  ['has a syntax error', { 'options.ts': 'export default {' }, /^options.ts does not load .*: /],
  ['has no default export', { 'options.ts': 'export const title = "Shop";' }, /must be an object/],
  ['has an empty url', { 'options.ts': 'export default { url: process.env.UNSET };' }, /`url` is empty/],
  [
    'names no model',
    { 'options.ts': 'export default { url: process.env.SHOP_URL, rules: { artsit: [] } };' },
    /artsit/,
  ],
])('says so where the config file %s', async (_, files, message) => {
  const { run } = await shop(files);
  expect(await run('export', 'artist', '--config', 'options.ts')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
});
