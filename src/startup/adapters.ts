// Connections for the work that comes before there is a Prisma client.

import type { ArgType } from '@prisma/driver-adapter-utils';
import { zip } from '../collections.js';
import type { Query } from '../dialects/codec.js';
import type { Adapter } from '../dialects/dialect.js';
import { driverFailureOf } from '../dialects/failure.js';
import type { Location } from '../dialects/index.js';
import { messageOf, SetupError } from '../setup-error.js';

const TEXT: ArgType = { scalarType: 'string', arity: 'scalar' };

/** Runs work that only reads. Whatever keeps it from the database is a fault of the setup. */
export async function inspecting<T>(location: Location, work: (query: Query) => Promise<T>): Promise<T> {
  const { connect, phrasing } = location.dialect;
  if (connect.isMissing(location)) {
    throw new SetupError(
      `There is no database at ${location.description}. Check the URL, or create the database with your migrations.`,
    );
  }
  let connection: Awaited<ReturnType<Adapter['connect']>> | undefined;
  try {
    const open = (connection = await (await connect.adapterFor(location)).connect());
    return await work(async (statement) => {
      const { values: args } = statement;
      const { columnNames, rows } = await open.queryRaw({
        sql: phrasing.textOf(statement),
        args,
        argTypes: args.map(() => TEXT),
      });
      return rows.map((row) => Object.fromEntries(zip(columnNames, row)));
    });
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

export function usualNamespaceOf({ namespace, dialect }: Location): string | undefined {
  return namespace ?? dialect.connect.defaultNamespace;
}
