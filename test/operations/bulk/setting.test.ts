import { describe, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { addTechs, assignments } from '../../support/fixtures.js';
import { served, undo } from '../../support/foreign.js';
import { MUSIC } from '../../support/music.js';
import { confirm, useTenants } from '../../support/tenants.js';

async function asking(app, path, action, keys) {
  const list = await app.open(path);
  for (const tick of list.controls('Keys')) tick.checked = keys?.includes(tick.value) ?? false;
  list.control('Scope').value = keys ? 'ticked' : 'all';
  return list.fill({ Action: action }).press('Continue');
}

it('sets a foreign key on the ticked records, after a preview, and is undone', async () => {
  const app = await served(MUSIC);
  const before = await contentsOf(app.database);
  const question = await asking(app, '/track', 'Set album…', ['21', '22', '24']);
  expect(question.all('[value=confirm]')).toEqual([]);
  const preview = await question.fill({ 'Track.Album_id': 'Noon' }).press('Preview');
  expect(preview.texts('#preview')).toEqual(['2 tracks will be changed. 1 has that value already.']);
  expect(preview.texts('#changes > li')[0]).toContain('changed from “Dawn” to “Noon”');
  const done = await app.open((await confirm(preview)).location);
  expect([done.message, await app.column('SELECT id FROM track WHERE album_id = 13 ORDER BY id')]).toEqual([
    'Changed 2 tracks.',
    [21, 22, 24, 25],
  ]);
  await undo(done);
  expect(await contentsOf(app.database)).toEqual(before);
});

it('sets a value on all that match, empties an optional one, and refuses what does not fit', async () => {
  const app = await served(MUSIC);
  const question = await asking(app, '/track?q=ride', 'Set price…');
  const refused = await question.fill({ 'Track.Price': '12abc' }).press('Preview');
  expect([refused.status, refused.errorAt('Track.Price'), refused.control('Track.Price').value]).toEqual([
    422,
    expect.stringContaining('Price must be'),
    '12abc',
  ]);
  await confirm(await refused.fill({ 'Track.Price': '7' }).press('Preview'));
  await confirm(await (await asking(app, '/track?q=one', 'Set album…')).press('Preview'));
  expect([
    await app.column('SELECT id FROM track WHERE price = 7 ORDER BY id'),
    await app.column('SELECT id FROM track WHERE album_id IS NULL ORDER BY id'),
  ]).toEqual([
    [21, 22, 23],
    [24, 25, 26],
  ]);
});

it('asks again where a value has changed since the preview, or another is typed', async () => {
  const app = await served(MUSIC);
  const preview = await (
    await asking(app, '/track?q=ride', 'Set price…')
  )
    .fill({ 'Track.Price': '7' })
    .press('Preview');
  await app.database.run('UPDATE track SET price = 5 WHERE id = 21');
  const again = await confirm(preview);
  expect([
    again.status,
    (await confirm(again.fill({ 'Track.Price': '8' }))).status,
    await app.column('SELECT id FROM track WHERE price > 5'),
  ]).toEqual([409, 409, []]);
});

describe('payload', () => {
  const app = useBundledApp();

  it('is set on all links of some records, or only on those to chosen ones', async () => {
    await addTechs(app.prisma);
    const all = await (
      await asking(app, '/Tech', 'Set phone extension of their locations…', ['31'])
    )
      .fill({ 'Payload.Ext': '9' })
      .press('Preview');
    expect(all.texts('#preview')).toEqual(['2 links will be changed.']);
    await confirm(all);
    await confirm(
      await (
        await asking(app, '/Tech', 'Set job of their locations…')
      )
        .fill({ 'Payload.JobId': 'Fitter', Targets: 'Bridge' })
        .press('Preview'),
    );
    expect(await assignments(app)).toEqual(['31 42 51 9', '31 43 52 9', '32 42 51 null']);
  });

  it('is filled down from the first ticked row to the other ticked ones, unsaved', async () => {
    await addTechs(app.prisma);
    const before = await assignments(app);
    const form = (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Depot', { Selected: true });
    const filled = await (await form.press('Fill down: Job')).press('Fill down: Phone extension');
    expect([await assignments(app), filled.control('TechsLocations[0].Ext').value]).toEqual([before, '']);
    await filled.save();
    expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 51 100', '31 44 51 100', '32 42 52 null']);
  });
});

describe('under policies', () => {
  const app = useTenants();

  it('sets a checkbox either way, only on records that the person may change', async () => {
    const question = await asking(app, '/Project', 'Set closed…');
    expect((await question.press('Preview')).texts('#preview')).toEqual([
      '0 projects will be changed. 2 have that value already.',
    ]);
    await confirm(await (await asking(app, '/Project', 'Set kind…')).fill({ 'Project.Kind': 'x' }).press('Preview'));
    await confirm(await question.fill({ 'Project.Closed': true }).press('Preview'));
    expect(
      (await app.rows('Project', 'id', 'kind', 'closed')).map((row) => row.replace('true', '1').replace('false', '0')),
    ).toEqual(['21 x 1', '22 house 1', '23 garden 0', '24 x 1']);
  });

  it.each(['set:Budget', 'set:Name', 'set:Id', 'set:Memberships.Rate', 'set:Tasks.Title', 'set:'])(
    'refuses %s',
    async (Action) => {
      expect((await app.post('/Project/Bulk', { Action, Scope: 'all' })).status).toBe(403);
    },
  );

  it('takes no record that the person cannot see for a value', async () => {
    const preview = await app.post('/Task/Bulk', { Action: 'set:ProjectId', Scope: 'all', 'Task.ProjectId': '23' });
    expect([preview.status, preview.all('[value=confirm]')]).toEqual([422, []]);
  });
});
