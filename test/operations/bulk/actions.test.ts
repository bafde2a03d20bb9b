import { beforeEach, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { addPosts, addTechs, assignments, numbered, tagLinks } from '../../support/fixtures.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

/** `ticked` are keys. Without them the action is for all that the list has found. */
async function begin(path, Action, ticked) {
  const list = await app.open(path);
  for (const tick of list.controls('Keys')) tick.checked = ticked?.includes(tick.value) ?? false;
  return list
    .fill({ Action, Scope: list.options('Scope')[ticked ? 0 : 1] })
    .submit((fields) => [...fields.filter(([name]) => name !== 'Keys'), ...(ticked ?? []).map((key) => ['Keys', key])]);
}

async function confirmAndUndo(page, button, check) {
  const before = await contentsOf(app.database);
  const done = await app.open((await page.press(button)).location);
  await check(done);
  await (await done.follow('Review or undo')).save();
  expect(await contentsOf(app.database)).toEqual(before);
}

it('links the ticked records after a preview with counts, and one undo takes it back', async () => {
  const page = await (
    await begin('/JobPost', 'Link to tags…', ['1', '2'])
  )
    .fill({ Targets: ['Day', 'Travel'] })
    .submit();
  expect([page.texts('#preview'), await tagLinks(app)]).toEqual([
    ['3 links will be added. 1 link is already there.'],
    ['1 11', '1 12', '2 12', '2 13'],
  ]);
  await confirmAndUndo(page, 'Add 3 links', async () =>
    expect(await tagLinks(app)).toEqual(['1 11', '1 12', '1 14', '2 11', '2 12', '2 13', '2 14']),
  );
});

it('asks for the payload of new links, and leaves that of existing ones alone', async () => {
  const page = await (
    await begin('/Tech', 'Link to locations…')
  )
    .fill({ Targets: ['Canal'], 'Payload.Ext': '7' })
    .submit();
  expect([page.status, page.errorAt('Payload.JobId')]).toEqual([422, 'Job is required.']);
  await (await page.fill({ 'Payload.JobId': 'Fitter' }).submit()).press('Add 1 link');
  expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 52 200', '32 42 52 null', '32 43 51 7']);
});

it('unlinks all that match the filter, and no others', async () => {
  const page = await (await begin('/JobPost?EmployerId=21', 'Unlink from tags…')).fill({ Targets: ['Night'] }).submit();
  await confirmAndUndo(page, 'Remove 1 link', async (done) => {
    expect([done.path, done.message, await tagLinks(app)]).toEqual([
      '/JobPost?EmployerId=21',
      'Removed 1 link.',
      ['1 11', '2 12', '2 13'],
    ]);
  });
});

it('deletes all that match across pages, and says what goes with them', async () => {
  await app.prisma.location.createMany(numbered('name', 100, 300, 'Bridge'));
  const page = await begin('/Location?q=bridge', 'Delete…');
  expect(page.texts('h1, h3')).toEqual(['Delete 301 locations', '2 links to techs']);
  await confirmAndUndo(page, 'Delete 301 locations', async () =>
    expect(await app.rows('Location', 'id')).toEqual(['41', '43', '44']),
  );
});

it('deletes none if one is still in use', async () => {
  const page = await begin('/Employer', 'Delete…');
  expect([page.status, page.errors, page.all('[value=confirm]')]).toEqual([
    409,
    ['These are still used by 2 job posts.'],
    [],
  ]);
});

it('asks again if other records match by now', async () => {
  const page = await begin('/JobTag', 'Delete…');
  await app.prisma.jobTag.create({ data: { tag: 'New' } });
  const again = await page.press('Delete 4 job tags');
  expect([again.status, again.texts('#preview'), await app.prisma.jobTag.count()]).toEqual([
    409,
    ['5 job tags will be deleted.'],
    5,
  ]);
});

it('does nothing when nothing is ticked', async () => {
  expect((await begin('/JobTag', 'Delete…', [])).errors).toEqual(['No record is ticked. Go back, and tick some.']);
});
