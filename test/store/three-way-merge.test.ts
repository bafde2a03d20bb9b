import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { addPosts, addTechs, assignments, tagLinks } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(async () => {
  await addPosts(app.prisma);
  await addTechs(app.prisma);
});

const twoForms = (first, second = first) => Promise.all([app.newPerson().open(first), app.newPerson().open(second)]);
const bridge = (form, values) => form.fillRow('TechsLocations', 'Bridge', values);

describe.each([
  ['one after the other', async (a, b) => [await a.submit(), await b.submit()]],
  ['in the same instant', (a, b) => Promise.all([a.submit(), b.submit()])],
])('two people who save %s', (_, saveBoth) => {
  const statuses = async (a, b) => (await saveBoth(a, b)).map(({ status }) => status).sort();

  it('keep all of an added tag, a removed tag and a new title', async () => {
    const [a, b] = await twoForms('/JobPost/Edit/1');
    a.fill({ SelectedJobTags: ['Day', 'Night', 'Travel'] });
    b.fill({ SelectedJobTags: ['Day'], 'JobPost.Title': 'Midwife' });
    expect(await statuses(a, b)).toEqual([303, 303]);
    expect(await tagLinks(app)).toEqual(['1 11', '1 14', '2 12', '2 13']);
    expect(await app.rows('JobPost', 'title')).toContain('Midwife');
  });

  it('keep different cells of one link, changed from its two ends', async () => {
    const [a, b] = await twoForms('/Tech/Edit/31', '/Location/Edit/42');
    expect(await statuses(bridge(a, { Ext: '101' }), b.fillRow('TechsLocations', 'Ann', { JobId: 'Lead' }))).toEqual([
      303, 303,
    ]);
    expect(await assignments(app)).toContain('31 42 52 101');
  });

  it('both succeed where they did the same', async () => {
    const forms = await twoForms('/Tech/Edit/31');
    for (const form of forms) {
      bridge(form, { Selected: false })
        .fill({ 'Tech.TechName': 'Anne' })
        .fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead' });
    }
    expect(await statuses(...forms)).toEqual([303, 303]);
    expect(await assignments(app)).toEqual(['31 43 52 200', '31 44 52 null', '32 42 52 null']);
  });

  it('get one 409 where they changed the same cell', async () => {
    const [a, b] = await twoForms('/Tech/Edit/31');
    const answers = await saveBoth(bridge(a, { Ext: '111' }), bridge(b, { Ext: '222' }));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 409]);
    expect(await assignments(app)).toContain(`31 42 51 ${answers[0].status === 303 ? 111 : 222}`);
  });

  it('get one 409 where one removed the link that the other changed', async () => {
    const [a, b] = await twoForms('/Tech/Edit/31');
    expect(await statuses(bridge(a, { Ext: '111' }), bridge(b, { Selected: false }))).toEqual([303, 409]);
  });
});

describe('the conflict page', () => {
  /** The second person also renames the tech and adds a location, neither of which may get lost. */
  async function conflictOf(theirs, mine) {
    const [a, b] = await twoForms('/Tech/Edit/31');
    await bridge(a, theirs).save();
    const stored = await assignments(app);
    const page = await bridge(b, mine)
      .fill({ 'Tech.TechName': 'Anne' })
      .fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead', Ext: '9' })
      .submit();
    expect(page.status).toBe(409);
    expect(await assignments(app)).toEqual(stored);
    return page;
  }

  const [changed, removed] = [{ Ext: '111' }, { Selected: false }];

  it.each([
    [changed, { Ext: '222' }, ['Keep yours: 222', 'Use theirs: 111'], 'Keep yours', ['31 42 51 222']],
    [changed, { Ext: '222' }, ['Keep yours: 222', 'Use theirs: 111'], 'Use theirs', ['31 42 51 111']],
    [
      { Ext: '' },
      { Ext: '222', JobId: 'Lead' },
      ['Keep yours: 222', 'Use theirs: (empty)'],
      'Use theirs',
      ['31 42 52 null'],
    ],
    [changed, removed, ['Remove it anyway', 'Keep it as they left it: job Fitter, phone extension 111'], 'Remove', []],
    [
      changed,
      removed,
      ['Remove it anyway', 'Keep it as they left it: job Fitter, phone extension 111'],
      'Keep it',
      ['31 42 51 111'],
    ],
    [
      removed,
      changed,
      ['Add it again: job Fitter, phone extension 111', 'Leave it removed'],
      'Add it',
      ['31 42 51 111'],
    ],
    [removed, changed, ['Add it again: job Fitter, phone extension 111', 'Leave it removed'], 'Leave it', []],
  ])('after their %j and my %j offers %j, and saves "%s"', async (theirs, mine, offered, answer, rows) => {
    const page = await conflictOf(theirs, mine);
    expect(page.texts('.choice label')).toEqual(offered);
    await page.answer(answer).save();
    expect(await assignments(app)).toEqual([...rows, '31 43 52 200', '31 44 52 9', '32 42 52 null']);
    expect(await app.rows('Tech', 'techName')).toContain('Anne');
  });

  it('asks again if someone has made yet another change', async () => {
    const page = await conflictOf(changed, { Ext: '222' });
    await bridge(await app.open('/Tech/Edit/31'), { Ext: '333' }).save();
    expect((await page.submit()).texts('.choice label')).toEqual(['Keep yours: 222', 'Use theirs: 333']);
  });

  it('names records, not keys, and remembers the answer through a later error', async () => {
    await app.prisma.employer.create({ data: { id: 23, fullName: 'Cedar' } });
    const [a, b] = await twoForms('/JobPost/Edit/1');
    await a.fill({ 'JobPost.EmployerId': 'Birch' }).save();
    const page = await b.fill({ 'JobPost.EmployerId': 'Cedar' }).submit();
    expect(page.texts('.choice label')).toEqual(['Keep yours: Cedar', 'Use theirs: Birch']);

    const invalid = await page.answer('Use theirs').fill({ 'JobPost.Title': '' }).submit();
    await invalid.fill({ 'JobPost.Title': 'Midwife' }).save();
    expect(await app.rows('JobPost', 'title', 'employerId')).toContain('Midwife 22');
  });

  it('asks about the cells in which two people added the same link differently, and keeps the rest', async () => {
    const [a, b] = await twoForms('/Tech/Edit/31');
    await a.fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Lead', Ext: '1' }).save();
    const page = await b.fillRow('TechsLocations', 'Depot', { Selected: true, JobId: 'Fitter' }).submit();
    expect(page.texts('.choice label')).toEqual(['Keep yours: Fitter', 'Use theirs: Lead']);
    await page.save();
    expect(await assignments(app)).toContain('31 44 51 1');
  });

  it('still comes after a 422 in between', async () => {
    const [a, b] = await twoForms('/Tech/Edit/31');
    await bridge(a, { Ext: '111' }).save();
    const invalid = await bridge(b, { Ext: '222' }).fill({ 'Tech.TechName': '' }).submit();
    expect(invalid.status).toBe(422);
    expect((await invalid.fill({ 'Tech.TechName': 'Ann' }).submit()).status).toBe(409);
  });
});

it('saves a third value that is typed after choosing theirs', async () => {
  const edit = async (text) =>
    (await app.open('/Tech/Edit/31')).fill({ 'Tech.TechName': text }).fillRow('TechsLocations', 'Canal', { Ext: text });
  const mine = await edit('mine');
  await (await edit('theirs')).save();
  const asked = (await mine.submit()).answer('Use theirs');
  await asked.fill({ 'Tech.TechName': 'third' }).fillRow('TechsLocations', 'Canal', { Ext: 'third' }).save();
  expect([await app.rows('Tech', 'techName'), await app.rows('TechsLocations', 'ext')]).toEqual([
    expect.arrayContaining(['third']),
    expect.arrayContaining(['third']),
  ]);
});
