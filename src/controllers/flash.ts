// A message for the page after a redirect. It travels in a cookie, so any process can show it.

import type { Request, Response } from 'express';
import { shortened } from '../schema/words.js';
import { clearCookie, readCookie, writeCookie } from './cookies.js';

const COOKIE = 'joinery_message';
/** Percent-encoded, a character can take nine bytes, and a cookie holds 4,096. */
const MAX_LENGTH = 400;
const LIFETIME_MS = 60_000;

export function setFlash(request: Request, response: Response, message: string): void {
  writeCookie(request, response, COOKIE, shortened(message, MAX_LENGTH), LIFETIME_MS);
}

export function takeFlash(request: Request, response: Response): string | undefined {
  const message = readCookie(request, COOKIE);
  if (message) clearCookie(request, response, COOKIE);
  return message;
}
