import type { Express } from 'express';
import type { AnyPrismaClient } from '../../database/connections/connection.js';
import type { Checked, Closable } from '../../web/options.js';
import { hostedPages, type JoineryOptions } from '../hosted-pages.js';
import { restoreContentType, shieldFor } from './host-parsers.js';
import { makeMountable } from './mounting.js';

/** The pages for a Prisma schema, to be mounted in an Express app: `app.use('/admin', joinery({ ... }))`. */
export function joinery<Client extends AnyPrismaClient, Given = unknown>(
  options: Checked<JoineryOptions<Client>, Client, Given>,
): Express & Closable;
export function joinery(options: Omit<JoineryOptions, 'prisma'>): Express & Closable {
  const { app, sites } = hostedPages(options, [], [restoreContentType]);
  const unsubscribe = makeMountable(app, shieldFor(sites.fromSchema.schema));
  return Object.assign(app, {
    close() {
      unsubscribe();
      return sites.close();
    },
  });
}
