import type { SqlSyntax } from './dialect.js';
import { join, raw, sql } from './sql.js';

/** Standard SQL. A dialect spreads this object into its own `SqlSyntax` and overrides what differs. */
export const standardSyntax = {
  toPrintable: (text) => text,
  asText: (term) => sql`CAST(${term} AS TEXT)`,
  asExactText: (term) => sql`CAST(${term} AS TEXT)`,
  literalRows(names, rows) {
    const columns = join(names.map((name, index) => sql`${raw(`column${index + 1}`)} AS ${name}`));
    return sql`SELECT ${columns} FROM (VALUES ${join(rows.map((items) => sql`(${join(items)})`))}) joinery_values`;
  },
  isolateSubquery: (query) => query,
  healthCheck: raw('SELECT 1'),
  defaultValues: raw('DEFAULT VALUES'),
  lastInsertId: undefined,
  supportsPreparedSavepoints: true,
  checksForeignKeysPerRow: false,
  analyzeStatements: ['ANALYZE'],
} satisfies Partial<SqlSyntax>;
