// The `prisma` that hooks and actions get on Joinery's own connection. The client's adapter begins no transaction: it
// hands Prisma the one that Joinery has open, and leaves the commit to Joinery.

import type { Transaction } from '@prisma/driver-adapter-utils';
import { Mutex } from 'async-mutex';
import type { SchemaSource } from '../../model/schema/source.js';
import { withOverrides, type Drivers } from './adapters.js';
import type { ClientClass } from './client.js';
import { PRISMA_LIMITS } from './connection.js';

interface Client {
  $transaction(work: (prisma: object) => Promise<void>, options: object): Promise<void>;
}

const nothing = (): Promise<void> => Promise.resolve();

export class HookClient {
  /** Missing until a hook or an action has used `prisma`. */
  clientClass: ClientClass | undefined;
  private loading: Promise<ClientClass> | undefined;
  private client: Client | undefined;
  /** Prisma does not tell an adapter whose transaction it is starting, so only one is handed over at a time. */
  private readonly handover = new Mutex();
  private next: Transaction | undefined;

  constructor(private readonly source: SchemaSource) {}

  async load(): Promise<void> {
    // Next.js follows even an external package's imports, and its build fails on Prisma's command line.
    const { clientFor } = await import(/* turbopackIgnore: true */ './client.js');
    this.clientClass ??= await (this.loading ??= clientFor(this.source).finally(() => (this.loading = undefined)));
  }

  /** Gives a client for one transaction, if the class is loaded. `open` throws once the transaction has ended. */
  join(drivers: Drivers, open: () => Transaction, ended: Promise<void>): Promise<object> | undefined {
    if (!this.clientClass) return undefined;
    const client = (this.client ??= this.createClient(this.clientClass, drivers));
    return this.handover.runExclusive(() => {
      this.next = withoutCommit(open);
      return new Promise((resolve, reject) => {
        const lend = (prisma: object): Promise<void> => (resolve(prisma), ended);
        client.$transaction(lend, PRISMA_LIMITS).catch(reject);
      });
    });
  }

  private createClient(PrismaClient: ClientClass, { adapter, main }: Drivers): Client {
    const driver = withOverrides(main, { startTransaction: () => Promise.resolve(this.next), dispose: nothing });
    const joining = withOverrides(adapter, { connect: () => Promise.resolve(driver) });
    return new PrismaClient({ adapter: joining, errorFormat: 'minimal' }) as Client;
  }
}

function withoutCommit(open: () => Transaction): Transaction {
  const { provider, adapterName } = open();
  return {
    provider,
    adapterName,
    // This tells Prisma that the adapter sends COMMIT and ROLLBACK by itself.
    options: { usePhantomQuery: true },
    commit: nothing,
    rollback: nothing,
    queryRaw: async (query) => open().queryRaw(query),
    executeRaw: async (query) => open().executeRaw(query),
    createSavepoint: async (name) => open().createSavepoint?.(name),
    rollbackToSavepoint: async (name) => open().rollbackToSavepoint?.(name),
    releaseSavepoint: async (name) => open().releaseSavepoint?.(name),
  };
}
