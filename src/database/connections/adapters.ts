// Helpers for using Prisma's driver adapters without a client.

import type { ArgType, SqlDriverAdapter, SqlQueryable, Transaction } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import { messageOf, SetupError } from '../../util/setup-error.js';
import type { Query } from '../dialects/codec.js';
import { driverFailureOf } from '../dialects/failure.js';
import type { DatabaseLocation } from '../dialects/index.js';

/** An adapter converts nothing that is said to be text. The codecs have already given each value its stored form. */
const TEXT: ArgType = { scalarType: 'string', arity: 'scalar' };

export async function queryOn(driver: SqlQueryable, sql: string, args: unknown[]): Promise<Row[]> {
  const { columnNames, rows } = await driver.queryRaw({ sql, args, argTypes: args.map(() => TEXT) });
  return rows.map((values) => {
    const row: Row = {};
    columnNames.forEach((name, index) => (row[name] = values[index]));
    return row;
  });
}

export function executeOn(driver: SqlQueryable, sql: string, args: unknown[] = []): Promise<number> {
  return driver.executeRaw({ sql, args, argTypes: args.map(() => TEXT) });
}

/** Most adapters only give the connection back in `commit` and `rollback`, and leave the statement to the caller. */
export async function commitOrRollBack<T>(transaction: Transaction, work: () => Promise<T>): Promise<T> {
  const sendsStatements = !transaction.options.usePhantomQuery;
  let result: T;
  try {
    result = await work();
    if (sendsStatements) await executeOn(transaction, 'COMMIT');
  } catch (error) {
    // The failure may have ended the transaction or the connection already, and is the error worth reporting.
    await (async () => sendsStatements && executeOn(transaction, 'ROLLBACK'))().catch(() => undefined);
    await transaction.rollback().catch(() => undefined);
    throw error;
  }
  await transaction.commit();
  return result;
}

/** Gives an adapter or a driver with some methods replaced, and leaves the original as it is. */
export function withOverrides<T extends object>(original: T, methods: { [Name in keyof T]?: unknown }): T {
  return Object.assign(Object.create(original) as T, methods);
}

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
