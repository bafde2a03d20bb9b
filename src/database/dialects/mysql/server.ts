import type { Connection, ConnectionConfig } from 'mariadb';
import { messageOf, SetupError } from '../../../util/setup-error.js';
import type { Address } from '../dialect.js';
import { configOf } from './parameters.js';

/** Prisma takes a DATETIME to be in UTC, so a default or a trigger that asks for the time must be told that too. */
export const IN_UTC = "SET time_zone = '+00:00'";

/** One connection. Where there can be none it says why at once, whereas a pool would wait and try again. */
export async function connectionTo(address: Address, more: ConnectionConfig = {}): Promise<Connection> {
  const config = { ...configOf(address), initSql: IN_UTC, ...more };
  const { createConnection } = await import('mariadb');
  try {
    // A lost connection fails the query that is using it, and needs no second report.
    return (await createConnection(config)).on('error', () => undefined);
  } catch (error) {
    throw explained(error, address);
  }
}

const ADVICE: [cause: RegExp, advice: string][] = [
  [/Unknown database/, 'Create it with CREATE DATABASE, or check its name in the URL.'],
  [/insecure transport/, 'The server demands TLS. Give sslaccept=strict, and name its authority with sslcert=FILE.'],
  [/ssl not enabled/, 'The URL demands TLS. Turn that on at the server, or take the ssl parameters out.'],
  [/certificate/i, 'Name its authority with sslcert=FILE, or do without the check: sslaccept=accept_invalid_certs.'],
  [/Access denied/, 'Check the user and the password in the URL.'],
  [/timeout/, 'Check the URL and that the server is running, or give it longer with connect_timeout.'],
];

function explained(error: unknown, { description }: Address): Error {
  const { code = '', sqlMessage } = error as { code?: string; sqlMessage?: string };
  const cause = /^E(CONNREFUSED|NOTFOUND|NOENT)$/.test(code)
    ? 'nothing answers there'
    : (sqlMessage ?? messageOf(error));
  const advice =
    ADVICE.find(([pattern]) => pattern.test(cause))?.[1] ?? 'Check the URL, and that the server is running.';
  return new SetupError(`Cannot connect to the database at ${description}: ${cause}. ${advice}`, { cause: error });
}
