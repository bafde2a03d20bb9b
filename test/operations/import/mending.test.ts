import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { BOOKINGS, SPORTS, useClub } from '../../support/club.js';
import { contentsOf } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { errorsOf, imported, mended, preview, tick } from '../../support/imports.js';
import { workbook, workbookOfXml } from '../../support/workbooks.js';

const app = useClub();
const warningsOf = (page) => page.texts('#warnings p');
const RENEE = '11 31 2026-04-02 200';

describe('headings', () => {
  it.each(['Player name,Camp title,Date,Deposit (€)', 'Name of player,The camp,Arival date,Deposits'])(
    'are matched generously: %s',
    async (header) => {
      const page = await preview(app, BOOKINGS, `${header}\nIda Berg,Summer,2026-07-01,5`);
      expect(page.texts('#preview')[0]).toContain(`“${header.split(',')[2]}” is read as Arrival date.`);
      await page.press('Import');
      expect(await app.bookings()).toEqual([RENEE, '13 32 2026-07-01 50']);
    },
  );

  it('can be mapped and ignored, also where they are missing or the same', async () => {
    const page = await preview(app, BOOKINGS, 'Who,Where,,Deposit,Deposit\nIda Berg,Summer,2026-07-01,unpaid,5');
    expect(errorsOf(page)).toContain('Line 1 |  | The header lacks Player and Camp.');
    await mended(
      page.fill({ 'Map.A': 'Player', 'Map.B': 'Camp', 'Map.C': 'Arrival date', 'Map.D': 'Ignore this column' }),
    );
    expect(await app.bookings()).toEqual([RENEE, '13 32 2026-07-01 50']);
  });

  it('are not looked for among records that are called like them', async () => {
    await app.database.run(
      `INSERT INTO player (id, name) VALUES (14, 'Player 7'); INSERT INTO sport VALUES (25, 'Sport 3')`,
    );
    const page = await preview(app, SPORTS, 'Who,What\nPlayer 7,Sport 3\nOmar Aziz,Judo');
    await mended(page.fill({ 'Map.A': 'Player', 'Map.B': 'Sport' }));
    expect((await app.sports()).slice(2)).toEqual(['Omar Aziz: Judo', 'Player 7: Sport 3']);
  });

  it.each(['Deposit (cents)', 'Reposit'])('are not guessed where %j may be something else', async (heading) => {
    expect(errorsOf(await preview(app, BOOKINGS, `Player,Camp,${heading}\nIda Berg,Summer,5`))).toEqual([
      expect.stringContaining('is not a column here'),
    ]);
  });

  it('are not guessed where two would fit', async () => {
    const page = await preview(app, BOOKINGS, 'Player,Camp,Date,Arival date\nIda Berg,Summer,2026-07-01,2026-07-02');
    expect(errorsOf(page).map((error) => error.slice(0, 10))).toEqual(['Line 1 | C', 'Line 1 | D']);
  });

  it('that are mapped after the preview ask for another', async () => {
    const page = await preview(app, BOOKINGS, 'Player,Camp,Deposit\nIda Berg,Summer,5');
    expect((await page.fill({ 'Map.C': 'Ignore this column' }).press('Import')).status).toBe(409);
    expect(await app.bookings()).toEqual([RENEE]);
  });
});

describe('unknown names', () => {
  const FILE = 'Player,Sports\nOmar Aziz,Water polo\nRenée Hall,"water polo, Tenis"\n';

  it('get a suggestion, and the others are created once each', async () => {
    const before = await contentsOf(app.database);
    const page = await preview(app, SPORTS, FILE);
    expect(errorsOf(page)[2]).toBe(
      'Line 3 | B (Sports) | Sport “Tenis” is not the name or ID of any sport. Did you mean “Tennis”? It can be created.',
    );
    const again = await tick(
      page,
      'Read “Tenis” as “Tennis”',
      'Create the rest of the missing sports: “Water polo”',
    ).press('Preview again');
    expect(await contentsOf(app.database)).toEqual(before);
    const done = await app.open((await again.press('Import')).location);
    expect(done.message).toContain('3 links added, 0 changed, 0 removed, 0 left alone; 1 sport created.');
    expect((await app.sports()).slice(2)).toEqual([
      'Omar Aziz: Water polo',
      'Renée Hall: Tennis',
      'Renée Hall: Water polo',
    ]);
    await undo(done);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('are created with a warning where they are close to a known one', async () => {
    expect(warningsOf(await preview(app, SPORTS, FILE, { CreateMissing: true }))).toEqual([
      'Line 3 creates the sport “Tenis”, although there is “Tennis”.',
    ]);
  });

  it.each([['Renee Hall'], ['Hall, Renée'], ['Renée']])('suggest the one that %j stands for', async (name) => {
    const page = await preview(app, '/booking/Import', `Player,Camp\n"${name}",Summer`);
    expect(errorsOf(page)).toEqual([expect.stringContaining('Did you mean “Renée Hall”?')]);
  });

  it('are created for a foreign key, and from the headings of a grid', async () => {
    await imported(app, '/player/Import', 'Name,Branch,Judo,Fencing\nNoa,East,x,x\nPia,east,,x', {
      CreateMissing: true,
    });
    expect(await app.players()).toEqual(expect.arrayContaining(['Noa - East', 'Pia - East']));
    expect((await app.sports()).slice(2)).toEqual(['Noa: Fencing', 'Noa: Judo', 'Pia: Fencing']);
  });

  it.each([
    ['Winter', 'a new one needs its nights too.'],
    ['99', 'it looks like an ID.'],
  ])('say why %j cannot be created', async (name, reason) => {
    const page = await preview(app, BOOKINGS, `Player,Camp\nIda Berg,${name}`, { CreateMissing: true });
    expect(errorsOf(page)).toEqual([expect.stringContaining(`It cannot be created: ${reason}`)]);
  });
});

describe('errors', () => {
  const FILE =
    'Player,Camp,Arrival date,Deposit\nOmar Aziz,Easter,46114,1\nIda Berg,Easter,,２．５\nIda Berg,Summer,,n/a\n=Nobody,Summer,,';

  it('quote the cell and name the cause', async () => {
    expect(errorsOf(await preview(app, BOOKINGS, FILE)).slice(0, 2)).toEqual([
      "Line 2 | C (Arrival date) | Arrival date looks like a spreadsheet's serial number for a date, probably 2026-04-02. Format the column as dates, and save the file again. The cell holds “46114”.",
      'Line 4 | D (Deposit) | Deposit must be a number. The cell holds “n/a”. For no value, leave the cell empty.',
    ]);
  });

  it('can be downloaded as rows that import once they are mended', async () => {
    const { html, response } = await (await preview(app, BOOKINGS, FILE)).press('Download the 3 failing rows');
    expect(response.headers['content-disposition']).toBe('attachment; filename="data (failing rows).csv"');
    expect(parse(html, { bom: true }).map((row) => [row[0], row[3], row[4].slice(0, 14)])).toEqual([
      ['Player', 'Deposit', 'Import problem'],
      ['Omar Aziz', '1', 'Line 2, column'],
      ['Ida Berg', 'n/a', 'Line 4, column'],
      ["'=Nobody", '', 'Line 5, column'],
    ]);
    await imported(app, BOOKINGS, html.replace('46114', '').replace('n/a', '').replace("'=Nobody", 'Omar Aziz'), {
      Replace: true,
    });
    expect(await app.bookings()).toEqual([RENEE, '12 31 - 10', '12 32 - -', '13 32 - -']);
  });

  it('of a workbook count only in the columns that are read', async () => {
    const error = { t: 'e', v: 0x2a };
    const rows = [
      ['Player', 'Sport', 'Check'],
      ['Omar Aziz', 'Judo', error],
      [null, null, error],
    ];
    await imported(app, SPORTS, workbook({ Data: rows }));
    expect(await app.sports()).toContain('Omar Aziz: Judo');
    expect(errorsOf(await preview(app, SPORTS, workbook({ Data: [...rows, ['Omar Aziz', error]] })))).toEqual([
      'Line 4 | B (Sport) | Sport holds the error #N/A.',
    ]);
    const unworked = '<row><c t="str"><v>Name</v></c></row><row><c><f>A1</f><v/></c></row>';
    expect(errorsOf(await preview(app, '/sport/Import', workbookOfXml(unworked)))).toEqual([
      'Line 2 | A (Name) | Name holds a formula that was never worked out.',
    ]);
  });
});
