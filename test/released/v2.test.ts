import { describe, expect, it } from 'vitest';
import { openAppDatabase } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { openDatabase } from '../../src/index.js';
import { contentsOf } from '../support/database.js';
import { Person } from '../support/person.js';
import { PASSWORD } from '../support/team.js';
import { expectToList, Release, serveAndSignIn } from './release.js';

const v2 = new Release('v2', { unrecordedTables: ['Audit'] });

/** Each change, the oldest first: its heading, and lines that its page must show. */
const APP_HISTORY = [
  ['ada changed the job post “Backend developer (Köln)”', 'Tags: removed “PostgreSQL”', 'Tags: added “Travel”'],
  ['ada created the tech “Ines O’Neill”', 'Locations: added “Head office” (job “Inspector”, phone extension “4711”)'],
  [
    'ada changed the student “Chloé Martin”',
    'Courses: for “Calculus”, enrollment date changed from “1 Sept 2025” to “6 Oct 2025”, grade changed from “3.7” to “2.35”',
  ],
  ['ada deleted the city “Cologne”', 'Distances to: removed “Brussels” (distance (km) “212”)'],
  ['ada changed the course “Chemistry”', 'Credits: changed from “3” to “5”'],
  ['ada changed the course “Chemistry”', 'Credits: changed from “5” to “3”'],
  ['ada created the course “Calculus II”', 'Instructors: added “Yusuf Demir”'],
  ['ada imported a file into Job tags (2 job tags added, 0 changed, 0 left alone)', 'Tag: “Seasonal”'],
  ['ada added 2 links between job posts and tags', 'Job posts: added “Practice nurse”'],
  ['ada merged “Ben Carver” into “Aiko Mori”', 'Friends: removed “Ben Carver”'],
  ['ada merged “Gifts” and “Outdoors” into “Kitchen”', 'Products: added “Head torch”'],
];

const HOST_HISTORY = [
  [
    'olga changed the piece “Teapot”',
    'Serial: changed from “4503599627370497” to “9007199254740993”',
    'Food safe: changed from “Yes” to “No”',
    'Marks: changed from “[ "BL" ]” to “[ "SI" ]”',
    'Thrown on: changed from “5 May 2025” to “6 May 2025”',
    'Firings: for “Anagama”, degrees changed from “1280” to “1300”',
  ],
  ['olga created the potter “Shoji”', 'Studio: “Riverside”'],
  ['olga deleted the piece “Jug”', 'Glazes: removed “Celadon”', 'Text: “Cracked”'],
  ['olga deleted the note “The lid is loose (deleted)”'],
  ['olga changed the kiln “Electric”', 'Name: changed from “Electric” to “Gas”'],
  ['olga changed the kiln “Electric”', 'Name: changed from “Gas” to “Electric”'],
  ['olga created the piece “Small teapot”', 'Stocks: added “Market” (copies “5”)'],
  [
    'olga imported a file into Pieces (2 pieces added, 0 changed, 0 left alone; 1 link added, 0 changed, 0 removed, 0 left alone)',
    'Pieces: added “Mug”',
  ],
  ['olga ran “Mark as sold” on 1 piece', 'Stage: changed from “For sale” to “Sold”', 'Text: “Sold to Mr Leach”'],
  ['olga merged “Bowl (again)” into “Bowl”', 'Stocks: for “Harbour”, copies changed from “4” to “9”'],
  // This merge is recorded in two parts, and each of these lines comes from one of them.
  [
    'olga merged “Shino” and “Shino, thicker” into “Shino, thick”',
    'Pieces: added “Teapot”',
    'Name: changed from “Shino, thick” to “Shino”',
  ],
];

describe.each([
  ['app', (url) => openAppDatabase(url), appPages, APP_HISTORY],
  ['host', (url) => openDatabase({ url, schema: v2.file('host/prisma') }), {}, HOST_HISTORY],
])('the %s database of version 2', (name, open, pages, history) => {
  it('opens whole, signs its account in, and undoes every old change', async () => {
    const database = await v2.restore(name);
    const stored = await contentsOf(database);
    const ada = await serveAndSignIn(await open(database.url), pages);

    const visibleRows = Object.entries(stored)
      .filter(([table]) => table !== 'Audit')
      .map(([table, rows]) => [table, rows.filter((row) => !JSON.parse(row).deletedAt)]);
    await expectToList(ada, Object.fromEntries(visibleRows));

    const recent = await ada.open('/_history');
    expect(recent.texts('.happenings .badge')).toEqual(['an undo', 'undone']);
    const links = recent.all('.happenings > li > a').reverse();
    expect(links).toHaveLength(history.length);
    for (const [index, [heading, ...lines]] of history.entries()) {
      const change = await ada.open(links[index].getAttribute('href'));
      expect(change.texts('h1')).toEqual([heading]);
      expect(change.texts('#records .lines li')).toEqual(expect.arrayContaining(lines));
    }
    for (const { model, key } of await database.query('SELECT DISTINCT model, "key" FROM "JoineryEntry"')) {
      const page = await ada.open(`/${model}/History/${key}`);
      expect([page.path, page.texts('.happenings strong').length > 0]).toEqual([page.path, true]);
    }

    expect(await contentsOf(database)).toEqual(stored);
    await v2.expectToUndoAll(ada, '', name, database);
  });
});

// One test, because compiling the program takes longer than all that is then done with it.
it('compiles and runs a host program of version 2, unmigrated', async () => {
  const database = await v2.restore('host');
  const url = await v2.startHost(database);
  const userNamed = (name) => {
    const person = new Person(url);
    person.agent.set('X-User', name);
    return person;
  };
  const host = {
    // Olga owns the first studio, Hugo works there, and Rita owns the second.
    olga: userNamed('olga'),
    hugo: userNamed('hugo'),
    rita: userNamed('rita'),
    stranger: new Person(url),
    rows: async (query) => (await database.query(query)).map((row) => Object.values(row).join(' ')),
    /** What the program has noted under `/told` or `/changes` since the last call. */
    noted: async (path) => (await new Person(url).open(path)).response.body,
  };

  await expectCopiedViews(
    host.olga,
    '/admin',
    ['layout', 'list-table', 'list'],
    ['layout', 'details-header', 'details'],
  );
  await expectCopiedViews(host.olga, '/pages', ['layout', 'list'], ['layout', 'details']);
  await expectCopiedViews(host.olga, '/partials', ['list-table'], ['details-header']);
  await v2.expectToUndoAll(host.olga, '/admin', 'host', database);
  expect(await host.noted('/told')).toContain('olga: add Stock, add Stock, change Note, change Piece SOLD>FOR_SALE');

  await expectPolicies(host);
  await expectScaffoldedForm(host);
  await expectActions(host);
  await expectOwnController(host);
  await expectOwnAccounts(host);
});

const attributes = (page, selector, name) => page.skim(selector).map(({ attribs }) => attribs[name]);

const factsOn = (page) => {
  const values = page.texts('main dd');
  return Object.fromEntries(page.texts('main dt').map((title, index) => [title, values[index]]));
};

const confirm = async (preview) => {
  const answer = await preview.press(preview.texts('[value=confirm]')[0]);
  return answer.person.open(answer.location);
};

/** A view prints nothing for a local that has gone, so this looks at what the pages hold, and changes no row. */
async function expectCopiedViews(olga, base, copiesOnList, copiesOnDetails) {
  const list = await olga.open(`${base}/Piece?Stage=THROWN&sort=-Name&size=2`);
  expect(attributes(list, '[data-copied]', 'data-copied')).toEqual(copiesOnList);
  expect(list.texts('title, h1, .page-header .muted')).toEqual(['Pieces · Pottery', 'Pieces', '3 pieces found']);
  expect(list.texts('.sidebar [aria-current], .sidebar .join')).toEqual(['Pieces', 'Firings', 'Stocks']);
  expect(list.texts('.sidebar .overviews a')).toContain('Recent activity');
  const assets = [...attributes(list, 'head link', 'href'), ...attributes(list, 'head script', 'src')];
  for (const asset of assets) expect([asset, (await olga.open(asset)).status]).toEqual([asset, 200]);
  expect(assets).toContainEqual(expect.stringContaining('accent'));

  expect(list.texts('.records thead th').join()).toBe('Tick,Name,Code,Stage,Price,Glazes,Stocks,Margin,Actions');
  expect(list.texts('[aria-sort=descending]')).toEqual(['Name']);
  expect(list.texts('.records tbody tr')).toEqual([
    'Plate Plate P-1 Thrown Details Edit Delete',
    'Mug Mug M-1 Thrown 12.50 Tenmoku Details Edit Delete',
  ]);
  expect(list.texts('.active-filters a')).toEqual(['Stage: Thrown ×(remove)']);
  expect(list.texts('.filters option[selected]')).toContain('Thrown');
  expect(list.texts('.chooser label:has([checked])').join()).toBe('Name,Code,Stage,Price,Glazes,Stocks,Margin');
  expect(list.texts('.menu a')).toEqual(expect.arrayContaining(['Pieces by glazes', 'Import pieces', 'Excel']));
  expect(list.texts('.page-header a.button')).toEqual(['Duplicates', 'New piece']);
  expect(list.texts('.pager .muted')).toEqual(['1–2 of 3']);
  expect((await list.follow('Next')).listed).toEqual(['Bowl']);
  expect((await list.fill({ q: 'mug' }).press('Search')).listed).toEqual(['Mug']);
  expect((await list.fill({ Glazes: ['Tenmoku'] }).press('Apply filters')).listed).toEqual(['Mug', 'Bowl']);
  list.find('.records [name=Keys]').checked = true;
  expect((await list.fill({ Action: 'Delete…' }).press('Continue')).texts('.chips li')).toEqual(['Plate']);
  expect((await (await list.follow('Reset')).follow('Clear')).listed).toHaveLength(5);

  const deleted = await (await olga.open(`${base}/Note`)).follow('Show deleted');
  expect((await deleted.press('Restore: The lid is loose')).texts('h1')).toEqual([expect.stringContaining('Restore')]);
  expect((await olga.open(`${base}/Kiln?q=none`)).texts('.empty h2')).toEqual(['No kilns match']);

  const details = await olga.open(`${base}/Piece/Details/1`);
  expect(details.texts('.crumbs, h1')).toEqual(['Back to pieces Piece', 'Teapot']);
  expect(details.texts('.page-header .actions :is(a, button)').join()).toBe('Mark as sold,Reglaze,Copy,Merge,Edit');
  expect(factsOn(details)).toMatchObject({ Stage: 'Sold', Weight: '655 g', Potter: 'Bernard', Margin: '50' });
  expect(details.texts('section.card:not(#history)')).toEqual([
    'Glazes 2 Change Celadon Shino',
    'Stocks 0 Change None yet.',
    'Firings 1 Change Kiln At Degrees Actions Anagama 1 Jun 2025, 09:00 UTC 1300 Open',
    'Notes 1 Show as a listChangeAdd note Note Actions Sold to Mr Leach',
  ]);
  expect(details.texts('#history li > p').slice(1)).toEqual([
    'olga ran “Mark as sold” on 1 piece',
    'olga changed the piece',
  ]);
  expect(details.texts('#history .lines li')).toContain('Weight: changed from “640.5 g” to “655 g”');

  const generic = await olga.open(`${base}/Kiln/Details/2`);
  expect(attributes(generic, '[data-copied]', 'data-copied')).toEqual(copiesOnDetails);
  expect(factsOn(generic)).toEqual({ ID: '2', Name: 'Electric', 'Times fired': '1' });
  expect(generic.texts('section.card h2')).toEqual(['Firings 1', 'History']);
  expect(generic.texts('#history .badge')).toEqual(['an undo', 'undone']);

  for (const page of [list, deleted, details, generic])
    expect([page.path, page.html.match(/.*(\b(href|action|src|name)=""|undefined).*/g)]).toEqual([page.path, null]);
}

async function expectPolicies({ olga, hugo, rita, rows, noted }) {
  expect((await rita.open('/admin/Piece')).listed).toEqual(['Vase']);
  expect((await rita.open('/admin/Piece/Details/1')).status).toBe(404);
  expect((await hugo.open('/admin/Piece/Delete/1')).status).toBe(403);

  const details = await hugo.open('/admin/Piece/Details/1');
  expect(factsOn(details)).toMatchObject({ Price: '85.50' });
  expect(details.text).not.toMatch(/Cost|Margin/);
  expect(details.texts('[name=Action]')).toEqual(['Reglaze']);
  const form = await details.follow('Edit');
  expect(['Name', 'Price', 'Cost'].filter((name) => form.has(`Piece.${name}`))).toEqual(['Name']);
  expect(form.options('Piece.PotterId')).toEqual(['Bernard']);
  expect(form.options('SelectedGlazes')).toEqual(['Celadon', 'Shino', 'Shino, thick', 'Shino, thicker', 'Tenmoku']);
  expect((await olga.open('/admin/Piece/Export?q=teapot&columns=Name,Margin')).html).toMatch(/Teapot,55\.5\s*$/);

  const potter = await olga.open('/admin/Potter/Edit/p1');
  expect(potter.html).not.toContain('old hash');
  const refused = await potter.fill({ 'Potter.PasswordHash': 'pot' }).submit();
  expect(refused.errors).toEqual(['Choose a longer password.']);
  await refused.fill({ 'Potter.PasswordHash': 'stoneware' }).save();
  expect(await rows(`SELECT "passwordHash" FROM "Potter" WHERE id = 'p1'`)).toEqual(['erawenots by olga']);
  expect(await noted('/told')).toEqual(['olga: change Potter (new secret)']);
}

/** With the host's rule, field type, `fill` and hooks. */
async function expectScaffoldedForm({ rita, rows, noted }) {
  const form = await rita.open('/admin/Piece/Create');
  expect([form.texts('.unit'), form.control('Piece.Weight').getAttribute('inputmode')]).toEqual([['g'], 'decimal']);
  form.fill({ 'Piece.Name': ' V ', 'Piece.PotterId': 'Lucie', 'Piece.Stage': 'For sale', 'Piece.Weight': '3 oz' });
  form.fill({ SelectedGlazes: ['Shino', 'Tenmoku'] }).fillRow('Stock', 'Market', { Selected: true, Copies: '7' });
  const invalid = await form.submit();
  expect(invalid.errors).toEqual(['Weight must be in grams.', 'The name is too short.']);
  const heavy = await invalid.fill({ 'Piece.Name': ' Vase ', 'Piece.Weight': '60000' }).submit();
  expect(heavy.errorAt('Piece.Weight')).toContain('That is too heavy');
  const unfired = await heavy.fill({ 'Piece.Weight': '900 g' }).submit();
  expect(unfired.errorAt('Piece.Stage')).toBe('Only a fired piece can be for sale.');
  expect(await noted('/told')).toEqual([]);

  const withRow = await unfired.press('Add a row');
  const saved = await withRow.fill({ 'Firings[0].KilnId': 'Electric', 'Firings[0].At': '2026-02-03T04:05' }).save();
  const id = saved.path.split('/').at(-1);
  expect(await rows(`SELECT name, weight, "studioId" FROM "Piece" WHERE id = ${id}`)).toEqual(['Vase 900 2']);
  expect(await rows(`SELECT "A" FROM "_GlazeToPiece" WHERE "B" = ${id} ORDER BY 1`)).toEqual(['2', '3']);
  expect(await rows(`SELECT "shopId", copies FROM "Stock" WHERE "pieceId" = ${id}`)).toEqual(['2 7']);
  expect(saved.text).toContain('Electric 3 Feb 2026, 04:05 UTC');
  expect(await noted('/told')).toEqual([
    'rita: add Firing, add Piece >FOR_SALE, add Stock, add _GlazeToPiece, add _GlazeToPiece',
  ]);
  expect(await rows(`SELECT what FROM "Audit" WHERE who = 'rita'`)).toEqual(['5 rows']);

  // The copied layout shows the message, the way to undo, and the note about a record with a similar name.
  expect(saved.message).toContain('Vase');
  expect(attributes(saved, '[data-note] a', 'href')).toContain('/admin/Piece/Details/5');
  expect((await saved.follow('Review or undo')).texts('h1')).toEqual(['rita created the piece “Vase”']);

  const edit = (await saved.follow('Edit')).fill({ SelectedGlazes: ['Shino'], 'Firings[0].Degrees': '1100' });
  await edit.fillRow('Stock', 'Market', { Selected: false }).save();
  expect(await noted('/told')).toEqual(['rita: change Firing, remove Stock, remove _GlazeToPiece']);
}

async function expectActions({ olga, hugo, rows, noted }) {
  const preview = async () =>
    (await (await olga.open('/admin/Piece/Details/2')).press('Mark as sold'))
      .fill({ 'Payload.Price': '18', 'Payload.Buyer': 'Mrs Rie' })
      .press('Preview');
  const page = await preview();
  expect(page.texts('#changes .lines li')).toContain('Price: changed from “19.99” to “18”');
  expect(await noted('/told')).toEqual(['preview']);
  expect(await rows(`SELECT text FROM "Note" WHERE "pieceId" = 2`)).toEqual([]);
  await confirm(page);
  expect(await rows(`SELECT text FROM "Note" WHERE "pieceId" = 2`)).toEqual(['Sold to Mrs Rie']);
  expect(await noted('/told')).toContain('olga: add Note, change Piece THROWN>SOLD, remove Stock');
  expect((await preview()).errors).toEqual(['That is sold already.']);
  expect((await olga.open('/admin/Piece/Delete/2')).status).toBe(403);

  const list = (await hugo.open('/admin/Piece')).fill({ Scope: 'All 4 pieces', Action: 'Reglaze…' });
  await confirm(await list.press('Continue'));
  const glazed = await rows(`SELECT "A", "B" FROM "_GlazeToPiece" WHERE "A" < 3 ORDER BY 1, 2`);
  expect(glazed).toEqual(['1 5', '2 1', '2 2', '2 3', '2 4']);
}

async function expectOwnController({ olga, hugo, rows, noted }) {
  const list = await hugo.open('/admin/Shop?q=r');
  expect([list.response.headers['x-shop'], list.listed]).toEqual(['list GET', ['Harbour', 'Market']]);
  const card = await hugo.open((await hugo.open('/admin/Shop?open=2')).location);
  expect([card.path, card.status, card.message]).toEqual(['/admin/Shop/Details/2?card=1', 203, 'Here it is.']);
  expect(card.texts('title, .sidebar [aria-current]')).toEqual(['Card · Pottery', 'Shops']);
  expect(factsOn(card)).toEqual({
    name: 'Market',
    model: 'Shop Shops id',
    asker: 'hugo',
    visitor: 'hosted hugo',
    rights: 'true true false',
    editable: 'Name,Stocks',
    links: 'Stock',
    columns: '',
    ownViews: 'true false',
    list: '/admin/Shop?q=r',
    site: 'Pottery',
  });
  expect(factsOn(await card.follow('In full'))).toEqual({ ID: '2', Name: 'Market' });
  expect(card.form.dataset.token).toBe(card.control('_csrf').value);

  await noted('/told');
  const trial = await card.fill({ Rename: 'Quay', Try: true }).submit();
  expect(factsOn(trial)).toEqual({ rehearsed: 'Market to Quay' });
  expect(await rows('SELECT name FROM "Shop" WHERE id = 2')).toEqual(['Market']);
  const renamed = await trial.fill({ Rename: 'Arcade' }).save();
  expect([renamed.path, renamed.message]).toEqual(['/admin/Shop?q=r', 'Renamed Market to Arcade.']);
  expect(await noted('/told')).toEqual(['preview', 'hugo: change Shop']);
  const change = await renamed.follow('Review or undo');
  expect(change.path).toBe(`/admin/_history/${await noted('/changes')}`);
  await change.save();
  expect(await rows('SELECT name FROM "Shop" WHERE id = 2')).toEqual(['Market']);

  const form = await olga.open('/admin/Shop/Create');
  const refused = await form.fill({ 'Shop.Name': 'Shop' }).submit();
  expect([form.response.headers['x-shop'], refused.errors]).toEqual(['edit new', ['Be more inventive.']]);
  const deletion = await (await refused.fill({ 'Shop.Name': 'Gallery' }).save()).follow('Delete');
  expect(deletion.response.headers['x-shop']).toBe('confirmDelete');
  expect((await deletion.save()).listed).toEqual(['Harbour', 'Market']);
  const [deleted, created] = (await rows('SELECT id FROM "JoineryChange" ORDER BY id DESC')).map(Number);
  expect(await noted('/changes')).toEqual([null, created, deleted]);
}

async function expectOwnAccounts({ stranger }) {
  const signIn = await stranger.open((await stranger.open('/team/Shop/Details/1?card=1')).location);
  const card = await signIn.fill({ Name: 'ada', Password: PASSWORD }).save();
  expect(factsOn(card)).toMatchObject({ asker: 'ada #1', visitor: 'member ada', columns: 'Margin' });
  expect(card.texts('.visitor')).toEqual(['ada, admin Accounts Password Sign out']);
  await card.press('Sign out');
  expect((await stranger.open('/team/Shop')).status).toBe(303);
}
