import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import { messageOf, SetupError } from '../../util/setup-error.js';
import type { Query } from '../dialects/codec.js';
import { driverFailureOf } from '../dialects/failure.js';
import type { DatabaseLocation } from '../dialects/index.js';
import { queryOn } from './adapters.js';

/** Runs work that only reads, on a connection of its own. Any failure to reach the database is a `SetupError`. */
export async function inspectDatabase<T>(location: DatabaseLocation, work: (query: Query) => Promise<T>): Promise<T> {
  const { connect, syntax } = location.dialect;
  if (connect.isMissing(location)) {
    throw new SetupError(
      `There is no database at ${location.description}. Check the URL, or create the database with your migrations.`,
    );
  }
  let connection: SqlDriverAdapter | undefined;
  try {
    const open = (connection = await (await connect.adapterFor(location)).connect());
    return await work((statement) => queryOn(open, syntax.toDriverText(statement), statement.values));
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

export function defaultNamespaceOf({ namespace, dialect }: DatabaseLocation): string | undefined {
  return namespace ?? dialect.connect.defaultNamespace;
}
