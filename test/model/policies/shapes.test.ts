// Policies and soft deletes on the less usual shapes of key and relation.

import express from 'express';
import { describe, expect, it } from 'vitest';
import { joinery } from '../../../src/index.js';
import { useSchemaText } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { models, undo } from '../../support/foreign.js';
import { confirm } from '../../support/tenants.js';

const own = () => ({ orgId: 1 });

/** `app.use(options)` sets up the pages at the root. Those under /admin have no policies. */
function useShapes(text) {
  let pages;
  const mount = (options) => joinery({ ...app.opened, authorize: () => true, ...options });
  const app = useSchemaText(models(text), {
    withHistory: true,
    build: () =>
      express()
        .use('/admin', mount())
        .use((request, response, next) => pages(request, response, next)),
  });
  return Object.assign(app, {
    use: (options) => (pages = mount(options)),
    edit: async (path, values = {}) => (await app.open(path)).fill(values).save(),
  });
}

describe('a key that is used again', () => {
  const app = useShapes(`
    model Site {; slug String @id; name String; orgId Int; pages Page[]; people Person[]; }
    model Page {; id Int @id; title String; slug String; site Site @relation(fields: [slug], references: [slug], onDelete: Cascade); }
    model Person {; id Int @id; name String; email String @unique; orgId Int; sites Site[]; tags PersonTag[]; notes Note[]; }
    model Tag {; id Int @id; name String; people PersonTag[]; }
    model PersonTag {; remark String?; @@id([email, tagId])
      email String; person Person @relation(fields: [email], references: [email], onDelete: Cascade); tagId Int; tag Tag @relation(fields: [tagId], references: [id]); }
    model Note {; id Int @id; title String; orgId Int; email String?; person Person? @relation(fields: [email], references: [email], onUpdate: SetNull); }`);
  const fill = () =>
    app.database
      .run(`INSERT INTO "Person" VALUES (1, 'Ann', 'a@x', 1), (2, 'zzBea', 'b@x', 2), (3, 'zzCy', 'c@x', 2); INSERT INTO "Tag" VALUES (21, 'Blue');
      INSERT INTO "PersonTag" (email, "tagId", remark) VALUES ('a@x', 21, 'mine'), ('b@x', 21, 'zz1');
      INSERT INTO "Site" VALUES ('web', 'zzSite', 2); INSERT INTO "Page" VALUES (31, 'zzOne', 'web'), (32, 'zzTwo', 'web')`);
  const mine = { people: { some: { id: 1 } } };

  it.each([
    ['a column', own()],
    ['its members', mine],
  ])("gives nothing of another tenant's deleted rows to whoever has the parent by %s", async (_, where) => {
    await fill();
    app.use({ policies: { Site: { rows: () => where, fill: own }, Page: { rows: () => ({ site: where }) } } });
    for (const path of ['Page/Delete/31', 'Site/Delete/web']) await app.edit(`/admin/${path}`);
    await app.edit('/Site/Create', { 'Site.Slug': 'web', 'Site.Name': 'Mine', SelectedPeople: ['Ann'] });
    expect((await app.open('/_history')).texts('.happenings > li > p')).toEqual(['Someone created the site Mine']);
    expect([(await app.open('/Page/History/31')).status, (await app.open('/Page/History/32')).status]).toEqual([
      404, 404,
    ]);
  });

  it('follows the record, where a link points with another column than its key', async () => {
    await fill();
    app.use({ policies: { Person: { rows: own, fill: own } } });
    await app.edit('/admin/PersonTag/Edit/b@x,21', { 'PersonTag.Remark': 'zz2' });
    await app.edit('/admin/Person/Edit/2', { 'Person.Email': 'other@x' });
    await app.edit('/Person/Create', { 'Person.Id': '4', 'Person.Name': 'New', 'Person.Email': 'b@x' });
    expect((await app.open('/Tag/History/21')).text).not.toContain('zz');

    const before = await contentsOf(app.database);
    await undo(await app.edit('/Person/Delete/1'));
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('lets no edit detach a hidden row, and no order tell how hidden keys compare', async () => {
    await fill();
    await app.database.run(
      `INSERT INTO "Note" VALUES (41, 'zzTheirs', 2, 'a@x'), (42, 'First', 1, 'c@x'), (43, 'Second', 1, 'b@x')`,
    );
    app.use({ policies: { Person: { rows: own }, Note: { rows: own } } });
    const answer = await (await app.open('/Person/Edit/1')).fill({ 'Person.Email': 'anne@x' }).submit();
    expect(answer.errorAt('Person.Email')).toContain('records point at it that you cannot see');
    expect((await app.open('/Note?sort=Email')).listed).toEqual(['First', 'Second']);
  });
});

describe("composite keys that share the tenant's column", () => {
  const app = useShapes(`
    model Org {; id Int @id; name String; bills Bill[]; }
    model Clerk {; id Int @id; name String; orgId Int; bills Bill[]; @@unique([id, orgId]); }
    model Bill {; orgId Int; org Org @relation(fields: [orgId], references: [id]); number Int; title String; @@id([orgId, number])
      clerkId Int; clerk Clerk @relation(fields: [clerkId, orgId], references: [id, orgId]); }`);
  async function restrict(fields) {
    await app.database
      .run(`INSERT INTO "Org" VALUES (1, 'Acme'), (2, 'Rival'); INSERT INTO "Clerk" VALUES (11, 'Ann', 1), (12, 'Bob', 1), (13, 'Cy', 2);
      INSERT INTO "Bill" VALUES (1, 1, 'one', 11), (2, 9, 'theirs', 13)`);
    app.use({
      policies: {
        Clerk: { rows: own, fields: () => ({ orgId: 'hidden' }) },
        Bill: { rows: own, fill: own, fields: () => fields },
      },
    });
  }
  const bills = () => app.rows('Bill', 'orgId', 'number', 'title', 'clerkId');

  it('keep their relation when that column is hidden, and have it completed in an import', async () => {
    await restrict({ orgId: 'hidden' });
    await app.edit('/Bill/Create', { 'Bill.Number': '2', 'Bill.Title': 'two', 'Bill.Clerk': 'Bob' });
    await (
      await (await app.open('/Bill/Import')).press('Preview', 'Number,Title,Clerk\n9,one,Ann\n2,second,Ann')
    ).press('Import');
    expect(await bills()).toEqual(['1 1 one 11', '1 2 second 11', '1 9 one 11', '2 9 theirs 13']);
  });

  it('lose it when their own column is', async () => {
    await restrict({ clerkId: 'hidden' });
    const form = await app.open('/Bill/Edit/1,1');
    await form.save((fields) => [...fields, ['Bill.Clerk', '12,1']]);
    expect([form.text.includes('Ann'), (await bills())[0]]).toEqual([false, '1 1 one 11']);
  });
});

describe('soft-deleted links', () => {
  const SOFT = '/// @joinery.softDelete; deletedAt DateTime?';
  const end = (name, type) => `${name}Id Int; ${name} ${type} @relation(fields: [${name}Id], references: [id])`;
  const app = useShapes(`
    model List {; id Int @id; name String; ${SOFT}; songs ListSong[]; jobs ListJob[]; roles ListRole[]; fans ListFan[]; @@unique([name, deletedAt]); }
    model Song {; id Int @id; name String; orgId Int; lists ListSong[]; jobs ListJob[]; roles ListRole[]; }
    model Fan {; id Int @id; name String; roles ListRole[]; lists ListFan[]
      /// @joinery.symmetric; friends Fan[] @relation("friends"); friendOf Fan[] @relation("friends"); }
    model ListSong {; ${end('list', 'List')}; ${end('song', 'Song')}; /// @joinery.position(list); position Int; ${SOFT}; @@id([listId, songId]); @@unique([listId, position]); }
    model ListJob {; ${end('list', 'List')}; ${end('song', 'Song')}; ${SOFT}; @@id([listId, songId]); @@unique([songId]); }
    model ListRole {; ${end('list', 'List')}; ${end('song', 'Song')}; ${end('fan', 'Fan')}; ${SOFT}; @@id([listId, songId, fanId]); }
    model ListFan {; id Int @id @default(autoincrement()); ${end('list', 'List')}; ${end('fan', 'Fan')}; isAdmin Boolean @default(false); ${SOFT}; @@unique([listId, fanId, deletedAt]); }`);
  const GONE = `'2024-01-01 00:00:00'`;
  async function fill(sql, options = {}) {
    await app.database
      .run(`INSERT INTO "List" VALUES (1, 'Mine', NULL), (2, 'Other', NULL); INSERT INTO "Fan" VALUES (21, 'Ann'), (22, 'Bob');
      INSERT INTO "Song" VALUES (11, 'A', 1), (12, 'B', 1), (13, 'C', 1), (14, 'zz', 2); ${sql}`);
    app.use(options);
  }
  const live = async (table, columns, order = columns) =>
    (await app.database.query(`SELECT ${columns} FROM "${table}" WHERE "deletedAt" IS NULL ORDER BY ${order}`)).map(
      (row) => Object.values(row).join(' '),
    );

  it('and hidden ones keep their places in an order without being in the way, and a revived one goes last', async () => {
    await fill(`INSERT INTO "ListSong" VALUES (1, 11, 1, NULL), (1, 12, 2, ${GONE}), (1, 14, 3, NULL)`, {
      policies: { Song: { rows: own } },
    });
    await (
      await (await app.open('/List/Edit/1?links=Songs')).fillRow('Songs', 'C', { Selected: true }).press('Move up: C')
    ).save();
    expect(await live('ListSong', '"songId"', 'position')).toEqual(['13', '14', '11']);
    await (await app.open('/List/Edit/1?links=Songs')).fillRow('Songs', 'B', { Selected: true }).save();
    expect(await live('ListSong', '"songId"', 'position')).toEqual(['13', '14', '11', '12']);
  });

  it('do not keep a record from moving on, nor three parties from coming together again', async () => {
    await fill(`INSERT INTO "ListJob" VALUES (1, 11, ${GONE}); INSERT INTO "ListRole" VALUES (1, 11, 21, ${GONE})`);
    const before = await contentsOf(app.database);
    const moved = await app.edit('/List/Edit/2', { SelectedJobs: ['A'] });
    expect(await live('ListJob', '"listId", "songId"')).toEqual(['2 11']);
    await undo(moved);
    expect((await contentsOf(app.database)).ListJob).toEqual(expect.arrayContaining(before.ListJob));
    await app.edit('/List/Edit/1?links=Roles', { 'Roles[0].SongId': 'A', 'Roles[0].FanId': 'Ann' });
    expect(await live('ListRole', '"listId", "songId", "fanId"')).toEqual(['1 11 21']);
  });

  it('come back with the payload that was shown, and never beside a live twin', async () => {
    await fill(
      `INSERT INTO "ListFan" VALUES (31, 1, 21, true, ${GONE}), (32, 2, 21, true, ${GONE}), (33, 2, 21, false, NULL)`,
    );
    await app.edit('/ListFan/Create', { 'ListFan.ListId': 'Mine', 'ListFan.FanId': 'Ann' });
    expect(await app.prisma.listFan.findMany({ where: { listId: 1 } })).toMatchObject([
      { id: 31, isAdmin: false, deletedAt: null },
    ]);
    expect((await (await app.open('/ListFan?deleted=1')).press('Restore: Other – Ann')).errors).toEqual([
      'That link is there already.',
    ]);
    expect((await (await app.open('/List/Edit/2')).fill({ 'List.Name': 'Mine' }).submit()).errors).toEqual([
      'Another list already has this name.',
    ]);
  });

  it("are restored although the host's own extension leaves them out", async () => {
    const hiding = ({ args, query }) => query({ ...args, where: { AND: [args.where, { deletedAt: null }] } });
    const both = { findMany: hiding, updateManyAndReturn: hiding };
    await fill(`INSERT INTO "ListJob" VALUES (1, 11, NULL)`, {
      prisma: app.prisma.$extends({ query: { list: both, listJob: both } }),
    });
    const before = await contentsOf(app.database);
    await undo(await app.edit('/List/Edit/1', { SelectedJobs: [] }));
    for (const SelectedJobs of [[], ['A']]) await app.edit('/List/Edit/1', { SelectedJobs });
    await app.edit('/List/Delete/1');
    const deleted = await app.open('/List?deleted=1');
    await confirm(await deleted.press('Restore: Mine'));
    expect([deleted.texts('.notice.warning'), await contentsOf(app.database)]).toEqual([[], before]);
  });

  it('holds only the chosen half of a symmetric link to the choices', async () => {
    await fill('', { policies: { Fan: { choices: { friends: () => ({ name: 'Bob' }) } } } });
    await app.edit('/Fan/Edit/21', { SelectedFriends: ['Bob'] });
    expect(await app.rows('_friends', 'A', 'B')).toEqual(['21 22', '22 21']);
  });
});
