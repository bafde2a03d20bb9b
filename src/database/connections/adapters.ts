// Helpers for using Prisma's driver adapters without a client.

import type { ArgType, SqlDriverAdapter, SqlQueryable, Transaction } from '@prisma/driver-adapter-utils';
import type { Row } from '../../model/fields/keys.js';
import type { Adapter } from '../dialects/dialect.js';

export interface Drivers {
  adapter: Adapter;
  main: SqlDriverAdapter;
  /** Where `main` is a single connection, this is a second, so that pages are read while a transaction is open. */
  reading: SqlDriverAdapter;
}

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
