import type { SqlSyntax } from './dialect.js';
import { join, raw, sql } from './sql.js';

/** Standard SQL. A dialect spreads this object into its own `SqlSyntax` and overrides what differs. */
export const standardSyntax = {
  printed: (text) => text,
  asText: (term) => sql`CAST(${term} AS TEXT)`,
  asExactText: (term) => sql`CAST(${term} AS TEXT)`,
  rowsOf: (names, rows) => sql`SELECT ${join(names.map((name, index) => sql`${raw(`column${index + 1}`)} AS ${name}`))}
    FROM (VALUES ${join(rows.map((items) => sql`(${join(items)})`))}) joinery_values`,
  apart: (query) => query,
  probe: raw('SELECT 1'),
  noValues: raw('DEFAULT VALUES'),
  counting: undefined,
  preparesSavepoints: true,
  checksKeysRowByRow: false,
  analysing: ['ANALYZE'],
} satisfies Partial<SqlSyntax>;
