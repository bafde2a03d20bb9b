import type { RequestHandler } from 'express';
import { pino } from 'pino';
import { databaseMessageOf, driverFailureOf } from '../../database/dialects/failure.js';
import { AppMistake } from '../../model/fields/app-values.js';
import type { ReportFailure } from '../../model/policies/app-callbacks.js';
import type { Schema } from '../../model/schema/description.js';
import { SetupError } from '../../util/setup-error.js';

/** The part of pino's interface that Joinery uses. `console` fits too. */
export interface Logger {
  info(details: object, message: string): void;
  error(details: object, message: string): void;
  warn?(details: object, message: string): void;
}

/** Falls back to `error` for a logger that has no `warn` method. */
export function logWarning(logger: Logger, details: object, message: string): void {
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

/** Logs only the first two segments of each path. The rest of a URL holds keys and searches, which are user data. */
export function logRequests(logger: Logger): RequestHandler {
  return ({ method, path }, response, next) => {
    const start = performance.now();
    const page = path.split('/', 3).join('/');
    if (!/^\/_(assets|health)/.test(page)) {
      response.once('close', () => {
        const ms = Math.round(performance.now() - start);
        logger.info({ method, page, status: response.statusCode, ms }, 'request');
      });
    }
    next();
  };
}

/** Makes an error safe to log. Prisma's messages quote user data, so the database's redacted message is used. */
export function serializeError(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const mayQuoteData = /Prisma|Driver|^error$/.test(error.name) || driverFailureOf(error).kind !== undefined;
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ +at ).*/gm) ?? [];
  return {
    type: error.name,
    message: mayQuoteData ? databaseMessageOf(error) : error.message,
    code: driverFailureOf(error).originalCode ?? driverFailureOf(error).kind ?? (error as { code?: unknown }).code,
    stack: frames,
    cause: error.cause instanceof Error ? serializeError(error.cause) : undefined,
  };
}

/** Logs each table, column or relation that the pages cannot serve, with the reason and the remedy. */
export function logOmissions(logger: Logger, { omissions }: Schema): void {
  for (const { what, reason, wayOut } of omissions) logger.info({ what, reason, wayOut }, 'left out');
}

/** Logs failures in the app's own code, such as a policy that throws, that do not end the request. */
export function createFailureReporter(logger: Logger): ReportFailure {
  return (where, error, outcome) => {
    const why = error instanceof AppMistake ? `: ${error.message}` : '.';
    logger.error({ where, error: serializeError(error) }, `${where} failed, ${outcome}${why}`);
  };
}
