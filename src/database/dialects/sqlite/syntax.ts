import type { SqlSyntax } from '../dialect.js';
import { quoted, raw } from '../sql.js';
import { standardSyntax } from '../standard-syntax.js';

export const syntax: SqlSyntax = {
  ...standardSyntax,
  textOf: (statement) => statement.sql,

  probe: raw('SELECT 1 FROM sqlite_master LIMIT 1'),
  overridingCounter: raw(''),
  rowIdentity: raw('rowid'),
  randomId: raw('lower(hex(randomblob(16)))'),
  countsRowByRow: false,
  // If SQLite refuses a COMMIT (a deferred foreign key, a busy file), Prisma abandons the transaction while it is open.
  // So commit here, where a failure makes Prisma roll back. After a success, Prisma commits the new, empty transaction.
  beforeCommit: ['COMMIT', 'BEGIN'],
  emptying: (tables) =>
    tables.flatMap((table) => [`DELETE FROM ${quoted(table)}`, `DELETE FROM sqlite_sequence WHERE name = '${table}'`]),
  whyKeysAreFixed:
    'SQLite cannot alter a foreign key, so the table must be rebuilt. This prints the SQL, but also drops whatever the schema lacks, so read it before you run it: prisma migrate diff --from-config-datasource --to-schema PATH --script',
};
