// Translates a Prisma connection URL into settings for node-postgres, which reads some of Prisma's parameters
// differently and ignores others.

import type { ConnectionOptions } from 'node:tls';
import type { PoolConfig } from 'pg';
import { joinOr } from '../../../model/schema/words.js';
import type { Address } from '../dialect.js';
import { shouldVerifyCert, invalidParam, fileParam, timeoutParam, parseParams, integerParam } from '../server-url.js';

export interface UrlSettings {
  /** Has TLS turned on, unless the URL disables it. */
  pool: PoolConfig;
  /** Whether to fall back to an unencrypted connection if the server does not offer TLS. */
  allowsPlaintext: boolean;
  connectTimeoutMs: number;
  /** Whether the URL says that the connection goes through a pooler such as PgBouncer. */
  isPooled: boolean;
}

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
/** Maps the values of node-postgres's own `ssl` parameter to an `sslmode`. */
const SSL_MODE_BY_FLAG: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  0: 'disable',
  false: 'disable',
  'no-verify': 'no-verify',
};
const NOT_PASSED_TO_DRIVER =
  /^(ssl(mode|accept|cert|key|rootcert|identity|password)?|uselibpqcompat|schema|pgbouncer|connection_limit|(pool|connect|socket)_timeout)$/;

export function parseUrlSettings({ url }: Address): UrlSettings {
  const params = parseParams(url);
  const mode = params.get('sslmode') ?? SSL_MODE_BY_FLAG[params.get('ssl') ?? ''] ?? process.env.PGSSLMODE ?? 'prefer';
  if (!SSL_MODES.includes(mode)) throw invalidParam('sslmode', mode, joinOr(SSL_MODES));
  const pooler = params.get('pgbouncer') ?? 'false';
  if (pooler !== 'true' && pooler !== 'false') throw invalidParam('pgbouncer', pooler, 'true or false');
  const passedOn = [...params].filter(([name]) => !NOT_PASSED_TO_DRIVER.test(name));

  return {
    pool: {
      connectionString: `${url.replace(/\?.*/s, '')}?${new URLSearchParams(passedOn).toString()}`,
      ssl: mode !== 'disable' && tlsOptions(params, mode),
      max: integerParam(params, 'connection_limit', /* min */ 1),
      // This limits the wait for a free connection (0 is no limit). `connectTimeoutMs` limits the wait for the server.
      connectionTimeoutMillis: timeoutParam(params, 'pool_timeout', /* defaultSeconds */ 0),
      query_timeout: timeoutParam(params, 'socket_timeout', /* defaultSeconds */ 0),
      keepAlive: true,
    },
    allowsPlaintext: mode === 'allow' || mode === 'prefer',
    connectTimeoutMs: timeoutParam(params, 'connect_timeout', /* defaultSeconds */ 10),
    isPooled: pooler === 'true',
  };
}

function tlsOptions(params: URLSearchParams, mode: string): ConnectionOptions {
  // Prisma verifies no certificate by default. Verify if the URL asks for it in one of the ways that libpq accepts.
  const verifiesByDefault = mode.startsWith('verify') || (params.has('sslrootcert') && mode !== 'no-verify');
  // For Prisma, `sslcert` is the CA certificate. Together with `sslkey` it is the client certificate, as for libpq.
  const hasClientCertificate = params.has('sslkey');
  return {
    rejectUnauthorized: shouldVerifyCert(params, verifiesByDefault),
    ...(mode === 'verify-ca' && { checkServerIdentity: () => undefined }),
    ca: fileParam(params, 'sslrootcert') ?? (hasClientCertificate ? undefined : fileParam(params, 'sslcert')),
    cert: hasClientCertificate ? fileParam(params, 'sslcert') : undefined,
    key: fileParam(params, 'sslkey'),
    pfx: fileParam(params, 'sslidentity'),
    passphrase: params.get('sslpassword') ?? undefined,
  };
}
