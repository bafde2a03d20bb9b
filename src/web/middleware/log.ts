import type { RequestHandler } from 'express';
import { pino } from 'pino';
import { databaseMessageOf, driverFailureOf } from '../../database/dialects/failure.js';
import { AppMistake } from '../../model/fields/given.js';
import type { ReportFailure } from '../../model/policies/options.js';
import type { Schema } from '../../model/schema/description.js';
import { SetupError } from '../../util/setup-error.js';

/** The part of pino's interface that Joinery uses. `console` fits too. */
export interface Logger {
  info(details: object, message: string): void;
  error(details: object, message: string): void;
  warn?(details: object, message: string): void;
}

export function warn(logger: Logger, details: object, message: string): void {
  if (logger.warn) logger.warn(details, message);
  else logger.error(details, message);
}

/** One JSON object per line, on standard output. */
export function defaultLogger(level = process.env.LOG_LEVEL ?? 'info'): Logger {
  if (level !== 'silent' && !(level in pino.levels.values)) {
    throw new SetupError(`LOG_LEVEL is "${level}". Set it to info, error or silent.`);
  }
  return pino({
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  });
}

/** The rest of an address is a key or a search, which is what people typed. */
export function logRequests(logger: Logger): RequestHandler {
  return ({ method, path }, response, next) => {
    const start = performance.now();
    const page = path.split('/', 3).join('/');
    if (!/^\/_(assets|health)/.test(page)) {
      response.once('close', () =>
        logger.info(
          { method, page, status: response.statusCode, ms: Math.round(performance.now() - start) },
          'request',
        ),
      );
    }
    next();
  };
}

/** Messages from Prisma quote the data, so they give way to the database's own, with the data taken out. */
export function loggable(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const mayQuoteData = /Prisma|Driver|^error$/.test(error.name) || driverFailureOf(error).kind !== undefined;
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ +at ).*/gm) ?? [];
  return {
    type: error.name,
    message: mayQuoteData ? databaseMessageOf(error) : error.message,
    code: driverFailureOf(error).originalCode ?? driverFailureOf(error).kind ?? (error as { code?: unknown }).code,
    stack: frames,
    cause: error.cause instanceof Error ? loggable(error.cause) : undefined,
  };
}

export function logOmissions(logger: Logger, { omissions }: Schema): void {
  for (const { what, reason, wayOut } of omissions) logger.info({ what, reason, wayOut }, 'left out');
}

/** For a failure in the app's own code that does not end the request. */
export function reportTo(logger: Logger): ReportFailure {
  return (where, error, outcome) => {
    const why = error instanceof AppMistake ? `: ${error.message}` : '.';
    logger.error({ where, error: loggable(error) }, `${where} failed, ${outcome}${why}`);
  };
}
