import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SPORTS, useClub } from '../../support/club.js';
import { contentsOf } from '../../support/database.js';
import { downloaded, errorsOf, imported, preview } from '../../support/imports.js';
import { cellsOf, workbook } from '../../support/workbooks.js';

const app = useClub();
const literal = (text) => `'${text.replaceAll("'", "''")}'`;

const word = fc.constantFrom(
  'a',
  'B',
  'é',
  'x',
  '1',
  '0042',
  '21',
  'Sport',
  'Player',
  'Total',
  'yes',
  '=',
  "'",
  '"',
  ',',
  ', ',
  ';',
  '|',
  '\n',
  ' ',
  '(#21)',
  '_x0041_',
  '<',
  '😀',
);
const name = fc
  .array(word, { minLength: 1, maxLength: 3 })
  .map((words) => words.join(''))
  .filter((text) => text.trim());
const clubs = fc.record({
  players: fc.array(name, { minLength: 1, maxLength: 4 }),
  sports: fc.uniqueArray(name, { minLength: 1, maxLength: 5 }),
  links: fc.subarray(
    Array.from({ length: 20 }, (_, index) => [index % 4, Math.floor(index / 4)]),
    { minLength: 6 },
  ),
});

async function fill({ players, sports, links }) {
  const pairs = links.filter(([player, sport]) => player < players.length && sport < sports.length);
  await app.database.run(`DELETE FROM player_sport; DELETE FROM booking; DELETE FROM player; DELETE FROM sport;
    INSERT INTO player (id, name) VALUES ${players.map((text, index) => `(${11 + index}, ${literal(text)})`)};
    INSERT INTO sport VALUES ${sports.map((text, index) => `(${21 + index}, ${literal(text)})`)};
    ${pairs.length > 0 ? `INSERT INTO player_sport VALUES ${pairs.map(([player, sport]) => `(${11 + player}, ${21 + sport})`)}` : ''}`);
  return pairs.length;
}

/** A file changes nothing, even when it replaces, and it brings back every link that it lists. */
async function expectRoundTrip(path, file, linkCount, fields = {}) {
  const before = await contentsOf(app.database);
  const page = await preview(app, path, file, { Replace: true, ...fields });
  expect([errorsOf(page), page.texts('#preview, [role=alert]')]).toEqual([
    [],
    [expect.stringMatching(/^This file changes nothing/)],
  ]);
  await app.database.run('DELETE FROM player_sport');
  if (linkCount > 0) await imported(app, path, file, fields);
  expect(await contentsOf(app.database)).toEqual(before);
}

const forAllClubs = (check) =>
  fc.assert(
    fc.asyncProperty(clubs, async (club) => check(await fill(club))),
    { seed: Number(process.env.SEED ?? 13), numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
  );

describe.each(['csv', 'xlsx'])('an export as %s comes back', (format) => {
  it.each([
    ['as pairs', '/player/Export/Player_sport?', SPORTS],
    ['as a grid', '/player/Export/Player_sport?_grid=1&', SPORTS],
    ['as a grid the other way round', '/sport/Export/Player_sport?_grid=1&', SPORTS],
    [
      'as records with their links in a cell',
      '/player/Export?columns=Name,Player_sport,Player_sport.count&',
      '/player/Import',
    ],
  ])('%s', (_, from, to) =>
    forAllClubs(async (count) => expectRoundTrip(to, await downloaded(app, `${from}_format=${format}`), count)),
  );
});

describe('exported pairs come back when they are rearranged', () => {
  /** The names of each player's sports, as an export has them. */
  async function lists() {
    const rows = await app.exported('/player/Export/Player_sport');
    const byPlayer = new Map();
    for (const [player, sport] of rows) byPlayer.set(player, [...(byPlayer.get(player) ?? []), sport]);
    return [...byPlayer];
  }
  const beneath = (all) => [
    ['Player', 'Sport'],
    ...all.flatMap(([player, sports]) => sports.map((sport, index) => [index === 0 ? player : null, sport])),
  ];

  it('in numbered columns', () =>
    forAllClubs(async (count) => {
      const header = ['Player', ...[1, 2, 3, 4, 5].map((number) => `Sport #${number}`)];
      await expectRoundTrip(SPORTS, workbook({ Data: [header, ...(await lists()).map((list) => list.flat())] }), count);
    }));

  it('with a name written once', () =>
    forAllClubs(async (count) =>
      expectRoundTrip(SPORTS, stringify(beneath(await lists())), count, { FillDown: true }),
    ));

  it('in merged cells', () =>
    forAllClubs(async (count) => {
      const all = await lists();
      let row = 2;
      const merges = all.map(([, sports]) => `A${row}:A${(row += sports.length) - 1}`);
      await expectRoundTrip(SPORTS, workbook({ Data: { rows: beneath(all), merges } }), count);
    }));
});

describe('an export', () => {
  it('of the list as shown has its columns, search and order, and the ID', async () => {
    const list = await app.open('/player?columns=Name,Player_sport,Booking.count&sort=-Name&Branch_id=1');
    expect((await list.follow('Export this list as shown')).html).toBe(
      '\uFEFFId,Name,Player_sport,Number of bookings\r\n11,Renée Hall,,1\r\n13,Ida Berg,"Judo, Rowing",0\r\n',
    );
  });

  it('as a grid has a column for every record at the other end', async () => {
    expect((await (await app.open('/player?q=berg')).follow('Export their sports as a grid')).html).toBe(
      '\uFEFFPlayer,Judo,Rowing,Tennis,"Track, field"\r\nIda Berg,x,x,,\r\n',
    );
  });

  it('as a workbook has text as text, dates as dates, and no formula', async () => {
    await app.database.run(`UPDATE player SET name = '=1+1' WHERE id = 11`);
    const workbookAt = async (path, label) =>
      cellsOf(
        await downloaded(app, (await app.open(path)).named('a', `${label} for Excel`).getAttribute('href')),
      )[1].map(({ t, w, f }) => [t, w, f]);
    expect(await workbookAt('/player', 'Export these players')).toEqual(
      [
        ['n', '11'],
        ['s', '=1+1'],
        ['s', '0042'],
        ['n', '31'],
        ['s', 'North'],
      ].map((cell) => [...cell, undefined]),
    );
    expect((await workbookAt('/player', 'Export their bookings'))[2]).toEqual(['n', '2026-04-02', undefined]);
  });

  it('as a workbook cuts a text that no cell could hold, and an import leaves that alone', async () => {
    await app.database.run(`UPDATE player SET phone = '${'9 '.repeat(20_000)}' WHERE id = 11`);
    const file = await downloaded(app, '/player/Export?_format=xlsx');
    expect([cellsOf(file)[1][2].v.length <= 32_767, cellsOf(file)[1][2].v.slice(-21)]).toEqual([
      true,
      '(too long for a cell)',
    ]);
    expect((await preview(app, '/player/Import', file)).text).toContain('This file changes nothing');
  });

  it('as a grid is refused where no spreadsheet could hold it', async () => {
    await app.database.run(
      `INSERT INTO sport WITH RECURSIVE c(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM c WHERE i < 17000) SELECT i + 5000, 'S' || i FROM c`,
    );
    const page = await app.open('/player/Export/Player_sport?_grid=1&_format=xlsx');
    expect([page.status, page.text]).toEqual([422, expect.stringContaining('3 players by 16,905 sports')]);
  });
});
