import express, { type Express, type NextFunction, type Request, type RequestHandler, type Response } from 'express';
import { PostedForm } from '../binding/posted-form.js';
import { notFound } from '../controllers/page-error.js';
import type { Site } from '../controllers/site.js';
import { Visit } from '../controllers/visit.js';
import { packageFile } from '../package-files.js';
import { ALL_RIGHTS, Rights } from '../store/rights.js';
import { sql } from '../store/sql/fragments.js';
import { askRights, neighbourhoodOf } from './authorization.js';
import { readForm } from './body.js';
import { checkCsrf, CSRF_FIELD, csrfTokenOf } from './csrf.js';
import { dispatch, modelInPath } from './dispatch.js';
import { sendErrorPage } from './error-pages.js';
import { securityHeaders } from './headers.js';
import { defaultLogger } from './log.js';
import { siteFrom, type JoineryOptions } from './options.js';
import { modelRoutes, siteRoutes } from './routes.js';

const NO_RIGHTS = new Rights(() => false);

/** The pages for a Prisma schema, to be mounted in an Express app: `app.use('/admin', joinery({ ... }))`. */
export function joinery(options: JoineryOptions): Express {
  const site = siteFrom(options);
  const logger = options.logger ?? defaultLogger();
  const visits = new WeakMap<Request, Visit>();

  /** Every page goes through here: nothing reaches a controller without its CSRF check and its rights. */
  const page =
    (handle: (visit: Visit) => Promise<void> | void): RequestHandler =>
    async (request, response) => {
      response.set('Cache-Control', 'private, no-cache');
      const csrfToken = csrfTokenOf(request, response);
      const form = await readForm(request);
      if (request.method === 'POST') checkCsrf(request, csrfToken, form.all(CSRF_FIELD));
      const model = modelInPath(site.schema, request);
      const rights = await askRights(options.authorize, request, site.schema, model ? neighbourhoodOf(model) : []);
      const visit = new Visit(site, request, response, rights, csrfToken, form);
      visits.set(request, visit);
      await handle(visit);
    };

  const app = express();
  app.disable('x-powered-by');
  app.use(securityHeaders);
  app.use('/_assets', express.static(packageFile('public'), { index: false }));
  app.get('/_health', health(site));
  for (const route of siteRoutes)
    app[route.method](
      route.path,
      page((visit) => route.handle(visit)),
    );
  for (const route of modelRoutes)
    app[route.method](
      route.path,
      page((visit) => dispatch(route, visit)),
    );
  app.use(page(() => Promise.reject(notFound())));

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its four parameters.
  app.use((error: unknown, request: Request, response: Response, _next: NextFunction) => {
    const visit = visits.get(request);
    sendErrorPage(
      visit ?? new Visit(site, request, response, NO_RIGHTS, '', new PostedForm([])),
      error,
      logger,
      visit?.form,
    );
  });
  return app;
}

function health({ database }: Site): RequestHandler {
  return async (_request, response) => {
    const answers = await database
      .read(ALL_RIGHTS, (db) => db.query(sql`SELECT 1`))
      .then(
        () => true,
        () => false,
      );
    response
      .set('Cache-Control', 'no-store')
      .status(answers ? 200 : 503)
      .json({ status: answers ? 'ok' : 'database unavailable' });
  };
}
