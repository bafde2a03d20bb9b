import type { Transaction } from '@prisma/driver-adapter-utils';
import type { Adapter } from '../dialects/dialect.js';

/**
 * Gives a transaction's connection back when its ROLLBACK fails, as Prisma 7 does and 6 does not. Each save
 * that an outage cut short would otherwise take a place in the pool for good.
 */
export function releasingOnFailure(adapter: Adapter): Adapter {
  const connectPlainly = adapter.connect.bind(adapter);
  adapter.connect = async () => {
    const connection = await connectPlainly();
    const startPlainly = connection.startTransaction.bind(connection);
    connection.startTransaction = async (isolation) => releasing(await startPlainly(isolation));
    return connection;
  };
  return adapter;
}

function releasing(transaction: Transaction): Transaction {
  const executePlainly = transaction.executeRaw.bind(transaction);
  transaction.executeRaw = async (query) => {
    try {
      return await executePlainly(query);
    } catch (error) {
      // Joinery's own COMMIT is followed by Prisma's ROLLBACK, which still needs the connection.
      if (query.sql === 'ROLLBACK') await transaction.rollback();
      throw error;
    }
  };
  return transaction;
}
