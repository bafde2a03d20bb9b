import type { SqlSyntax } from '../dialect.js';
import { join, quoteName, raw, sql, type Sql } from '../sql.js';
import { withStatementSettings } from './statement-settings.js';

export const syntax: SqlSyntax = {
  toDriverText: (statement) => withStatementSettings(withBackticks(statement.sql)),
  toPrintable: withBackticks,
  asText: (term) => sql`concat(${term})`,
  asExactText,
  literalRows(names, [first = [], ...others]) {
    const aliased = first.map((item, index) => sql`${item} AS ${names[index]}`);
    return join(
      [aliased, ...others].map((items) => sql`SELECT ${join(items)}`),
      ' UNION ALL ',
    );
  },
  // MySQL cannot read the table that a statement changes, except through a derived table. DISTINCT stops the optimiser
  // from merging the derived table back into the statement.
  isolateSubquery: (query) => sql`SELECT * FROM (SELECT DISTINCT * FROM (${query}) joinery_rows) joinery_apart`,
  overrideIdentity: raw(''),
  healthCheck: raw('SELECT 1'),
  defaultValues: raw('() VALUES ()'),
  lastInsertId: {
    reset: raw('SELECT concat(last_insert_id(0))'),
    select: raw('SELECT concat(last_insert_id()) AS "first", concat(@@auto_increment_increment) AS step'),
  },
  supportsPreparedSavepoints: false,
  checksForeignKeysPerRow: true,
  physicalRowId: undefined,
  randomId: raw('uuid()'),
  hasSlowCount: true,
  timeZone: { selectCurrent: 'SELECT concat(@@time_zone) AS name', setStatement: 'SET time_zone = ?', utc: '+00:00' },
  beforeCommit: [],
  // AUTO_INCREMENT is not reset, because TRUNCATE and ALTER TABLE would commit the transaction.
  truncateTables: (tables) => [
    'SET foreign_key_checks = 0',
    ...tables.map((table) => `DELETE FROM ${quoteName(table)}`),
    'SET foreign_key_checks = 1',
  ],
  analyzeStatements: [],
  cannotAlterKeysReason: undefined,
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
