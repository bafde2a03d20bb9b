// Time and peak memory of large imports, exports and undos. Each job has a process of its own, with a 512 MB heap.

import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { projectFile } from '../../src/app/database.js';
import { createDatabase, createSqlite, onPostgres, scratchFolder } from '../support/database.js';
import { Client } from './client.js';
import { printTable } from './measure.js';
import { countRows, launch } from './servers.js';

const NODE = ['--max-old-space-size=512'];
const PRINTING_PEAK = [
  '--import',
  `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`,
];
const COLUMNS = [
  'name',
  'code',
  'city',
  'zone',
  'kind',
  'size',
  'rank',
  'age',
  'score',
  'active',
  'floor',
  'room',
  'desk',
];

/** Made by plain SQL, with a post for every 10 links and a tag for every 20. */
async function fillTables(database, rows) {
  const [id, provider] = database.file ? ['INTEGER PRIMARY KEY', 'sqlite'] : ['SERIAL PRIMARY KEY', 'postgresql'];
  const upTo = (last) =>
    `(WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < ${last}) SELECT i FROM c) n`;
  await database.run(`
    CREATE TABLE post (id ${id}, title TEXT NOT NULL);
    CREATE TABLE tag (id ${id}, name TEXT NOT NULL UNIQUE);
    CREATE TABLE post_tag (post_id INTEGER NOT NULL REFERENCES post ON DELETE CASCADE,
      tag_id INTEGER NOT NULL REFERENCES tag ON DELETE CASCADE, PRIMARY KEY (post_id, tag_id));
    CREATE INDEX by_tag ON post_tag (tag_id);
    CREATE TABLE person (id ${id}, name TEXT NOT NULL, code TEXT, city TEXT, zone TEXT, kind TEXT, size INTEGER, rank INTEGER,
      age INTEGER, score REAL, active BOOLEAN, floor INTEGER, room INTEGER, desk INTEGER);
    INSERT INTO post (title) SELECT 'Post ' || i FROM ${upTo(rows / 10)};
    INSERT INTO tag (name) SELECT 'Tag ' || i FROM ${upTo(rows / 20)};
    ${readFileSync(projectFile(`prisma/migrations/${provider}/20261218224455_accounts_and_history/migration.sql`), 'utf8')}`);
}

const linkLine = (rows) => (i) =>
  `Post ${1 + Math.floor(i / 10)},Tag ${1 + ((Math.floor(i / 10) * 7919 + (i % 10) * 499) % (rows / 20))}`;
const personLine = (shift) => (i) =>
  [
    `P${i}`,
    `c${i % 97}`,
    'Rome',
    'N',
    'ab',
    (i + shift) % 10,
    i % 7,
    20 + (i % 50),
    `${i % 9}.5`,
    'y',
    i % 5,
    i % 30,
    i % 3,
  ].join();

function command(database, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...NODE, ...PRINTING_PEAK, projectFile('bin/prisma-joinery.js'), ...args, '--url', database.url],
    { encoding: 'utf8', cwd: path.dirname(args[2]) },
  );
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr.slice(-2000)}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024,
    stdout,
  };
}

/** As a browser without scripts would. The time is that of the last request, and the memory that of them all. */
async function onPages(database, folder, work) {
  const args = [...NODE, projectFile('bin/prisma-joinery.js'), 'serve', '--port', '0', '--url', database.url];
  const server = await launch(process.execPath, args, { cwd: folder }, 'stdout', /running at (\S+)\/\n/);
  const client = new Client(server.url);
  let seconds;
  /** Posts a page's hidden fields, and some more. */
  const post = async (address, html, more, status) => {
    const hidden = [...html.matchAll(/<input type="hidden" name="(\w+)" value="([^"]*)">/g)].map((match) =>
      match.slice(1),
    );
    const form = new FormData();
    for (const field of [...hidden, ...more]) form.append(...field);
    const encoded = new Response(more.length > 0 ? form : new URLSearchParams(hidden));
    const answer = await client.send({
      path: address,
      body: Buffer.from(await encoded.arrayBuffer()),
      type: encoded.headers.get('Content-Type'),
      status,
    });
    seconds = answer.ms / 1000;
    return Buffer.concat(answer.chunks).toString();
  };
  await work({ open: async (address) => (await client.page({ path: address })).html, post });
  const megabytes = server.peakMegabytes();
  await server.stop();
  return { seconds, megabytes };
}

async function measureSheets(database, rows) {
  await fillTables(database, rows);
  const { folder, remove } = scratchFolder();
  const written = (name, header, lineOf) => {
    writeFileSync(path.join(folder, name), [header, ...Array.from({ length: rows }, (_, i) => lineOf(i))].join('\n'));
    return path.join(folder, name);
  };
  const links = written('links.csv', 'Post,Tag', linkLine(rows));
  const [people, changed] = [0, 1].map((shift) => written(`people${shift}.csv`, COLUMNS.join(), personLine(shift)));
  const [workbook, exported] = ['links.xlsx', 'exported.csv'].map((name) => path.join(folder, name));
  const relation = 'post.post_tag';

  const results = [];
  const note = async (job, { seconds, megabytes }, table, expected) => {
    if ((await countRows(database, table)) !== expected)
      throw new Error(`After "${job}", ${table} does not have ${expected} rows.`);
    results.push([job, seconds, megabytes]);
    console.error(`${rows.toLocaleString('en')} rows, ${job}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  };
  const saying = (expected, result) => {
    if (!result.stdout.includes(expected)) throw new Error(`Expected "${expected}" in: ${result.stdout.slice(-300)}`);
    return result;
  };
  const undoing = async () => {
    const id = (await database.query('SELECT max(id) AS id FROM "JoineryChange"'))[0].id;
    return onPages(database, folder, async ({ open, post }) =>
      post(`/_history/${id}/undo`, await open(`/_history/${id}`), [], 303),
    );
  };
  const uploading = (address, file) =>
    onPages(database, folder, async ({ open, post }) => {
      const preview = await post(
        address,
        await open(address),
        [['File', new Blob([readFileSync(file)]), 'file.csv']],
        200,
      );
      await post(address, preview, [['_do', 'import']], 303);
    });
  const all = rows.toLocaleString('en');

  await note('import links', command(database, 'import', relation, links), 'post_tag', rows);
  await note('export them as CSV', command(database, 'export', relation, exported), 'post_tag', rows);
  await note('export them as xlsx', command(database, 'export', relation, workbook), 'post_tag', rows);
  await note(
    'import that xlsx, replacing',
    saying(`${all} left alone`, command(database, 'import', relation, workbook, '--replace')),
    'post_tag',
    rows,
  );
  await note('undo the import of links', await undoing(), 'post_tag', 0);
  console.error(`The file of records has ${(statSync(people).size / 2 ** 20).toFixed(0)} MB.`);
  await note('import records of 13 columns on the page', await uploading('/person/Import', people), 'person', rows);
  await note(
    'change them all, matched by name',
    saying(`${all} changed`, command(database, 'import', 'person', changed)),
    'person',
    rows,
  );
  await note('undo that', await undoing(), 'person', rows);
  remove();
  return results;
}

export async function printSheets(sizes) {
  for (const [title, create] of [['SQLite', createSqlite], ...(onPostgres ? [['PostgreSQL', createDatabase]] : [])]) {
    const results = [];
    for (const rows of sizes) {
      const database = await create();
      results.push(await measureSheets(database, rows).finally(() => database.drop()));
    }
    printTable(
      `Spreadsheets on ${title}`,
      ['job', ...sizes.flatMap((rows) => [`${rows.toLocaleString('en')} rows, s`, 'peak MB'])],
      results[0].map(([job], index) => [job, ...results.flatMap((result) => result[index].slice(1))]),
    );
  }
}
