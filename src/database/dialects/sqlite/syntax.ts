import type { SqlSyntax } from '../dialect.js';
import { quoteName, raw } from '../sql.js';
import { standardSyntax } from '../standard-syntax.js';

export const syntax: SqlSyntax = {
  ...standardSyntax,
  toDriverText: (statement) => statement.sql,

  healthCheck: raw('SELECT 1 FROM sqlite_master LIMIT 1'),
  overrideIdentity: raw(''),
  physicalRowId: raw('rowid'),
  randomId: raw('lower(hex(randomblob(16)))'),
  hasSlowCount: false,
  // If SQLite refuses a COMMIT (a deferred foreign key, a busy file), Prisma abandons the transaction while it is open.
  // So commit here, where a failure makes Prisma roll back. After a success, Prisma commits the new, empty transaction.
  beforeCommit: ['COMMIT', 'BEGIN'],
  truncateTables: (tables) =>
    tables.flatMap((table) => [
      `DELETE FROM ${quoteName(table)}`,
      `DELETE FROM sqlite_sequence WHERE name = '${table}'`,
    ]),
  cannotAlterKeysReason:
    'SQLite cannot alter a foreign key, so the table must be rebuilt. This prints the SQL, but also drops whatever the schema lacks, so read it before you run it: prisma migrate diff --from-config-datasource --to-schema PATH --script',
};
