// The parameters of a URL, as Prisma understands them. node-postgres has other meanings for some, and none for others.

import type { ConnectionOptions } from 'node:tls';
import type { PoolConfig } from 'pg';
import { oneOf } from '../../../model/schema/words.js';
import type { Address } from '../dialect.js';
import {
  checksCertificate,
  faultyParameter,
  fileIn,
  millisecondsIn,
  parametersOf,
  wholeNumberIn,
} from '../server-url.js';

export interface UrlSettings {
  /** With TLS, unless the URL forbids it. */
  pool: PoolConfig;
  /** Whether to do without TLS where the server has none. */
  mayBePlain: boolean;
  connectTimeoutMs: number;
  /** Whether the URL says that a pooler is in between. */
  isPooled: boolean;
}

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
/** What node-postgres's own `ssl` parameter stands for. */
const SSL_SWITCH: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  0: 'disable',
  false: 'disable',
  'no-verify': 'no-verify',
};
const TAKEN_OVER =
  /^(ssl(mode|accept|cert|key|rootcert|identity|password)?|uselibpqcompat|schema|pgbouncer|connection_limit|(pool|connect|socket)_timeout)$/;

export function readParameters({ url }: Address): UrlSettings {
  const given = parametersOf(url);
  const mode = given.get('sslmode') ?? SSL_SWITCH[given.get('ssl') ?? ''] ?? process.env.PGSSLMODE ?? 'prefer';
  if (!SSL_MODES.includes(mode)) throw faultyParameter('sslmode', mode, oneOf(SSL_MODES));
  const pooler = given.get('pgbouncer') ?? 'false';
  if (pooler !== 'true' && pooler !== 'false') throw faultyParameter('pgbouncer', pooler, 'true or false');
  const rest = [...given].filter(([name]) => !TAKEN_OVER.test(name));

  return {
    pool: {
      connectionString: `${url.replace(/\?.*/s, '')}?${new URLSearchParams(rest).toString()}`,
      ssl: mode !== 'disable' && tlsOptions(given, mode),
      max: wholeNumberIn(given, 'connection_limit', 1),
      // The wait for a free connection. The one for the server is the client's own.
      connectionTimeoutMillis: millisecondsIn(given, 'pool_timeout', 0),
      query_timeout: millisecondsIn(given, 'socket_timeout', 0),
      keepAlive: true,
    },
    mayBePlain: mode === 'allow' || mode === 'prefer',
    connectTimeoutMs: millisecondsIn(given, 'connect_timeout', 10),
    isPooled: pooler === 'true',
  };
}

function tlsOptions(given: URLSearchParams, mode: string): ConnectionOptions {
  // Prisma checks no certificate unless asked to. These are the ways in which libpq is asked.
  const isAskedFor = mode.startsWith('verify') || (given.has('sslrootcert') && mode !== 'no-verify');
  // To Prisma `sslcert` is the server's authority. Beside `sslkey` it is the client's own, as it is to libpq.
  const isOwnCertificate = given.has('sslkey');
  return {
    rejectUnauthorized: checksCertificate(given, isAskedFor),
    ...(mode === 'verify-ca' && { checkServerIdentity: () => undefined }),
    ca: fileIn(given, 'sslrootcert') ?? (isOwnCertificate ? undefined : fileIn(given, 'sslcert')),
    cert: isOwnCertificate ? fileIn(given, 'sslcert') : undefined,
    key: fileIn(given, 'sslkey'),
    pfx: fileIn(given, 'sslidentity'),
    passphrase: given.get('sslpassword') ?? undefined,
  };
}
