import type { SqlSyntax } from '../dialect.js';
import { join, quoteName, raw, sql, type Sql } from '../sql.js';

export const syntax: SqlSyntax = {
  toDriverText: (statement) => withStatementSettings(withBackticks(statement.sql)),
  toPrintable: withBackticks,
  asText: (term) => sql`concat(${term})`,
  asExactText,
  literalRows(names, [first = [], ...others]) {
    const aliased = first.map((item, index) => sql`${item} AS ${names[index]}`);
    const selects = [aliased, ...others].map((items) => sql`SELECT ${join(items)}`);
    return join(selects, ' UNION ALL ');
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

const LENIENT_MARKER = '/* as stored */';

/** Marks a stored value that strict mode rejects (a zero date, a blank enum), so that its statement runs leniently. */
export function lenientOperand(text: string): Sql {
  return sql`${text} ${raw(LENIENT_MARKER)}`;
}

const LENIENT_MODE = 'ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO';
/** In strict mode, a value that does not fit is rejected rather than truncated. In both modes an id of 0 stays 0. */
const STRICT_MODE = `${LENIENT_MODE},STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO`;
const MAX_RECURSION_DEPTH = 2 ** 32 - 1;

/**
 * Applies server settings to a single statement, because the connection may belong to the host app and must not change.
 * MariaDB and MySQL each have a special comment for this, and each ignores the other's.
 */
function withStatementSettings(text: string): string {
  const [start, verb] = /^\s*(SELECT|INSERT|UPDATE|DELETE)\b/.exec(text) ?? [];
  const isWrite = verb !== 'SELECT';
  const mode = text.includes(LENIENT_MARKER) ? LENIENT_MODE : isWrite && STRICT_MODE;
  const settings = (depthVariable: string): string[] =>
    [
      mode && `sql_mode = '${mode}'`,
      // Use UTC, because in a zone with daylight saving time one local time can mean two instants.
      (isWrite || text.includes('convert_tz(')) && "time_zone = '+00:00'",
      text.includes('WITH RECURSIVE') && `${depthVariable} = ${MAX_RECURSION_DEPTH}`,
    ].filter((setting) => setting !== false);
  const hints = settings('cte_max_recursion_depth').map((setting) => `SET_VAR(${setting})`);
  if (start === undefined || hints.length === 0) return text;
  const prefix = `/*M! SET STATEMENT ${settings('max_recursive_iterations').join(', ')} FOR */`;
  return `${prefix} ${start} /*+ ${hints.join(' ')} */${text.slice(start.length)}`;
}
