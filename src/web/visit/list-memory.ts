// Remembers in cookies how a person left each list. The cookies' path limits them to the pages of that one model.

import type { Request, Response } from 'express';
import type { Model } from '../../model/schema/description.js';
import { LAYOUT_PARAMETERS, OPEN_FILTERS } from '../binding/list-query.js';
import { PostedForm } from '../binding/posted-form.js';
import { queryString } from '../view-models/urls.js';
import { readCookie, writeCookie } from './cookies.js';

/** The cookie for the search, filters, order and page. It lasts until the browser closes. */
const PLACE = 'joinery_place';
/** The cookie for the columns and the page size. */
const LAYOUT = 'joinery_layout';
const LAYOUT_LIFETIME_MS = 365 * 24 * 3_600_000;

/** A cookie holds 4,096 bytes, and the escapes of a query are escaped again in it. */
const MAX_LENGTH = 2000;

interface RequestAndResponse {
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
  { request, response }: RequestAndResponse,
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

export function rememberPlace(visit: RequestAndResponse, model: Model, query: PostedForm): void {
  // While the filter panel is open for a search among its choices, the query has filters that are not applied yet.
  if (query.has(OPEN_FILTERS)) return;
  const place = query.entries().filter((entry) => !isLayout(entry));
  remember(visit, PLACE, model, place);
}

/** Adds the remembered columns and page size to a query that names none, and remembers the ones that it does name. */
export function withRememberedLayout(visit: RequestAndResponse, model: Model, query: PostedForm): PostedForm {
  const recalled = remembered(visit.request, LAYOUT, model).filter((entry) => isLayout(entry) && !query.has(entry[0]));
  const entries = [...recalled, ...query.entries()];
  remember(visit, LAYOUT, model, entries.filter(isLayout), LAYOUT_LIFETIME_MS);
  return new PostedForm(entries);
}

function isLayout([name]: [string, string]): boolean {
  return LAYOUT_PARAMETERS.includes(name);
}
