import type { Express, Request, RequestHandler } from 'express';
import { toDataSource } from '../database/connections/connect.js';
import type { AnyPrismaClient } from '../database/connections/connection.js';
import { SetupError } from '../util/setup-error.js';
import { defaultLogger, logOmissions } from '../web/middleware/log.js';
import type { SiteOptions } from '../web/options.js';
import { pages, type Authenticator } from '../web/pages.js';
import { sitesFrom, type Sites } from '../web/sites.js';
import { warnOfUnknownOptions } from '../web/warnings.js';
import { askRights, type Authorize } from './authorization.js';

export interface JoineryOptions<Client extends AnyPrismaClient = AnyPrismaClient> extends SiteOptions<Client> {
  prisma: Client;
  authorize: Authorize;
  /** What the history calls the sender of a request. */
  identify?: (request: Request) => string | undefined | Promise<string | undefined>;
}

/** The default export of the command's config file. */
export type JoineryConfig<Client extends AnyPrismaClient = AnyPrismaClient> = Partial<JoineryOptions<Client>>;

/** The pages for any host that does its own signing in. `ownOptions` are those that only this kind of host has. */
export function hostedPages(
  options: Omit<JoineryOptions, 'prisma'>,
  ownOptions: string[],
  first: RequestHandler[] = [],
): { app: Express; sites: Sites } {
  if (typeof options.authorize !== 'function') {
    throw new SetupError(
      'joinery() needs `authorize`: a function (request, model, action) that returns true for what a person may do.',
    );
  }
  const logger = options.logger ?? defaultLogger();
  warnOfUnknownOptions(logger, options, ['authorize', 'identify', ...ownOptions]);
  // `readOnly` is no option of a mounted site, and must have no effect here.
  const dataSource = toDataSource({ ...options, readOnly: false }, true);
  const sites = sitesFrom(options, dataSource, logger, ({ schema }) => logOmissions(logger, schema));
  return { app: pages(sites, hostAuthenticator(options), logger, first), sites };
}

/** Mounted in another app, Joinery leaves signing in to that app. */
function hostAuthenticator({ authorize, identify }: Omit<JoineryOptions, 'prisma'>): Authenticator {
  return (request, { schema }) => ({
    kind: 'hosted',
    name: async () => (await identify?.(request)) ?? 'Someone',
    rights: (changeable) => askRights(authorize, request, schema, changeable),
  });
}

/** The error for pages that were made for one kind of host, and are called by another. `gives` says what they are. */
export function wrongHost(gives: string): SetupError {
  return new SetupError(
    `${gives} Use joineryFastify() for a Fastify plugin, joineryFetch() for a handler of Fetch requests, as in Next.js, and joinery() for an Express app.`,
  );
}
