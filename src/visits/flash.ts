// A message for the page after a redirect. It travels in a cookie, so any process can show it.

import type { Request, Response } from 'express';
import { shortened } from '../schema/words.js';
import { clearCookie, readCookie, writeCookie } from './cookies.js';

export interface Flash {
  text: string;
  /** The change in the history that it reports. */
  change?: number;
}

const COOKIE = 'joinery_message';
/** Percent-encoded, a character can take nine bytes, and a cookie holds 4,096. */
const MAX_LENGTH = 400;
const LIFETIME_MS = 60_000;

export function setFlash(request: Request, response: Response, { text, change }: Flash): void {
  writeCookie(request, response, COOKIE, `${change ?? ''}|${shortened(text, MAX_LENGTH)}`, LIFETIME_MS);
}

export function takeFlash(request: Request, response: Response): Flash | undefined {
  const [, change, text] = /^(\d*)\|(.+)$/s.exec(readCookie(request, COOKIE) ?? '') ?? [];
  if (text === undefined) return undefined;
  clearCookie(request, response, COOKIE);
  return { text, change: change ? Number(change) : undefined };
}
