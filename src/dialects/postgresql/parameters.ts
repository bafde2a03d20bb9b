// The parameters of a URL, as Prisma understands them. node-postgres has other meanings for some, and none for others.

import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import type { PoolConfig } from 'pg';
import { oneOf } from '../../schema/words.js';
import { messageOf, SetupError } from '../../setup-error.js';
import type { Address } from '../dialect.js';
import { parametersOf } from './address.js';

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
  const whole = (name: string, least: number): number | undefined => {
    const text = given.get(name);
    if (text === null) return undefined;
    if (/^\d{1,6}$/.test(text) && Number(text) >= least) return Number(text);
    throw faulty(name, text, `a whole number from ${least} up`);
  };
  const milliseconds = (name: string, otherwise: number): number => (whole(name, 0) ?? otherwise) * 1000;
  const mode = given.get('sslmode') ?? SSL_SWITCH[given.get('ssl') ?? ''] ?? process.env.PGSSLMODE ?? 'prefer';
  if (!SSL_MODES.includes(mode)) throw faulty('sslmode', mode, oneOf(SSL_MODES));
  const pooler = given.get('pgbouncer') ?? 'false';
  if (pooler !== 'true' && pooler !== 'false') throw faulty('pgbouncer', pooler, 'true or false');
  const rest = [...given].filter(([name]) => !TAKEN_OVER.test(name));

  return {
    pool: {
      connectionString: `${url.replace(/\?.*/s, '')}?${new URLSearchParams(rest).toString()}`,
      ssl: mode !== 'disable' && tlsOptions(given, mode),
      max: whole('connection_limit', 1),
      // The wait for a free connection. The one for the server is the client's own.
      connectionTimeoutMillis: milliseconds('pool_timeout', 0),
      query_timeout: milliseconds('socket_timeout', 0),
      keepAlive: true,
    },
    mayBePlain: mode === 'allow' || mode === 'prefer',
    connectTimeoutMs: milliseconds('connect_timeout', 10),
    isPooled: pooler === 'true',
  };
}

function tlsOptions(given: URLSearchParams, mode: string): ConnectionOptions {
  // Prisma checks no certificate unless asked to. These are the ways in which libpq is asked.
  const isAskedFor = mode.startsWith('verify') || (given.has('sslrootcert') && mode !== 'no-verify');
  const accept = given.get('sslaccept') ?? (isAskedFor ? 'strict' : 'accept_invalid_certs');
  if (accept !== 'strict' && accept !== 'accept_invalid_certs')
    throw faulty('sslaccept', accept, 'strict or accept_invalid_certs');
  const file = (name: string): Buffer | undefined => {
    const location = given.get(name);
    try {
      return location === null ? undefined : readFileSync(location);
    } catch (error) {
      throw new SetupError(`The file in the database URL's ${name} cannot be read: ${messageOf(error)}`);
    }
  };
  // To Prisma `sslcert` is the server's authority. Beside `sslkey` it is the client's own, as it is to libpq.
  const isOwnCertificate = given.has('sslkey');
  return {
    rejectUnauthorized: accept === 'strict',
    ...(mode === 'verify-ca' && { checkServerIdentity: () => undefined }),
    ca: file('sslrootcert') ?? (isOwnCertificate ? undefined : file('sslcert')),
    cert: isOwnCertificate ? file('sslcert') : undefined,
    key: file('sslkey'),
    pfx: file('sslidentity'),
    passphrase: given.get('sslpassword') ?? undefined,
  };
}

function faulty(name: string, text: string, expected: string): SetupError {
  return new SetupError(`The database URL has ${name}=${text}. Give ${expected}.`);
}
