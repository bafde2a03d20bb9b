// Under a Router, Joinery learns which app it is in, and where, only when a request reaches it. If that is a post, from
// a form that was opened before a restart or on another process, the host's parser has had it by then. So the browser
// keeps the path in a cookie, and Node shows Joinery each request before any app sees it.
//
// A forged cookie gains nothing: it changes a content type, which the sender chooses anyway.

import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import type { Request, Response } from 'express';
import { CSRF_LIFETIME_MS } from '../../web/middleware/csrf.js';
import { readCookie, writeCookie } from '../../web/visit/cookies.js';
import type { Shield } from './host-parsers.js';

const COOKIE = 'joinery_path';
const CHANNEL = 'http.server.request.start';

export function rememberMountPath(request: Request, response: Response): void {
  if (readCookie(request, COOKIE) !== request.baseUrl)
    writeCookie(request, response, COOKIE, request.baseUrl, CSRF_LIFETIME_MS);
}

/** Shields the posts of the whole process that have the cookie, until the function that it gives is called. */
export function shieldRememberedPaths(shield: Shield): () => void {
  const onRequest = (message: unknown): void => {
    const { request } = message as { request: IncomingMessage };
    const path = request.method === 'POST' ? readCookie(request, COOKIE) : undefined;
    if (path !== undefined && request.url?.startsWith(path)) shield(request, request.url.slice(path.length));
  };
  subscribe(CHANNEL, onRequest);
  return () => void unsubscribe(CHANNEL, onRequest);
}
