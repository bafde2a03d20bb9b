import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { useBundledApp } from '../support/apps.js';
import { addTechs, assignments, numbered } from '../support/fixtures.js';
import { command, folderWith } from '../support/processes.js';
import { cellsOf } from '../support/workbooks.js';

const app = useBundledApp();
beforeEach(() => addTechs(app.prisma));
const run = (cwd, ...args) =>
  command([...args, '--schema', projectFile('prisma/schema'), '--url', app.database.url], { cwd });

it('previews with --dry-run, imports with --replace into the history, and exports the result', async () => {
  const cwd = folderWith({ 'in.csv': 'Tech,Location,Job,Ext\nAnn,Depot,Lead,0042\nAnn,Canal,Lead,200\n' });
  const before = await assignments(app);
  const dry = await run(cwd, 'import', 'Tech.techsLocations', 'in.csv', '--dry-run', '--replace');
  expect(dry.stdout).toContain(
    'Added:\n  line 2: Ann – Depot (job: Lead, phone extension: 0042)\nRemoved:\n  Ann – Bridge\n',
  );
  expect(await assignments(app)).toEqual(before);

  expect((await run(cwd, 'import', 'Tech.techsLocations', 'in.csv', '--replace')).stdout).toBe(
    '1 link added, 0 changed, 1 removed, 1 left alone.\n',
  );
  expect((await app.open('/_history')).text).toContain('(command line) imported a file into Techs: Locations');
  await run(cwd, 'export', 'Tech.techsLocations', 'out.csv');
  expect(readFileSync(path.join(cwd, 'out.csv'), 'utf8')).toBe(
    '\uFEFFTech,Location,Job,Ext\r\nAnn,Canal,Lead,200\r\nAnn,Depot,Lead,0042\r\nBob,Bridge,Lead,\r\n',
  );
  expect((await run(cwd, 'export', 'Job')).stdout).toBe('\uFEFFId,Title\r\n51,Fitter\r\n52,Lead\r\n');
});

it('shows progress, and takes all back when the last line of a large file is refused', async () => {
  const tags = numbered('tag', 1, 6000, 'Tag').data.map(({ tag }) => `,${tag}`);
  const cwd = folderWith({ 'in.csv': ['Id,Tag', ...tags, tags[0]].join('\n') });
  expect(await run(cwd, 'import', 'JobTag', 'in.csv')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^Written 5,000 of 6,001\nLine 6002, column B \(Tag\): Another job tag.*\nNothing was imported/,
    ),
  });
  expect(await app.prisma.jobTag.count()).toBe(0);
});

it.each([
  [['import', 'Tech.locations', 'in.csv'], 'Tech has no many-to-many relation "locations". It has: techsLocations.'],
  [['import', 'Tech', 'gone.csv'], 'Cannot read gone.csv'],
  [['import', 'Tech', 'in.csv', '--replace'], 'An import never deletes records.'],
  [['import', 'Tech', 'in.csv', '--map', 'Name=Nom'], 'must be a heading, “=”, and Id, TechName'],
  [['export', 'Tech', '--grid'], '--grid needs a relation'],
  [['export', 'Tech', '--with', 'Jobs'], 'It has: TechsLocations.'],
  [['export', 'JoineryAccount'], 'The schema has no model "JoineryAccount"'],
])('refuses %j', async (args, message) => {
  expect(await run(folderWith({ 'in.csv': 'Name\nCy' }), ...args)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('takes the flags that mend a file, and says what needs a second look', async () => {
  const cwd = folderWith({ 'in.csv': 'Who,Site,Role,Remark\nBob,Quarry,Lead,new\n,Depot,Lead,\nTotal,,,2\n' });
  const mapping = ['--map', 'Who=Tech', '--map', 'B=Location', '--map', 'role=Job', '--map', 'Remark='];
  const args = ['import', 'Tech.techsLocations', 'in.csv', ...mapping];
  const refused = await run(cwd, ...args, '--errors', 'failing.csv');
  expect([refused.code, refused.stderr]).toEqual([
    1,
    expect.stringContaining('Warning: Line 4 looks like a row of totals'),
  ]);
  expect(readFileSync(path.join(cwd, 'failing.csv'), 'utf8').split('\r\n')).toHaveLength(5);

  expect((await run(cwd, ...args, '--create-missing', '--fill-down', '--skip', '4', '--only', 'add')).stdout).toContain(
    'Locations created:\n  line 2: Quarry\nColumn D (Remark) is ignored, as chosen.\n2 links added, 0 changed, 0 removed, 0 left alone; 1 location created.\n',
  );
  expect(await assignments(app)).toContain('32 44 52 null');
});

it('exports links as a column, a grid and a workbook', async () => {
  const cwd = folderWith();
  expect((await run(cwd, 'export', 'Tech', '--with', 'TechsLocations')).stdout).toBe(
    '\uFEFFId,TechName,TechsLocations\r\n31,Ann,"Bridge, Canal"\r\n32,Bob,Bridge\r\n',
  );
  await run(cwd, 'export', 'Tech.techsLocations', 'grid.xlsx', '--grid');
  expect(
    cellsOf(readFileSync(path.join(cwd, 'grid.xlsx'))).map((row) => Array.from(row, (cell) => cell?.v).join()),
  ).toEqual(['Tech,Airport,Bridge,Canal,Depot', 'Ann,,x,x', 'Bob,,x']);
});
