import { AccountError, MIN_PASSWORD_LENGTH } from '../../operations/accounts/accounts.js';
import { ROLES } from '../../operations/accounts/roles.js';
import type { Visit } from '../visit/visit.js';
import { startSignIn, teamOf } from './sign-in.js';

/** GET /_account/password */
export function passwordPage(visit: Visit, error?: string): void {
  const page = { title: 'Change your password', status: error ? 422 : 200 };
  visit.render('account/password', { error, minLength: MIN_PASSWORD_LENGTH }, page);
}

/** POST /_account/password */
export async function changePassword(visit: Visit): Promise<void> {
  const name = await visit.visitor.name();
  const [current = '', password = ''] = ['Current', 'Password'].map((field) => visit.form.one(field));
  await orShowError(visit, passwordPage, async () => {
    // By signing in with it, so that guessing here is throttled too.
    const refused = await startSignIn(visit, name, current);
    if (refused)
      throw new AccountError(
        refused === 'wrong' ? 'The current password is wrong.' : 'There have been too many failed attempts.',
      );
    await teamOf(visit).accounts.setPassword(name, password);
    await startSignIn(visit, name, password);
    visit.redirect(
      visit.urls.own('account/password'),
      'Your password is changed, and you are signed out everywhere else.',
    );
  });
}

/** GET /_account/all */
export async function accountsPage(visit: Visit, error?: string): Promise<void> {
  const accounts = (await teamOf(visit).accounts.list()).map(({ id, name, role }) => ({
    name,
    role,
    isOwn: id === visit.visitor.account?.id,
  }));
  const typed = visit.form.one('_do') === 'add' ? { name: visit.form.one('Name'), role: visit.form.one('Role') } : {};
  const locals = { accounts, roles: ROLES, error, typed, minLength: MIN_PASSWORD_LENGTH };
  visit.render('account/all', locals, { title: 'Accounts', status: error ? 422 : 200 });
}

/** POST /_account/all */
export async function changeAccount(visit: Visit): Promise<void> {
  const { accounts } = teamOf(visit);
  const [command, name = '', role = '', password = ''] = ['_do', 'Name', 'Role', 'Password'].map((field) =>
    visit.form.one(field),
  );
  const done = (what: string): void => visit.redirect(visit.urls.own('account/all'), `${what} the account “${name}”.`);
  await orShowError(visit, accountsPage, async () => {
    if (command === 'add') return accounts.add(name, role, () => password).then(() => done('Added'));
    // So there is always an admin left.
    if ((await accounts.find(name))?.id === visit.visitor.account?.id)
      throw new AccountError('Another admin must change your own account.');
    if (command === 'remove') return accounts.remove(name).then(() => done('Removed'));
    if (password) await accounts.setPassword(name, password);
    await accounts.setRole(name, role);
    done('Saved');
  });
}

async function orShowError(
  visit: Visit,
  page: (visit: Visit, error: string) => Promise<void> | void,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof AccountError)) throw error;
    await page(visit, error.message);
  }
}
