// CSRF protection by double submit: a random secret is kept in a cookie and repeated in every form. The server stores
// nothing, so any process can accept any form. Other ports and subdomains can set cookies, so origins are checked too.

import { randomBytes, timingSafeEqual } from 'node:crypto';
import express, { type Request, type Response } from 'express';
import type { PostedForm } from '../binding/posted-form.js';
import { readCookie, writeCookie } from '../visit/cookies.js';
import { PageError } from '../visit/page-error.js';

const FIELD_NAME = '_csrf';
const COOKIE_NAME = 'joinery_csrf';
/** The cookie outlives the browser session, because a restarted browser restores its tabs and their forms. */
export const CSRF_LIFETIME_MS = 365 * 24 * 3_600_000;
const TOKEN_PATTERN = /^([\w-]{43})(?:\.([\w-]{43}))?$/;
const TOKEN_BYTES = 32;

/** Returns the secret in the browser's cookie, and sets a new cookie if there is no valid one. */
export function ensureCsrfSecret(request: Request, response: Response): string {
  const existing = unmaskToken(readCookie(request, COOKIE_NAME) ?? '');
  if (existing) return existing;
  const secret = randomBytes(TOKEN_BYTES).toString('base64url');
  writeCookie(request, response, COOKIE_NAME, secret, CSRF_LIFETIME_MS);
  return secret;
}

/** Masks the secret afresh for each page. Otherwise the length of compressed pages could reveal it (BREACH). */
export function createCsrfToken(secret: string): string {
  const mask = randomBytes(TOKEN_BYTES).toString('base64url');
  return `${xor(secret, mask)}.${mask}`;
}

/** Returns undefined for a malformed token. A token without a mask, as in the cookie, is the secret itself. */
function unmaskToken(token: string): string | undefined {
  const [, text, mask] = TOKEN_PATTERN.exec(token) ?? [];
  return text && xor(text, mask ?? '');
}

function xor(text: string, mask: string): string {
  const [bytes, maskBytes] = [Buffer.from(text, 'base64url'), Buffer.from(mask, 'base64url')];
  return Buffer.from(bytes.map((byte, index) => byte ^ (maskBytes[index] ?? 0))).toString('base64url');
}

/** Returns the form if its token and origin are valid, and otherwise throws a 403 error. */
export function checkCsrf(request: Request, secret: string, form: PostedForm): PostedForm {
  const posted = unmaskToken(form.all(FIELD_NAME)[0] ?? '');
  const matches = posted !== undefined && timingSafeEqual(Buffer.from(posted), Buffer.from(secret));
  if (matches && !isFromAnotherOrigin(request)) return form;
  throw new PageError(
    403,
    'This form could not be verified',
    'Nothing was saved. The form came from another site, or cookies were cleared after it was opened. Open it again.',
  );
}

/** A client that is not a browser sends neither header, and needs only the token. */
function isFromAnotherOrigin(request: Request): boolean {
  const site = request.get('Sec-Fetch-Site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const origin = request.get('Origin');
  // Use Express 5's getter for `request.host`, because in a host app on Express 4 that property lacks the port.
  return origin !== undefined && origin.replace(/^https?:\/\//, '') !== Reflect.get(express.request, 'host', request);
}
