import type { Connecting } from '../dialect.js';
import { toPoolConfig } from './url-parameters.js';
import { openConnection, SET_UTC } from './server.js';

export const connect: Connecting = {
  async adapterFor(address, { readOnly, sendsSavepoints } = {}) {
    const { PrismaMariaDb } = await import('@prisma/adapter-mariadb');
    // A pool would only time out, where a single connection says why it failed.
    await (await openConnection(address)).end();
    const initSql = [SET_UTC, ...(readOnly ? ['SET SESSION TRANSACTION READ ONLY'] : [])];
    return new PrismaMariaDb({ ...toPoolConfig(address), initSql }, { useTextProtocol: sendsSavepoints });
  },
  clientSettings: () => Promise.resolve({}),
  isMissing: () => false,
  advice: 'Check the URL, and that the server is running.',
  defaultNamespace: undefined,
  sharesConnection: false,
};
