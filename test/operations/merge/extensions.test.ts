import { beforeEach, describe, expect, it } from 'vitest';
import { standalone } from '../../../src/index.js';
import { useSchema } from '../../support/apps.js';
import { updateOperation } from '../../support/database.js';
import { mergeAndUndo, mergePath } from '../../support/merging.js';

const reversed = (text) => text && [...text].reverse().join('');
const changing = (change) => (row) => (row.role ? { ...row, role: change(row.role) } : row);

function useExtension(membership) {
  const build = ({ prisma, schema }) => standalone({ schema, prisma: prisma.$extends({ query: { membership } }) });
  const app = useSchema('tenants', { withHistory: true, build });
  beforeEach(() =>
    app.database.run(`INSERT INTO "Organisation" VALUES (1, 'A'); INSERT INTO "User" VALUES (11, 'a@b.test', 'x', 1);
      INSERT INTO "Project" (id, name, "organisationId") VALUES (21, 'P', 1), (22, 'Q', 1), (23, 'R', 1);
      INSERT INTO "Membership" VALUES (22, 11, 'lead', NULL), (23, 11, 'guest', NULL)`),
  );
  return app;
}

describe.each([
  ['does nothing else', ({ args, query }) => query(args)],
  ['encrypts too', ({ args, query }) => query({ ...args, data: changing((role) => `#${role}`)(args.data) })],
  ['allows no update', () => Promise.reject(new Error('Append only.'))],
])('a client extension that masks, and %s', (_, update) => {
  const findMany = async ({ args, query }) => (await query(args)).map(changing(() => '****'));
  const app = useExtension({ findMany, [updateOperation]: update });

  it('has no mask stored by a merge, nor an undo promised that would store one', async () => {
    expect((await app.open(mergePath('Project', [21, 22]))).errors).toEqual([
      expect.stringContaining('does not show the role as it is stored'),
    ]);
    expect((await app.open(mergePath('Project', [22, 23]))).texts('#final')).toEqual([
      expect.stringContaining('cannot be undone'),
    ]);
    expect(await app.rows('Membership', 'role')).toEqual(['guest', 'lead']);
  });

  it('has no mask stored by a copy', async () => {
    await (await app.open('/Project/Create?_copy=22')).fill({ 'Project.Name': 'S' }).save();
    expect((await app.rows('Membership', 'role')).sort()).toEqual(['guest', 'lead', 'null']);
  });
});

describe('a client extension that encrypts', () => {
  const app = useExtension({
    findMany: async ({ args, query }) => (await query(args)).map(changing(reversed)),
    createManyAndReturn: ({ args, query }) => query({ ...args, data: args.data.map(changing(reversed)) }),
    create: ({ args, query }) => query({ ...args, data: changing(reversed)(args.data) }),
    [updateOperation]: ({ args, query }) => query({ ...args, data: changing(reversed)(args.data) }),
  });

  it('is obeyed by a merge and its undo', async () => {
    await mergeAndUndo(app, await app.open(mergePath('Project', [21, 22])), async () =>
      expect(await app.rows('Membership', 'projectId', 'role')).toEqual(['21 lead', '23 guest']),
    );
  });
});
