import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { projectFile } from '../../../src/app/database.js';
import { command, folderWith } from '../../support/processes.js';

const scaffold = (cwd, ...args) => command(['scaffold', ...args, '--schema', projectFile('prisma/schema')], { cwd });
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.includes('.'))
    .sort();

it("writes the bundled app's own code for JobPost and Tech, and says how to register it", async () => {
  const cwd = folderWith();
  const { stdout } = await scaffold(cwd, 'JobPost', 'Tech', '--out', 'admin');
  expect(stdout).toContain("import { JobPostController } from './admin/controllers/job-post.js';");
  expect(stdout).toContain('controllers: { JobPost: new JobPostController(), Tech: new TechController() },');

  const files = filesIn(path.join(cwd, 'admin'));
  expect(files).toHaveLength(8);
  for (const file of files) {
    const client = path.relative(path.join(cwd, 'admin/controllers'), projectFile('prisma/generated'));
    const bundled = readFileSync(projectFile(file.startsWith('views') ? file : `src/app/${file}`), 'utf8');
    expect(readFileSync(path.join(cwd, 'admin', file), 'utf8')).toBe(
      bundled.replace('../../index.js', 'prisma-joinery').replace('../../../prisma/generated', client),
    );
  }
});

it('writes nothing with --dry-run, and overwrites nothing without --force', async () => {
  const cwd = folderWith();
  expect((await scaffold(cwd, 'Tech', '--dry-run')).stdout).toContain('Would write joinery/controllers/tech.ts');
  expect(filesIn(cwd)).toEqual([]);

  await scaffold(cwd, 'Tech');
  const view = path.join(cwd, 'joinery/views/Tech/form.ejs');
  writeFileSync(view, 'mine');
  expect(await scaffold(cwd, '--all')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Tech\/form.ejs[^]*--force/),
  });
  expect([filesIn(cwd).length, readFileSync(view, 'utf8')]).toEqual([4, 'mine']);
  await scaffold(cwd, 'Tech', '--force');
  expect(readFileSync(view, 'utf8')).toContain("ui.checkboxTable('TechsLocations'");
});

it.each([
  [[], 'Name the models to scaffold, or pass --all.'],
  [['tech'], 'Did you mean Tech?'],
  [['JoineryAccount'], 'The schema has no model "JoineryAccount".'],
])('refuses %j', async (args, message) => {
  expect(await scaffold(folderWith(), ...args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
