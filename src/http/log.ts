import type { RequestHandler } from 'express';
import { pino } from 'pino';
import { SetupError } from '../setup-error.js';
import { driverFailureOf } from '../store/failures.js';

/** The part of pino's interface that Joinery uses. `console` fits too. */
export interface Logger {
  info(details: object, message: string): void;
  error(details: object, message: string): void;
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

/** Messages from Prisma and from the database quote the data, so of those only the codes and the stack are logged. */
export function loggable(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const mayQuoteData = /Prisma|Driver|Sqlite|^error$/.test(error.name);
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ +at ).*/gm) ?? [];
  return {
    type: error.name,
    message: mayQuoteData ? undefined : error.message,
    code: driverFailureOf(error).originalCode ?? driverFailureOf(error).kind ?? (error as { code?: unknown }).code,
    stack: frames,
    cause: error.cause instanceof Error ? loggable(error.cause) : undefined,
  };
}
