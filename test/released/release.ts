// What the tests of every release have in common.

import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { standalone } from '../../src/index.js';
import { listening } from '../support/apps.js';
import { contentsOf, provider } from '../support/database.js';
import { Person } from '../support/person.js';
import { databaseForTest, folderWith, start } from '../support/processes.js';
import { compileProject } from '../support/project.js';
import { signedIn } from '../support/team.js';

/** The driver gives a JSON column parsed on MySQL, and as text on MariaDB. */
const listsAsText = (_name, value) => (Array.isArray(value) ? JSON.stringify(value) : value);

/** The files that one release left behind, in `v1/` or a later folder. */
export class Release {
  /** `unrecordedTables` are written outside the history, so no undo restores them. */
  constructor(folder, { unrecordedTables = [] } = {}) {
    Object.assign(this, { folder, unrecordedTables });
  }

  file(name) {
    return projectFile(`test/released/${this.folder}/${name}`);
  }

  /** A new database with the dump `app` or `host` in it. */
  async restore(name) {
    const database = await databaseForTest();
    await database.run(readFileSync(this.file(`${name}.${provider}.sql`), 'utf8'));
    return database;
  }

  /** Compiles the host program with this checkout as its prisma-joinery, starts it, and gives its address. */
  async startHost(database) {
    const cwd = folderWith();
    cpSync(this.file('host'), cwd, { recursive: true });
    for (const name of readdirSync(path.join(cwd, 'prisma'))) {
      const schema = path.join(cwd, 'prisma', name);
      writeFileSync(schema, readFileSync(schema, 'utf8').replace('"sqlite"', `"${provider}"`));
    }
    await compileProject(cwd);
    return (await start(['out/host.js'], { cwd, env: { DATABASE_URL: database.url, TZ: 'UTC' } })).url;
  }

  /** Undoes each change, the latest first, and expects the rows that the dump's `before.json` has. */
  async expectToUndoAll(person, base, name, database) {
    for (const { id } of await database.query('SELECT id FROM "JoineryChange" ORDER BY id DESC')) {
      const rows = this.comparable(await contentsOf(database));
      let page = await person.open(`${base}/_history/${id}`);
      // A change that the release had undone is in force again by now, through the undo of that undo.
      while (page.text.includes('Show the undo')) page = await page.follow('Show the undo');
      expect([id, (await page.save()).message]).toEqual([id, 'Undone.']);
      expect(this.comparable(await contentsOf(database))).not.toEqual(rows);
    }
    const before = JSON.parse(readFileSync(this.file(`${name}.${provider}.before.json`), 'utf8'));
    expect(this.comparable(await contentsOf(database))).toEqual(this.comparable(before));
  }

  /** Leaves out what an undo does not give back: it moves `updatedAt` on, and only soft-deletes where a model says so. */
  comparable(tables) {
    const comparableRows = (rows) =>
      rows
        .map((row) => (typeof row === 'string' ? JSON.parse(row) : row))
        .filter(({ deletedAt }) => !deletedAt)
        .map((row) => JSON.stringify({ ...row, updatedAt: 0 }, listsAsText))
        .sort();
    return Object.entries(tables)
      .filter(([table]) => !this.unrecordedTables.includes(table))
      .map(([table, rows]) => [table, comparableRows(rows)]);
  }
}

/** Serves an opened database on its own until the test ends, and signs in its account `ada`. */
export async function serveAndSignIn(opened, pages) {
  const server = await listening(standalone({ ...opened, ...pages }));
  onTestFinished(() => (server.close(), opened.prisma.$disconnect()));
  return signedIn(new Person(server), 'ada');
}

/** Expects each model's list to show its rows, and the first details pages to open. */
export async function expectToList(person, rowsByTable) {
  for (const [table, rows] of Object.entries(rowsByTable).filter(([other]) => !other.startsWith('_'))) {
    const list = await person.open(`/${table}`);
    expect([table, list.listed.length]).toEqual([table, Math.min(rows.length, 25)]);
    for (const link of list.all('.row-actions a[href*="/Details/"]').slice(0, 2))
      expect((await person.open(link.getAttribute('href'))).status).toBe(200);
  }
}
