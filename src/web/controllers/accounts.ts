// The pages on which a person changes their password, and an admin manages accounts.

import { AccountError, MIN_PASSWORD_LENGTH } from '../../operations/accounts/accounts.js';
import { ROLES } from '../../operations/accounts/roles.js';
import type { Visit } from '../visit/visit.js';
import { startSignIn, requireAccountStores } from './sign-in.js';

/** GET /_account/password */
export function passwordPage(visit: Visit, error?: string): void {
  const page = { title: 'Change your password', status: error ? 422 : 200 };
  visit.render('account/password', { error, minLength: MIN_PASSWORD_LENGTH }, page);
}

/** POST /_account/password */
export async function changePassword(visit: Visit): Promise<void> {
  const name = await visit.visitor.name();
  const [current = '', password = ''] = ['Current', 'Password'].map((field) => visit.form.one(field));
  await withErrorPage(visit, passwordPage, async () => {
    // Check the current password by signing in with it, so that guesses on this page are throttled too.
    const refused = await startSignIn(visit, name, current);
    if (refused === 'wrong') throw new AccountError('The current password is wrong.');
    if (refused) throw new AccountError('There have been too many failed attempts.');
    await requireAccountStores(visit).accounts.setPassword(name, password);
    await startSignIn(visit, name, password);
    const message = 'Your password is changed, and you are signed out everywhere else.';
    visit.redirect(visit.urls.own('account/password'), message);
  });
}

/** GET /_account/all */
export async function accountsPage(visit: Visit, error?: string): Promise<void> {
  const accounts = (await requireAccountStores(visit).accounts.list()).map(({ id, name, role }) => ({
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
  const { accounts } = requireAccountStores(visit);
  const [command, name = '', role = '', password = ''] = ['_do', 'Name', 'Role', 'Password'].map((field) =>
    visit.form.one(field),
  );
  const confirm = (what: string): void =>
    visit.redirect(visit.urls.own('account/all'), `${what} the account “${name}”.`);
  await withErrorPage(visit, accountsPage, async () => {
    if (command === 'add') return accounts.add(name, role, () => password).then(() => confirm('Added'));
    // Admins cannot change or remove their own account, which ensures that one admin always remains.
    if ((await accounts.find(name))?.id === visit.visitor.account?.id)
      throw new AccountError('Another admin must change your own account.');
    if (command === 'remove') return accounts.remove(name).then(() => confirm('Removed'));
    if (password) await accounts.setPassword(name, password);
    await accounts.setRole(name, role);
    confirm('Saved');
  });
}

/** Runs `work`. If it throws an `AccountError`, renders the page again with that error's message. */
async function withErrorPage(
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
