// Bulk actions that are large enough to be recorded in several parts.

import { expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { models, served, undo } from '../../support/foreign.js';
import { numbers } from '../../support/music.js';

const POSTS = 5001;
const TABLES = `CREATE TABLE post (id INTEGER PRIMARY KEY);
  CREATE TABLE tag (id VARCHAR(40) PRIMARY KEY, title VARCHAR(20) NOT NULL);
  CREATE TABLE post_tag (
    post_id INTEGER NOT NULL, tag_id VARCHAR(40) NOT NULL, PRIMARY KEY (post_id, tag_id),
    FOREIGN KEY (post_id) REFERENCES post (id), FOREIGN KEY (tag_id) REFERENCES tag (id));
  INSERT INTO post SELECT i FROM ${numbers(POSTS)}`;

it('previews, confirms and undoes an action that writes one row before and after many links', async () => {
  async function run({ records, link, on }) {
    const tag = await on('tag').create({ id: crypto.randomUUID(), title: 'Open' });
    await link(records, 'post_tag', tag);
    await on('tag').update(tag, { title: 'Closed' });
  }
  const actions = { post: { collect: { run } } };
  const app = await served(TABLES, { build: (opened) => standalone({ ...opened, actions }) });
  const state = async () => [
    await app.column('SELECT title FROM tag'),
    (await app.column('SELECT count(*) FROM post_tag')).map(Number),
  ];

  const _csrf = (await app.open('/post')).control('_csrf').value;
  const preview = await app.person.post('/post/Bulk', { _csrf, Scope: 'all', Action: 'run:collect' });
  const answer = await preview.press(preview.texts('button[value=confirm]')[0]);
  expect([answer.status, await state()]).toEqual([303, [['Closed'], [POSTS]]]);
  expect(preview.text).not.toContain('Open');

  await undo(await app.open(answer.location));
  expect(await state()).toEqual([[], [0]]);
});

it('tells a hook once of each half of a symmetric link that gets a value', async () => {
  const pairs = 2600;
  const schema = models(`model Member {; id Int @id
      /// @joinery.symmetric
      friends Friend[] @relation("one"); friendOf Friend[] @relation("other"); @@map("person");}
    model Friend {; a Int; b Int; note String; @@id([a, b]); @@map("friend")
      one Member @relation("one", fields: [a], references: [id])
      other Member @relation("other", fields: [b], references: [id]);}`);
  const told = [];
  const hooks = { afterCommit: ({ changes }) => told.push(changes.length) };
  const app = await served(
    `CREATE TABLE person (id INTEGER PRIMARY KEY);
    CREATE TABLE friend (a INTEGER NOT NULL, b INTEGER NOT NULL, note VARCHAR(20) NOT NULL, PRIMARY KEY (a, b),
      FOREIGN KEY (a) REFERENCES person (id), FOREIGN KEY (b) REFERENCES person (id));
    INSERT INTO person SELECT i FROM ${numbers(2 * pairs)};
    INSERT INTO friend SELECT i, i + ${pairs}, 'Old' FROM ${numbers(pairs)};
    INSERT INTO friend SELECT b, a, note FROM friend`,
    { schema, build: (opened) => standalone({ ...opened, hooks }) },
  );

  const _csrf = (await app.open('/Friend')).control('_csrf').value;
  const fields = { _csrf, Scope: 'all', _do: 'preview', Action: 'set:Note', 'Friend.Note': 'New' };
  const preview = await app.person.post('/Friend/Bulk', fields);
  await preview.press(preview.texts('button[value=confirm]')[0]);
  expect([told, await app.column('SELECT DISTINCT note FROM friend')]).toEqual([[2 * pairs], ['New']]);
});
