import { beforeEach, describe, expect, it } from 'vitest';
import { useBundledApp, useSchema } from '../../support/apps.js';
import { contentsOf } from '../../support/database.js';
import { addPosts, addTechs, assignments, named } from '../../support/fixtures.js';
import { errorsOf, imported, preview } from '../../support/imports.js';

const app = useBundledApp();
beforeEach(() => addTechs(app.prisma));

describe('links', () => {
  const PATH = '/Tech/Import/TechsLocations';
  const FILE = 'Tech,Location,Job,Ext\nAnn,Airport,Lead,0042\n31,canal,52,201\nAnn,Canal (#43),Lead,201\n';

  it('are previewed, then imported by label or by key, and one undo takes it back', async () => {
    const before = await contentsOf(app.database);
    const page = await preview(app, PATH, FILE);
    expect(page.texts('section li')).toEqual([
      'Line 2: Ann – Airport (job: Lead, phone extension: 0042)',
      'Line 3: Ann – Canal (phone extension: 200 → 201)',
      'Line 4: Ann – Canal',
    ]);
    expect(await contentsOf(app.database)).toEqual(before);

    const done = await imported(app, PATH, FILE);
    expect(done.message).toBe('Imported “data.csv”: 1 link added, 1 changed, 0 removed, 1 left alone.');
    expect(await assignments(app)).toEqual(['31 41 52 0042', '31 42 51 100', '31 43 52 201', '32 42 52 null']);
    await (await done.follow('Review or undo')).save();
    expect(await contentsOf(app.database)).toEqual(before);
  });

  it('are removed only on request, and only those of the records that the file names', async () => {
    await imported(app, PATH, FILE, { Replace: true });
    expect(await assignments(app)).toEqual(['31 41 52 0042', '31 43 52 201', '32 42 52 null']);
    await imported(app, PATH, 'Tech,Location\nBob,\n', { Replace: true });
    expect(await assignments(app)).toEqual(['31 41 52 0042', '31 43 52 201']);
  });

  it('keep the payload whose column is missing, and lose that whose cell is empty', async () => {
    await imported(app, PATH, 'Location,Phone extension,Tech\nBridge,,Ann\n');
    expect(await assignments(app)).toContain('31 42 51 null');
  });

  it('are all refused for any error, and each error has its line and column', async () => {
    await app.prisma.location.createMany(named('name', 45, ['Depot']));
    const before = await assignments(app);
    const lines = [
      'Bob,Airport,Lead,1',
      'Cy Kay,Airport,"Lead\n",',
      '',
      'Bob,Depot,Lead,',
      'Bob,Canal,,12345678901',
      'Bob,Airport,Lead,2',
      'Bob,,Lead,',
    ];
    const page = await preview(app, PATH, ['Tech,Location,Job,Ext', ...lines].join('\r\n'));
    expect([page.status, ...errorsOf(page)]).toEqual([
      422,
      'Line 3 | A (Tech) | Tech “Cy Kay” is not the name or ID of any tech. It can be created.',
      'Line 6 | B (Location) | Location “Depot” is ambiguous. Write “Depot (#44)” or “Depot (#45)”.',
      'Line 7 | C (Job) | Job is required.',
      'Line 7 | D (Ext) | Phone extension can have at most 10 characters, and has 11. The cell holds “12345678901”.',
      'Line 8 |  | Line 2 is about the same link, and says otherwise.',
      'Line 9 | B (Location) | Location is required.',
    ]);
    expect(await assignments(app)).toEqual(before);
  });

  it.each([
    [
      'Tech,Location,Extn\nAnn,Canal,1',
      'Line 1 | C | “Extn” is not a column here. There are Tech, Location, Job and Ext.',
    ],
    ['Tech,Job\nAnn,Lead', 'Line 1 |  | The header lacks Location.'],
    ['Tech,Location\nAnn,Canal,Lead', expect.stringMatching(/^Line 2 \| C \| This cell has no heading/)],
  ])('refuse the header of %j', async (file, error) => {
    expect(errorsOf(await preview(app, PATH, file))).toEqual([error]);
  });

  it('do not overwrite a change that was made after the preview', async () => {
    const page = await preview(app, PATH, FILE);
    await app.prisma.techsLocations.updateMany({ where: { locationId: 43 }, data: { ext: '999' } });
    const again = await page.press('Import');
    expect([again.status, again.text]).toEqual([409, expect.stringContaining('999 → 201')]);
    expect(await assignments(app)).toHaveLength(3);
    expect((await again.press('Import')).status).toBe(303);
  });

  it('keep to the rules of a save: both directions of a friendship, no loop, and a place in the order', async () => {
    await app.prisma.member.createMany({
      data: ['Ann', 'Bob'].map((firstName, index) => ({ id: 61 + index, firstName, lastName: 'Lee' })),
    });
    await imported(app, '/Member/Import/Friends', 'Member,Friend\nAnn Lee,Bob Lee\nBob Lee,Ann Lee');
    expect(await app.rows('_Friends', 'A', 'B')).toEqual(['61 62', '62 61']);

    await app.prisma.recipe.createMany(named('name', 71, ['A', 'B']));
    expect(errorsOf(await preview(app, '/Recipe/Import/Recipes', 'Recipe,Made with\nA,B\nB,A'))).toEqual([
      'Line 2 |  | That would make a loop: A → B → A.',
    ]);

    await app.prisma.category.createMany(named('name', 81, ['Sale']));
    await app.prisma.product.createMany(named('name', 91, ['Axe', 'Saw']));
    await imported(app, '/Category/Import/Products', 'Category,Product\nSale,Saw\nSale,Axe');
    expect(await app.rows('ProductCategoryXref', 'sortOrder', 'productId')).toEqual(['1 92', '2 91']);
  });
});

describe('records', () => {
  beforeEach(() => addPosts(app.prisma));
  const posts = () => app.rows('JobPost', 'title', 'employerId');

  it('are found by key, where an empty one means a new record, and a double click adds it once', async () => {
    const page = await preview(
      app,
      '/JobPost/Import',
      'Id,Title,Employer\n1,Matron,Acme\n2,Driver,Birch\n,Driver,Acme',
    );
    expect(page.texts('#preview strong')).toEqual(['1 job post added, 1 changed, 1 left alone']);
    await Promise.all([page.press('Import'), page.press('Import')]);
    expect(await posts()).toEqual(['Driver 21', 'Driver 22', 'Matron 21']);
  });

  it('are found by label without a key column', async () => {
    await imported(app, '/JobPost/Import', 'title;EmployerId\nnurse;22\nCook;21\nCook;21');
    expect(await posts()).toEqual(['Cook 21', 'Driver 22', 'Nurse 22']);
  });

  it.each([
    [
      '/JobPost/Import',
      'Title,Employer\nNurse,Acme',
      'Line 2 | A (Title) | “Nurse” is ambiguous: it could be #1 or #2. Add a column with the ID.',
    ],
    [
      '/JobPost/Import',
      'Id,Title,Employer\n9,Cook,Acme',
      'Line 2 | A (Id) | No job post has this ID. Leave it empty to add one. The cell holds “9”.',
    ],
    ['/JobPost/Import', 'Title\nCook', 'Line 2 |  | Employer is required.'],
    ['/JobTag/Import', 'Id,Tag\n,New\n,Day', 'Line 3 | B (Tag) | Another job tag already has this tag: “Day”.'],
  ])('at %s refuse %j', async (path, file, error) => {
    await app.prisma.jobPost.updateMany({ data: { title: 'Nurse' } });
    expect(errorsOf(await preview(app, path, file))).toEqual([error]);
  });
});

describe('in other schemas', () => {
  const trees = useSchema('roles');
  const joins = useSchema('joins', {
    afterwards:
      'ALTER TABLE "InvoiceLine" DROP COLUMN quantity; ALTER TABLE "InvoiceLine" ADD COLUMN quantity INTEGER NOT NULL DEFAULT 1 CONSTRAINT quantity_is_positive CHECK (quantity > 0)',
  });

  it('a child may come before its parent in the same file', async () => {
    await imported(trees, '/Category/Import', 'Name,Parent\nJigsaws,Saws\nSaws,Tools\nTools,');
    const categories = await trees.prisma.category.findMany({ include: { parent: true }, orderBy: { name: 'asc' } });
    expect(categories.map(({ parent }) => parent?.name)).toEqual(['Saws', 'Tools', undefined]);
  });

  it("a pair may repeat, a second import adds nothing, and the database's refusal has its line", async () => {
    await joins.prisma.invoice.createMany(named('name', 1, ['March']));
    await joins.prisma.product.createMany(named('name', 11, ['Bolt']));
    const file = (...quantities) =>
      `Invoice,Product,Quantity\n${quantities.map((quantity) => `March,Bolt,${quantity}`).join('\n')}`;
    await imported(joins, '/Invoice/Import/Lines', file(1, 1));
    await imported(joins, '/Invoice/Import/Lines', file(1, 2, 1));
    expect(await joins.rows('InvoiceLine', 'quantity')).toEqual(['1', '1', '2']);
    expect(errorsOf(await preview(joins, '/Invoice/Import/Lines', file(3, 4, -5, 6, 7)))).toEqual([
      expect.stringMatching(/^Line 4 \| C \(Quantity\) \| The database refused/),
    ]);
  });
});
