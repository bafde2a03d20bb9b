// Reads the URL parameters that Prisma defines for both PostgreSQL and MySQL, and explains a failure to connect.

import { readFileSync } from 'node:fs';
import { messageOf, SetupError } from '../../util/setup-error.js';

export function withoutSecrets(url: string): string {
  return url.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '');
}

/** Leaves out parameters with an empty value, which a URL template leaves behind when a variable is not set. */
export function parseParams(url: string): URLSearchParams {
  return new URLSearchParams([...new URLSearchParams(/\?.*/s.exec(url)?.[0])].filter(([, value]) => value !== ''));
}

export function integerParam(params: URLSearchParams, name: string, min: number): number | undefined {
  const text = params.get(name);
  if (text === null) return undefined;
  if (/^\d{1,6}$/.test(text) && Number(text) >= min) return Number(text);
  throw invalidParam(name, text, `a whole number from ${min} up`);
}

/** Returns milliseconds. The URL gives the timeout in seconds. */
export function timeoutParam(params: URLSearchParams, name: string, defaultSeconds: number): number {
  return (integerParam(params, name, 0) ?? defaultSeconds) * 1000;
}

export function fileParam(params: URLSearchParams, name: string): Buffer | undefined {
  const file = params.get(name);
  try {
    return file === null ? undefined : readFileSync(file);
  } catch (error) {
    throw new SetupError(`The file in the database URL's ${name} cannot be read: ${messageOf(error)}`);
  }
}

export function shouldVerifyCert(params: URLSearchParams, byDefault: boolean): boolean {
  const accept = params.get('sslaccept');
  if (accept === null) return byDefault;
  if (accept === 'strict' || accept === 'accept_invalid_certs') return accept === 'strict';
  throw invalidParam('sslaccept', accept, 'strict or accept_invalid_certs');
}

/** Pairs a pattern for a driver's error message with what to do about the error. */
export type ConnectionAdvice = [pattern: RegExp, advice: string][];

export function cannotConnect(description: string, reason: string, known: ConnectionAdvice, cause: unknown): Error {
  const advice =
    known.find(([pattern]) => pattern.test(reason))?.[1] ?? 'Check the URL, and that the server is running.';
  return new SetupError(`Cannot connect to the database at ${description}: ${reason}. ${advice}`, { cause });
}

export function invalidParam(name: string, text: string, expected: string): SetupError {
  return new SetupError(`The database URL has ${name}=${text}. Give ${expected}.`);
}
