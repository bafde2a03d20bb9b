// A random token, kept in a cookie and repeated in every form. It needs no secret on the server, so a form opened on
// one process saves on another. Since other ports and subdomains can set cookies, the origin is checked as well.

import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Request, Response } from 'express';
import { readCookie, writeCookie } from '../controllers/cookies.js';
import { PageError } from '../controllers/page-error.js';

export const CSRF_FIELD = '_csrf';
const COOKIE = 'joinery_csrf';
const TOKEN = /^[\w-]{43}$/;

export function csrfTokenOf(request: Request, response: Response): string {
  const known = readCookie(request, COOKIE) ?? '';
  if (TOKEN.test(known)) return known;
  const token = randomBytes(32).toString('base64url');
  writeCookie(request, response, COOKIE, token);
  return token;
}

export function checkCsrf(request: Request, expected: string, [posted = '']: string[]): void {
  const matches = TOKEN.test(posted) && timingSafeEqual(Buffer.from(posted), Buffer.from(expected));
  if (matches && !isFromAnotherOrigin(request)) return;
  throw new PageError(
    403,
    'This form could not be verified',
    'Nothing was saved. The form came from another site, or cookies were cleared after it was opened. Open it again.',
  );
}

/** Programs send neither header. For them the token is enough. */
function isFromAnotherOrigin(request: Request): boolean {
  const site = request.get('Sec-Fetch-Site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const origin = request.get('Origin');
  return origin !== undefined && origin.replace(/^https?:\/\//, '') !== request.host;
}
