import { describe, expect, it } from 'vitest';
import { BOOKINGS, SPORTS, useClub } from '../../support/club.js';
import { contentsOf } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { errorsOf, imported, mended, preview, tick } from '../../support/imports.js';
import { workbook, workbookOfXml } from '../../support/workbooks.js';

const app = useClub();

const IDA = ['Ida Berg: Judo', 'Ida Berg: Rowing'];
const CLEAN = [...IDA, 'Omar Aziz: Rowing', 'Renée Hall: Judo', 'Renée Hall: Track, field'];
const inOneCell = (cell, heading = 'Sports') => `Player,${heading}\nRenée Hall,"${cell}"\nOmar Aziz,Rowing\n`;
const numbered = (first, second) => `Player,${first},${second}\nRenée Hall,Judo,"Track, field"\nOmar Aziz,,Rowing\n`;
const grid = (yes, no = '', corner = 'Player') =>
  `${corner},Judo,Rowing,"Track, field"\nRenée Hall,${yes},${no},${yes}\nOmar Aziz,${no},${yes},${no}\n`;
const turned = (corner) => `${corner};Renée Hall;Omar Aziz\nJudo;x;\nRowing;;x\nTrack, field;x;\n`;

const SHAPES = {
  'several names in one cell': [
    ...[
      'Judo, Track, field',
      'Track, field,Judo',
      'Judo; Track, field',
      'Judo|Track, field',
      'Judo\nTrack, field',
      ' judo ;; TRACK, FIELD ; ',
      '21, 24',
      'Judo (#21), Track, field (#24)',
      'Judo，Track, field',
    ].map((cell) => inOneCell(cell)),
    inOneCell('Judo, Track, field', 'Sport'),
    inOneCell('21;24', 'Sport IDs').replace('Rowing', '22'),
    'Sport,Players\nJudo,Renée Hall; Ida Berg\n"Track, field",Renée Hall\nRowing,Omar Aziz\nTennis,\n',
  ],
  'sports in 2 numbered columns': [
    ['Sport 1', 'Sport 2'],
    ['Sport', 'Sport 2'],
    ['sport_1', 'sport_2'],
    ['Sport1', 'Sport2'],
    ['Sport #1', 'Sport #2'],
    ['Sport', 'Sport.1'],
    ['Sport', 'Sport'],
    ['Sport (1)', 'Sport (2)'],
    ['Sports[0]', 'Sports[1]'],
    ['1st sport', '2nd sport'],
    ['First sport', 'Second sport'],
    ['Sport A', 'Sport B'],
    ['Sport no. 1', 'Sport II'],
    ['Sport name 01', 'SPORT ２'],
  ].map((headings) => numbered(...headings)),
  'a grid, with sports along the top': [
    ...[
      ['x'],
      ['X', '-'],
      ['1', '0'],
      ['yes', 'no'],
      ['Y', 'N'],
      ['TRUE', 'FALSE'],
      ['✓', '✗'],
      ['✔️', 'x'],
      ['✅', '❌'],
      ['☑', '☐'],
      ['○', '×'],
      ['●', '○'],
      ['ja', 'nein'],
      ['✗'],
    ].map((marks) => grid(...marks)),
    ...['', 'Player \\ Sport', 'Sport', 'Who'].map((corner) => grid('x', '', corner)),
    grid('x', '', '').replace(/^/, 'Player,Sports,,\n'),
    `Spring term\n\n${grid('x', '', '')}`,
    'Player,Judo,Rowing,"Track, field"\nRenée Hall,x,,✓\nOmar Aziz,no,1\n',
    workbook({
      Grid: {
        rows: [
          ['Player', 'Sports'],
          [null, 'Judo', 'Track, field', 'Rowing'],
          ['Renée Hall', true, null, false],
          ['Omar Aziz', 0, 0, 1],
        ],
        merges: ['A1:A2', 'B1:D1', 'B3:C3'],
      },
    }),
  ],
  'a grid, with players along the top': ['', 'Sport', 'Player'].map(turned),
  'one link on each line': [
    workbook({
      Pairs: {
        rows: [
          ['Player', 'Sport'],
          ['Renée Hall', 'Judo'],
          [null, 'Track, field'],
          ['Omar Aziz', 'Rowing'],
        ],
        merges: ['A2:A3'],
      },
    }),
    workbookOfXml(
      `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>Sport</t></is></c></row>
       <row><c t="s"><v>1</v></c><c t="str"><f>"Ju"&amp;"do"</f><v>Judo</v></c></row>
       <row r="7"><c r="A7"><v>11</v></c><c r="B7" t="inlineStr"><is><t>Track,_x000D_field</t></is></c></row>
       <row><c><v>12</v></c><c><v>22</v></c></row>`,
      '<si><t>Player</t></si><si><r><t>Renée </t></r><r><rPr><b/></rPr><t>Hall</t></r><rPh><t>ルネ</t></rPh></si>',
    ),
  ],
};

describe.each(Object.entries(SHAPES))('%s', (shape, files) => {
  it.each(files.map((file) => [typeof file === 'string' ? file : 'a workbook', file]))(
    'is seen and read in %j',
    async (_, file) => {
      const page = await preview(app, SPORTS, file);
      expect([errorsOf(page), page.texts('#shape')]).toEqual([[], [expect.stringContaining(shape)]]);
      await page.press('Import');
      expect(await app.sports()).toEqual(CLEAN);
    },
  );
});

describe('a file of records', () => {
  it.each([
    'Name,Branch,Sports\nNoa Levi,South,"Judo, Track, field"',
    'Name,Branch,Sport 1,Sport 2\nNoa Levi,South,Judo,"Track, field"',
    'Name,Branch,Judo,Tennis,"Track, field"\nNoa Levi,South,x,,x',
    'Name,Branch,Sport\nNoa Levi,South,Judo\nNoa Levi,South,"Track, field"',
  ])('creates them and their links in one change: %j', async (file) => {
    const before = await contentsOf(app.database);
    const done = await imported(app, '/player/Import', file);
    expect(await app.players()).toContain('Noa Levi - South');
    expect(await app.sports()).toEqual([...IDA, 'Noa Levi: Judo', 'Noa Levi: Track, field']);
    await undo(done);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('removes links only on request, and only where a line has the cell', async () => {
    await imported(app, '/player/Import', 'Id,Sports\n13,"Judo, Tennis"\n11,Judo');
    expect(await app.sports()).toEqual([...IDA, 'Ida Berg: Tennis', 'Renée Hall: Judo']);
    await imported(app, '/player/Import', 'Id,Sports\n13,\n11', { Replace: true });
    expect(await app.sports()).toEqual(['Renée Hall: Judo']);
  });

  it('fills down a record’s lines of links, and a parent’s name', async () => {
    await imported(app, '/player/Import', 'Branch,Name,Age,Sport\nSouth,Noa,9,Judo\n,,,Tennis\n,Pia,,Rowing', {
      FillDown: true,
    });
    expect(await app.players()).toEqual(expect.arrayContaining(['Noa 9 South', 'Pia - South']));
    expect(await app.sports()).toEqual([...IDA, 'Noa: Judo', 'Noa: Tennis', 'Pia: Rowing']);
  });

  it.each([
    ['filled down', 'Id,Name,Sport\n,Noa,Judo\n,,Tennis'],
    [
      'merged',
      workbook({
        Data: {
          rows: [
            ['Id', 'Name', 'Sport'],
            [null, 'Noa', 'Judo'],
            [null, null, 'Tennis'],
          ],
          merges: ['B2:B3'],
        },
      }),
    ],
  ])('makes one record of lines without an ID whose name is %s', async (_, file) => {
    await imported(app, '/player/Import', file, { FillDown: typeof file === 'string' });
    expect([(await app.players()).length, await app.sports()]).toEqual([4, [...IDA, 'Noa: Judo', 'Noa: Tennis']]);
  });

  it('reads no link from a dash, and two from known names around a slash', async () => {
    await imported(app, '/player/Import', 'Name,Sports\nNoa,-\nPia,Judo / Tennis', { CreateMissing: true });
    expect(await app.sports()).toEqual([...IDA, 'Pia: Judo', 'Pia: Tennis']);
  });

  it.each(['# Sports', 'Sports (count)', 'No. of sports'])('ignores a count that is headed %j', async (heading) => {
    await imported(app, '/player/Import', `Name,${heading}\nNoa,23`);
    expect(await app.sports()).toEqual(IDA);
  });

  it('refuses an odd cell under a sport, however few marks there are', async () => {
    expect(
      errorsOf(await preview(app, '/player/Import', 'Name,Phone,Age,Branch,Judo\nNoa,,,,x\nPia,,,,x (rarely)')),
    ).toEqual([expect.stringContaining('“x (rarely)” is no mark')]);
  });
});

describe('payload', () => {
  it('goes with its own numbered column, or with all of them', async () => {
    await imported(
      app,
      BOOKINGS,
      'Player,Arrival date,Camp 1,Deposit 1,Camp 2,Deposit 2\nOmar Aziz,2026-05-01,Easter,1.5,Summer,2.5',
    );
    expect(await app.bookings()).toEqual(['11 31 2026-04-02 200', '12 31 2026-05-01 15', '12 32 2026-05-01 25']);
    expect(
      errorsOf(await preview(app, BOOKINGS, 'Player,Camp 1,Deposit 1,Camp 2,Deposit 2\nIda Berg,Easter,1,,2')),
    ).toEqual(['Line 2 | D (Camp 2) | Camp is required.']);
  });

  it('between two numbered columns is the first one’s, and a list beside a list is refused', async () => {
    await imported(app, BOOKINGS, 'Player,Camp 1,Deposit,Camp 2\nIda Berg,Easter,1,Summer');
    expect((await app.bookings()).slice(1)).toEqual(['13 31 - 10', '13 32 - -']);
    expect(errorsOf(await preview(app, BOOKINGS, 'Player,Camps,Deposits\nIda Berg,"Easter,Summer","3,4"'))).toEqual([
      expect.stringContaining('“3,4” may be one value for all 2 links, or one for each'),
    ]);
  });

  it('of a merged cell holds for each of its rows, and for no other column', async () => {
    const rows = [
      ['Player', 'Camp', 'Deposit', 'Arrival date'],
      ['Renée Hall', 'Easter', 3.5],
      ['Renée Hall', 'Summer'],
    ];
    await imported(app, BOOKINGS, workbook({ Data: { rows, merges: ['C2:D3'] } }));
    expect(await app.bookings()).toEqual(['11 31 - 35', '11 32 - 35']);
  });
});

it('offers to fill a name down, and fills no value', async () => {
  const page = await preview(app, BOOKINGS, 'Player,Camp,Deposit\nOmar Aziz,Easter,5\n,Summer,\nIda Berg,Easter,6');
  expect(errorsOf(page)).toEqual([
    'Line 3 | A (Player) | Player is required. If it is the same as above, choose to fill down.',
  ]);
  await mended(page.fill({ FillDown: true }));
  expect(await app.bookings()).toEqual(['11 31 2026-04-02 200', '12 31 - 50', '12 32 - -', '13 31 - 60']);
});

describe('replacing', () => {
  it('keeps what any numbered column lists', async () => {
    const page = await preview(app, SPORTS, 'Player,Sport,Sport 2,Sport 3\nIda Berg,Judo,Rowing,', { Replace: true });
    expect(page.texts('#preview strong')).toEqual(['0 links added, 0 changed, 0 removed, 2 left alone']);
  });

  it.each(['Player,Judo,Tennis\nIda Berg,,x', 'Sport,Ida Berg\nJudo,no\nTennis,yes'])(
    'by a grid removes only what has a cell in it: %j',
    async (file) => {
      await imported(app, SPORTS, file, { Replace: true });
      expect(await app.sports()).toEqual(['Ida Berg: Rowing', 'Ida Berg: Tennis']);
    },
  );

  it('keeps the links of a line that is left out, and of a cell that was cut short', async () => {
    const rows = [
      ['Player', 'Sport'],
      ['Omar Aziz', 'Judo'],
      ['Ida Berg', 'Rowing'],
      [null, 'Tennis'],
    ];
    const page = await preview(app, SPORTS, workbook({ Data: { rows, hiddenRows: [3] } }), {
      Replace: true,
      FillDown: true,
    });
    await mended(tick(page, 'Leave out the hidden lines'));
    expect(await app.sports()).toEqual(['Ida Berg: Rowing', 'Ida Berg: Tennis', 'Omar Aziz: Judo']);
    const cut = await preview(app, SPORTS, 'Player,Sports\nIda Berg,"Rowing, T… (too long for a cell)"', {
      Replace: true,
    });
    expect(cut.texts('#preview')[0]).toMatch(/^This file changes nothing.*cut short are not read/);
  });

  it('refuses a column that it does not understand, until that is ignored', async () => {
    const page = await preview(app, SPORTS, 'Player,Sport,Also\nIda Berg,Judo,Rowing', { Replace: true });
    expect(errorsOf(page)).toEqual([
      expect.stringMatching(/^Line 1 \| C \| “Also” is not a column here, and may list links/),
    ]);
    await mended(page.fill({ 'Map.C': 'Ignore this column' }));
    expect(await app.sports()).toEqual(['Ida Berg: Judo']);
  });
});

describe('what cannot be told', () => {
  it('is an error: two splits that both give known records', async () => {
    await app.database.run(`INSERT INTO sport VALUES (25, 'Track'), (26, 'Field')`);
    expect(errorsOf(await preview(app, SPORTS, inOneCell('Judo, Track, field')))).toEqual([
      expect.stringContaining('in more than one way'),
    ]);
    await imported(app, SPORTS, inOneCell('Judo; Track, field'));
    expect(await app.sports()).toEqual(CLEAN);
  });

  it.each([
    [inOneCell('Curling, Judo (#21)'), /^Line 2 \| B \(Sports\) \| Sport “Curling” is not/],
    [grid('x').replace('Omar Aziz,', 'Omar Aziz,maybe'), /^Line 3 \| B \(Judo\) \| “maybe” is no mark/],
    [grid('x').replace('Rowing', 'Roweing'), /^Line 1 \| C \(Roweing\) \| .* Did you mean “Rowing”\?/],
  ])('is an error in %j', async (file, error) => {
    expect(errorsOf(await preview(app, SPORTS, file))).toEqual([expect.stringMatching(error)]);
  });

  it('is no trouble where records are called like numbered columns', async () => {
    await app.database.run(`INSERT INTO sport VALUES (25, 'Sport 1'), (26, 'Sport 2')`);
    await imported(app, SPORTS, 'Player,Sport 1,Sport 2\nOmar Aziz,,x');
    await imported(app, SPORTS, 'Player,Sport 1,Sport 2\nRenée Hall,Sport 2,Judo');
    const records = await preview(app, '/player/Import', 'Name,Sport 1,Sport 2\nNoa,Judo,');
    expect(records.texts('#shape')[0]).toContain('sports in 2 numbered columns');
    expect(await app.sports()).toEqual([...IDA, 'Omar Aziz: Sport 2', 'Renée Hall: Judo', 'Renée Hall: Sport 2']);
  });
});
