import type {
  SqlDriverAdapter,
  SqlMigrationAwareDriverAdapterFactory,
  SqlQueryable,
} from '@prisma/driver-adapter-utils';
import { quoted } from '../store/sql/fragments.js';
import type { DatabaseAddress } from './url.js';

export type Adapter = SqlMigrationAwareDriverAdapterFactory;

export interface AdapterSettings {
  readonly?: boolean;
  timestampFormat?: 'iso8601' | 'unixepoch-ms';
}

/** Each driver is loaded only when it is used. */
export async function adapterFor(
  address: DatabaseAddress,
  { readonly = false, timestampFormat }: AdapterSettings = {},
): Promise<Adapter> {
  if (address.provider === 'sqlite') {
    const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3');
    return new PrismaBetterSqlite3({ url: address.file, readonly }, { timestampFormat });
  }
  const { PrismaPg } = await import('@prisma/adapter-pg');
  // Migrations and an app's own SQL name their tables without a schema.
  const searchPath = address.namespace
    ? ` -c search_path=${quoted(address.namespace).replace(/[\\ ]/g, '\\$&')},public`
    : '';
  return new PrismaPg(
    {
      connectionString: address.url,
      // By default a request waits for ever for a server that has gone.
      connectionTimeoutMillis: 10_000,
      keepAlive: true,
      // The adapter sends instants without an offset and ignores the one it gets back, which is right only in UTC.
      options: `-c TimeZone=UTC${searchPath}${readonly ? ' -c default_transaction_read_only=on' : ''}`,
    },
    { schema: address.namespace },
  );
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
