import type { Express, Request, RequestHandler } from 'express';
import type { AnyPrismaClient } from '../database/connections/prisma.js';
import { SetupError } from '../util/setup-error.js';
import { defaultLogger, logOmissions } from '../web/middleware/log.js';
import type { SiteOptions } from '../web/options.js';
import { pages, type Authenticator } from '../web/pages.js';
import { sitesFrom, type Sites } from '../web/sites.js';
import { warnOfUnknownOptions } from '../web/warnings.js';
import { askRights, type Authorize } from './authorization.js';

export interface JoineryOptions<Client extends AnyPrismaClient = AnyPrismaClient> extends SiteOptions<Client> {
  authorize: Authorize;
  /** What the history calls the sender of a request. */
  identify?: (request: Request) => string | undefined | Promise<string | undefined>;
}

export function checkAuthorize({ authorize }: Partial<JoineryOptions>): void {
  if (typeof authorize !== 'function') {
    throw new SetupError(
      'joinery() needs `authorize`: a function (request, model, action) that returns true for what a person may do.',
    );
  }
}

/** The pages for any host that does its own signing in. `ownOptions` are those that only this kind of host has. */
export function hostedPages(
  options: JoineryOptions,
  ownOptions: string[],
  first: RequestHandler[] = [],
): { app: Express; sites: Sites } {
  checkAuthorize(options);
  const logger = options.logger ?? defaultLogger();
  warnOfUnknownOptions(logger, options, ['authorize', 'identify', ...ownOptions]);
  const sites = sitesFrom(options, logger, ({ schema }) => logOmissions(logger, schema));
  return { app: pages(sites, hostGate(options), logger, first), sites };
}

/** Mounted in another app, Joinery leaves signing in to that app. */
export function hostGate({ authorize, identify }: JoineryOptions): Authenticator {
  return (request, { schema }) => ({
    kind: 'hosted',
    name: async () => (await identify?.(request)) ?? 'Someone',
    rights: (inFocus) => askRights(authorize, request, schema, inFocus),
  });
}
