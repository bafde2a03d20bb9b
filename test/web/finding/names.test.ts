import { describe, expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { describeSchema } from '../../../src/model/schema/describe.js';
import { toSchemaSource } from '../../../src/model/schema/source.js';
import { onSqlite } from '../../support/database.js';
import { models, served } from '../../support/foreign.js';
import { errorsOf, expectExportToChangeNothing, imported, preview } from '../../support/imports.js';
import { ID, MANY_TRACKS, MUSIC, numbers } from '../../support/music.js';

const TRACKS = 'SelectedPlaylist_track';
const found = async (app, text) =>
  (await (await app.open('/playlist/Create')).fill({ [`_find.${TRACKS}`]: text }).press('Search tracks')).options(
    TRACKS,
  );

describe('namesakes', () => {
  it('are told apart by their context, and only then by their ids', async () => {
    const app = await served(
      `${MUSIC}; INSERT INTO playlist_track VALUES (31, 22); INSERT INTO invoice_line VALUES (62, 51, 21, 1), (63, 51, 22, 1)`,
    );
    const rides = ['Ride · Dawn', 'Ride · Dusk (#22)', 'Ride · Dusk (#23)'];
    expect((await app.open('/playlist/Create')).options(TRACKS)).toEqual(['16 Stones', 'One', 'One More', ...rides]);
    expect((await app.open('/playlist/Matrix/Playlist_track')).texts('thead th').slice(4)).toEqual(rides);
    for (const path of [
      '/playlist',
      '/playlist/Details/31',
      '/playlist/Delete/31',
      '/invoice_line',
      '/invoice/Details/51',
    ])
      expect([path, (await app.open(path)).text]).toEqual([
        path,
        expect.stringMatching(/Ride · Dawn.*Ride · Dusk(?! \()/),
      ]);
  });

  it('are found by their context in a large picker, which always shows it', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`);
    expect(await found(app, 'ride dawn')).toEqual(['Ride · Dawn']);
    expect(await found(app, 'Ride · Dusk (#23)')).toEqual(['Ride · Dusk']);
  });

  it('are neither told apart nor found by a context that the person may not see', async () => {
    const policies = { track: { fields: () => ({ album_id: 'hidden' }) } };
    const app = await served(`${MUSIC}; ${MANY_TRACKS}`, { build: (opened) => standalone({ ...opened, policies }) });
    expect([await found(app, 'ride'), await found(app, 'dawn')]).toEqual([
      ['Ride (#21)', 'Ride (#22)', 'Ride (#23)'],
      [],
    ]);
  });

  const schema = (context) =>
    models(
      `/// @joinery.context(${context})
      model song { id Int @id; name String; writer String?; year Int; plays play[]; }
      model play { id Int @id; song_id Int; song song @relation(fields: [song_id], references: [id]); }`.replaceAll(
        '{ ',
        '{\n',
      ),
    );

  it('show and are found by what the schema declares', async () => {
    const app = await served(
      `CREATE TABLE song (id ${ID}, name TEXT NOT NULL, writer TEXT, year INTEGER NOT NULL); CREATE TABLE play (id ${ID}, song_id INTEGER NOT NULL REFERENCES song);
       INSERT INTO song VALUES (1, 'Air', 'Bach', 1730), (2, 'Reel', NULL, 1900)`,
      { schema: schema('writer, year') },
    );
    expect((await app.open('/play/Create')).options('Play.Song_id')).toEqual(['Air · Bach, 1730', 'Reel · 1900']);
    expect(await app.listed('/song?q=1730')).toEqual(['Air']);
  });

  it('stop the start where the context names no field', () => {
    const source = toSchemaSource([{ path: 'schema.prisma', content: schema('writer, yaer') }]);
    expect(() => describeSchema(source)).toThrow('song: @joinery.context names "yaer", which is no visible field');
  });
});

describe('the best match', () => {
  it('is first in a picker and in a list: the exact one, then those that start so', async () => {
    const app = await served(`${MUSIC}; ${MANY_TRACKS}; INSERT INTO track VALUES (27, 'Óne', 11, 1)`);
    expect((await found(app, 'one')).slice(0, 4)).toEqual([
      'One · Noon',
      'Óne · Dawn',
      'One More · Dawn',
      '16 Stones · Noon',
    ]);
    expect((await app.listed('/track?q=one')).slice(0, 4)).toEqual(['One', 'Óne', 'One More', '16 Stones']);
    expect((await app.listed('/track?q=one&sort=Name'))[0]).toBe('16 Stones');
  });

  it.each(['', 'CREATE INDEX by_name ON track (name COLLATE NOCASE)'].slice(0, onSqlite ? 2 : 1))(
    'is offered although hundreds of others sort before it (%s)',
    async (index) => {
      const app = await served(
        `${MUSIC}; INSERT INTO track (id, name) SELECT 1000 + i, 'Area ' || i FROM ${numbers(300)}; INSERT INTO track (id, name) VALUES (27, 'R'), (28, 'Ré'), (29, 'Řeka'); ${index}`,
      );
      expect((await found(app, 'r'))[0]).toBe('R');
      expect((await found(app, 're')).slice(0, 3)).toEqual(['Ré', 'Řeka', 'Area 1']);
    },
  );
});

describe('labels without annotations', () => {
  const schema = models(`enum Wood {; OAK; ASH; }
    model metal {; id String @id @default(cuid()); name String; medals medal[]; casts casting[]; }
    model medal {; id String @id @default(cuid()); metal_id String; metal metal @relation(fields: [metal_id], references: [id]); loans loan[]; }
    model plank {; id String @id @default(cuid()); name Wood; loans loan[]; }
    model room {; id Int @id; name String; casts casting[]; }
    /// @joinery.entity
    model casting {; id Int @id; metal_id String; metal metal @relation(fields: [metal_id], references: [id]); room_id Int; room room @relation(fields: [room_id], references: [id]); loans loan[]; }
    model loan {; id Int @id @default(autoincrement()); note String; medal_id String?; medal medal? @relation(fields: [medal_id], references: [id])
      plank_id String?; plank plank? @relation(fields: [plank_id], references: [id]); casting_id Int?; casting casting? @relation(fields: [casting_id], references: [id]); }`);
  const SQL = `CREATE TABLE metal (id TEXT PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE medal (id TEXT PRIMARY KEY, metal_id TEXT NOT NULL REFERENCES metal);
    CREATE TABLE plank (id TEXT PRIMARY KEY, name TEXT NOT NULL); CREATE TABLE room (id ${ID}, name TEXT NOT NULL);
    CREATE TABLE casting (id ${ID}, metal_id TEXT NOT NULL REFERENCES metal, room_id INTEGER NOT NULL REFERENCES room);
    CREATE TABLE loan (id ${ID}, note TEXT NOT NULL, medal_id TEXT REFERENCES medal, plank_id TEXT REFERENCES plank, casting_id INTEGER REFERENCES casting);
    INSERT INTO metal VALUES ('m1', 'Gold'); INSERT INTO medal VALUES ('ck1', 'm1'); INSERT INTO plank VALUES ('ck2', 'OAK'), ('ck3', 'ASH');
    INSERT INTO room VALUES (5, 'Front'); INSERT INTO casting VALUES (7, 'm1', 5)`;

  it('come from a choice called name, or from the required parents', async () => {
    const app = await served(SQL, { schema });
    const form = await app.open('/loan/Create');
    expect(['Medal_id', 'Plank_id', 'Casting_id'].map((name) => form.options(`Loan.${name}`))).toEqual([
      ['Gold'],
      ['Ash', 'Oak'],
      ['Gold – Front'],
    ]);
    expect([await app.listed('/plank?q=oak'), await app.listed('/casting?q=gold+front')]).toEqual([['Oak'], ['7']]);
  });

  it('add the date under a single parent, are found by it, and outlive their record', async () => {
    const app = await served(MUSIC);
    expect((await app.open('/invoice/Details/51')).texts('h1')).toEqual(['Ann Lee – 5 Mar 2024']);
    const label = 'Ann Lee – 9 Jan 2025, 14:30 UTC';
    for (const text of ['lee 2025', label])
      expect(await app.listed(`/invoice?q=${encodeURIComponent(text)}`)).toEqual(['52']);
    expect((await app.exported('/invoice_line/Export'))[0]).toContain('Ann Lee – 5 Mar 2024 (#51)');
    await (await app.open('/invoice/Delete/52')).save();
    expect((await app.open('/_history')).text).toContain(`deleted the invoice ${label}`);
  });

  it('leave files with the earlier labels readable, and their own exports too', async () => {
    const app = await served(SQL, { schema });
    await imported(
      app,
      '/loan/Import',
      'Note,Medal,Plank,Casting\nOld,Medal ck1,Plank ck2,Casting 7\nNew,Gold,Ash,Gold – Front',
    );
    expect(await app.column(`SELECT medal_id || plank_id || casting_id FROM loan ORDER BY id`)).toEqual([
      'ck1ck27',
      'ck1ck37',
    ]);
    await expectExportToChangeNothing(app, 'loan');
  });

  it('leave a declared label its own text where its relation is empty', async () => {
    const app = await served(`${SQL}; INSERT INTO loan (id, note) VALUES (1, 'Loose')`, {
      schema: schema.replace('model loan', '/// @joinery.label(medal, note)\nmodel loan'),
    });
    expect((await app.open('/loan/Details/1')).texts('h1')).toEqual(['Loose']);
  });

  it('never make an import take a new record for an existing one with the same parent', async () => {
    const app = await served(SQL, { schema });
    const page = await preview(app, '/medal/Import', 'Metal\nGold');
    expect([errorsOf(page), page.texts('#preview strong')]).toEqual([[], [expect.stringMatching(/^1 medal added/)]]);
  });
});
