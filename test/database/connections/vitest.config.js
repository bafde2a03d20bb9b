// Runs tests of the ordinary suite with another Prisma than the checkout's. scripts/with-prisma.sh sets it up.
//
// TEST_PRISMA   a folder in which that Prisma and its adapters are installed
// TEST_ADAPTER  `libsql`, or `joinery` for the adapters that Joinery brings; otherwise those of that Prisma

import path from 'node:path';
import usual from '../../../vitest.config.js';

const { TEST_PRISMA: project, TEST_ADAPTER: adapter } = process.env;
const manifest = path.join(project, 'package.json');
const theirs = (name) => `process.getBuiltinModule('module').createRequire(${JSON.stringify(manifest)})('${name}')`;

/** Prisma 6 spells the names of its classes otherwise. */
const adapterClass = (name) => `Object.entries(${theirs(name)}).find(([name]) => name.startsWith('Prisma'))[1]`;

const SQLITE_ADAPTER =
  adapter === 'libsql'
    ? `class extends (${adapterClass('@prisma/adapter-libsql')}) {
        constructor({ url }, options) { super({ url: 'file:' + url, intMode: 'bigint' }, options); }
      }`
    : adapterClass('@prisma/adapter-better-sqlite3');

/** By file, what to replace. The client gets a host's adapter, and none of the help that Joinery gives its own. */
const AS_A_HOST = {
  'database/open.ts': [
    ['? transaction : releaseOnFailedRollback(transaction)', '? transaction : transaction'],
    ['ownConnections.set(prisma, connection);', ''],
  ],
  'database/dialects/postgresql/connect.ts': [[`await import('@prisma/adapter-pg')`, theirs('@prisma/adapter-pg')]],
  'database/dialects/mysql/connect.ts': [
    [`await import('@prisma/adapter-mariadb')`, theirs('@prisma/adapter-mariadb')],
  ],
  'database/dialects/sqlite/connect.ts': [
    // Only the adapter that the client shares is given settings, and does not retry.
    ['new Adapter(', `new (arguments[1] && !arguments[1].isRetried ? ${SQLITE_ADAPTER} : Adapter)(`],
    ['withStatementCache(', '('],
    // The tests look at the file through another SQLite, which would take libSQL's log for abandoned.
    ...(adapter === 'libsql' ? [['journal_mode = WAL', 'journal_mode = DELETE']] : []),
  ],
};

const REPLACEMENTS = {
  'database/connections/installed-prisma.ts': [['import.meta.url', JSON.stringify(manifest)]],
  ...(adapter !== 'joinery' && AS_A_HOST),
};

const otherPrisma = {
  name: 'other-prisma',
  enforce: 'pre',
  transform(code, id) {
    for (const [before, after] of REPLACEMENTS[id.split('/src/').at(-1)] ?? []) {
      if (!code.includes(before)) throw new Error(`${id} no longer has "${before}".`);
      code = code.replace(before, after);
    }
    return code;
  },
};

// In place of the usual plugin, which would have the tests load dist/ where nothing is replaced.
export default (env) => ({
  ...usual(env),
  root: path.resolve(import.meta.dirname, '../../..'),
  plugins: [otherPrisma],
});
