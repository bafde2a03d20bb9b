// Signing in to Joinery's own accounts. A form that is posted after a sign-in has expired is carried through the
// sign-in page in hidden fields, so that its input is not lost.

import type { Request } from 'express';
import { SIGN_IN_LASTS_MS, THROTTLE_MINUTES } from '../../operations/accounts/sign-ins.js';
import { PostedForm } from '../binding/posted-form.js';
import { toUnsavedInput } from '../view-models/unsaved-input.js';
import type { Query } from '../view-models/urls.js';
import { clearCookie, readCookie, writeCookie } from '../visit/cookies.js';
import { notFound } from '../visit/page-error.js';
import type { Team } from '../visit/site.js';
import type { Visit } from '../visit/visit.js';

const COOKIE_NAME = 'joinery_sign_in';
/** The parameter that holds the URL to go to after signing in. */
const NEXT_PARAMETER = 'next';
/** The prefix of the hidden fields in which the sign-in form carries an unsaved form. */
const UNSAVED_PREFIX = '_kept.';

type SignInFailure = 'wrong' | 'throttled';

export function readSignInToken(request: Request): string | undefined {
  return readCookie(request, COOKIE_NAME);
}

/** Returns the stores of accounts and sign-ins, or throws a 404 error if this site has none. */
export function requireAccountStores({ site }: Visit): Team {
  if (!site.team) throw notFound();
  return site.team;
}

/** Responds to someone who is not signed in, in place of the page that they asked for. */
export function askToSignIn(visit: Visit): void {
  const { request, urls, form } = visit;
  const next = request.originalUrl;
  // The account pages' forms are not carried along, because a password must never be put in a hidden field.
  if (request.method === 'POST' && form.has('_csrf') && !request.path.toLowerCase().startsWith('/_account')) {
    showSignIn(visit, { next, kept: visit.keptForm.entries(), status: 401 });
  } else {
    const query: Query = request.method === 'POST' || request.path === '/' ? {} : { [NEXT_PARAMETER]: next };
    visit.redirect(urls.own('account/sign-in', query));
  }
}

/** GET /_account/sign-in */
export function signInPage(visit: Visit): void {
  if (visit.visitor.kind === 'hosted') throw notFound();
  if (visit.visitor.kind === 'local')
    visit.render('account/none', { canHaveAccounts: !!visit.site.team }, { title: 'No sign-in' });
  else showSignIn(visit, { next: visit.query.all(NEXT_PARAMETER)[0], kept: [] });
}

/** POST /_account/sign-in */
export async function signIn(visit: Visit): Promise<void> {
  const { form, response } = visit;
  const posted = form.spelledAs(['Name', 'Password']);
  const [name = '', password = '', next] = ['Name', 'Password', NEXT_PARAMETER].map((field) => posted.one(field));
  const kept = form
    .entries()
    .filter(([field]) => field.startsWith(UNSAVED_PREFIX))
    .map(([field, value]): [string, string] => [field.slice(UNSAVED_PREFIX.length), value]);

  const refused = await startSignIn(visit, name, password);
  if (refused === 'throttled') {
    response.set('Retry-After', String(THROTTLE_MINUTES * 60));
    const error = `There have been too many failed attempts. Try again in ${THROTTLE_MINUTES} minutes.`;
    showSignIn(visit, { next, kept, name, error, status: 429 });
  } else if (refused) {
    showSignIn(visit, { next, kept, name, error: 'The name or the password is wrong.', status: 422 });
  } else if (kept.length > 0) {
    const title = 'You are signed in again';
    const message = 'Your form is not saved yet. All that you entered is still here.';
    const input = toUnsavedInput(new PostedForm(kept), safeRedirectUrl(visit, next), true);
    visit.render('error', { title, message, kept: input }, { title });
  } else {
    visit.redirect(safeRedirectUrl(visit, next ?? visit.query.all(NEXT_PARAMETER)[0]));
  }
}

/** Returns why the sign-in was refused, if it was. On success, sets a new cookie and ends the previous sign-in. */
export async function startSignIn(visit: Visit, name: string, password: string): Promise<SignInFailure | undefined> {
  const { request, response } = visit;
  const { signIns } = requireAccountStores(visit);
  const outcome = await signIns.start(name, password, request.ip ?? '');
  if ('refused' in outcome) return outcome.refused;
  const previousToken = readSignInToken(request);
  if (previousToken) await signIns.end(previousToken);
  writeCookie(request, response, COOKIE_NAME, outcome.token, SIGN_IN_LASTS_MS);
  return undefined;
}

/** POST /_account/sign-out */
export async function signOut(visit: Visit): Promise<void> {
  await requireAccountStores(visit).signIns.end(readSignInToken(visit.request) ?? '');
  clearCookie(visit.request, visit.response, COOKIE_NAME);
  visit.redirect(visit.urls.own('account/sign-in'), 'You are signed out.');
}

interface SignInState {
  next: string | undefined;
  kept: [string, string][];
  name?: string;
  error?: string;
  status?: number;
}

function showSignIn(visit: Visit, { next, kept, name = '', error, status }: SignInState): void {
  const carried = [
    ...(next ? [{ name: NEXT_PARAMETER, value: next }] : []),
    ...kept.map(([field, value]) => ({ name: UNSAVED_PREFIX + field, value })),
  ];
  visit.render('account/sign-in', { name, error, carried, keepsForm: kept.length > 0 }, { title: 'Sign in', status });
}

/**
 * Prevents an open redirect: returns `next` only if it is a path within this app. Browsers read `//host` and `/\host`
 * as another site, and ignore tabs and line breaks, so only printable ASCII without a backslash passes.
 */
function safeRedirectUrl({ urls }: Visit, next = ''): string {
  return next.startsWith(urls.home()) && /^\/(?!\/)[!-[\]-~]*$/.test(next) ? next : urls.home();
}
