import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { addPosts, addTechs, named } from '../../support/fixtures.js';
import { addAccounts, signedIn } from '../../support/team.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const linesOn = async (path) => (await app.open(path)).texts('.lines li');
const editCanal = async (values) => (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Canal', values).save();

describe('history', () => {
  it('says who changed what, on the record, at the other end of each link, and in the recent activity', async () => {
    await addAccounts(app.prisma);
    await signedIn(app.person, 'eddy');
    await (
      await app.open('/JobPost/Edit/1')
    )
      .fill({ 'JobPost.Title': 'Matron', 'JobPost.EmployerId': 'Birch', SelectedJobTags: ['Night', 'Remote'] })
      .save();

    const lines = [
      'Title: changed from “Nurse” to “Matron”',
      'Employer: changed from “Acme” to “Birch”',
      'Tags: removed “Day”',
      'Tags: added “Remote”',
    ];
    for (const path of ['/JobPost/Details/1', '/JobPost/History/1', '/_history'])
      expect(await linesOn(path)).toEqual(lines);
    expect(await linesOn('/JobTag/Details/11')).toEqual(['Job posts: removed “Matron”']);
    expect((await app.open('/_history')).texts('.happenings p')).toEqual(['eddy changed the job post Matron']);
  });

  it('has payload before and after, also on the page of the link itself', async () => {
    await editCanal({ Ext: '' });
    await (await app.open('/Tech/Edit/31')).fillRow('TechsLocations', 'Bridge', { Selected: false }).save();
    expect(await linesOn('/Tech/Details/31')).toEqual([
      'Locations: removed “Bridge” (job “Fitter”, phone extension “100”)',
      'Locations: for “Canal”, phone extension changed from “200” to nothing',
    ]);
    expect(await linesOn('/TechsLocations/Details/31,43')).toEqual(['Phone extension: changed from “200” to nothing']);
  });

  it('keeps the name of a deleted record, and notes the links that went with it', async () => {
    await (await app.open('/JobTag/Delete/12')).save();
    expect(await linesOn('/JobPost/Details/2')).toEqual(['Tags: removed “Night”']);
    expect((await app.open('/JobTag/History/12')).texts('h1, .happenings p')).toEqual([
      'History of Night',
      'Someone deleted the job tag',
    ]);
  });

  it('mentions a two-way link once', async () => {
    await app.prisma.member.createMany({
      data: ['Ann', 'Bob'].map((firstName, index) => ({ id: 61 + index, firstName, lastName: 'Lee' })),
    });
    await (await app.open('/Member/Edit/61')).fill({ SelectedFriends: ['Bob Lee'] }).save();
    expect([await linesOn('/Member/Details/61'), await linesOn('/Member/Details/62')]).toEqual([
      ['Friends: added “Bob Lee”'],
      ['Friends: added “Ann Lee”'],
    ]);
  });

  it('has nothing of an untouched form or a refused one', async () => {
    await (await app.open('/JobPost/Edit/1')).save();
    await (await app.open('/JobTag/Edit/11')).fill({ 'JobTag.Tag': 'Night' }).submit();
    expect(await app.prisma.joineryChange.count()).toBe(0);
  });

  it('is written in the transaction of the save', async ({ onTestFinished }) => {
    const before = await contentsOf(app.database);
    await app.database.run('ALTER TABLE "JoineryEntry" RENAME TO "JoineryAway"');
    onTestFinished(() => app.database.run('ALTER TABLE "JoineryAway" RENAME TO "JoineryEntry"'));
    expect((await (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron' }).submit()).status).toBe(500);
    expect([await contentsOf(app.database), await app.prisma.joineryChange.count()]).toEqual([before, 0]);
  });
});

describe('undo', () => {
  const review = (saved) => saved.follow('Review or undo');

  it('brings back a deleted record with its links and their payload, once, and can itself be undone', async () => {
    const before = await contentsOf(app.database);
    const change = await review(await (await app.open('/Location/Delete/42')).save());
    const inAnotherTab = await app.open(change.path);
    const deleted = await contentsOf(app.database);
    const undone = await change.save();
    expect([undone.message, await contentsOf(app.database)]).toEqual(['Undone.', before]);

    const again = await inAnotherTab.submit();
    expect([again.status, again.errors]).toEqual([409, ['Someone undid this change.']]);
    await (await review(undone)).save();
    expect(await contentsOf(app.database)).toEqual(deleted);
  });

  it('leaves later changes to other fields standing', async () => {
    const change = await review(await editCanal({ Ext: '201' }));
    await editCanal({ JobId: 'Fitter' });
    await change.save();
    expect(await app.rows('TechsLocations', 'locationId', 'jobId', 'ext')).toContain('43 51 200');
  });

  it.each([
    [
      'a value was changed again',
      async () =>
        (await app.open('/Tech/Edit/31'))
          .fill({ 'Tech.TechName': 'Anne' })
          .fillRow('TechsLocations', 'Canal', { Ext: '201' })
          .save(),
      async () => (await app.open('/Tech/Edit/31')).fill({ 'Tech.TechName': 'Annie' }).save(),
      'The tech “Annie” has been changed since, in its name.',
      'Name: changed from “Anne” to “Annie”',
    ],
    [
      'the other end of a removed link is gone',
      () => editCanal({ Selected: false }),
      async () => (await app.open('/Location/Delete/43')).save(),
      'The chosen location no longer exists. Someone may have deleted it meanwhile.',
      'Name: “Canal”',
    ],
    [
      'a created record has been linked to',
      async () => (await app.open('/JobTag/Create')).fill({ 'JobTag.Tag': 'Urgent' }).save(),
      async () => (await app.open('/JobPost/Edit/1')).fill({ SelectedJobTags: ['Day', 'Night', 'Urgent'] }).save(),
      'Undoing this would delete “Urgent”, now in use by 1 link.',
      'Job posts: added “Nurse”',
    ],
  ])('says which later change is in the way where %s, and changes nothing', async (_, first, later, reason, line) => {
    const change = await review(await first());
    await later();
    const before = await contentsOf(app.database);
    const page = await change.submit();
    expect([page.status, page.errors, page.texts('#later .lines li')]).toEqual([409, [reason], [line]]);
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('keeps to the rules of a save: no duplicate, and no loop', async () => {
    const deletion = await review(await (await app.open('/JobTag/Delete/11')).save());
    await app.prisma.jobTag.create({ data: { tag: 'Day' } });
    expect((await deletion.submit()).errors).toEqual(['Another job tag already has this tag: “Day”.']);

    await app.prisma.recipe.createMany(named('name', 71, ['A', 'B']));
    const using = async (id, parts) => (await app.open(`/Recipe/Edit/${id}`)).fill({ SelectedRecipes: parts }).save();
    await using(71, ['B']);
    const removal = await review(await using(71, []));
    await using(72, ['A']);
    expect((await removal.submit()).errors).toEqual([expect.stringContaining('would make a loop')]);
  });
});
