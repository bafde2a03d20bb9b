// All use of a Prisma client's private fields. A mere stand-in for a client has none, so each field is optional.

import { PRISMA_LIMITS, type AnyPrismaClient } from '../connection.js';
import { ConnectionMutex } from '../connection-mutex.js';

type Call<Options> = (first: object | string, second: Options, third?: TransactionStart) => Promise<unknown>;

interface TransactionStart {
  maxWait?: number;
  timeout?: number;
  /** Set for a nested transaction. */
  newTxId?: string;
}

/** Everything that a client asks of its database goes through its engine, which its extended clients share. */
interface Engine {
  name?: string;
  request: Call<{ interactiveTransaction?: object }>;
  requestBatch: Call<{ transaction?: { kind: string } }>;
  transaction: Call<object>;
}

interface Request {
  action: string;
  transaction?: object;
  protocolQuery: { query: { arguments?: { query?: string } } };
}

interface ClientInternals {
  _clientVersion?: string;
  _engine?: Engine;
  _extensions?: { isEmpty?(): boolean };
  _engineConfig?: { activeProvider?: string; adapter?: { adapterName?: string; options?: { schema?: string } } };
  _globalOmit?: Record<string, Record<string, boolean | undefined> | undefined>;
  _requestHandler?: { dataloader: { options: { batchBy: (request: Request) => string | undefined } } };
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The type would repeat every line.
export function describeClient(prisma: AnyPrismaClient) {
  const { _clientVersion, _engine, _engineConfig, _extensions, _globalOmit } = prisma as ClientInternals;
  return {
    version: _clientVersion,
    engine: _engine?.name,
    adapter: _engineConfig?.adapter,
    /** The database that the client was generated for, whatever the schema file says. */
    provider: _engineConfig?.activeProvider,
    /** In doubt, a client is taken to come from `$extends`. */
    hasExtensions: _extensions?.isEmpty?.() !== true,
    /** The client's global `omit`, by the names of its delegates. */
    omit: _globalOmit ?? {},
  };
}

export interface Interception {
  mutex: ConnectionMutex;
  /** The client is left as it was found once every user of the interception has called this. */
  release: () => void;
}

const interceptions = new WeakMap<Engine, { mutex: ConnectionMutex; users: number; restore(): void }>();

/** Makes the client's calls wait for a mutex. If they do so already, gives the mutex that they wait for. */
export function interceptCalls(prisma: AnyPrismaClient, mutex = new ConnectionMutex()): Interception {
  const { _engine: engine, _requestHandler } = prisma as ClientInternals;
  if (!engine || !_requestHandler) return { mutex, release: () => undefined };
  const shared = interceptions.get(engine) ?? { mutex, users: 0, restore: patch(engine, _requestHandler, mutex) };
  interceptions.set(engine, shared);
  shared.users++;
  const release = (): void => {
    if (--shared.users > 0) return;
    shared.restore();
    interceptions.delete(engine);
  };
  return { mutex: shared.mutex, release };
}

function patch(
  engine: Engine,
  { dataloader: { options: loader } }: NonNullable<ClientInternals['_requestHandler']>,
  mutex: ConnectionMutex,
): () => void {
  const { request, requestBatch, transaction } = engine;
  const { batchBy } = loader;
  const allowedReads = new WeakSet<object>();
  /** Prisma ends a transaction by handing back the object that its start gave. */
  const endings = new WeakMap<object, () => void>();
  let runningBatches = 0;

  // The caller is known only here: Prisma sends a batch to the engine in the context of the tick's first caller.
  loader.batchBy = (call) => {
    if (call.transaction || !mutex.letsCallerRead || !isRead(call)) return batchBy(call);
    allowedReads.add(call.protocolQuery);
    return undefined;
  };
  engine.request = (query, options) => {
    const send = (): Promise<unknown> => request.call(engine, query, options);
    if (options.interactiveTransaction) return send();
    return allowedReads.has(query as object) ? mutex.readsLetIn.add(send()) : mutex.runShared(send);
  };
  engine.requestBatch = (queries, options) => {
    const send = (): Promise<unknown> => requestBatch.call(engine, queries, options);
    if (options.transaction?.kind === 'itx') return send();
    const sendAndCount = (): Promise<unknown> => (runningBatches++, send().finally(() => runningBatches--));
    // A `$transaction` never skips the queue, or a busy app could keep Joinery waiting for ever.
    return options.transaction ? mutex.runShared(sendAndCount, false) : mutex.runShared(sendAndCount);
  };
  // The app's transaction counts as one call until it is committed, rolled back or timed out. Were Joinery to take its
  // turn earlier, it would wait in the adapter, and hold back the queries that the transaction is waiting for.
  engine.transaction = (action, headers, details = {}) => {
    const send = (): Promise<unknown> => transaction.call(engine, action, headers, details);
    if (action !== 'start') return send().finally(endings.get(details));
    const isJoinerys = details.maxWait === PRISMA_LIMITS.maxWait && details.timeout === PRISMA_LIMITS.timeout;
    if (isJoinerys || details.newTxId !== undefined) return send();
    return new Promise((resolve, reject) => {
      const startAndAwaitEnd = async (): Promise<void> => {
        const started = (await send()) as object;
        let timer: NodeJS.Timeout | undefined;
        await new Promise<void>((end) => {
          timer = setTimeout(end, details.timeout ?? PRISMA_LIMITS.timeout).unref();
          endings.set(started, end);
          resolve(started);
        }).finally(() => clearTimeout(timer));
      };
      // A batch starts its transaction when it has had its turn already. Unlike an interactive one, it sends no headers.
      const isForBatch = runningBatches > 0 && !('traceparent' in headers);
      mutex.runShared(() => mutex.admitCalls(startAndAwaitEnd), isForBatch).catch(reject);
    });
  };
  return () => {
    Object.assign(engine, { request, requestBatch, transaction });
    loader.batchBy = batchBy;
  };
}

/** `$queryRaw` can write too, as with INSERT ... RETURNING. */
function isRead({ action, protocolQuery }: Request): boolean {
  if (action !== 'queryRaw') return /^(find|count|aggregate|groupBy)/.test(action);
  const sql = protocolQuery.query.arguments?.query ?? '';
  return /^\s*(SELECT\b|WITH\b(?!.*\b(INSERT|UPDATE|DELETE|REPLACE)\b))/is.test(sql);
}
