import type { SqlSyntax } from '../dialect.js';
import { quoted, raw } from '../sql.js';
import { standard } from '../standard.js';

export const syntax: SqlSyntax = {
  ...standard,
  textOf: (statement) => statement.sql,

  probe: raw('SELECT 1 FROM sqlite_master LIMIT 1'),
  overridingCounter: raw(''),
  rowIdentity: raw('rowid'),
  randomId: raw('lower(hex(randomblob(16)))'),
  countsRowByRow: false,
  // A COMMIT that SQLite refuses (a deferred key, a busy file) leaves the transaction open, and Prisma then walks
  // away from it. Failing here instead makes Prisma roll back; otherwise it commits the empty one that follows.
  beforeCommit: ['COMMIT', 'BEGIN'],
  emptying: (tables) =>
    tables.flatMap((table) => [`DELETE FROM ${quoted(table)}`, `DELETE FROM sqlite_sequence WHERE name = '${table}'`]),
  whyKeysAreFixed:
    'SQLite cannot alter a foreign key, so the table must be rebuilt. This prints the SQL, but also drops whatever the schema lacks, so read it before you run it: prisma migrate diff --from-config-datasource --to-schema PATH --script',
};
