import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp } from '../../support/apps.js';
import { addPosts, addTechs, named, numbered } from '../../support/fixtures.js';

const app = useBundledApp();
beforeEach(() => addPosts(app.prisma));

const listed = async (path) => (await app.open(path)).listed;

describe('search', () => {
  it.each([
    ['nURs', ['Nurse']],
    ['birch', ['Driver']],
    ['acme nurse', ['Nurse']],
    ['acme driver', []],
    ['#2', ['Driver']],
  ])('for "%s" finds %j', async (search, titles) => {
    expect(await (await (await app.open('/JobPost')).fill({ q: search }).press('Search')).listed).toEqual(titles);
  });

  it.each([
    ['%', ['100% remote']],
    ['_', ['snake_case']],
    ['\\', ['back\\slash']],
    ["' OR 1=1 --", []],
    ['\0', []],
    ['éCOLE', ['École [*?] (a.b)']],
    ['é*', []],
    ['é.ole', []],
    ['école [*?] (A.B)', ['École [*?] (a.b)']],
    ['МОСКВА', ['Москва']],
  ])('takes %j literally and ignores its case', async (search, tags) => {
    await app.prisma.jobTag.createMany(
      named('tag', 100, ['100% remote', 'snake_case', 'back\\slash', 'École [*?] (a.b)', 'Москва']),
    );
    expect(await listed(`/JobTag?q=${encodeURIComponent(search)}`)).toEqual(tags);
  });
});

describe('sorting and paging', () => {
  it('sorts by a column, and by the label of a referenced record, in both directions', async () => {
    const ascending = await (await app.open('/JobPost')).follow('Employer');
    expect(ascending.listed).toEqual(['Nurse', 'Driver']);
    expect((await ascending.follow('Employer')).listed).toEqual(['Driver', 'Nurse']);
    expect(await listed('/JobPost?sort=-Title')).toEqual(['Nurse', 'Driver']);
    expect(await listed('/JobPost?sort=nonsense')).toEqual(['Driver', 'Nurse']);
  });

  it('shows each record once across the pages, even where all tie, and keeps the search', async () => {
    await app.prisma.jobPost.createMany({
      data: Array.from({ length: 60 }, () => ({ title: 'Same', employerId: 21 })),
    });
    const first = await app.open('/JobPost?q=same&sort=EmployerId');
    const second = await first.follow('Next');
    const third = await second.follow('Next');
    expect(new Set([first, second, third].flatMap((page) => page.listed)).size).toBe(60);
    expect(third.texts('.pager .muted')).toEqual(['51–60 of 60']);
    expect(await listed('/JobPost?q=same&page=999')).toHaveLength(10);
    expect(await listed('/JobPost?q=same&page=-1')).toHaveLength(25);
  });

  it('shows the first links of a record that has many, and counts the rest', async () => {
    await app.prisma.jobTag.createMany(numbered('tag', 100, 40, 'Tag'));
    await app.database.run('INSERT INTO "_JobPostToJobTag" SELECT 1, id FROM "JobTag" WHERE id >= 100');
    expect((await app.open('/JobPost')).texts('.chips .more')).toEqual(['+36 more']);
  });
});

describe('filters', () => {
  it.each([
    [['Day', 'Remote'], 'Any of these', ['Driver', 'Nurse'], 'Tags: Day or Remote'],
    [['Day', 'Night'], 'All of these', ['Nurse'], 'Tags: Day and Night'],
    [['Day', 'Remote'], 'All of these', [], 'Tags: Day and Remote'],
    [['Day'], 'None of these', ['Driver'], 'Tags: not Day'],
  ])('by the tags %j, %s', async (tags, match, titles, inWords) => {
    const page = await (
      await app.open('/JobPost')
    )
      .fill({ JobTags: tags, 'JobTags.match': match })
      .press('Apply filters');
    expect(page.listed).toEqual(titles);
    expect(page.texts('.active-filters li')).toEqual([`${inWords} ×(remove)`]);
    expect(await listed(page.find('.active-filters a').getAttribute('href'))).toHaveLength(2);
  });

  it('by a foreign key, and by having no links at all', async () => {
    expect((await (await app.open('/JobPost')).fill({ EmployerId: 'Birch' }).press('Apply filters')).listed).toEqual([
      'Driver',
    ]);
    expect(await listed('/JobTag?JobPosts.match=none')).toEqual(['Travel']);
  });

  it("by payload on the very link that is asked for: one member's comments where something is 99", async () => {
    await app.prisma.member.createMany({
      data: [1, 2].map((id) => ({ id, firstName: 'Member', lastName: String(id) })),
    });
    await app.prisma.comment.createMany(named('message', 11, ['Mine at 99', 'Theirs at 99']));
    await app.database.run('INSERT INTO "MemberComment" VALUES (1, 11, 99, NULL), (1, 12, 5, NULL), (2, 12, 99, NULL)');

    const comments = (await app.open('/Comment')).fill({
      MemberComments: ['Member 1'],
      'MemberComments.Something': '99',
    });
    expect((await comments.press('Apply filters')).listed).toEqual(['Mine at 99']);
    expect((await app.open('/MemberComment?MemberId=1&Something=99')).texts('tbody td[data-title=Comment]')).toEqual([
      'Mine at 99',
    ]);
    expect(await listed('/MemberComment?Something.from=6&Something.to=99')).toEqual(['Member 1', 'Member 2']);
  });

  it('by a lookup in the payload', async () => {
    await addTechs(app.prisma);
    expect(await listed('/Tech?TechsLocations=42&TechsLocations.JobId=52')).toEqual(['Bob']);
  });

  it('say what is wrong with a value, and show no records rather than the wrong ones', async () => {
    const page = await app.open('/JobPost?EmployerId=abc');
    expect([page.status, page.listed]).toEqual([400, []]);
    expect(page.text).toContain('Employer is not among the choices.');
  });

  it('find a tag among too many to show', async () => {
    await app.prisma.jobTag.createMany(numbered('tag', 100, 300, 'A'));
    const page = await app.open('/JobPost');
    expect(page.options('JobTags')).toHaveLength(50);
    expect((await app.open('/JobPost?_find.JobTags=remo&JobTags=11&_open=1')).options('JobTags')).toEqual([
      'Day',
      'Remote',
    ]);
  });
});
