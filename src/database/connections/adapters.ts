// Connections for the work that needs no Prisma client.

import type { ArgType, SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import type { Query } from '../dialects/codec.js';
import type { Adapter } from '../dialects/dialect.js';
import { driverFailureOf } from '../dialects/failure.js';
import type { DatabaseLocation } from '../dialects/index.js';
import type { ReadingConnection } from './readers.js';

/** An adapter converts nothing that is said to be text. */
const TEXT: ArgType = { scalarType: 'string', arity: 'scalar' };

async function rowsFrom(connection: SqlDriverAdapter, sql: string, args: unknown[]): Promise<Row[]> {
  const { columnNames, rows } = await connection.queryRaw({ sql, args, argTypes: args.map(() => TEXT) });
  return rows.map((values) => {
    const row: Row = {};
    columnNames.forEach((name, index) => (row[name] = values[index]));
    return row;
  });
}

/** The codecs read every value as text, so a client would add nothing but time. Like one, it connects when it is used. */
export function readerOver(adapter: Adapter): ReadingConnection {
  let connecting: Promise<SqlDriverAdapter> | undefined;
  const connected = (): Promise<SqlDriverAdapter> =>
    (connecting ??= adapter.connect().catch((error: unknown) => {
      connecting = undefined;
      throw error;
    }));
  return {
    $queryRawUnsafe: async (sql, ...values) => rowsFrom(await connected(), sql, values),
    $executeRawUnsafe: () => Promise.reject(new Error('This connection is for reading.')),
    async $disconnect() {
      const open = connecting;
      connecting = undefined;
      await (await open)?.dispose();
    },
  };
}

/** Runs work that only reads. Whatever keeps it from the database is a fault of the setup. */
export async function inspecting<T>(location: DatabaseLocation, work: (query: Query) => Promise<T>): Promise<T> {
  const { connect, syntax } = location.dialect;
  if (connect.isMissing(location)) {
    throw new SetupError(
      `There is no database at ${location.description}. Check the URL, or create the database with your migrations.`,
    );
  }
  let connection: SqlDriverAdapter | undefined;
  try {
    const open = (connection = await (await connect.adapterFor(location)).connect());
    return await work((statement) => rowsFrom(open, syntax.toDriverText(statement), statement.values));
  } catch (error) {
    const { kind, originalMessage } = driverFailureOf(error);
    if (error instanceof SetupError || (connection && !kind)) throw error;
    throw new SetupError(
      `Cannot connect to the database at ${location.description}: ${originalMessage ?? messageOf(error)}. ${connect.advice}`,
    );
  } finally {
    await connection?.dispose();
  }
}

export function usualNamespaceOf({ namespace, dialect }: DatabaseLocation): string | undefined {
  return namespace ?? dialect.connect.defaultNamespace;
}
