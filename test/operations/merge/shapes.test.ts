// A merge for each shape of relation. Every one is undone again, to the same rows.

import { describe, expect, it } from 'vitest';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { contentsOf, instant } from '../../support/database.js';
import { addPosts, addTechs, assignments, tagLinks } from '../../support/fixtures.js';
import { choose, mergeAndUndo, mergePath, pressMerge } from '../../support/merging.js';

const opening =
  (app) =>
  async (sql, model, ...keys) => {
    if (sql) await app.database.run(sql.replace(/(^|;)\s*(\w+)/g, '$1 INSERT INTO "$2" VALUES'));
    return app.open(mergePath(model, keys));
  };
const moves = (page) => page.texts('#moves > p');

describe('the bundled schema', () => {
  const app = useBundledApp();
  const preview = opening(app);

  it('implicit join: keeps a link that both have once, and says so first', async () => {
    await addPosts(app.prisma);
    const page = await preview('', 'JobPost', 1, 2);
    expect(moves(page)).toEqual(['Tags: 1 moves; 1 is there already and is kept once.']);
    expect(page.texts('#moves li')).toEqual(['Night', 'Remote']);
    await mergeAndUndo(app, choose(page, 'Employer', 'Birch'), async (merged) => {
      expect(merged.message).toBe('Merged “Driver” into “Nurse”. 1 link moved.');
      expect(merged.texts('#history li')[0]).toContain('merged “Driver” into “Nurse”');
      expect(await tagLinks(app)).toEqual(['1 11', '1 12', '1 13']);
      expect(await app.rows('JobPost', 'id', 'title', 'employerId')).toEqual(['1 Nurse 22']);
    });
  });

  it('moves a unique value to the survivor', async () => {
    await addPosts(app.prisma);
    await mergeAndUndo(app, choose(await preview('', 'JobTag', 11, 12, 13), 'Tag', 'Remote'), async () => {
      expect(await app.rows('JobTag', 'id', 'tag')).toEqual(['11 Remote', '14 Travel']);
      expect(await tagLinks(app)).toEqual(['1 11', '2 11']);
    });
  });

  it('payload: asks about each value that differs, and fills a gap unasked', async () => {
    await addTechs(app.prisma);
    const page = await preview('', 'Tech', 32, 31);
    expect(page.texts('.question legend')).toEqual(['Locations, Bridge: job', 'Locations, Bridge: phone extension']);
    expect(page.texts('.question label')).toEqual(['Lead Bob', 'Fitter Ann', '(empty) Bob', '100 Ann']);
    await mergeAndUndo(app, choose(page, 'Locations, Bridge: job', 'Fitter'), async () =>
      expect(await assignments(app)).toEqual(['32 42 51 100', '32 43 52 200']),
    );
  });

  it('moves a foreign key in the payload of links', async () => {
    await addTechs(app.prisma);
    await mergeAndUndo(app, await preview('', 'Job', 51, 52), async () =>
      expect(await assignments(app)).toEqual(['31 42 51 100', '31 43 51 200', '32 42 51 null']),
    );
  });

  const CATALOG = `Product (1, 'A'), (2, 'B'), (3, 'C'), (4, 'D'); Category (11, 'Tools'), (12, 'tools');
    ProductCategoryXref (2, 11, 5), (1, 11, 7), (4, 12, 1), (1, 12, 2), (3, 12, 3)`;
  const places = () => app.rows('ProductCategoryXref', 'categoryId', 'sortOrder', 'productId');

  it("ordered: the loser's links follow the survivor's, in their order", async () => {
    await mergeAndUndo(app, await preview(CATALOG, 'Category', 11, 12), async () =>
      expect(await places()).toEqual(['11 5 2', '11 7 1', '11 8 4', '11 9 3']),
    );
  });

  it("ordered, from the other end: the survivor takes the loser's place", async () => {
    await mergeAndUndo(app, await preview(CATALOG, 'Product', 2, 4), async () =>
      expect(await places()).toEqual(['11 5 2', '11 7 1', '12 1 2', '12 2 1', '12 3 3']),
    );
  });

  it('symmetric self: stays symmetric, also where it was stored one way, and makes no self link', async () => {
    const page = await preview(
      `Member (1, 'A', 'a'), (2, 'B', 'b'), (3, 'C', 'c'), (4, 'D', 'd'); _Friends (1, 2), (2, 1), (3, 2), (2, 4), (4, 2), (1, 4)`,
      'Member',
      1,
      2,
    );
    expect(moves(page)).toEqual([
      'Friends: 1 moves; 1 is there already and is kept once; 1 is between the merged records and is removed.',
    ]);
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('_Friends', 'A', 'B')).toEqual(['1 3', '1 4', '3 1', '4 1']),
    );
  });

  it('self with payload: each direction by itself', async () => {
    const page = await preview(
      `City (1, 'A'), (2, 'B'), (3, 'C'); CityDistance (1, 2, 5), (1, 3, 10), (2, 3, 11), (3, 2, 12), (2, 2, 0)`,
      'City',
      1,
      2,
    );
    await mergeAndUndo(app, choose(page, 'Distances to, C: distance (km)', '11'), async () =>
      expect(await app.rows('CityDistance', 'cityAId', 'cityBId', 'distance')).toEqual(['1 1 0', '1 3 11', '3 1 12']),
    );
  });

  it('no cycles: refuses a new one with its path', async () => {
    const page = await preview(
      `Recipe (1, 'Pie'), (2, 'Dough'), (3, 'Flour'); _RecipeParts (1, 2), (2, 3)`,
      'Recipe',
      1,
      3,
    );
    expect(page.errors.join()).toMatch(/That would make a loop: (Pie → Dough → Pie|Dough → Pie → Dough)\./);
    expect(page.all('[value=merge]')).toEqual([]);
    await mergeAndUndo(app, await preview('', 'Recipe', 1, 2), async () =>
      expect(await app.rows('_RecipeParts', 'A', 'B')).toEqual(['1 3']),
    );
  });
});

describe('explicit joins', () => {
  const app = useSchema('joins', { withHistory: true });
  const preview = opening(app);
  const DAY = instant('2024-01-02 00:00');
  const CARS = `User (1, 'Ann'), (2, 'Anne'); Car (11, 'Van'), (12, 'Bus');
    UserHasCar (1, 11, 100, NULL, true, ${DAY}), (2, 11, 250, 'Bo', true, ${DAY}), (2, 12, 300, NULL, false, ${DAY})`;
  const cars = async () =>
    (await app.rows('UserHasCar', 'userId', 'carId', 'resaleValue', 'previousOwnerName')).map((row) =>
      row.replace(/\.0+/, ''),
    );

  it('payload, from both ends', async () => {
    await mergeAndUndo(app, choose(await preview(CARS, 'User', 1, 2), 'Cars, Van: resale value', '250'), async () =>
      expect(await cars()).toEqual(['1 11 250 Bo', '1 12 300 null']),
    );
    await mergeAndUndo(app, await preview('', 'Car', 12, 11), async () =>
      expect(await cars()).toEqual(['1 12 100 null', '2 12 300 Bo']),
    );
  });

  it('no payload: a link keeps the time at which it was made', async () => {
    const page = await preview(
      `User (1, 'Ann'), (2, 'Anne'); Contest (11, 'Run'); ContestUser (11, 2, ${DAY})`,
      'User',
      1,
      2,
    );
    const [{ createdAt }] = await app.database.query('SELECT * FROM "ContestUser"');
    await mergeAndUndo(app, page, async () =>
      expect(await app.database.query('SELECT * FROM "ContestUser"')).toEqual([
        { contestId: 11, userId: 1, createdAt },
      ]),
    );
  });

  it('own id and a unique pair: links keep their ids', async () => {
    const page = await preview(
      `Student (1, 'A'), (2, 'B'); Course (11, 'X'), (12, 'Y'); StudentCourse (21, 2, 11), (22, 1, 11), (23, 2, 12)`,
      'Student',
      1,
      2,
    );
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('StudentCourse', 'id', 'studentId', 'courseId')).toEqual(['22 1 11', '23 1 12']),
    );
  });

  it('pair that may repeat: every row stays', async () => {
    const page = await preview(
      `Invoice (1, 'A'); Product (11, 'X'), (12, 'Y'); InvoiceLine (21, 1, 11, 2), (22, 1, 12, 2)`,
      'Product',
      11,
      12,
    );
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('InvoiceLine', 'id', 'productId')).toEqual(['21 11', '22 11']),
    );
  });

  it('three parties: a row is the same only if all are', async () => {
    const page = await preview(
      `User (1, 'A'), (2, 'B'); Role (11, 'R'); Company (21, 'X'), (22, 'Y'); UserRole (1, 11, 21), (2, 11, 21), (2, 11, 22)`,
      'User',
      1,
      2,
    );
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('UserRole', 'userId', 'companyId')).toEqual(['1 21', '1 22']),
    );
  });

  it('link with children: they move to the link that stays', async () => {
    const page = await preview(
      `Sport (1, 'Polo'); Team (11, 'A'), (12, 'B'); SportTeam (21, 1, 11), (22, 1, 12); Match (31, 'M', 21), (32, 'N', 22); Trophy (41, 'T', 22)`,
      'Team',
      11,
      12,
    );
    expect(moves(page)).toEqual([
      'Sports: 1 is there already and is kept once.',
      'Matches: 1 moves.',
      'Trophies: 1 moves.',
    ]);
    await mergeAndUndo(app, page, async () =>
      expect([await app.rows('Match', 'id', 'sportTeamId'), await app.rows('Trophy', 'sportTeamId')]).toEqual([
        ['31 21', '32 21'],
        ['21'],
      ]),
    );
  });

  it('one-to-many through a join: tasks move, and a task is asked which project it keeps', async () => {
    const page = await preview(
      `Project (1, 'P'), (2, 'Q'); Task (11, 'A'), (12, 'B'); ProjectTask (1, 11), (2, 12)`,
      'Project',
      1,
      2,
    );
    const pairs = () => app.rows('ProjectTask', 'projectId', 'taskId');
    await mergeAndUndo(app, page, async () => expect(await pairs()).toEqual(['1 11', '1 12']));
    const tasks = await preview('', 'Task', 11, 12);
    expect(moves(tasks)).toEqual(['Project: 1 has to give way and is removed.']);
    await mergeAndUndo(app, choose(tasks, 'Project: there can be only one', 'Q'), async () =>
      expect(await pairs()).toEqual(['2 11']),
    );
  });
});

describe('keys', () => {
  const app = useSchema('keys', { withHistory: true });
  const preview = opening(app);
  const COMPANIES = `Company (1, 'A'), (2, 'B'); Invoice (1, 5, 'Five'), (2, 6, 'Six'), (2, 7, 'Seven');
    Article (1, 'x', 'Ex'), (2, 'x', 'Eks'), (2, 'y', 'Why'); InvoiceRow (1, 5, 'x', 1), (2, 6, 'x', 2), (2, 6, 'y', 3), (2, 7, 'y', 4)`;
  const rows = () => app.rows('InvoiceRow', 'companyId', 'invoiceNumber', 'articleCode', 'quantity');

  it('composite and shared foreign keys: all that a company has moves, and records become one only if the person says so', async () => {
    const page = await preview(COMPANIES, 'Company', 1, 2);
    const before = await contentsOf(app.database);
    const unconfirmed = await pressMerge(page);
    expect(unconfirmed.errors).toEqual([
      'There are articles that have the same code. Tick that they are the same, or change them first.',
    ]);
    expect(await contentsOf(app.database)).toEqual(before);
    await mergeAndUndo(app, choose(unconfirmed.fill({ Same: true }), 'Articles, Ex: name', 'Eks'), async () => {
      expect(await app.rows('Article', 'companyId', 'code', 'name')).toEqual(['1 x Eks', '1 y Why']);
      expect(await rows()).toEqual(['1 5 x 1', '1 6 x 2', '1 6 y 3', '1 7 y 4']);
    });
  });

  it('merges records with a composite key within a company, and says why not across two', async () => {
    await mergeAndUndo(
      app,
      choose(await preview(COMPANIES, 'Invoice', '2,7', '2,6'), 'Rows, Why: quantity', '3'),
      async () => expect(await rows()).toEqual(['1 5 x 1', '2 7 x 2', '2 7 y 3']),
    );
    expect((await preview('', 'Invoice', '1,5', '2,7')).errors).toEqual([
      'Rows: They cannot move without their article, which belongs where they are now.',
    ]);
  });

  it('takes no article of the same code in another company for the same', async () => {
    const page = await preview(COMPANIES.replace(", (2, 6, 'y', 3)", ''), 'Invoice', '1,5', '2,6');
    expect(page.errors).toEqual([expect.stringContaining('cannot move without their article')]);
  });

  it.each([['g1'], ['g2']])('key to a non-primary column, with %s kept', async (guid) => {
    const page = await preview(
      `Patient (1, 'g1', 'A'), (2, 'g2', 'B'); Form (11, 'F', 'g1'), (12, 'G', 'g2')`,
      'Patient',
      1,
      2,
    );
    await mergeAndUndo(app, choose(page, 'Guid', guid), async () =>
      expect([await app.rows('Patient', 'id', 'guid'), await app.rows('Form', 'patientGuid')]).toEqual([
        [`1 ${guid}`],
        [guid, guid],
      ]),
    );
  });

  it('text keys with any characters, and keys beyond 2^53', async () => {
    await preview(
      `Page ('a/b, 100%', 'A'), ('ü &x', 'B'); Keyword ('w', 'W'); Rank ('ü &x', 'w', 3); _KeywordToPage ('w', 'ü &x');
      Star (9007199254740993, 'A'), (9007199254740995, 'B'); Catalogue (1, 'C'); _CatalogueToStar (1, 9007199254740995)`,
      'Page',
    );
    const list = await app.open('/Page');
    for (const tick of list.controls('Keys')) tick.checked = true;
    const { location } = await list.fill({ Action: 'Merge…' }).press('Continue');
    await mergeAndUndo(app, await app.open(location), async () =>
      expect(await app.rows('Rank', 'path')).toEqual(['a/b, 100%']),
    );
    await mergeAndUndo(app, await preview('', 'Star', '9007199254740993', '9007199254740995'), async () =>
      expect(await app.database.query('SELECT CAST("B" AS TEXT) AS star FROM "_CatalogueToStar"')).toEqual([
        { star: '9007199254740993' },
      ]),
    );
  });
});

describe('owners', () => {
  const app = useSchema('owners', { withHistory: true });
  const preview = opening(app);

  it('one-to-one with a shared key: the partner moves, or two become one', async () => {
    const offices = () => app.rows('OfficeAssignment', 'instructorId', 'location');
    const page = await preview(
      `Instructor (1, 'A'), (2, 'B'), (3, 'C'); OfficeAssignment (2, 'East'), (3, 'West')`,
      'Instructor',
      1,
      2,
    );
    await mergeAndUndo(app, page, async () => expect(await offices()).toEqual(['1 East', '3 West']));
    await mergeAndUndo(
      app,
      choose(await preview('', 'Instructor', 1, 2, 3), 'Office, East: location', 'West'),
      async () => expect(await offices()).toEqual(['1 West']),
    );
  });

  it('subtype table', async () => {
    const page = await preview(`User (1, 'A'), (2, 'B'); Doctor (11, 1, 'Eyes'), (12, 2, 'Ears')`, 'User', 1, 2);
    await mergeAndUndo(app, choose(page, 'Doctor, Eyes: specialty', 'Ears'), async () =>
      expect(await app.rows('Doctor', 'id', 'userId', 'specialty')).toEqual(['11 1 Ears']),
    );
  });

  const OWNED = `Student (1, 'A'), (2, 'B'); Employee (2, 'E'); Course (11, 'X', 2, NULL), (12, 'Y', NULL, 2);
    KeyValuePair (1, 'colour', 'red'), (2, 'colour', 'blue'), (2, 'size', 'L')`;

  it("one of several owners, and custom properties: another model's rows with that id stay", async () => {
    await mergeAndUndo(
      app,
      choose(await preview(OWNED, 'Student', 1, 2), 'Properties, colour: value', 'blue'),
      async () => {
        expect(await app.rows('Course', 'id', 'studentId', 'employeeId')).toEqual(['11 1 null', '12 null 2']);
        expect(await app.rows('KeyValuePair', 'ownerId', 'key', 'value')).toEqual(['1 colour blue', '1 size L']);
      },
    );
  });

  it('gives a survivor no second owner', async () => {
    const page = await preview(OWNED, 'Course', 11, 12);
    const refused = await pressMerge(choose(await preview('', 'Course', 11, 12), 'Employee', 'E'));
    expect(refused.errors).toEqual(['Fill in exactly one of these: student or employee.']);
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('Course', 'id', 'studentId', 'employeeId')).toEqual(['11 2 null']),
    );
  });
});

describe('roles', () => {
  const app = useSchema('roles', { withHistory: true });
  const preview = opening(app);

  it('directed self, and two joins between two models: nothing is mirrored or mixed up', async () => {
    const page = await preview(
      `Person (1, 'A'), (2, 'B'), (3, 'C'), (4, 'D'); Meeting (11, 'M'), (12, 'N'); _Follows (2, 3), (4, 2), (1, 2); _Invitees (11, 2); _Attendees (12, 2)`,
      'Person',
      1,
      2,
    );
    await mergeAndUndo(app, page, async () =>
      expect(
        await Promise.all(['_Follows', '_Invitees', '_Attendees'].map((table) => app.rows(table, 'A', 'B'))),
      ).toEqual([['1 3', '4 1'], ['11 1'], ['12 1']]),
    );
  });

  it('several keys to one model: a record that points at both stays', async () => {
    const page = await preview(
      `Step (1, 'A'), (2, 'B'), (3, 'C'); Completed (11, 'x', 1, 2), (12, 'y', 2, 3)`,
      'Step',
      1,
      2,
    );
    await mergeAndUndo(app, page, async () =>
      expect(await app.rows('Completed', 'id', 'oldStepId', 'newStepId')).toEqual(['11 1 1', '12 1 3']),
    );
  });

  it('symmetric with payload: one answer holds for both directions', async () => {
    const page = await preview(
      `Town (1, 'A'), (2, 'B'), (3, 'C'); Road (1, 3, 10), (2, 3, 20), (3, 2, 20)`,
      'Town',
      1,
      2,
    );
    expect(page.texts('.question legend')).toEqual(['Roads (from), C: length']);
    await mergeAndUndo(app, choose(page, 'Roads (from), C: length', '20'), async () =>
      expect(await app.rows('Road', 'fromId', 'toId', 'length')).toEqual(['1 3 20', '3 1 20']),
    );
  });

  const TREE = `Category (1, 'Root', NULL), (2, 'Top', 1), (3, 'Middle', 2), (4, 'Leaf', 3)`;
  const tree = () => app.rows('Category', 'id', 'parentId');

  it("tree: a child that survives its parent takes that one's place", async () => {
    await mergeAndUndo(app, await preview(TREE, 'Category', 3, 2), async () =>
      expect(await tree()).toEqual(['1 null', '3 1', '4 3']),
    );
  });

  it('tree: a loop is refused until the other parent is chosen', async () => {
    const page = await preview(TREE, 'Category', 4, 2);
    expect(page.errors).toEqual(['Children: That would make a loop: Middle → Leaf → Middle.']);
    await mergeAndUndo(app, await choose(page, 'Parent', 'Root').press('Check again'), async () =>
      expect(await tree()).toEqual(['1 null', '3 4', '4 1']),
    );
  });
});

describe('oddities', () => {
  const app = useSchema('oddities', {
    withHistory: true,
    afterwards: 'CREATE VIEW "Shelf" AS SELECT title FROM "book list"',
  });
  const preview = opening(app);
  const authors = (secret) => `select (1, 'Ann', NULL, NULL, NULL, 3, NULL), (2, 'Anne', ${secret}, NULL, NULL, 5, 40)`;

  it('mapped names: what cannot be edited stays as the survivor has it', async () => {
    await app.database.run(`INSERT INTO "book list" VALUES (11, 'B')`);
    const page = await preview(`${authors('NULL')}; _AuthorToBook (2, 11)`, 'Author', 1, 2);
    expect(page.has('Keep.Rating')).toBe(false);
    await mergeAndUndo(app, page, async () =>
      expect([await app.rows('select', 'rating', 'age'), await app.rows('_AuthorToBook', 'A')]).toEqual([
        ['3 40'],
        ['1'],
      ]),
    );
  });

  it('says first that a merge cannot be undone where a secret goes, and never shows it', async () => {
    const page = await preview(authors("'s3cret'"), 'Author', 1, 2);
    expect([page.texts('#final, [value=merge]'), page.html.includes('s3cret')]).toEqual([
      [expect.stringContaining('cannot be undone'), 'Merge for good'],
      false,
    ]);
    expect((await preview('', 'Author', 2, 1)).texts('#final, [value=merge]')).toEqual(['Merge']);
  });

  it('merges by a unique key where there is no id, and not what is read-only', async () => {
    await mergeAndUndo(
      app,
      choose(await preview(`Currency ('EUR', 'Euro'), ('eu', 'Euros')`, 'Currency', 'EUR', 'eu'), 'Name', 'Euros'),
      async () => expect(await app.rows('Currency', 'code', 'name')).toEqual(['EUR Euros']),
    );
    expect((await preview(`Archive (1, 'A'), (2, 'B')`, 'Archive', 1, 2)).status).toBe(403);
  });
});
