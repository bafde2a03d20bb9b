import type { SqlDriverAdapter, Transaction } from '@prisma/driver-adapter-utils';
import type { Connecting } from '../dialect.js';
import { sessionSetupSql, searchPathSettings, getServer } from './server.js';

export const connect: Connecting = {
  /** Joinery's settings are made once connected, so they come after the URL's `options` and no pooler refuses them. */
  async adapterFor(address, { readOnly } = {}) {
    const { PrismaPg } = await import('@prisma/adapter-pg');
    const server = await getServer(address);
    const refusingWrites = `${server.isPooled ? '' : 'default_'}transaction_read_only TO on`;
    const settings = [...searchPathSettings(address), ...(readOnly ? [refusingWrites] : [])];
    const adapter = new PrismaPg(
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool waits for it, whatever its types say.
      { ...server.config, onConnect: (client) => client.query(sessionSetupSql(server, settings)) },
      { schema: address.namespace },
    );
    if (server.isPooled && settings.length > 0) {
      const connectPlainly = adapter.connect.bind(adapter);
      adapter.connect = async () => withLocalSettings(await connectPlainly(), settings);
    }
    return adapter;
  },

  clientSettings: () => Promise.resolve({}),
  isMissing: () => false,
  advice: 'Check the URL, and that the server is running.',
  defaultNamespace: 'public',
  sharesConnection: false,
};

/** Puts every statement into a transaction that starts with the settings. */
function withLocalSettings<Connection extends SqlDriverAdapter>(
  connection: Connection,
  settings: string[],
): Connection {
  const run = (transaction: Transaction, text: string): Promise<number> =>
    transaction.executeRaw({ sql: text, args: [], argTypes: [] });
  const abandon = async (transaction: Transaction, error: unknown): Promise<never> => {
    await run(transaction, 'ROLLBACK').catch(() => undefined);
    await transaction.rollback();
    throw error;
  };
  const startPlainly = connection.startTransaction.bind(connection);
  connection.startTransaction = async (isolation) => {
    const transaction = await startPlainly(isolation);
    for (const setting of settings)
      await run(transaction, `SET LOCAL ${setting}`).catch((error: unknown) => abandon(transaction, error));
    return transaction;
  };
  const alone = async <T>(work: (transaction: Transaction) => Promise<T>): Promise<T> => {
    const transaction = await connection.startTransaction();
    try {
      const result = await work(transaction);
      await run(transaction, 'COMMIT');
      await transaction.commit();
      return result;
    } catch (error) {
      return abandon(transaction, error);
    }
  };
  connection.queryRaw = (query) => alone((transaction) => transaction.queryRaw(query));
  connection.executeRaw = (query) => alone((transaction) => transaction.executeRaw(query));
  return connection;
}
