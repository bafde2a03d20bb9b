import type { SqlSyntax } from '../dialect.js';
import { join, quoted, raw, sql, type Sql } from '../sql.js';
import { withSettings } from './settings.js';

export const syntax: SqlSyntax = {
  textOf: (statement) => withSettings(withBackticks(statement.sql)),
  printed: withBackticks,
  asText: (term) => sql`concat(${term})`,
  asExactText,
  rowsOf(names, [first = [], ...others]) {
    const named = first.map((item, index) => sql`${item} AS ${names[index]}`);
    return join(
      [named, ...others].map((items) => sql`SELECT ${join(items)}`),
      ' UNION ALL ',
    );
  },
  // DISTINCT keeps the optimiser from merging the two queries again.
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
  // Starting the ids again would commit the transaction.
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

export function backticked(identifier: string): string {
  return `\`${identifier.replaceAll('`', '``')}\``;
}

/** Texts and backticks come only from the database's own expressions, and from this folder. */
const QUOTED = /'(?:[^'\\]|\\.)*'|`[^`]*`|"((?:[^"]|"")*)"/gs;

/** Double quotes stand for a name only in a mode that few servers are in. */
function withBackticks(text: string): string {
  return text.replace(QUOTED, (part, name?: string) =>
    name === undefined ? part : backticked(name.replaceAll('""', '"')),
  );
}
