// Time and peak memory of merging and copying a record with very many links, and of looking for duplicates.

import { createDatabase, createSqlite, onPostgres, scratchFolder } from '../support/database.js';
import { numbers } from '../support/music.js';
import { fillTables, onPages, undoLastChange } from './large-jobs.js';
import { printTable } from './measure.js';

/** Tag 2 is on every post, and tag 1 on every tenth. One post in a hundred has a near twin. */
async function measureMerging(database, rows) {
  await fillTables(database, 40);
  await database.run(`
    INSERT INTO post (title) SELECT CASE WHEN i % 100 = 0 THEN 'post-' || (i + 3) ELSE 'Post ' || (i + 4) END FROM ${numbers(rows - 4)};
    INSERT INTO post_tag SELECT id, 2 FROM post; INSERT INTO post_tag SELECT id, 1 FROM post WHERE id % 10 = 0;
    ${database.file ? '' : 'ANALYZE'}`);
  const { folder, remove } = scratchFolder();
  const results = [];
  const measure = async (job, links, work) => {
    const { seconds, megabytes } = await (work ? onPages(database, folder, work) : undoLastChange(database, folder));
    const [{ total }] = await database.query('SELECT count(*) AS total FROM post_tag');
    if (Number(total) !== links) throw new Error(`After "${job}" there are ${total} links, and not ${links}.`);
    results.push([job, seconds, megabytes]);
    console.error(`${job}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  };
  const saying = (text, html) => {
    if (!html.includes(text)) throw new Error(`The page does not say "${text}".`);
  };
  const [merge, copy, all] = ['/tag/Merge?Keys=1&Keys=2', '/tag/Create?_copy=2', rows + rows / 10];

  await measure('preview the merge', all, async ({ open }) => saying('value="merge"', await open(merge)));
  await measure('merge', rows, async ({ open, post }) => post(merge, await open(merge), [['_do', 'merge']], 303));
  await measure('undo the merge', all);
  await measure('copy the record', all + rows, async ({ open, post }) => {
    const form = await open(copy);
    const selected = [...form.matchAll(/<option value="(\d+)" selected>/g)].map(([, key]) => ['SelectedPost_tag', key]);
    await post(copy, form, [['Tag.Name', 'Copy'], ...selected], 303);
  });
  await measure('find the duplicates', all + rows, async ({ open }) =>
    saying(`${(rows / 100 - 1).toLocaleString('en')} groups`, await open('/post/Duplicates')),
  );
  await measure('find the twins of a new name', all + rows, async ({ open }) => {
    await open('/post/Create?Title=first');
    saying('Post 54321<', await open('/post/Create?Title=POST54321'));
  });
  remove();
  return results;
}

export async function printMerging(rows) {
  const kinds = [['SQLite', createSqlite], ...(onPostgres ? [['PostgreSQL', createDatabase]] : [])];
  const results = [];
  for (const [, create] of kinds) {
    const database = await create();
    results.push(await measureMerging(database, rows).finally(() => database.drop()));
  }
  printTable(
    `Merging and copying, with ${rows.toLocaleString('en')} links and records`,
    ['job', ...kinds.flatMap(([title]) => [`${title}, s`, 'peak MB'])],
    results[0].map(([job], index) => [job, ...results.flatMap((result) => result[index].slice(1))]),
  );
}
