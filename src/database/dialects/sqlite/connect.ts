import { existsSync } from 'node:fs';
import type { Connecting } from '../dialect.js';
import { quoteName, raw, sql } from '../sql.js';
import { databaseFileOf } from './address.js';
import { loadDriver } from './driver.js';
import { otherCopyCheck } from './other-copies.js';
import { withStatementCache } from './prepared.js';

/** By default the driver waits five seconds for a lock, and blocks the whole process meanwhile. */
const BRIEF_WAIT_MS = 20;

export const connect: Connecting = {
  async adapterFor(address, { readOnly = false, datesAsMilliseconds, isRetried } = {}) {
    const { Adapter } = await loadDriver();
    const adapter = new Adapter(
      { url: databaseFileOf(address), readonly: readOnly, ...(isRetried && { timeout: BRIEF_WAIT_MS }) },
      { timestampFormat: datesAsMilliseconds ? 'unixepoch-ms' : 'iso8601' },
    );
    const connectDriver = adapter.connect.bind(adapter);
    adapter.connect = async () => withStatementCache(await connectDriver());
    return adapter;
  },

  /** A client writes all dates in one form, so it follows the file. Prisma up to 6 stored milliseconds, and 7 text. */
  async clientSettings(query, models) {
    for (const { table, fields } of models) {
      for (const { column } of fields.filter(({ type }) => type === 'DateTime')) {
        const first = raw(`SELECT ${quoteName(column)} AS held FROM ${quoteName(table.name)} LIMIT 100`);
        const [sample] = await query(sql`SELECT typeof(held) AS kind FROM (${first}) WHERE held IS NOT NULL LIMIT 1`);
        if (sample?.kind === 'integer') return { datesAsMilliseconds: true };
      }
    }
    return {};
  },

  isMissing: (address) => !existsSync(databaseFileOf(address)),
  processCheck: otherCopyCheck,
  advice: 'Check that it is a SQLite file that you may read.',
  async tune(run, isOwn) {
    const [{ journal_mode: mode } = {}] = await run(`PRAGMA journal_mode ${isOwn ? '= WAL' : ''}`);
    // These last as long as the connection. In WAL mode the driver's default can lose the last saves in a power cut.
    await run('PRAGMA synchronous = FULL');
    // In any other mode, a transaction that outgrew the cache would lock every reader out until its end.
    if (mode !== 'wal') await run('PRAGMA cache_spill = OFF');
  },
  defaultNamespace: undefined,
  sharesConnection: true,
};
