// A host app's body parser runs before Joinery does. `express.urlencoded` refuses large forms, and in its extended mode
// merges `T[0].A` and `T[0].B` beyond repair. So a post to one of Joinery's routes gets a content type that no parser
// knows, from a handler put in front of all the host's own, and its body arrives unread.

import type { IncomingMessage, ServerResponse } from 'node:http';
import express, { type Express, type Request, type RequestHandler } from 'express';
import type { Schema } from '../schema/description.js';
import { modelInPath } from './dispatch.js';
import { isModelRoute, routes } from './routes.js';

const DISGUISE = 'application/x-joinery';
/** A mount path with a parameter in it has no end of spellings. */
const MAX_PATHS = 100;

const realTypes = new WeakMap<Request, string | undefined>();

export function restoreContentType(request: Request): void {
  if (realTypes.has(request)) request.headers['content-type'] = realTypes.get(request);
}

/** Express 4 keeps its router in `_router`, and throws when asked for `router`. */
interface HostInternals {
  _router?: { stack: unknown[] };
  router: { stack: unknown[] };
}

type Handle = (request: IncomingMessage, response: ServerResponse, next: unknown) => void;

export function shieldFromHostParsers(app: Express, schema: Schema): Express {
  const disguise = express.Router();
  for (const route of routes.filter(({ method }) => method === 'post')) {
    disguise.post(route.path, (request, _response, next) => {
      if (!realTypes.has(request) && (!isModelRoute(route) || modelInPath(schema, request))) {
        realTypes.set(request, request.headers['content-type']);
        request.headers['content-type'] = DISGUISE;
      }
      next('router');
    });
  }
  const onPosts: RequestHandler = (request, response, next) => {
    if (request.method === 'POST') disguise(request, response, next);
    else next();
  };

  const shielded = new Set<string>();
  const shield = (host: Express, path: string): void => {
    host.use(path, onPosts);
    const internals = host as unknown as HostInternals;
    const router = internals._router ?? internals.router;
    // A new array, since requests under way are walking the old one by index.
    router.stack = [...router.stack.slice(-1), ...router.stack.slice(0, -1)];
  };
  app.on('mount', (host) => shield(host as Express, app.mountpath as string));

  // Under a Router, or an app within an app, there is no such event. The first request then tells where Joinery is.
  const internals = app as unknown as { handle: Handle };
  const handle = internals.handle.bind(app);
  internals.handle = (request, response, next) => {
    const { app: caller, baseUrl = '' } = request as Partial<Request>;
    const root = caller && rootOf(caller as Express);
    const isKnown =
      !root ||
      (root === (app as Nested).parent && caller === root) ||
      shielded.has(baseUrl) ||
      shielded.size >= MAX_PATHS;
    if (!isKnown) {
      shielded.add(baseUrl);
      shield(root, baseUrl.replace(/[^\w/-]/g, '\\$&') || '/');
    }
    handle(request, response, next);
  };
  return app;
}

type Nested = Express & { parent?: Nested };

function rootOf(app: Nested): Nested {
  return app.parent ? rootOf(app.parent) : app;
}
