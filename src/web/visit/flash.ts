// A message for the page after a redirect. It travels in a cookie, so any process can show it.

import type { Request, Response } from 'express';
import { truncate } from '../../model/schema/words.js';
import { chunksOf } from '../../util/collections.js';
import type { Note } from '../view-models/similar-records.js';
import { clearCookie, readCookie, writeCookie } from './cookies.js';

export interface Flash {
  text: string;
  /** The id of the change that the message reports, for its link to the history. */
  change?: number;
  note?: Note;
}

const COOKIE = 'joinery_message';
/** Percent-encoded, a character can take nine bytes, and a cookie holds 4,096. */
const MAX_LENGTH = 400;
const NOTE_COOKIE = 'joinery_note';
const MAX_NOTE_BYTES = 3800;
const LIFETIME_MS = 60_000;

export function setFlash(request: Request, response: Response, { text, change, note }: Flash): void {
  const kept =
    note &&
    [note.text, ...note.links.flatMap((link) => [link.text, link.href?.slice(request.baseUrl.length)])].join('\n');
  if (kept && encodeURIComponent(kept).length <= MAX_NOTE_BYTES)
    writeCookie(request, response, NOTE_COOKIE, kept, LIFETIME_MS);
  writeCookie(request, response, COOKIE, `${change ?? ''}|${truncate(text, MAX_LENGTH)}`, LIFETIME_MS);
}

export function takeFlash(request: Request, response: Response): Flash | undefined {
  const [, change, text] = /^(\d*)\|(.+)$/s.exec(readCookie(request, COOKIE) ?? '') ?? [];
  if (text === undefined) return undefined;
  clearCookie(request, response, COOKIE);
  return { text, change: change ? Number(change) : undefined, note: takeNote(request, response) };
}

/** Another site on the same host could set this cookie, so a note's links are forced to stay within Joinery's path. */
function takeNote(request: Request, response: Response): Note | undefined {
  const kept = readCookie(request, NOTE_COOKIE);
  if (kept === undefined) return undefined;
  clearCookie(request, response, NOTE_COOKIE);
  const [text = '', ...rest] = kept.split('\n');
  const links = chunksOf(rest, 2).map(([label = '', path = '']) => ({
    text: label,
    href: `${request.baseUrl}/${path.replace(/^\W+/, '')}`,
  }));
  return { text, links };
}
