import { expect, it } from 'vitest';
import { instant, onPostgres } from '../../support/database.js';
import { models, served, undo } from '../../support/foreign.js';
import { downloaded, errorsOf, preview } from '../../support/imports.js';

const nested = (depth, inner = '1') => '['.repeat(depth) + inner + ']'.repeat(depth);
const WIDE = Array(100_000).fill(1).join();

const notes = (...values) =>
  served(
    `CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT NOT NULL, data ${onPostgres ? 'JSON' : 'TEXT'});
     INSERT INTO note VALUES ${values.map((value, index) => `(${index + 1}, 'Note', '${value}')`)}`,
    { schema: models('model note {; id Int @id; title String; data Json?;}') },
  );

it('refuses a value that is nested too deeply at its field, on a form and in a file', async () => {
  const app = await notes('{}');
  for (const depth of [101, 3000, 100_000]) {
    const page = await (await app.open('/note/Edit/1')).fill({ 'Note.Data': nested(depth) }).submit();
    expect([page.status, page.errorAt('Note.Data')]).toEqual([422, expect.stringContaining('at most 100 levels deep')]);
  }
  expect(errorsOf(await preview(app, '/note/Import', `Id,Data\n1,${nested(3000)}`))).toEqual([
    expect.stringContaining('at most 100 levels deep'),
  ]);

  const brackets = JSON.stringify(`"${'['.repeat(200)}`);
  await app.edit('/note/Edit/1', { 'Note.Data': nested(100, brackets) });
  expect(await app.column('SELECT CAST(data AS TEXT) FROM note')).toEqual([nested(100, brackets)]);
});

it.each([
  ['deep', nested(3000)],
  ['deep and wide', nested(1000, WIDE)],
  ['wide at the limit', nested(100, WIDE)],
])('shows, keeps, exports and restores a stored value that is %s', async (_, value) => {
  const app = await notes(value);
  for (const path of ['/note?columns=Data', '/note/Details/1', '/note/Edit/1']) {
    const page = await app.open(path);
    expect([path, page.status, page.html.length < 3 * value.length + 20_000]).toEqual([path, 200, true]);
  }
  await app.edit('/note/Edit/1', { 'Note.Title': 'Memo' });
  expect((await preview(app, '/note/Import', await downloaded(app, '/note/Export'))).text).toContain('changes nothing');
  await undo(await app.edit('/note/Edit/1', { 'Note.Data': '{}' }));
  await undo(await (await app.open('/note/Delete/1')).save());
  expect(await app.column('SELECT CAST(data AS TEXT) FROM note')).toEqual([value]);
});

it('undoes a change by which the first release saved a deep value', async () => {
  const app = await notes(nested(500));
  const steps = `[[0,"note","1",{"id":1,"data":{}},{"id":1,"data":${nested(500)}}]]`;
  await app.database
    .run(`INSERT INTO "JoineryChange" (id, at, who, complete) VALUES (900, ${instant('2026-12-18 10:00')}, 'ada', true);
    INSERT INTO "JoineryEntry" VALUES (900, 0, 'note', '1', NULL, '${steps}')`);
  expect((await (await app.open('/_history/900')).save()).message).toBe('Undone.');
  expect(await app.column('SELECT CAST(data AS TEXT) FROM note')).toEqual(['{}']);
});
