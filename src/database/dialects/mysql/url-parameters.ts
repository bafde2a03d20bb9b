// Translates a Prisma connection URL into settings for the mariadb driver, which has other names for the parameters.

import type { PoolConfig } from 'mariadb';
import { SetupError } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { shouldVerifyCert, fileParam, timeoutParam, parseParams, integerParam } from '../server-url.js';

export function toPoolConfig({ url }: Address): PoolConfig {
  const params = parseParams(url);
  const { hostname, port, username, password, pathname } = parseUrl(url);
  const database = percentDecode(pathname.slice(1));
  if (!database) throw new SetupError('The database URL names no database. Give one like mysql://user@host/shop.');
  return {
    host: hostname.replace(/^\[(.*)\]$/, '$1'),
    port: Number(port || 3306),
    socketPath: params.get('socket')?.replace(/^\((.*)\)$/, '$1'),
    user: percentDecode(username),
    password: percentDecode(password),
    database,
    ssl: tlsOptions(params),
    // MySQL's default authentication, caching_sha2_password, needs this on a connection without TLS.
    allowPublicKeyRetrieval: true,
    connectionLimit: integerParam(params, 'connection_limit', 1) ?? 10,
    minimumIdle: 1,
    connectTimeout: timeoutParam(params, 'connect_timeout', 10),
    // The driver uses one timeout both for a free connection and for an unreachable server, so it cannot be unlimited.
    acquireTimeout: timeoutParam(params, 'pool_timeout', 10),
    socketTimeout: timeoutParam(params, 'socket_timeout', 0),
    keepAliveDelay: 60_000,
  };
}

function parseUrl(url: string): URL {
  if (URL.canParse(url)) return new URL(url);
  throw new SetupError('The database URL is not valid. In a password, write # as %23, / as %2F and ? as %3F.');
}

/** Unlike `decodeURIComponent`, this keeps a percent sign that does not start an escape. */
function percentDecode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** As in Prisma, any of the TLS parameters turns TLS on. So does the driver's own `ssl=true`. */
function tlsOptions(params: URLSearchParams): PoolConfig['ssl'] {
  const hasSslFlag = params.get('ssl') === 'true';
  if (!hasSslFlag && !['sslcert', 'sslidentity', 'sslaccept'].some((name) => params.has(name))) return undefined;
  return {
    rejectUnauthorized: shouldVerifyCert(params, hasSslFlag),
    ca: fileParam(params, 'sslcert'),
    pfx: fileParam(params, 'sslidentity'),
    passphrase: params.get('sslpassword') ?? undefined,
  };
}
