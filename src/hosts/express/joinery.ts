import type { Express } from 'express';
import type { AnyPrismaClient } from '../../database/connections/prisma.js';
import type { Checked } from '../../web/options.js';
import { hostedPages, type JoineryOptions } from '../hosted-pages.js';
import { restoreContentType, shieldFor } from './host-parsers.js';
import { mountable } from './mounting.js';

/** The pages for a Prisma schema, to be mounted in an Express app: `app.use('/admin', joinery({ ... }))`. */
export function joinery<Client extends AnyPrismaClient, Given = unknown>(
  options: Checked<JoineryOptions<Client>, Client, Given>,
): Express;

export function joinery(options: JoineryOptions): Express {
  const { app, sites } = hostedPages(options, [], [restoreContentType]);
  return mountable(app, shieldFor(sites.asWritten.schema));
}
