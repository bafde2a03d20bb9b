import type { SqlSyntax } from '../dialect.js';
import { join, quoted, raw, sql, type Sql } from '../sql.js';
import { withStatementSettings } from './statement-settings.js';

export const syntax: SqlSyntax = {
  textOf: (statement) => withStatementSettings(withBackticks(statement.sql)),
  printed: withBackticks,
  asText: (term) => sql`concat(${term})`,
  asExactText,
  rowsOf(names, [first = [], ...others]) {
    const aliased = first.map((item, index) => sql`${item} AS ${names[index]}`);
    return join(
      [aliased, ...others].map((items) => sql`SELECT ${join(items)}`),
      ' UNION ALL ',
    );
  },
  // MySQL cannot read the table that a statement changes, except through a derived table. DISTINCT stops the optimiser
  // from merging the derived table back into the statement.
  apart: (query) => sql`SELECT * FROM (SELECT DISTINCT * FROM (${query}) joinery_rows) joinery_apart`,
  overridingCounter: raw(''),
  probe: raw('SELECT 1'),
  noValues: raw('() VALUES ()'),
  counting: {
    reset: raw('SELECT concat(last_insert_id(0))'),
    last: raw('SELECT concat(last_insert_id()) AS "first", concat(@@auto_increment_increment) AS step'),
  },
  preparesSavepoints: false,
  checksKeysRowByRow: true,
  rowIdentity: undefined,
  randomId: raw('uuid()'),
  countsRowByRow: true,
  zone: { current: 'SELECT concat(@@time_zone) AS name', switching: 'SET time_zone = ?', utc: '+00:00' },
  beforeCommit: [],
  // AUTO_INCREMENT is not reset, because TRUNCATE and ALTER TABLE would commit the transaction.
  emptying: (tables) => [
    'SET foreign_key_checks = 0',
    ...tables.map((table) => `DELETE FROM ${quoted(table)}`),
    'SET foreign_key_checks = 1',
  ],
  analysing: [],
  whyKeysAreFixed: undefined,
};

export function asExactText(term: Sql): Sql {
  return sql`CONVERT(${term} USING utf8mb4) COLLATE utf8mb4_bin`;
}

export function backtick(identifier: string): string {
  return `\`${identifier.replaceAll('`', '``')}\``;
}

/** Matches strings and backticked names, to skip them, and captures double-quoted names. */
const QUOTED_TOKEN = /'(?:[^'\\]|\\.)*'|`[^`]*`|"((?:[^"]|"")*)"/gs;

/** Joinery's SQL puts names in double quotes, which MySQL accepts only in the rarely used ANSI_QUOTES mode. */
function withBackticks(text: string): string {
  return text.replace(QUOTED_TOKEN, (token, name?: string) =>
    name === undefined ? token : backtick(name.replaceAll('""', '"')),
  );
}
