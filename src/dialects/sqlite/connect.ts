import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Adapter, Connecting } from '../dialect.js';
import { fileOf } from './address.js';

export const connect: Connecting = {
  async adapterFor(address, { readOnly = false, datesAsMilliseconds } = {}) {
    const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3');
    mkdirSync(path.dirname(fileOf(address)), { recursive: true });
    return new PrismaBetterSqlite3(
      { url: fileOf(address), readonly: readOnly },
      { timestampFormat: datesAsMilliseconds ? 'unixepoch-ms' : 'iso8601' },
    );
  },

  isMissing: (address) => !existsSync(fileOf(address)),
  probe: 'SELECT 1 FROM sqlite_master LIMIT 1',
  advice: 'Check that it is a SQLite file that you may read.',
  // FULL lasts as long as the connection. In WAL mode the driver's default can lose the last saves in a power cut.
  tuning: (isOwn) => [...(isOwn ? ['PRAGMA journal_mode = WAL'] : []), 'PRAGMA synchronous = FULL'],
  defaultNamespace: undefined,
  sharesConnection: true,
};

export async function inMemory(): Promise<Adapter> {
  const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3');
  return new PrismaBetterSqlite3({ url: ':memory:' });
}
