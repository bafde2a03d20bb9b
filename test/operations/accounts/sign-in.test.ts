import { beforeEach, describe, expect, it } from 'vitest';
import { hashPassword } from '../../../src/operations/accounts/passwords.js';
import { useBundledApp } from '../../support/apps.js';
import { addPosts, addTechs, assignments } from '../../support/fixtures.js';
import { addAccounts, PASSWORD, signedIn, trySignIn } from '../../support/team.js';

const app = useBundledApp();
const as = (name) => signedIn(app.newPerson(), name);
const isIn = async (person) => (await person.open('/JobPost')).status === 200;
const cookieOf = (page) => page.response.headers['set-cookie'].find((cookie) => cookie.startsWith('joinery_sign_in='));

describe('with no account', () => {
  it('there is no sign-in, and the page says so', async () => {
    const page = await app.open('/JobPost');
    expect(page.texts('.visitor')).toEqual(['No sign-in: open to anyone at this computer.']);
    expect((await page.follow('No sign-in')).text).toContain('prisma-joinery account add');
  });

  it.each(['X-Forwarded-For', 'Forwarded', 'Via', 'X-Real-IP'])(
    'a request with %s is refused, with what to do',
    async (header) => {
      const page = await app.person.open('/JobPost', { [header]: '203.0.113.9' });
      expect([page.status, page.text]).toEqual([403, expect.stringMatching(/through a proxy.*account add/)]);
    },
  );

  it('the first account closes the running app at once', async () => {
    expect(await isIn(app.person)).toBe(true);
    await addAccounts(app.prisma);
    expect(await isIn(app.person)).toBe(false);
  });
});

describe('with accounts', () => {
  beforeEach(() => addAccounts(app.prisma));

  it('leads back to the page that was asked for, whatever the case of the name', async () => {
    const form = await app.open((await app.open('/JobTag?q=a')).location);
    expect(form.html).not.toContain('Job posts');
    expect((await form.fill({ Name: ' Eddy', Password: PASSWORD }).save()).path).toBe('/JobTag?q=a');
  });

  it.each(['//evil.example', '/\\evil.example', 'https://evil.example', '/\t/evil.example'])(
    'never leads on to %j',
    async (next) => {
      const form = await app.open(`/_account/sign-in?${new URLSearchParams({ next })}`);
      expect((await form.fill({ Name: 'eddy', Password: PASSWORD }).submit()).location).toBe('/');
    },
  );

  it('says the same of a wrong name as of a wrong password, and never shows the password again', async () => {
    for (const name of ['eddy', 'nobody']) {
      const page = await trySignIn(app.person, name, 'wrong horse');
      expect([page.status, page.texts('[role=alert]')]).toEqual([422, ['The name or the password is wrong.']]);
      expect(page.html).not.toContain('wrong horse');
    }
  });

  it('throttles failed attempts, even simultaneous ones, for that name and for a while', async () => {
    // At its real cost, so that the attempts overlap while it is checked.
    await app.prisma.joineryAccount.updateMany({ data: { passwordHash: await hashPassword(PASSWORD) } });
    const form = (await app.open('/_account/sign-in')).fill({ Name: 'eddy', Password: 'wrong horse' });
    const answers = await Promise.all(Array.from({ length: 8 }, () => form.submit()));
    expect(answers.map(({ status }) => status).sort()).toEqual([422, 422, 422, 422, 422, 429, 429, 429]);
    expect([(await trySignIn(app.person, 'eddy')).status, (await trySignIn(app.person, 'ada')).status]).toEqual([
      429, 303,
    ]);
    await app.prisma.joineryAttempt.updateMany({ data: { at: new Date(Date.now() - 16 * 60_000) } });
    expect((await trySignIn(app.person, 'eddy')).status).toBe(303);
  });

  it('renews the cookie at each sign-in, stores only its hash, and ends it at sign-out', async () => {
    const cookies = [cookieOf(await trySignIn(app.person, 'eddy')), cookieOf(await trySignIn(app.person, 'eddy'))];
    const opens = () =>
      Promise.all(
        cookies.map(
          async (cookie) => (await app.newPerson().open('/JobPost', { Cookie: cookie.split(';')[0] })).status,
        ),
      );
    expect(cookies[1]).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await opens()).toEqual([303, 200]);
    expect(cookies[1]).not.toContain((await app.prisma.joinerySignIn.findFirst()).id);
    await (await app.open('/JobPost')).press('Sign out');
    expect(await opens()).toEqual([303, 303]);
  });

  it('keeps a form that is posted after the sign-in has run out, through a wrong password too', async () => {
    await addTechs(app.prisma);
    const person = await as('eddy');
    const form = (await person.open('/Tech/Edit/31'))
      .fill({ 'Tech.TechName': 'Anne' })
      .fillRow('TechsLocations', 'Canal', { Ext: '201' });
    await app.prisma.joinerySignIn.updateMany({ data: { expiresAt: new Date(Date.now() - 1000) } });

    const asked = await form.submit();
    expect([asked.status, await assignments(app)]).toEqual([401, expect.arrayContaining(['31 43 52 200'])]);
    const again = await asked.fill({ Name: 'eddy', Password: 'wrong horse' }).submit();
    const back = await again.fill({ Password: PASSWORD }).submit();
    expect(back.html).not.toContain(PASSWORD);
    expect((await back.save()).message).toBe('Saved “Anne”. Name changed. 1 location changed.');
  });

  it('offers a viewer nothing to change', async () => {
    await addPosts(app.prisma);
    const viewer = await as('vic');
    for (const path of ['/JobPost', '/JobPost/Details/1', '/Employer/Details/21']) {
      expect((await viewer.open(path)).html).not.toMatch(/\/(Edit|Delete|Create|Import|Bulk)\b/);
    }
  });

  it("ends a person's other sign-ins when they change their password", async () => {
    const [here, there] = [await as('eddy'), await as('eddy')];
    const form = await here.open('/_account/password');
    expect((await form.fill({ Current: 'wrong horse', Password: 'battery staple' }).submit()).status).toBe(422);
    expect((await form.fill({ Current: PASSWORD, Password: 'short' }).submit()).text).toContain('between 8 and');
    await form.fill({ Password: 'battery staple' }).save();
    expect([await isIn(here), await isIn(there)]).toEqual([true, false]);
    expect((await trySignIn(there, 'eddy', 'battery staple')).status).toBe(303);
  });

  it('lets an admin add, change and remove accounts, each with effect at once', async () => {
    const [admin, editor, viewer] = [await as('ada'), await as('eddy'), await as('vic')];
    const page = await admin.open('/_account/all');
    await page.fill({ Name: 'Nia', Role: 'editor', Password: PASSWORD }).save();
    expect((await page.fill({ Name: 'nia' }).submit()).text).toContain('There is already an account named “nia”.');
    page.named('button', 'Save: eddy').form.elements.Role.value = 'viewer';
    await page.press('Save: eddy');
    await page.press('Remove: vic');

    expect([(await editor.open('/JobTag/Create')).status, await isIn(viewer), await isIn(await as('Nia'))]).toEqual([
      403,
      false,
      true,
    ]);
    const own = await admin.post('/_account/all', { _csrf: page.control('_csrf').value, _do: 'remove', Name: 'ADA' });
    expect([own.status, await isIn(admin)]).toEqual([422, true]);
  });

  it.each(['JoineryAccount', 'JoinerySignIn', 'JoineryAttempt', 'JoineryChange', 'JoineryEntry'])(
    'never serves %s',
    async (model) => {
      const admin = await as('ada');
      expect((await admin.open(`/${model}`)).status).toBe(404);
      expect((await admin.open('/_schema')).html).not.toContain(model);
    },
  );
});
