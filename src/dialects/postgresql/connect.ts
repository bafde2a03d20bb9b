import type { Connecting } from '../dialect.js';
import { quoted } from '../sql.js';

export const connect: Connecting = {
  async adapterFor({ url, namespace }, { readOnly } = {}) {
    const { PrismaPg } = await import('@prisma/adapter-pg');
    // Migrations and an app's own SQL name their tables without a schema.
    const searchPath = namespace ? ` -c search_path=${quoted(namespace).replace(/[\\ ]/g, '\\$&')},public` : '';
    return new PrismaPg(
      {
        connectionString: url,
        // By default a request waits for ever for a server that has gone.
        connectionTimeoutMillis: 10_000,
        keepAlive: true,
        // The adapter sends instants without an offset and ignores the one it gets back, which is right only in UTC.
        options: `-c TimeZone=UTC${searchPath}${readOnly ? ' -c default_transaction_read_only=on' : ''}`,
      },
      { schema: namespace },
    );
  },

  isMissing: () => false,
  probe: 'SELECT 1',
  advice: 'Check the URL, and that the server is running.',
  tuning: () => [],
  defaultNamespace: 'public',
  sharesConnection: false,
};
