// Opens connections to PostgreSQL: detects TLS and poolers, sets timeouts, and explains failures.

import type { Client, ClientConfig, PoolConfig } from 'pg';
import { messageOf } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { cannotConnect, type ConnectionAdvice } from '../server-url.js';
import { quoteName } from '../sql.js';
import { parseUrlSettings } from './url-parameters.js';

/** How to connect to the server behind one URL. A trial connection detects whether it has TLS and a pooler. */
export interface Server {
  config: PoolConfig & { Client: new (config?: ClientConfig) => Client };
  /** Behind a pooler, each transaction may get a different session, and session settings leak to other clients. */
  isPooled: boolean;
}

/** A crashed machine does not close its connections, and by default TCP waits two hours before it checks them. */
const KEEP_ALIVE_DELAY_MS = 10_000;

const serverCache = new WeakMap<Address, Server>();

export async function getServer(address: Address): Promise<Server> {
  const server = serverCache.get(address) ?? (await probeServer(address));
  serverCache.set(address, server);
  return server;
}

async function probeServer(address: Address): Promise<Server> {
  const { pool, allowsPlaintext, connectTimeoutMs, isPooled } = parseUrlSettings(address);
  const { default: pg } = await import('pg');
  /** The pool uses one timeout both for a free connection and for connecting. This client limits only the latter. */
  class ClientWithTimeouts extends pg.Client {
    constructor(config: ClientConfig = {}) {
      super({ ...config, connectionTimeoutMillis: connectTimeoutMs, keepAliveInitialDelayMillis: KEEP_ALIVE_DELAY_MS });
      // A lost connection already fails the running query. Without a listener, the event would crash the process.
      this.on('error', () => undefined);
      disconnectOnTimeout(this);
    }
  }
  const tryConnect = async (config: Server['config']): Promise<Server> => {
    const client = await connectClient(config);
    try {
      // A pooler invents the process id that it reports on connecting, so the id differs from the real backend's.
      const { rows } = await client.query<{ id: number }>('SELECT pg_backend_pid() AS id');
      return { config, isPooled: isPooled || rows[0]?.id !== (client as { processID?: number }).processID };
    } finally {
      await client.end();
    }
  };
  const config = { ...pool, Client: ClientWithTimeouts };
  return tryConnect(config)
    .catch((error: unknown) => {
      const refusesTls = /does not support SSL|no pg_hba.conf entry.*SSL (encryption|on)/.test(messageOf(error));
      if (allowsPlaintext && refusesTls) return tryConnect({ ...config, ssl: false });
      throw error;
    })
    .catch((error: unknown) => {
      const { code = '' } = error as NodeJS.ErrnoException;
      const reason = /^(ECONNREFUSED|ENOTFOUND)$/.test(code) ? 'nothing answers there' : messageOf(error);
      throw cannotConnect(address.description, reason, ADVICE, error);
    });
}

/**
 * Closes the connection when a query exceeds `socket_timeout`. Otherwise the ROLLBACK would queue behind the hanging
 * statement and time out too, the connection would return to the pool mid-transaction, and the next save would commit
 * half of the failed one.
 */
function disconnectOnTimeout(client: Client): void {
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  client.query = ((...args: unknown[]) => {
    const result = query(...args);
    if (result instanceof Promise)
      result.catch((error: unknown) => messageOf(error) === 'Query read timeout' && client.connection.stream.destroy());
    return result;
  }) as Client['query'];
}

export async function connectClient(config: Server['config']): Promise<Client> {
  const client = new config.Client(config);
  await client.connect();
  return client;
}

const ADVICE: ConnectionAdvice = [
  [/does not support SSL/, 'Its sslmode demands TLS. Turn that on at the server, or give sslmode=prefer.'],
  [/no encryption|SSL (off|required|connection is required)/, 'The server may demand TLS. Give sslmode=require.'],
  [/mac verify|bad decrypt|PEM|asn1|client certificate/i, 'Check sslidentity and sslpassword, or sslcert and sslkey.'],
  [
    /certificate/i,
    'Name its authority with sslcert=FILE, or do without the check: sslmode=require&sslaccept=accept_invalid_certs.',
  ],
  [
    /unsupported startup parameter/,
    'The pooler refuses it. Take it out of the URL, and set it on the database user instead.',
  ],
  [/timeout expired/, 'Check the URL and that the server is running, or give it longer with connect_timeout.'],
];

/** Sets the search path to the URL's schema, because migrations, triggers and app SQL use unqualified table names. */
export function searchPathSettings({ namespace }: Address): string[] {
  return namespace === undefined ? [] : [`search_path TO ${quoteName(namespace)}, public`];
}

/**
 * Returns the SET statements for a new connection. Prisma's adapter sends timestamps without an offset and ignores the
 * offset it gets back, which is correct only in UTC. A pooler tracks each client's time zone, but no other setting.
 */
export function sessionSetupSql({ isPooled }: Server, settings: string[]): string {
  return ["TIME ZONE 'UTC'", ...(isPooled ? [] : settings)].map((setting) => `SET ${setting}`).join('; ');
}
