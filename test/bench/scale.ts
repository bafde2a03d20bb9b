// What the comparison does not show: very large saves and records, and many clients.

import { Client } from './client.js';
import { JOINERY_JOBS, swappingATag, thereAndBack } from './jobs.js';
import { percentile } from './measure.js';
import { countRows, startJoinery } from './servers.js';

const CLIENTS = 32;
const LOAD_MS = 60_000;

async function medianOf(times, work) {
  const samples = [];
  for (let count = 0; count < times; count++) samples.push(await work());
  return percentile(samples, 0.5);
}

async function addingLinks({ client }, database) {
  const rows = [];
  for (const count of [1250, 2500, 5000]) {
    const adding = await client.posting('/JobPost/Edit/2', (fields) => {
      for (let id = 1; id <= count; id++) fields.append('SelectedJobTags', id);
    });
    const ms = await medianOf(5, async () => {
      const before = await countRows(database, '_JobPostToJobTag');
      const { ms } = await client.send(adding);
      if ((await countRows(database, '_JobPostToJobTag')) !== before + count)
        throw new Error('Not every link was added.');
      await database.run('DELETE FROM "_JobPostToJobTag" WHERE "A" = 2');
      return ms;
    });
    rows.push([`add ${count.toLocaleString('en')} links in one save, ms`, ms]);
  }
  return rows;
}

async function hugeRecord({ client }, database) {
  await database.run(
    `INSERT INTO "JobTag" (id, tag) VALUES (999999, 'All posts'); INSERT INTO "_JobPostToJobTag" SELECT id, 999999 FROM "JobPost"`,
  );
  const rows = [];
  for (const [job, page] of [
    ['open', '/Edit/999999'],
    ['show', '/Details/999999'],
    ['list', ''],
    ['preview the delete of', '/Delete/999999'],
  ]) {
    rows.push([
      `${job} a record with 100,000 links, ms`,
      await medianOf(7, async () => (await client.send({ path: `/JobTag${page}` })).ms),
    ]);
  }
  await database.run('DELETE FROM "JobTag" WHERE id = 999999');
  return rows;
}

/** Each client lists, opens, searches and saves a post of its own, without a pause. */
async function load(database) {
  const server = await startJoinery(database);
  const reading = [];
  for (const [name, job] of Object.entries(JOINERY_JOBS))
    if (!name.startsWith('save')) reading.push((await job(server.client))[0]);
  const scripts = [];
  for (let index = 0; index < CLIENTS; index++) {
    const client = Object.assign(new Client(server.url), { cookies: server.client.cookies });
    scripts.push({
      client,
      requests: [
        ...reading,
        ...(await thereAndBack(client, `/JobPost/Edit/${10 + index}`, swappingATag('SelectedJobTags'))),
      ],
    });
  }
  const end = performance.now() + LOAD_MS;
  let [answered, errors] = [0, 0];
  await Promise.all(
    scripts.map(async ({ client, requests }) => {
      while (performance.now() < end)
        for (const request of requests)
          await client.send(request).then(
            () => answered++,
            () => errors++,
          );
    }),
  );
  const peak = server.peakMegabytes();
  await server.stop();
  return [
    ['32 clients for a minute: requests answered', answered],
    ['32 clients for a minute: errors', String(errors)],
    ['32 clients for a minute: peak memory, MB', peak],
  ];
}

export async function measureScale(database) {
  const server = await startJoinery(database);
  const rows = [...(await addingLinks(server, database)), ...(await hugeRecord(server, database))];
  await server.stop();
  return [...rows, ...(await load(database))];
}
