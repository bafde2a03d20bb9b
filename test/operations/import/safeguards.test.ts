// What keeps an ordinary file from doing harm unnoticed.

import { describe, expect, it } from 'vitest';
import { BOOKINGS, useClub } from '../../support/club.js';
import { imported, mended, preview, tick } from '../../support/imports.js';
import { workbook } from '../../support/workbooks.js';

const app = useClub();
const warningsOf = (page) => page.texts('#warnings p');
const RENEE = '11 31 2026-04-02 200';

describe('records that are matched by name', () => {
  const FILE = 'Name,Age\nIda Berg,8\nOmar Aziz,27\nNoa,9';
  const [IDA, OMAR, RENEE_HALL] = ['Ida Berg 45 North', 'Omar Aziz 27 South', 'Renée Hall 31 North'];

  it('are listed apart', async () => {
    const page = await preview(app, '/player/Import', FILE);
    expect(
      page
        .all('section')
        .map((section) => [...section.querySelectorAll('h2, li')].map(({ textContent }) => textContent)),
    ).toEqual([
      ['Matched by name, and changed 1', 'Line 2: Ida Berg – age: 45 → 8'],
      ['Added 1', 'Line 4: name: Noa, age: 9'],
      ['Matched by name, and left alone 1', 'Line 3: Omar Aziz'],
    ]);
  });

  it('are new records with "only add", unless they say the same', async () => {
    await imported(app, '/player/Import', `${FILE}\nNoa,70`, { Only: 'Only add' });
    expect(await app.players()).toEqual([IDA, 'Ida Berg 8 -', 'Noa 70 -', 'Noa 9 -', OMAR, RENEE_HALL]);
    expect((await preview(app, '/player/Import', FILE, { Only: 'Only add' })).text).toContain(
      'This file changes nothing',
    );
  });

  it('are not added again with "only add", however many share the name', async () => {
    const file = `Name,Age\n${Array.from({ length: 20 }, (_, age) => `Sam,${age}`).join('\n')}`;
    await imported(app, '/player/Import', file, { Only: 'Only add' });
    expect((await preview(app, '/player/Import', file, { Only: 'Only add' })).texts('#preview strong')).toEqual([
      '0 players added, 0 changed, 20 left alone',
    ]);
  });

  it('get nothing created for a line that is passed over', async () => {
    await imported(app, '/player/Import', 'Name,Branch\nIda Berg,East\nNoa,West', {
      Only: 'Only update',
      CreateMissing: true,
    });
    expect(await app.column('SELECT name FROM branch ORDER BY name')).toEqual(['East', 'North', 'South']);
  });

  it('are all that "only update" touches', async () => {
    await imported(app, '/player/Import', 'Name,Age,Sports\nIda Berg,8,Tennis\nNoa,old,Curling', {
      Only: 'Only update',
    });
    expect(await app.players()).toEqual(['Ida Berg 8 North', OMAR, RENEE_HALL]);
    expect(await app.sports()).toContain('Ida Berg: Tennis');
  });

  it.each([
    ['Only add', [RENEE, '11 32 - 20']],
    ['Only update', ['11 31 2026-04-02 10']],
  ])('as links are with %j', async (only, expected) => {
    await imported(app, BOOKINGS, 'Player,Camp,Deposit\n11,Easter,1\n11,Summer,2', { Only: only });
    expect(await app.bookings()).toEqual(expected);
  });
});

describe('warnings', () => {
  it.each([
    ['Title,Nights\nAutumn,2\nWinter,3\nTotal,5'],
    ['Title,Nights\nAutumn,2\nWinter,3\nTotal nights,5'],
    [
      workbook({
        Data: [
          ['Title', 'Nights'],
          ['Autumn', 2],
          ['Winter', 3],
          ['All', { t: 'n', v: 5, f: 'SUM(B2:B3)' }],
        ],
      }),
    ],
  ])('name a row of totals, which can be left out (%#)', async (file) => {
    const page = await preview(app, '/camp/Import', file);
    expect(warningsOf(page)).toEqual([expect.stringMatching(/^Line 4 looks like a row of totals: “.*, 5”\.$/)]);
    await mended(tick(page, 'Leave out line 4'));
    expect(await app.column('SELECT title FROM camp ORDER BY title')).toEqual(['Autumn', 'Easter', 'Summer', 'Winter']);
  });

  it('leave nothing out of another file', async () => {
    const page = tick(await preview(app, '/camp/Import', 'Title,Nights\nTotal,5'), 'Leave out line 2');
    expect((await page.press('Preview again', 'Title,Nights\nAutumn,2')).texts('#preview strong')[0]).toMatch(
      /^1 camp added/,
    );
  });

  it('name the record that a new one is a near twin of', async () => {
    const page = await preview(app, '/player/Import', 'Id,Name\n,Renee Hall\n,Ida Berg\n,Jo-Ann Li\n,JoAnn Li\n,Noa');
    expect(warningsOf(page)).toEqual([
      'Line 2 adds “Renee Hall”, although there is already the player “Renée Hall”.',
      'Line 3 adds “Ida Berg”, although there is already the player “Ida Berg”.',
      'Line 5 adds “JoAnn Li”, although the file also has “Jo-Ann Li”.',
    ]);
    expect(warningsOf(await preview(app, '/player/Import', 'Name\nRenee Hall'))).toHaveLength(1);
  });

  it.each([
    [
      'Name,Sports\nNoa,21',
      'The numbers under “Sports” are read as IDs or names of sports. If they are counts, ignore that column.',
    ],
    ['Name,Phone\nNoa,1\nName,Phone', 'Line 3 looks like the header again: “Name, Phone”.'],
    ['Name\nSubtotal North\nNoa', 'Line 2 looks like a row of totals: “Subtotal North”.'],
    ['Id,Name\n,Noa\n,Noa', 'Line 3 adds “Noa”, although the file also has “Noa”.'],
    [
      workbook({
        Data: {
          rows: [
            ['Name', 'Age'],
            ['Noa', 9],
          ],
          hiddenColumns: [1],
        },
      }),
      'Column B (Age) is hidden in the workbook, and is read all the same.',
    ],
  ])('name what else may be no data (%#)', async (file, warning) => {
    expect(warningsOf(await preview(app, '/player/Import', file))).toEqual([warning]);
  });

  it('name hidden rows, which can be left out', async () => {
    const page = await preview(
      app,
      '/sport/Import',
      workbook({ Data: { rows: [['Name'], ['Golf'], ['Polo'], ['Luge']], hiddenRows: [3, 4] } }),
    );
    expect(warningsOf(page)).toEqual(['Lines 3 and 4 are hidden in the workbook, and are read all the same.']);
    await mended(tick(page, 'Leave out the hidden lines'));
    expect(await app.column('SELECT name FROM sport WHERE id > 24')).toEqual(['Golf']);
  });
});

it('reads a hidden sheet only when it is named', async () => {
  const Old = {
    rows: [
      ['Player', 'Camp', 'Deposit'],
      ['Ida Berg', 'Easter', 1],
    ],
    isHidden: true,
  };
  await imported(
    app,
    BOOKINGS,
    workbook({
      Old,
      New: [
        ['Player', 'Camp'],
        ['Ida Berg', 'Summer'],
      ],
    }),
  );
  expect(await app.bookings()).toEqual([RENEE, '13 32 - -']);

  const page = await preview(app, BOOKINGS, workbook({ Old, Notes: [['Hello']] }));
  expect(page.texts('[role=alert]')).toEqual([expect.stringContaining('Only a hidden sheet would fit: “Old”')]);
  await mended(page.fill({ Sheet: 'old' }));
  expect(await app.bookings()).toContain('13 31 - 10');
});
