import path from 'node:path';
import type { SqlDriverAdapter, Transaction } from '@prisma/driver-adapter-utils';
import { describeSchema } from '../model/schema/describe.js';
import { readSchemaFiles, toSchemaSource, type SchemaSource } from '../model/schema/source.js';
import { withOverrides } from './connections/adapters.js';
import { clientFor, type GeneratedClient } from './connections/client.js';
import { ownConnections } from './connections/connect.js';
import { interceptCalls } from './connections/host-client/internals.js';
import { isAtLeast } from './connections/host-client/supported.js';
import { installedPrisma } from './connections/installed-prisma.js';
import { UrlConnection } from './connections/url-connection.js';
import { parseDatabaseUrl } from './dialects/index.js';
import { migrate } from './migrations/migrate.js';

export interface OpenOptions {
  /** The path of the schema's file or folder. Its provider is replaced by that of `url`. */
  schema: string | SchemaSource;
  /** `file:./data.db` or `postgresql://...` */
  url: string;
  /**
   * A folder with a folder of migrations for each provider. Giving it makes the database Joinery's own: it is created,
   * migrated and tuned. Without it, no table or setting is ever changed.
   */
  migrations?: string;
  /** Has the database refuse every write, unless the schema has accounts: signing in needs to write. */
  readOnly?: boolean;
}

export interface OpenDatabase<Client> {
  prisma: Client;
  schema: SchemaSource;
  /** Whether the SQLite file did not exist before. */
  created: boolean;
}

/**
 * Connects to a database, and gives a Prisma client that shares the connection. The client is generated for the schema,
 * or for `clientSchema` if it needs fewer models. The schema's own generators are never run.
 */
export async function openDatabase(
  { schema, url, migrations, readOnly }: OpenOptions,
  clientSchema?: SchemaSource,
): Promise<OpenDatabase<GeneratedClient>> {
  const location = parseDatabaseUrl(url);
  const { connect, provider } = location.dialect;
  const source = typeof schema === 'string' ? toSchemaSource(readSchemaFiles(schema), provider) : schema;
  // A faulty schema must stop the start before anything is migrated.
  describeSchema(source);
  const created = connect.isMissing(location);
  if (migrations) await migrate(location, path.join(migrations, provider));

  const { version } = installedPrisma();
  const sendsSavepoints = !isAtLeast(version, 7, 5);
  const connection = new UrlConnection(location, source, { readOnly, isOwnDatabase: !!migrations, sendsSavepoints });
  const { adapter } = await connection.connect();
  const PrismaClient = await clientFor(clientSchema ?? source).catch(async (error: unknown) => {
    await connection.close();
    throw error;
  });
  const share = async (): Promise<SqlDriverAdapter> => shareDriver((await connection.connect()).main, version);
  const prisma = new PrismaClient({ adapter: withOverrides(adapter, { connect: share }), errorFormat: 'minimal' });
  const disconnect = prisma.$disconnect.bind(prisma);
  prisma.$disconnect = () => disconnect().finally(() => connection.disconnect());
  if (connection.mutex) interceptCalls(prisma, connection.mutex);
  connection.belongsToClient = true;
  connection.hookClient.clientClass = PrismaClient;
  ownConnections.set(prisma, connection);
  return { prisma, schema: source, created };
}

function shareDriver(driver: SqlDriverAdapter, prismaVersion: string): SqlDriverAdapter {
  const startTransaction: SqlDriverAdapter['startTransaction'] = async (isolation) => {
    const transaction = await driver.startTransaction(isolation);
    return isAtLeast(prismaVersion, 7, 0) ? transaction : releaseOnFailedRollback(transaction);
  };
  return withOverrides(driver, { startTransaction, dispose: () => Promise.resolve() });
}

/** Prisma 6 keeps the connection if a ROLLBACK fails, so each save that an outage cut short would shrink the pool. */
function releaseOnFailedRollback(transaction: Transaction): Transaction {
  const execute = transaction.executeRaw.bind(transaction);
  transaction.executeRaw = async (query) => {
    try {
      return await execute(query);
    } catch (error) {
      // Joinery's own COMMIT is followed by Prisma's ROLLBACK, which still needs the connection.
      if (query.sql === 'ROLLBACK') await transaction.rollback();
      throw error;
    }
  };
  return transaction;
}
