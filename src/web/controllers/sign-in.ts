import type { Request } from 'express';
import { SIGN_IN_LASTS_MS, THROTTLE_MINUTES } from '../../operations/accounts/sign-ins.js';
import { PostedForm } from '../binding/posted-form.js';
import { keptInput } from '../view-models/kept-input.js';
import { clearCookie, readCookie, writeCookie } from '../visit/cookies.js';
import { notFound } from '../visit/page-error.js';
import type { Team } from '../visit/site.js';
import type { Visit } from '../visit/visit.js';

const COOKIE = 'joinery_sign_in';
/** Where to go afterwards. */
const NEXT = 'next';
/** The prefix under which the sign-in form carries the fields of a form that was posted without a sign-in. */
const KEPT = '_kept.';

export function signInTokenOf(request: Request): string | undefined {
  return readCookie(request, COOKIE);
}

export function teamOf({ site }: Visit): Team {
  if (!site.team) throw notFound();
  return site.team;
}

/** What a stranger gets instead of any other page. */
export function askToSignIn(visit: Visit): void {
  const { request, urls, form } = visit;
  const next = request.originalUrl;
  // A password must not travel on in a hidden field, so the account pages' own forms are let go.
  if (request.method === 'POST' && form.has('_csrf') && !request.path.toLowerCase().startsWith('/_account')) {
    showSignIn(visit, { next, kept: visit.keptForm.entries(), status: 401 });
  } else {
    visit.redirect(
      urls.own('account/sign-in', request.method === 'POST' || request.path === '/' ? {} : { [NEXT]: next }),
    );
  }
}

/** GET /_account/sign-in */
export function signInPage(visit: Visit): void {
  if (visit.visitor.kind === 'hosted') throw notFound();
  if (visit.visitor.kind === 'local')
    visit.render('account/none', { canHaveAccounts: !!visit.site.team }, { title: 'No sign-in' });
  else showSignIn(visit, { next: visit.query.all(NEXT)[0], kept: [] });
}

/** POST /_account/sign-in */
export async function signIn(visit: Visit): Promise<void> {
  const { form, response } = visit;
  const posted = form.spelledAs(['Name', 'Password']);
  const [name = '', password = '', next] = ['Name', 'Password', NEXT].map((field) => posted.one(field));
  const kept = form
    .entries()
    .flatMap(([field, value]): [string, string][] =>
      field.startsWith(KEPT) ? [[field.slice(KEPT.length), value]] : [],
    );

  const refused = await startSignIn(visit, name, password);
  if (refused === 'throttled') {
    response.set('Retry-After', String(THROTTLE_MINUTES * 60));
    const error = `There have been too many failed attempts. Try again in ${THROTTLE_MINUTES} minutes.`;
    showSignIn(visit, { next, kept, name, error, status: 429 });
  } else if (refused) {
    showSignIn(visit, { next, kept, name, error: 'The name or the password is wrong.', status: 422 });
  } else if (kept.length > 0) {
    const title = 'You are signed in again';
    const input = keptInput(new PostedForm(kept), ownAddress(visit, next), true);
    visit.render(
      'error',
      { title, message: 'Your form is not saved yet. All that you entered is still here.', kept: input },
      { title },
    );
  } else {
    visit.redirect(ownAddress(visit, next ?? visit.query.all(NEXT)[0]));
  }
}

/** The browser gets a new cookie, and the one that it came with stops working. */
export async function startSignIn(
  visit: Visit,
  name: string,
  password: string,
): Promise<'wrong' | 'throttled' | undefined> {
  const { request, response } = visit;
  const { signIns } = teamOf(visit);
  const outcome = await signIns.start(name, password, request.ip ?? '');
  if ('refused' in outcome) return outcome.refused;
  const earlier = signInTokenOf(request);
  if (earlier) await signIns.end(earlier);
  writeCookie(request, response, COOKIE, outcome.token, SIGN_IN_LASTS_MS);
  return undefined;
}

/** POST /_account/sign-out */
export async function signOut(visit: Visit): Promise<void> {
  await teamOf(visit).signIns.end(signInTokenOf(visit.request) ?? '');
  clearCookie(visit.request, visit.response, COOKIE);
  visit.redirect(visit.urls.own('account/sign-in'), 'You are signed out.');
}

interface SignInPage {
  next: string | undefined;
  kept: [string, string][];
  name?: string;
  error?: string;
  status?: number;
}

function showSignIn(visit: Visit, { next, kept, name = '', error, status }: SignInPage): void {
  const carried = [
    ...(next ? [{ name: NEXT, value: next }] : []),
    ...kept.map(([field, value]) => ({ name: KEPT + field, value })),
  ];
  visit.render('account/sign-in', { name, error, carried, keepsForm: kept.length > 0 }, { title: 'Sign in', status });
}

/** Browsers read `//host` and `/\host` as another site, and skip tabs and line breaks while doing so. */
function ownAddress({ urls }: Visit, next = ''): string {
  return next.startsWith(urls.home()) && /^\/(?!\/)[!-[\]-~]*$/.test(next) ? next : urls.home();
}
