import type { SqlDriverAdapter, Transaction } from '@prisma/driver-adapter-utils';
import { commitOrRollBack, executeOn } from '../../connections/adapters.js';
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
      const connectDriver = adapter.connect.bind(adapter);
      adapter.connect = async () => withLocalSettings(await connectDriver(), settings);
    }
    return adapter;
  },

  clientSettings: () => Promise.resolve({}),
  isMissing: () => false,
  advice: 'Check the URL, and that the server is running.',
  defaultNamespace: 'public',
  sharesConnection: false,
};

/** A pooler shares sessions among clients, so each statement runs in a transaction that starts with the settings. */
function withLocalSettings<Driver extends SqlDriverAdapter>(driver: Driver, settings: string[]): Driver {
  const begin = driver.startTransaction.bind(driver);
  driver.startTransaction = async (isolation) => {
    const transaction = await begin(isolation);
    try {
      for (const setting of settings) await executeOn(transaction, `SET LOCAL ${setting}`);
      return transaction;
    } catch (error) {
      return commitOrRollBack(transaction, () => Promise.reject(error as Error));
    }
  };
  const inTransaction = async <T>(work: (transaction: Transaction) => Promise<T>): Promise<T> => {
    const transaction = await driver.startTransaction();
    return commitOrRollBack(transaction, () => work(transaction));
  };
  driver.queryRaw = (query) => inTransaction((transaction) => transaction.queryRaw(query));
  driver.executeRaw = (query) => inTransaction((transaction) => transaction.executeRaw(query));
  return driver;
}
