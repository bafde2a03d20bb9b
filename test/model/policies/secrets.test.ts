import { body } from 'express-validator';
import { expect, it } from 'vitest';
import { Refused, standalone } from '../../../src/index.js';
import { models, served } from '../../support/foreign.js';
import { addAccounts, PASSWORD, signedIn } from '../../support/team.js';
import { useTenants } from '../../support/tenants.js';

const app = useTenants();

const TYPED = ' open sesame';
const TRACES = /sesame|emases/;
const stored = async (email) => (await app.prisma.user.findUnique({ where: { email } }))?.passwordHash;
const history = async (database) => JSON.stringify(await database.query('SELECT * FROM "JoineryEntry"'));

it('creates a user with a password, changes it, and keeps it when left empty', async () => {
  const changes = [];
  app.use({ hooks: { afterCommit: (context) => changes.push(...context.changes) } });
  const form = (await app.open('/User/Create')).fill({ 'User.Email': 'dee@acme.test' });
  expect([form.control('User.PasswordHash').type, (await form.submit()).errors]).toEqual([
    'password',
    ['Password is required.'],
  ]);
  const created = await form.fill({ 'User.PasswordHash': TYPED }).save();
  expect(await stored('dee@acme.test')).toBe('#emases nepo ');

  await (await created.follow('Edit')).fill({ 'User.Email': 'di@acme.test' }).save();
  expect(await stored('di@acme.test')).toBe('#emases nepo ');
  const changed = await (await created.follow('Edit')).fill({ 'User.PasswordHash': 'sesame' }).save();
  expect([changed.message, await stored('di@acme.test')]).toEqual([
    'Saved “di@acme.test”. Password changed.',
    '#emases',
  ]);

  const change = await changed.follow('Review or undo');
  expect(change.text).toMatch(/This cannot be undone.*Password: changed/);
  expect(changes.map(({ before, after }) => [before?.passwordHash, after.passwordHash])).toEqual([
    [undefined, '(new secret)'],
    ['(secret)', '(secret)'],
    ['(secret)', '(new secret)'],
  ]);
  const pages = [
    changed,
    change,
    await changed.follow('Edit'),
    await app.open('/User'),
    await app.open('/User/Export'),
  ];
  expect(pages.map(({ html }) => html).join() + (await history(app.database))).not.toMatch(TRACES);
  expect((await app.open('/User?q=emases')).listed).toEqual([]);
});

it('asks for it again where a form comes back, and never puts it on a page or in the log', async () => {
  const form = (await app.open('/User/Edit/11')).fill({ 'User.Email': '', 'User.PasswordHash': TYPED });
  const invalid = await form.submit();
  expect(invalid.texts('[data-retype]')).toEqual([
    'Type it again to save it. For safety it is never filled in for you.',
  ]);

  app.usePolicies({
    User: { secrets: { passwordHash: (typed) => Promise.reject(new Error(`Cannot hash ${typed}`)) } },
  });
  const failed = await form.fill({ 'User.Email': 'anne@acme.test' }).submit();
  expect([failed.status, app.logged[0]]).toEqual([
    500,
    expect.stringContaining('policies.User.secrets.passwordHash failed: Cannot hash …'),
  ]);
  app.use({});
  const again = await failed.press('Save again');
  expect([again.errorAt('User.PasswordHash'), again.control('User.Email').value]).toEqual([
    expect.stringContaining('Password was not kept.'),
    'anne@acme.test',
  ]);
  expect(invalid.html + failed.html + again.html + app.logged.join()).not.toMatch(TRACES);
});

it('holds what is typed to rules and to a Refused, but not an empty field on Edit', async () => {
  const refusing = (typed) => (typed === 'password' ? Promise.reject(new Refused('Too common.')) : typed);
  app.usePolicies(
    { User: { secrets: { passwordHash: refusing } } },
    { rules: { User: [body('User.passwordHash').isLength({ min: 8 }).withMessage('Too short.')] } },
  );
  for (const [typed, error] of [
    ['short', 'Too short.'],
    ['password', 'Too common.'],
    [' '.repeat(8), 'Password cannot be only spaces.'],
  ])
    expect(
      (await (await app.open('/User/Edit/11')).fill({ 'User.PasswordHash': typed }).submit()).errorAt(
        'User.PasswordHash',
      ),
    ).toBe(error);
  await app.edit('/User/Edit/11', { 'User.Email': 'anne@acme.test' });
  expect(await stored('anne@acme.test')).toBe('zzhash1');
});

it('takes it where a user is created in place, and not from a file', async () => {
  const opened = await (await app.open('/Task/Edit/34')).press('New user');
  const created = await opened
    .fill({ '_new.User.Email': 'dee@acme.test', '_new.User.PasswordHash': TYPED })
    .press('Create and select');
  expect([created.selected('Task.AssigneeId'), await stored('dee@acme.test')]).toEqual([
    ['dee@acme.test'],
    '#emases nepo ',
  ]);
  expect((await app.upload('/User/Import', 'Email,PasswordHash\neve@acme.test,x')).status).toBe(422);
});

it('stores a field marked writeOnly as typed, and keeps it off the sign-in page too', async () => {
  const schema = models(
    'model account {; id Int @id; email String @unique; /// @joinery.writeOnly; pin String @unique; }',
  );
  const { person, database, edit, column } = await served(
    `CREATE TABLE account (id INTEGER PRIMARY KEY, email TEXT NOT NULL UNIQUE, pin TEXT NOT NULL UNIQUE); INSERT INTO account VALUES (1, 'ann', 'emases')`,
    { schema, build: standalone },
  );
  await edit('/account/Create', { 'Account.Id': '2', 'Account.Email': 'bob', 'Account.Pin': TYPED });
  expect(await column('SELECT pin FROM account ORDER BY id')).toEqual(['emases', TYPED]);
  // Neither answer may confirm a guess about one record.
  expect((await edit('/account/Edit/1', { 'Account.Pin': 'emases' })).message).toBe('Saved “ann”. Pin changed.');
  const form = (await person.open('/account/Edit/2')).fill({ 'Account.Pin': 'emases' });
  expect((await form.submit()).errors).toEqual(['Another account already has this pin.']);

  await addAccounts({
    joineryAccount: {
      createMany: ({ data: [{ passwordHash }] }) =>
        database.run(`INSERT INTO "JoineryAccount" VALUES (1, 'eddy', 'editor', '${passwordHash}')`),
    },
  });
  const signIn = await form.submit();
  expect([signIn.status, signIn.html + (await history(database))]).toEqual([401, expect.not.stringMatching(TRACES)]);
  const kept = await signIn.fill({ Name: 'eddy', Password: PASSWORD }).submit();
  expect((await kept.press('Save again')).errorAt('Account.Pin')).toContain('Pin was not kept.');
  await signedIn(person, 'eddy');
});
