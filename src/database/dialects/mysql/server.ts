import type { Connection, ConnectionConfig } from 'mariadb';
import { messageOf } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { cannotConnect, type ConnectionAdvice } from '../server-url.js';
import { toPoolConfig } from './url-parameters.js';

/** Prisma treats a DATETIME as UTC, so defaults and triggers that use the current time must also run in UTC. */
export const SET_UTC = "SET time_zone = '+00:00'";

/** Opens a single connection. A failure is reported at once, whereas a pool would wait and retry. */
export async function openConnection(address: Address, overrides: ConnectionConfig = {}): Promise<Connection> {
  const config = { ...toPoolConfig(address), initSql: SET_UTC, ...overrides };
  const { createConnection } = await import('mariadb');
  try {
    // A lost connection already fails the running query. Without a listener, the event would crash the process.
    return (await createConnection(config)).on('error', () => undefined);
  } catch (error) {
    const { code = '', sqlMessage } = error as { code?: string; sqlMessage?: string };
    const reason = /^E(CONNREFUSED|NOTFOUND|NOENT)$/.test(code) ? 'nothing answers there' : sqlMessage;
    throw cannotConnect(address.description, reason ?? messageOf(error), ADVICE, error);
  }
}

const ADVICE: ConnectionAdvice = [
  [/Unknown database/, 'Create it with CREATE DATABASE, or check its name in the URL.'],
  [/insecure transport/, 'The server demands TLS. Give sslaccept=strict, and name its authority with sslcert=FILE.'],
  [/ssl not enabled/, 'The URL demands TLS. Turn that on at the server, or take the ssl parameters out.'],
  [/certificate/i, 'Name its authority with sslcert=FILE, or do without the check: sslaccept=accept_invalid_certs.'],
  [/Access denied/, 'Check the user and the password in the URL.'],
  [/timeout/, 'Check the URL and that the server is running, or give it longer with connect_timeout.'],
];
