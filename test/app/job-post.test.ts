import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../support/apps.js';
import { contentsOf, watchWrites } from '../support/database.js';
import { addPosts, numbered, tagLinks } from '../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addPosts(app.prisma));

describe('the listbox of tags', () => {
  it('is a real multiple select with every tag, and the linked ones selected', async () => {
    const page = await app.open('/JobPost/Edit/1');
    expect(page.control('SelectedJobTags').multiple).toBe(true);
    expect(page.options('SelectedJobTags')).toEqual(['Day', 'Night', 'Remote', 'Travel']);
    expect(page.selected('SelectedJobTags')).toEqual(['Day', 'Night']);
    expect(page.selected('JobPost.EmployerId')).toEqual(['Acme']);
  });

  it.each([
    [[], []],
    [['Travel'], ['1 14']],
    [
      ['Day', 'Remote', 'Travel'],
      ['1 11', '1 13', '1 14'],
    ],
  ])('saves the selection %j', async (labels, links) => {
    await (await app.open('/JobPost/Edit/1')).fill({ SelectedJobTags: labels }).save();
    expect(await tagLinks(app)).toEqual([...links, '2 12', '2 13']);
  });

  it('binds 3,000 tags, shows them all, and clears them all', async () => {
    const tags = numbered('tag', 1000, 3000, 'Tag');
    await app.prisma.jobTag.createMany(tags);
    const page = (await app.open('/JobPost/Edit/1')).fill({ SelectedJobTags: [] });
    const saved = await page.save((fields) => [...fields, ...tags.data.map(({ id }) => ['SelectedJobTags', id])]);
    expect(saved.message).toBe('Saved “Nurse”. 3,000 tags added, 2 removed.');

    const reopened = await app.open('/JobPost/Edit/1');
    expect(reopened.selected('SelectedJobTags')).toHaveLength(3000);
    await reopened.save((fields) => fields.filter(([name]) => name !== 'SelectedJobTags'));
    expect(await tagLinks(app)).toEqual(['2 12', '2 13']);
  });

  it('adds link rows only, and one for an id that is posted twice', async () => {
    const writes = await watchWrites(app.database);
    await (
      await app.open('/JobPost/Edit/1')
    ).save((fields) => [...fields, ['SelectedJobTags', '14'], ['SelectedJobTags', '14'], ['SelectedJobTags', '014']]);
    expect(await writes()).toEqual(['INSERT _JobPostToJobTag']);
    expect(await tagLinks(app)).toContain('1 14');
  });

  it('edits the same links from the side of the tag', async () => {
    const saved = await (await app.open('/JobTag/Edit/11')).fill({ SelectedJobPosts: ['Driver'] }).save();
    expect(saved.message).toBe('Saved “Day”. 1 job post added, 1 removed.');
    expect(await tagLinks(app)).toEqual(['1 12', '2 11', '2 12', '2 13']);
  });

  it('removes nothing when it was not on the form', async () => {
    const page = (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Midwife' });
    page.find('.editor').remove();
    await page.save();
    expect(await tagLinks(app)).toEqual(['1 11', '1 12', '2 12', '2 13']);
  });
});

describe('saving a post', () => {
  it('creates it with its tags, and says so once', async () => {
    const form = await app.open('/JobPost/Create');
    const details = await form
      .fill({ 'JobPost.Title': 'Cook', 'JobPost.EmployerId': 'Birch', SelectedJobTags: ['Day', 'Travel'] })
      .save();
    expect(details.message).toBe('Created the job post “Cook”. 2 tags added.');
    expect(
      await app.prisma.jobPost.findFirst({
        where: { title: 'Cook' },
        include: { jobTags: { orderBy: { id: 'asc' } } },
      }),
    ).toMatchObject({
      employerId: 22,
      jobTags: [{ id: 11 }, { id: 14 }],
    });
    expect((await app.open(details.path)).message).toBeUndefined();
  });

  it('writes nothing for an untouched form', async () => {
    const writes = await watchWrites(app.database);
    expect((await (await app.open('/JobPost/Edit/1')).save()).message).toBe('Nothing changed in “Nurse”.');
    expect(await writes()).toEqual([]);
  });

  it('shows a new employer at once, and alters neither employer', async () => {
    const writes = await watchWrites(app.database);
    const details = await (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.EmployerId': 'Birch' }).save();
    expect(details.texts('.facts dd')).toEqual(['1', 'Nurse', 'Birch']);
    expect(await writes()).toEqual(['UPDATE JobPost']);
  });

  it('saves no link change with an invalid title, and returns every selection', async () => {
    const before = await contentsOf(app.database);
    const form = await app.open('/JobPost/Edit/1');
    const page = await form
      .fill({ 'JobPost.Title': '  ', 'JobPost.EmployerId': 'Birch', SelectedJobTags: ['Night', 'Travel'] })
      .submit();

    expect(page.status).toBe(422);
    expect(page.errorAt('JobPost.Title')).toBe('Title is required.');
    expect(page.find('.summary a').getAttribute('href')).toBe('#JobPost_Title');
    expect(page.selected('JobPost.EmployerId')).toEqual(['Birch']);
    expect(page.selected('SelectedJobTags')).toEqual(['Night', 'Travel']);
    expect(await contentsOf(app.database)).toEqual(before);

    const saved = await page.fill({ 'JobPost.Title': 'Midwife' }).save();
    expect(saved.message).toBe('Saved “Midwife”. Title and employer changed. 1 tag added, 1 removed.');
    expect(await tagLinks(app)).toEqual(['1 12', '1 14', '2 12', '2 13']);
  });

  it('says at the listbox that a tag was deleted while the form was open', async () => {
    const form = (await app.open('/JobPost/Edit/1')).fill({
      'JobPost.Title': 'Midwife',
      SelectedJobTags: ['Day', 'Remote', 'Travel'],
    });
    await app.prisma.jobTag.delete({ where: { id: 14 } });
    const page = await form.submit();

    expect(page.status).toBe(422);
    expect(page.errorAt('SelectedJobTags')).toMatch(/job tag no longer exists/);
    expect(page.selected('SelectedJobTags')).toEqual(['Day', 'Remote', 'Deleted job tag (#14)']);
    expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Nurse']);
    await page.fill({ SelectedJobTags: ['Day', 'Remote'] }).save();
    expect(await tagLinks(app)).toEqual(['1 11', '1 13', '2 12', '2 13']);
  });

  it('says at the dropdown that the employer was deleted', async () => {
    await app.prisma.employer.create({ data: { id: 23, fullName: 'Cedar' } });
    const form = (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.EmployerId': 'Cedar' });
    await app.prisma.employer.delete({ where: { id: 23 } });
    expect((await form.submit()).errorAt('JobPost.EmployerId')).toMatch(/employer no longer exists/);
  });

  it('gives a clear page, with what was typed, when the post itself was deleted', async () => {
    const form = (await app.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'A title worth keeping' });
    await app.prisma.jobPost.delete({ where: { id: 1 } });
    const page = await form.submit();
    expect(page.status).toBe(404);
    expect(page.text).toMatch(/No such job post.*someone has deleted it.*A title worth keeping/);
  });

  it('ignores posted fields that the form may not edit', async () => {
    const before = await contentsOf(app.database);
    const smuggled = [
      'JobPost.Id',
      'jobpost.id',
      'Id',
      '__proto__.polluted',
      '__proto__[polluted]',
      'JobPost.__proto__',
      'JobPost.Employer.FullName',
      'JobPost.JobTags',
    ];
    await (await app.open('/JobPost/Edit/1')).save((fields) => [...fields, ...smuggled.map((name) => [name, '99'])]);
    expect(await contentsOf(app.database)).toEqual(before);
    expect({}.polluted).toBeUndefined();
  });

  it('makes one record of a double click on Create', async () => {
    const form = (await app.open('/JobPost/Create')).fill({ 'JobPost.Title': 'Cook', 'JobPost.EmployerId': 'Acme' });
    const answers = [...(await Promise.all([form.submit(), form.submit()])), await form.submit()];
    expect(answers.map(({ status }) => status)).toEqual([303, 303, 303]);
    expect(new Set(answers.map(({ location }) => location)).size).toBe(1);
    expect(await app.prisma.jobPost.count({ where: { title: 'Cook' } })).toBe(1);
  });

  it('makes a second record when the person goes back and changes the form', async () => {
    const form = (await app.open('/JobPost/Create')).fill({ 'JobPost.Title': 'Cook', 'JobPost.EmployerId': 'Acme' });
    await form.save();
    await form.fill({ 'JobPost.Title': 'Baker' }).save();
    expect(await app.rows('JobPost', 'title')).toEqual(['Baker', 'Cook', 'Driver', 'Nurse']);
  });
});

it('lists each post with its employer and tags', async () => {
  const page = await app.open('/JobPost');
  expect(page.texts('.records tbody td[data-title]')).toEqual([
    'Driver',
    'Birch',
    'Night Remote',
    'Nurse',
    'Acme',
    'Day Night',
  ]);
});

it('leads from the root to the posts', async () => {
  expect((await app.open('/')).location).toBe('/JobPost');
});
