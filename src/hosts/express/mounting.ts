// Joinery within an app of Express 4 or 5. All use of Express beyond its documented API is in this folder.

import type { Express, NextFunction, Request, RequestHandler, Response } from 'express';
import { wrongHost } from '../hosted-pages.js';
import { rememberMountPath, shieldRememberedPaths } from './first-post.js';
import type { Shield } from './host-parsers.js';

/** Limits how many paths are learnt, since a mount path with a parameter matches any number of them. */
const MAX_PATHS = 100;

type Path = string | RegExp;

type App = Express & {
  parent?: App;
  handle(request: Request, response: Response, next?: NextFunction): void;
};

/** Express 4 keeps its router in `_router`, and throws when asked for `router`. */
interface Routed {
  _router?: { stack: unknown[] };
  router: { stack: unknown[] };
}

/**
 * Makes the app behave the same wherever it is mounted: on an app, under a Router, or in an app within an app. Gives a
 * function that stops watching the process's requests.
 */
export function makeMountable(express: Express, shield: Shield): () => void {
  const app = express as App;
  const shielding: RequestHandler = (request, _response, next) => {
    shield(request, request.url);
    next();
  };
  let host: unknown;
  app.on('mount', (parent: unknown, isUnderRouter?: boolean) => {
    host = parent;
    if (!isUnderRouter) useFirst(parent as App, [app.mountpath].flat().map(withOwnNames), shielding);
  });
  // Only a first request shows whether the app is nested, and that request may itself be the post that needs shielding.
  const unsubscribe = shieldRememberedPaths(shield);
  let isNested = false;

  const learnt = new WeakMap<App, Set<string>>();
  const learnPath = (root: App, path: string): void => {
    const paths = learnt.get(root) ?? new Set();
    if (paths.has(path) || paths.size >= MAX_PATHS) return;
    learnt.set(root, paths.add(path));
    useFirst(root, startingWith(path), shielding);
  };

  const handle = app.handle.bind(app);
  app.handle = (request, response, next) => {
    if (!isFromNode(response)) {
      refuseHost(next);
      return;
    }
    const caller = request.app as App | undefined;
    if (!caller) request.baseUrl ||= strippedPath(request);
    // A Router does not tell an app that it is mounted, so it would lose the host's `trust proxy` and its additions to
    // requests and responses.
    if (caller && caller !== host) app.emit('mount', caller, true);
    if (caller && (caller !== app.parent || caller.parent)) {
      isNested = true;
      learnPath(rootOf(caller), request.baseUrl);
      // A shared cache may keep a script, and would keep the cookie with it.
      if (!request.url.startsWith('/_assets/')) rememberMountPath(request, response);
    } else if (!isNested) unsubscribe();
    handle(request, response, next);
  };
  return unsubscribe;
}

/** Fastify calls a plugin as it starts, and Next.js a route handler, each with arguments of its own. */
function isFromNode(response: Partial<Response> | undefined): boolean {
  return typeof response?.setHeader === 'function';
}

function refuseHost(next: NextFunction | undefined): void {
  const error = wrongHost('joinery() gives an Express app.');
  if (!next) throw error;
  next(error);
}

/** Connect, and hosts modelled on it, take the mount path off the address without saying what it was. */
function strippedPath({ url, originalUrl = url }: { url: string; originalUrl?: string }): string {
  const [whole = '', rest = ''] = [originalUrl, url].map((address) => address.replace(/\/?(\?.*)?$/s, ''));
  return whole.endsWith(rest) ? whole.slice(0, whole.length - rest.length).replace(/^\/+/, '/') : '';
}

/** Puts a handler in front of all the host's own. */
function useFirst(host: App, path: Path | Path[], handler: RequestHandler): void {
  host.use(path, handler);
  const { _router: ofExpress4 } = host as unknown as Routed;
  const router = ofExpress4 ?? (host as unknown as Routed).router;
  // Express 4 starts with two handlers of its own. A badly encoded parameter would skip them, and leave the host's
  // error handler with a bare response.
  const start = ofExpress4 ? 2 : 0;
  const { stack } = router;
  // A new array, since requests under way are walking the old one by index.
  router.stack = [...stack.slice(0, start), ...stack.slice(-1), ...stack.slice(start, -1)];
}

/** Renames a path's parameters. Express would otherwise run `app.param('tenant')` here, ahead of the host's sign-in. */
function withOwnNames(path: Path): Path {
  return typeof path === 'string' ? path.replace(/(?<!\\|\(\?):(?=\w)/g, ':joinery_') : path;
}

/** Gives a RegExp, because Express 4 and 5 treat different characters of a string path as special. */
function startingWith(path: string): RegExp {
  return new RegExp(`^${path.replace(/\W/g, '\\$&')}(?=/)`);
}

function rootOf(app: App): App {
  return app.parent ? rootOf(app.parent) : app;
}
