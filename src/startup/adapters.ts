import type { SqlDriverAdapter, SqlQueryable } from '@prisma/driver-adapter-utils';
import type { Adapter, AdapterSettings } from '../dialects/dialect.js';
import type { Location } from '../dialects/index.js';

export function adapterFor(location: Location, settings?: AdapterSettings): Promise<Adapter> {
  return location.dialect.connect.adapterFor(location, settings);
}

/** A connection for work that comes before there is a Prisma client. */
export async function connected<T>(adapter: Adapter, work: (connection: SqlDriverAdapter) => Promise<T>): Promise<T> {
  const connection = await adapter.connect();
  try {
    return await work(connection);
  } finally {
    await connection.dispose();
  }
}

export async function query(connection: SqlQueryable, sql: string): Promise<unknown[][]> {
  return (await connection.queryRaw({ sql, args: [], argTypes: [] })).rows;
}
