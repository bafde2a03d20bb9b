import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { projectFile } from '../../../src/app/database.js';
import { openDatabase, standalone } from '../../../src/index.js';
import { pruneUpTo } from '../../../src/store/history/prune.js';
import { toDataSource } from '../../../src/database/connections/connect.js';
import { openStore } from '../../../src/store/open.js';
import { listening, useBundledApp } from '../../support/apps.js';
import { contentsOf, onMysql, provider } from '../../support/database.js';
import { addPosts, addTechs } from '../../support/fixtures.js';
import { imported } from '../../support/imports.js';
import { Person } from '../../support/person.js';
import { command, databaseForTest, folderWith } from '../../support/processes.js';
import { signedIn } from '../../support/team.js';
import { useTenants } from '../../support/tenants.js';

const SCHEMA = projectFile('prisma/schema');
const prune = ({ url }, flags, schema = SCHEMA) =>
  command(['prune', '--schema', schema, '--url', url, ...flags.split(' ')]);
const daysAgo = (days) => new Date(Date.now() - days * 24 * 3_600_000);
const idsIn = async (prisma) => (await prisma.joineryChange.findMany({ orderBy: { id: 'asc' } })).map(({ id }) => id);
const date = (prisma, ids, days) =>
  prisma.joineryChange.updateMany({ where: { id: { in: ids } }, data: { at: daysAgo(days) } });

async function pruneThrough({ prisma, opened }, id) {
  const batches = [];
  for await (const batch of pruneUpTo(await openStore(toDataSource({ prisma, schema: opened.schema })), id))
    batches.push(batch);
  return batches;
}

describe('pruning', () => {
  const app = useBundledApp();
  beforeEach(async () => {
    await addPosts(app.prisma);
    await addTechs(app.prisma);
  });
  const retitle = async (title) => (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': title }).save();

  it('counts, then removes the old changes and nothing else, and leaves the rest to be undone', async () => {
    await (await app.open('/Tech/Delete/31')).save();
    for (const title of ['Matron', 'Midwife']) await retitle(title);
    const [deleted, old, recent] = await idsIn(app.prisma);
    await date(app.prisma, [deleted, old], 91);
    await date(app.prisma, [recent], 89);
    const records = await contentsOf(app.database);

    const dry = await prune(app.database, '--older-than 90d --dry-run');
    expect([dry.stdout, await idsIn(app.prisma)]).toEqual([
      expect.stringMatching(/^Would remove 2 changes with 4 entries, from before .*Nothing was changed/),
      [deleted, old, recent],
    ]);
    expect((await prune(app.database, '--older-than 90d')).stdout).toMatch(/^Removed 2 changes with 4 entries/);
    expect([await app.rows('JoineryEntry', 'changeId'), await contentsOf(app.database)]).toEqual([
      [String(recent)],
      records,
    ]);
    expect(await prune(app.database, '--older-than 13w')).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^There is no change to remove/),
      stderr: '',
    });

    const pages = await Promise.all([`/_history/${old}`, '/Tech/History/31', '/Location/History/42'].map(app.open));
    expect(pages.map(({ status }) => status)).toEqual([404, 404, 200]);
    expect((await (await app.open(`/_history/${recent}`)).save()).message).toBe('Undone.');
    expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Matron']);
  });

  it('leaves no gap where a clock was wrong', async () => {
    for (const title of ['Matron', 'Midwife', 'Medic']) await retitle(title);
    const [first, second, third] = await idsIn(app.prisma);
    await date(app.prisma, [first, third], 400);
    const { stderr } = await prune(app.database, '--older-than 1y');
    expect(await idsIn(app.prisma)).toEqual([second, third]);
    expect(stderr).toMatch(new RegExp(`^Pruning stops at change ${second},.* keeps 1 older change after it`));
  });

  it('keeps an undo whose change is gone, with no link to that, and it can be undone', async () => {
    await (await (await (await app.open('/Tech/Delete/31')).save()).follow('Review or undo')).save();
    const [deleted, undo] = await idsIn(app.prisma);
    expect((await app.open(`/_history/${undo}`)).text).toContain('an earlier change');
    await pruneThrough(app, deleted);
    const page = await app.open(`/_history/${undo}`);
    expect([page.texts('h1'), page.all(`a[href="/_history/${deleted}"]`)]).toEqual([
      ['Someone restored the tech “Ann”'],
      [],
    ]);
    await page.save();
    expect(await app.rows('Tech', 'techName')).toEqual(['Bob']);
  });

  it('never shows or undoes half of a change in parts, and finishes it on the next run', async () => {
    const names = Array.from({ length: 5500 }, (_, index) => `Tech ${index}`);
    await imported(app, '/Tech/Import', ['Name', ...names].join('\n'));
    const [large] = await idsIn(app.prisma);
    const undoForm = await app.open(`/_history/${large}`);
    await retitle('Matron');

    const batches = pruneUpTo(await openStore(toDataSource({ prisma: app.prisma, schema: app.opened.schema })), large);
    expect((await batches.next()).value).toEqual({ changes: 0, entries: 2000 });
    const { id } = await app.prisma.tech.findFirst({ where: { techName: names.at(-1) } });
    expect([(await app.open(`/_history/${large}`)).status, (await undoForm.submit()).status]).toEqual([404, 404]);
    for (const path of [`/Tech/History/${id}`, '/_history?model=Tech', '/_history']) {
      const page = await app.open(path);
      expect([page.status, page.all(`a[href="/_history/${large}"]`)]).toEqual([200, []]);
    }

    expect((await prune(app.database, '--older-than 1y')).stdout).toMatch(/^Removed 1 change with 3,500 entries/);
    expect([await app.prisma.joineryEntry.count(), await app.prisma.tech.count()]).toEqual([1, 5502]);
  });

  it('takes many small changes a bounded number at a time, each whole', async () => {
    const ids = Array.from({ length: 1200 }, (_, index) => index + 1);
    await app.prisma.joineryChange.createMany({
      data: ids.map((id) => ({ id, at: daysAgo(5), who: 'ada', complete: true })),
    });
    const entriesOf = (changeId) =>
      [0, 1, 2, 3, 4].map((position) => ({ changeId, position, model: 'Tech', key: '31', steps: '[]' }));
    await app.prisma.joineryEntry.createMany({ data: ids.flatMap(entriesOf) });
    const batches = await pruneThrough(app, 1199);
    expect(batches.filter(({ changes, entries }) => entries > 2000 || entries !== 5 * changes)).toEqual([]);
    expect([await idsIn(app.prisma), await app.prisma.joineryEntry.count()]).toEqual([[1200], 5]);
  });

  it.each([
    ['--dry-run', /required option '--older-than/],
    ['--older-than 90', /is "90".*such as 90d/],
    ['--older-than 3m', /is "3m"/],
    ['--older-than 999999999y', /up to 100y/],
    ['--older-than 0d', /at least 1d.*saved twice/],
  ])('refuses %s', async (flags, message) => {
    expect(await prune(app.database, flags)).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('tells of a refusal in a line, as the other commands do', async () => {
    await app.database.run(
      'CREATE TABLE badge (holder INTEGER, FOREIGN KEY (holder) REFERENCES "JoineryAccount" (id))',
    );
    onTestFinished(() => app.database.run('DROP TABLE badge'));
    const { id } = await app.prisma.joineryAccount.create({ data: { name: 'bo', role: 'viewer', passwordHash: '' } });
    await app.database.run(`INSERT INTO badge VALUES (${id})`);
    const { code, stderr } = await command(['account', 'remove', 'bo', '--schema', SCHEMA, '--url', app.database.url]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^The database refused this: .*foreign key.*\n$/i)]);
  });

  it('says why where the database will not let go of its history', async () => {
    await retitle('Matron');
    const ids = await idsIn(app.prisma);
    await date(app.prisma, ids, 5);
    await app.database.run(
      'CREATE TABLE review (seen INTEGER, FOREIGN KEY (seen) REFERENCES "JoineryChange" (id));' +
        `INSERT INTO review VALUES (${ids[0]})`,
    );
    onTestFinished(() => app.database.run('DROP TABLE review'));
    const { code, stderr } = await prune(app.database, '--older-than 1d');
    expect([code, stderr, await app.prisma.joineryEntry.count()]).toEqual([
      1,
      expect.stringMatching(/^The database refused this: .*foreign key.* Removed so far: 0 changes.*go on\.\n$/i),
      1,
    ]);
  });

  it('says so where a schema keeps no history', async () => {
    const files = ['datasource', 'field-service'].map((name) => [
      `${name}.prisma`,
      readFileSync(`${SCHEMA}/${name}.prisma`, 'utf8'),
    ]);
    const { code, stderr } = await prune(app.database, '--older-than 1d', folderWith(Object.fromEntries(files)));
    expect([code, stderr]).toEqual([1, expect.stringContaining('no models for history')]);
  });
});

describe('pruning under policies', () => {
  const app = useTenants();

  it('shows nobody the earlier life of a key, however much of it is gone', async () => {
    await app.editAsAdmin('/Label/Create', { 'Label.Code': 'dry', 'Label.Name': 'zzOld', 'Label.OrganisationId': '2' });
    await app.editAsAdmin('/Label/Edit/dry', { 'Label.Name': 'zzOlder' });
    await (await app.admin.open('/admin/Label/Delete/dry')).save();
    await app.edit('/Label/Create', { 'Label.Code': 'dry', 'Label.Name': 'Dry' });
    const earlierLife = (await idsIn(app.prisma)).slice(0, -1);
    expect(earlierLife).toHaveLength(3);
    for (const id of earlierLife) {
      await pruneThrough(app, id);
      expect((await app.open('/Label/History/dry')).texts('.happenings > li > p')).toEqual(['Ann created the label']);
    }
  });
});

// Version 1 did not run on MySQL.
it.skipIf(onMysql).each([
  ['app', SCHEMA, 7],
  ['host', projectFile('test/released/v1/host/prisma'), 3],
])('prunes the %s history of version 1, unmigrated', async (name, schema, count) => {
  const database = await databaseForTest();
  await database.run(readFileSync(projectFile(`test/released/v1/${name}.${provider}.sql`), 'utf8'));
  const opened = await openDatabase({ url: database.url, schema });
  const server = await listening(standalone(opened));
  onTestFinished(() => (server.close(), opened.prisma.$disconnect()));
  // The fixtures' dates are fixed, and the command goes by today's.
  const move = (when, which) => database.run(`UPDATE "JoineryChange" SET "at" = '${when}' WHERE ${which}`);
  await move('2020-01-01T10:00:00.000+00:00', `id < ${count}`);
  await move(daysAgo(1).toISOString().replace('Z', '+00:00'), `id = ${count}`);
  const records = await contentsOf(database);

  expect((await prune(database, '--older-than 30d', schema)).stdout).toMatch(`Removed ${count - 1} changes`);
  expect(await database.query('SELECT DISTINCT "changeId" FROM "JoineryEntry"')).toEqual([{ changeId: count }]);
  expect(await contentsOf(database)).toEqual(records);
  const ada = await signedIn(new Person(server), 'ada');
  expect((await ada.open('/_history')).texts('.happenings strong')).toEqual(['ada']);
  expect((await (await ada.open(`/_history/${count}`)).save()).message).toBe('Undone.');
});
