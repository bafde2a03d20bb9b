// The URL of a database server, whose parameters Prisma names alike for all of them.

import { readFileSync } from 'node:fs';
import { messageOf, SetupError } from '../../util/setup-error.js';

export function withoutSecrets(url: string): string {
  return url.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '');
}

/** An empty one, as a template leaves behind, counts as not given. */
export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams([...new URLSearchParams(/\?.*/s.exec(url)?.[0])].filter(([, value]) => value !== ''));
}

export function wholeNumberIn(given: URLSearchParams, name: string, least: number): number | undefined {
  const text = given.get(name);
  if (text === null) return undefined;
  if (/^\d{1,6}$/.test(text) && Number(text) >= least) return Number(text);
  throw faultyParameter(name, text, `a whole number from ${least} up`);
}

/** The URL has seconds, and so does `otherwise`. */
export function millisecondsIn(given: URLSearchParams, name: string, otherwise: number): number {
  return (wholeNumberIn(given, name, 0) ?? otherwise) * 1000;
}

export function fileIn(given: URLSearchParams, name: string): Buffer | undefined {
  const location = given.get(name);
  try {
    return location === null ? undefined : readFileSync(location);
  } catch (error) {
    throw new SetupError(`The file in the database URL's ${name} cannot be read: ${messageOf(error)}`);
  }
}

export function checksCertificate(given: URLSearchParams, otherwise: boolean): boolean {
  const accept = given.get('sslaccept');
  if (accept === null) return otherwise;
  if (accept === 'strict' || accept === 'accept_invalid_certs') return accept === 'strict';
  throw faultyParameter('sslaccept', accept, 'strict or accept_invalid_certs');
}

export function faultyParameter(name: string, text: string, expected: string): SetupError {
  return new SetupError(`The database URL has ${name}=${text}. Give ${expected}.`);
}
