// What a browser remembers of each list. Its cookies go only to the pages of that one model.

import type { Request, Response } from 'express';
import type { Model } from '../../model/schema/description.js';
import { LAYOUT_PARAMETERS, OPEN_FILTERS } from '../binding/list-query.js';
import { PostedForm } from '../binding/posted-form.js';
import { queryString } from '../view-models/urls.js';
import { readCookie, writeCookie } from './cookies.js';

/** The search, filters, order and page: until the browser closes. */
const PLACE = 'joinery_place';
/** The columns and the page size. */
const LAYOUT = 'joinery_layout';
const LAYOUT_LIFETIME_MS = 365 * 24 * 3_600_000;

/** A cookie holds 4,096 bytes, and the escapes of a query are escaped again in it. */
const MAX_LENGTH = 2000;

interface Exchange {
  request: Request;
  response: Response;
}

function remembered(request: Request, cookie: string, { name }: Model): [string, string][] {
  const [, model, query] = /^(\w+)\?(.*)$/s.exec(readCookie(request, cookie) ?? '') ?? [];
  return model === name ? [...new URLSearchParams(query)] : [];
}

export function rememberedPlace(request: Request, model: Model): [string, string][] {
  return remembered(request, PLACE, model);
}

function remember(
  { request, response }: Exchange,
  cookie: string,
  model: Model,
  entries: [string, string][],
  lifetime?: number,
): void {
  const text = queryString(entries.filter(([name, value]) => value !== '' && !name.startsWith('_')));
  if (text === queryString(remembered(request, cookie, model))) return;
  const isKept = text !== '' && text.length <= MAX_LENGTH;
  writeCookie(request, response, cookie, isKept ? model.name + text : '', isKept ? lifetime : 0, `/${model.name}`);
}

export function rememberPlace(exchange: Exchange, model: Model, query: PostedForm): void {
  // A search among a filter's choices shows filters that nobody has applied yet.
  if (!query.has(OPEN_FILTERS))
    remember(
      exchange,
      PLACE,
      model,
      query.entries().filter((entry) => !isLayout(entry)),
    );
}

/** A list's query with the columns and size of last time, where it names none. Those that it names are remembered. */
export function withRememberedLayout(exchange: Exchange, model: Model, query: PostedForm): PostedForm {
  const recalled = remembered(exchange.request, LAYOUT, model).filter(
    (entry) => isLayout(entry) && !query.has(entry[0]),
  );
  const entries = [...recalled, ...query.entries()];
  remember(exchange, LAYOUT, model, entries.filter(isLayout), LAYOUT_LIFETIME_MS);
  return new PostedForm(entries);
}

function isLayout([name]: [string, string]): boolean {
  return LAYOUT_PARAMETERS.includes(name);
}
