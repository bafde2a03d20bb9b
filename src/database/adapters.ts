import type { SqlMigrationAwareDriverAdapterFactory } from '@prisma/driver-adapter-utils';
import { quoted } from '../store/sql/fragments.js';
import type { DatabaseAddress } from './url.js';

export type Adapter = SqlMigrationAwareDriverAdapterFactory;

export interface SqliteSettings {
  readonly?: boolean;
  timestampFormat?: 'iso8601' | 'unixepoch-ms';
}

/** Each driver is loaded only when it is used. */
export async function adapterFor(
  address: DatabaseAddress,
  { readonly = false, timestampFormat }: SqliteSettings = {},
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
      options: `-c TimeZone=UTC${searchPath}`,
    },
    { schema: address.namespace },
  );
}
