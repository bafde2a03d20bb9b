// Compiles the code blocks of docs/multi-tenant.md as a user's project, and uses the pages that they give.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import express from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { projectFile } from '../../../src/app/database.js';
import { openDatabase } from '../../../src/index.js';
import { readSchemaFiles } from '../../../src/model/schema/source.js';
import { createTables, listening } from '../../support/apps.js';
import { moveSequencesOutOfTheWay } from '../../support/database.js';
import { undo } from '../../support/foreign.js';
import { Person } from '../../support/person.js';
import { databaseForTest, folderWith } from '../../support/processes.js';
import { compileProject } from '../../support/project.js';
import { confirm } from '../../support/tenants.js';

const guide = readFileSync(projectFile('docs/multi-tenant.md'), 'utf8');
const blocks = (language) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code).join('\n');

it('builds what it says', async () => {
  const cwd = folderWith({
    'prisma/schema.prisma': blocks('prisma') + readFileSync(projectFile('prisma/schema/joinery.prisma'), 'utf8'),
    'admin.ts': blocks('ts'),
    // This schema has an enum, whose values must stay literal in a function without parameters.
    'inline.ts': `import { joinery } from 'prisma-joinery';
      import type { PrismaClient } from './generated/client.js';
      export const mount = (prisma: PrismaClient) => joinery({ prisma, schema: '', authorize: () => true, policies: {
        Label: { rows: () => ({ OR: [{ trade: { in: ['GARDEN'] } }] }), fill: async () => ({ trade: 'HOUSE' }) },
        Task: { choices: { project: () => ({ trade: 'HOUSE' }) } },
      } });`,
  });
  await compileProject(cwd);

  const [database, schema] = [await databaseForTest(), path.join(cwd, 'prisma/schema.prisma')];
  await createTables(database, readSchemaFiles(schema));
  await database.run(`
    INSERT INTO "Organisation" VALUES (1, 'Acme'), (2, 'Rival');
    INSERT INTO "User" VALUES (11, 'ann@acme.test', 'x', true, 1), (12, 'bob@acme.test', 'x', false, 1), (13, 'cy@rival.test', 'x', true, 2);
    INSERT INTO "Project" VALUES (21, 'Pond', 'GARDEN', 900, NULL, 1), (22, 'Moat', 'GARDEN', 500, NULL, 2);
    INSERT INTO "Label" VALUES (31, 'Wet', 'GARDEN', 1), (32, 'High', 'HOUSE', 1), (33, 'Deep', 'GARDEN', 2);
    INSERT INTO "Task" VALUES (41, 'Dig', false, 21), (42, 'Flood', false, 22)`);
  await moveSequencesOutOfTheWay(database);
  const { prisma } = await openDatabase({ schema, url: database.url });
  const app = express().use(async (request, _response, next) => {
    request.user = (await prisma.user.findUnique({ where: { id: Number(request.get('User') ?? 0) } })) ?? undefined;
    next();
  });
  (await import(path.join(cwd, 'out/admin.js'))).mountAdmin(app, prisma, schema);
  const server = await listening(app);
  const welcomes = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => (welcomes.mockRestore(), server.close(), prisma.$disconnect()));
  const [ann, bob, stranger] = [11, 12, 0].map((id) => Object.assign(new Person(server), { id }));
  for (const person of [ann, bob]) person.agent.set('User', person.id);

  expect([
    (await stranger.open('/admin/Project')).status,
    (await ann.open('/admin/Project/Details/22')).status,
  ]).toEqual([403, 404]);
  expect([
    (await ann.open('/admin/Project')).texts('.records td').slice(0, 5),
    (await bob.open('/admin/Task')).listed,
  ]).toEqual([['Pond', 'Garden', '900', '', '1'], ['Dig']]);
  expect((await bob.open('/admin/Project/Details/21')).text).not.toMatch(/Budget|900/);

  const form = await bob.open('/admin/Project/Create');
  expect(form.options('SelectedLabels')).toEqual(['Wet']);
  const refreshed = await form.fill({ 'Project.Name': 'Roof', 'Project.Trade': 'House' }).press('Update the choices');
  await refreshed.fill({ SelectedLabels: ['High'] }).save();
  expect(await prisma.project.count({ where: { name: 'Roof', organisationId: 1, labels: { some: { id: 32 } } } })).toBe(
    1,
  );

  const newUser = (await ann.open('/admin/User/Create')).fill({
    'User.Email': 'dee@acme.test',
    'User.PasswordHash': 'short',
  });
  expect((await newUser.submit()).errors).toEqual(['A password needs at least 8 characters.']);
  await newUser.fill({ 'User.PasswordHash': 'long enough' }).save();
  expect(await prisma.user.findUnique({ where: { email: 'dee@acme.test' } })).toMatchObject({
    organisationId: 1,
    passwordHash: expect.stringMatching(/^\w{32}:\w{64}$/),
  });
  expect(welcomes.mock.calls).toEqual([['Welcome, dee@acme.test']]);
  expect(
    (await (await ann.open('/admin/User/Edit/11')).fill({ 'User.IsOwner': false }).submit()).errorAt('User.IsOwner'),
  ).toBe('An organisation needs an owner.');

  expect((await bob.open('/admin/Task/Delete/41')).status).toBe(403);
  const archived = await bob.open(
    (await confirm(await (await bob.open('/admin/Task/Details/41')).press('Archive'))).location,
  );
  expect((await bob.open('/admin/Task/Delete/41')).status).toBe(200);
  await undo(archived);

  const deleted = await (await ann.open('/admin/Project/Delete/21')).save();
  expect([deleted.listed, (await ann.open('/admin/Task')).listed]).toEqual([['Roof'], []]);
  await undo(deleted);
  expect([(await ann.open('/admin/Task')).listed, await prisma.task.count({ where: { archived: true } })]).toEqual([
    ['Dig'],
    0,
  ]);
});
