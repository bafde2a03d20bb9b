import type { Client, ClientConfig, PoolConfig } from 'pg';
import { messageOf, SetupError } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { quoted } from '../sql.js';
import { readParameters } from './parameters.js';

/** How to reach the server of one URL, as found by trying. */
export interface Server {
  config: PoolConfig & { Client: new (config?: ClientConfig) => Client };
  /** Behind a pooler each transaction may get another session, and leaves its settings to strangers. */
  isPooled: boolean;
}

/** A machine that has gone closes no connection, and the system would wait two hours before asking after it. */
const PROBE_AFTER_MS = 10_000;

const found = new WeakMap<Address, Server>();

export async function serverAt(address: Address): Promise<Server> {
  const server = found.get(address) ?? (await findServer(address));
  found.set(address, server);
  return server;
}

async function findServer(address: Address): Promise<Server> {
  const { pool, mayBePlain, connectTimeoutMs, isPooled } = readParameters(address);
  const { default: pg } = await import('pg');
  /** The pool has one limit both for a free connection and for a server that has gone, and only the second is wanted. */
  class ImpatientClient extends pg.Client {
    constructor(config: ClientConfig = {}) {
      super({ ...config, connectionTimeoutMillis: connectTimeoutMs, keepAliveInitialDelayMillis: PROBE_AFTER_MS });
      // A lost connection fails the query that is using it, and needs no second report.
      this.on('error', () => undefined);
      hangUpOnTimeout(this);
    }
  }
  const attempt = async (config: Server['config']): Promise<Server> => {
    const client = await connectedClient(config);
    try {
      // A pooler makes up the process id that it gives out when connecting.
      const { rows } = await client.query<{ id: number }>('SELECT pg_backend_pid() AS id');
      return { config, isPooled: isPooled || rows[0]?.id !== (client as { processID?: number }).processID };
    } finally {
      await client.end();
    }
  };
  const config = { ...pool, Client: ImpatientClient };
  return attempt(config)
    .catch((error: unknown) => {
      const refusesTls = /does not support SSL|no pg_hba.conf entry.*SSL (encryption|on)/.test(messageOf(error));
      if (mayBePlain && refusesTls) return attempt({ ...config, ssl: false });
      throw error;
    })
    .catch((error: unknown) => Promise.reject(explained(error, address)));
}

/**
 * After `socket_timeout` the ROLLBACK only queues behind the statement that hangs, and is given up as well. The
 * connection would go back to the pool within its transaction, and the next save would commit half of this one.
 */
function hangUpOnTimeout(client: Client): void {
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  client.query = ((...args: unknown[]) => {
    const answer = query(...args);
    if (answer instanceof Promise)
      answer.catch((error: unknown) => messageOf(error) === 'Query read timeout' && client.connection.stream.destroy());
    return answer;
  }) as Client['query'];
}

export async function connectedClient(config: Server['config']): Promise<Client> {
  const client = new config.Client(config);
  await client.connect();
  return client;
}

const ADVICE: [cause: RegExp, advice: string][] = [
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

/** Names the parameter that is to blame, where one is. */
function explained(error: unknown, { description }: Address): Error {
  const { code = '' } = error as NodeJS.ErrnoException;
  const cause = /^(ECONNREFUSED|ENOTFOUND)$/.test(code) ? 'nothing answers there' : messageOf(error);
  const advice =
    ADVICE.find(([pattern]) => pattern.test(cause))?.[1] ?? 'Check the URL, and that the server is running.';
  return new SetupError(`Cannot connect to the database at ${description}: ${cause}. ${advice}`, { cause: error });
}

/** Migrations, triggers and an app's own SQL name their tables without a schema. */
export function searchPathOf({ namespace }: Address): string[] {
  return namespace === undefined ? [] : [`search_path TO ${quoted(namespace)}, public`];
}

/**
 * What a new connection is told. Prisma's adapter sends instants without an offset and ignores the one it gets back,
 * which is right only in UTC. A pooler keeps track of each client's time zone, but of no other setting.
 */
export function greeting({ isPooled }: Server, settings: string[]): string {
  return ["TIME ZONE 'UTC'", ...(isPooled ? [] : settings)].map((setting) => `SET ${setting}`).join('; ');
}
