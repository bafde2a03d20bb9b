import express, { type Express, type NextFunction, type Request, type RequestHandler, type Response } from 'express';
import { TransactionAborted } from '../database/connections/connection.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import { askToSignIn } from './controllers/sign-in.js';
import { serveAssets } from './middleware/assets.js';
import { readForm, readUpload } from './middleware/body.js';
import { compressResponses } from './middleware/compression.js';
import { checkCsrf, ensureCsrfSecret, createCsrfToken } from './middleware/csrf.js';
import { dispatch } from './middleware/dispatch.js';
import { sendErrorPage } from './middleware/error-pages.js';
import { securityHeaders } from './middleware/headers.js';
import type { Logger } from './middleware/log.js';
import { routes, type Route } from './routes.js';
import type { Sites } from './sites.js';
import { notFound, PageError } from './visit/page-error.js';
import type { Site } from './visit/site.js';
import { Visit } from './visit/visit.js';
import type { Visitor } from './visit/visitor.js';

const NO_SUCH_PAGE: Route = { method: 'get', path: '', needs: 'entry', handle: () => Promise.reject(notFound()) };

/** The Express app with all of Joinery's pages. `first` is middleware that runs before all else, even the assets. */
export function pages(
  sites: Sites,
  authenticate: Authenticator,
  logger: Logger,
  first: RequestHandler[] = [],
): Express {
  const visits = new WeakMap<Request, Visit>();

  /** Every page goes through here: nothing reaches a controller without its CSRF check and its rights. */
  const answer = async (route: Route, request: Request, response: Response): Promise<void> => {
    const visit = new Visit(sites.fromSchema, request, response);
    visits.set(request, visit);
    // Back must fetch a page anew, so that it shows no stale data. The answer to a post has to come from the cache.
    response.set('Cache-Control', request.method === 'POST' ? 'private, no-cache' : 'no-store');
    visit.browser = ensureCsrfSecret(request, response);
    visit.csrfToken = createCsrfToken(visit.browser);
    const accept = async (read: typeof readForm): Promise<void> => {
      if (request.method === 'POST') visit.form = checkCsrf(request, visit.browser, await read(request));
    };

    // A form is read first, so that it is not lost if the sign-in has run out. A file is read only after the checks.
    if (!route.takesFile) await accept(readForm);
    const site = (visit.site = await sites.opened());
    visit.visitor = await authenticate(request, site);
    if (visit.visitor.kind === 'stranger' && route.needs !== 'nothing') askToSignIn(visit);
    else await dispatch(site, route, visit, () => (route.takesFile ? accept(readUpload) : undefined));
  };
  const page = (route: Route) => (request: Request, response: Response) =>
    request.method === 'POST' ? sites.posts.add(answer(route, request, response)) : answer(route, request, response);

  const app = express();
  app.disable('x-powered-by');
  app.use(securityHeaders(sites.fromSchema.brand), ...first, compressResponses);
  app.use('/_assets', serveAssets(sites.fromSchema.brand));
  app.get('/_health', health(sites.fromSchema));
  for (const route of routes) app[route.method](route.path, page(route));
  app.use(page(NO_SUCH_PAGE));
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its four parameters.
  app.use((error: unknown, request: Request, response: Response, _next: NextFunction) => {
    const shown = error instanceof TransactionAborted ? new PageError(503, 'This took too long', error.message) : error;
    sendErrorPage(visits.get(request) ?? new Visit(sites.fromSchema, request, response), shown, logger);
  });
  return app;
}

function health({ database }: Site): RequestHandler {
  return async (_request, response) => {
    const check = database.read(ALL_RIGHTS, (db) => db.query(db.dialect.syntax.healthCheck));
    const answers = await check.then(() => true).catch(() => false);
    response
      .set('Cache-Control', 'no-store')
      .status(answers ? 200 : 503)
      .json({ status: answers ? 'ok' : 'database unavailable' });
  };
}

/** Finds out who sent a request. */
export type Authenticator = (request: Request, site: Site) => Promise<Visitor> | Visitor;
