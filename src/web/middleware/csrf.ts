// A random secret, kept in a cookie and repeated in every form. It needs nothing on the server, so a form opened on
// one process saves on another. Since other ports and subdomains can set cookies, the origin is checked as well.

import { randomBytes, timingSafeEqual } from 'node:crypto';
import express, { type Request, type Response } from 'express';
import type { PostedForm } from '../binding/posted-form.js';
import { readCookie, writeCookie } from '../visit/cookies.js';
import { PageError } from '../visit/page-error.js';

const FIELD = '_csrf';
const COOKIE = 'joinery_csrf';
/** A browser that is restarted brings back its tabs, and the forms in them must still save. */
export const CSRF_LIFETIME_MS = 365 * 24 * 3_600_000;
const TOKEN = /^([\w-]{43})(?:\.([\w-]{43}))?$/;
const TOKEN_BYTES = 32;

/** Stays the same for as long as the browser keeps its cookie. */
export function csrfSecretOf(request: Request, response: Response): string {
  const known = secretIn(readCookie(request, COOKIE) ?? '');
  if (known) return known;
  const secret = randomBytes(TOKEN_BYTES).toString('base64url');
  writeCookie(request, response, COOKIE, secret, CSRF_LIFETIME_MS);
  return secret;
}

/** Under a new mask for each page, or the length of compressed pages would give the secret away (BREACH). */
export function csrfTokenFor(secret: string): string {
  const mask = randomBytes(TOKEN_BYTES).toString('base64url');
  return `${xor(secret, mask)}.${mask}`;
}

/** A token without a mask is the secret itself. */
function secretIn(token: string): string | undefined {
  const [, text, mask] = TOKEN.exec(token) ?? [];
  return text && xor(text, mask ?? '');
}

function xor(text: string, mask: string): string {
  const [bytes, others] = [Buffer.from(text, 'base64url'), Buffer.from(mask, 'base64url')];
  return Buffer.from(bytes.map((byte, index) => byte ^ (others[index] ?? 0))).toString('base64url');
}

/** Gives the form back if it passes. */
export function checkCsrf(request: Request, secret: string, form: PostedForm): PostedForm {
  const posted = secretIn(form.all(FIELD)[0] ?? '');
  const matches = posted !== undefined && timingSafeEqual(Buffer.from(posted), Buffer.from(secret));
  if (matches && !isFromAnotherOrigin(request)) return form;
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
  return origin !== undefined && origin.replace(/^https?:\/\//, '') !== hostWithPort(request);
}

/** `request.host` as Express 5 has it. In a host with Express 4, that lacks the port. */
function hostWithPort(request: Request): string {
  return Reflect.get(express.request, 'host', request);
}
