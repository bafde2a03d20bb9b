// A URL as Prisma understands it. The driver has other names for its parameters.

import type { PoolConfig } from 'mariadb';
import { SetupError } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { checksCertificate, fileIn, millisecondsIn, parametersOf, wholeNumberIn } from '../server-url.js';

export function configOf({ url }: Address): PoolConfig {
  const given = parametersOf(url);
  const { hostname, port, username, password, pathname } = partsOf(url);
  const database = decoded(pathname.slice(1));
  if (!database) throw new SetupError('The database URL names no database. Give one like mysql://user@host/shop.');
  return {
    host: hostname.replace(/^\[(.*)\]$/, '$1'),
    port: Number(port || 3306),
    socketPath: given.get('socket')?.replace(/^\((.*)\)$/, '$1'),
    user: decoded(username),
    password: decoded(password),
    database,
    ssl: tlsOptions(given),
    // MySQL's usual way of signing in needs this where there is no TLS.
    allowPublicKeyRetrieval: true,
    connectionLimit: wholeNumberIn(given, 'connection_limit', 1) ?? 10,
    minimumIdle: 1,
    connectTimeout: millisecondsIn(given, 'connect_timeout', 10),
    // The driver has one limit for a free connection and for a server that has gone, so there must be one.
    acquireTimeout: millisecondsIn(given, 'pool_timeout', 10),
    socketTimeout: millisecondsIn(given, 'socket_timeout', 0),
    keepAliveDelay: 60_000,
  };
}

function partsOf(url: string): URL {
  if (URL.canParse(url)) return new URL(url);
  throw new SetupError('The database URL is not valid. In a password, write # as %23, / as %2F and ? as %3F.');
}

/** A percent sign that starts no escape stands for itself. */
function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** As for Prisma, any of its parameters turns TLS on. `ssl=true` is the driver's own way of asking. */
function tlsOptions(given: URLSearchParams): PoolConfig['ssl'] {
  const isAskedFor = given.get('ssl') === 'true';
  if (!isAskedFor && !['sslcert', 'sslidentity', 'sslaccept'].some((name) => given.has(name))) return undefined;
  return {
    rejectUnauthorized: checksCertificate(given, isAskedFor),
    ca: fileIn(given, 'sslcert'),
    pfx: fileIn(given, 'sslidentity'),
    passphrase: given.get('sslpassword') ?? undefined,
  };
}
