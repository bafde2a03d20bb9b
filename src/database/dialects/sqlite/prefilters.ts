// Prefilters: conditions that let an index narrow down the rows before a slow, accent-insensitive sort or prefix
// search. A COLLATE NOCASE index orders ASCII text correctly. Any other text is out of place from its first non-ASCII
// character on, so it lies in one of a few index ranges: an ASCII prefix followed by any non-ASCII character. The
// ranges are read in an `IN` subquery, because SQLite uses no index for an `OR` that names a collation.

import type { Field } from '../../../model/schema/description.js';
import type { TextsToSort } from '../dialect.js';
import type { SearchTerm } from '../search-term.js';
import { integer, or, quoteName, raw, sql, Sql, TRUE } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

export const columnSql = ({ column }: Field): Sql => raw(quoteName(column));
export const withNocase = (text: Sql): Sql => sql`${text} COLLATE NOCASE`;

/** How many leading characters are considered. Later ones hardly ever affect a text's position. */
export const SIGNIFICANT_LENGTH = integer(120);

export function indexedTableOf({ actual }: Field): string | undefined {
  return (actual as SqliteColumn | undefined)?.nocaseIndexedTable;
}

/**
 * Returns the end of a WITH RECURSIVE query. It selects texts that start with `start` followed by `next` or any later
 * character, and texts that start with a shorter (even empty) prefix of `start` followed by a non-ASCII character.
 */
function candidateTexts(field: Field, table: string, start: Sql, next: Sql): Sql {
  const text = withNocase(sql`other.${columnSql(field)}`);
  return sql`joinery_start (text, next) AS (
      SELECT substr(${start}, 1, ${SIGNIFICANT_LENGTH}), ${next} UNION ALL
      SELECT substr(text, 1, length(text) - 1), char(128) FROM joinery_start WHERE length(text) > 0)
    SELECT ${text} FROM joinery_start CROSS JOIN ${raw(quoteName(table))} other
    WHERE ${text} BETWEEN joinery_start.text || joinery_start.next AND joinery_start.text || char(1114111)`;
}

/** Returns an indexed condition that holds for at least every text which starts with the term once folded. */
export function prefixFilter(field: Field, { folded }: SearchTerm): Sql {
  // Use the term's leading ASCII, up to any apostrophe, because a backtick also folds to an apostrophe.
  const [asciiPrefix = ''] = /^[ -&(-~]*/.exec(folded) ?? [];
  const table = indexedTableOf(field);
  if (table === undefined || asciiPrefix === '') return TRUE;
  return sql`${withNocase(columnSql(field))} IN (WITH RECURSIVE ${candidateTexts(field, table, sql`${asciiPrefix}`, raw("''"))})`;
}

/** Matches the first rows in index order, and any row that folding may move among them. `nonNull` omits nulls. */
export function sortFilter(texts: TextsToSort | undefined): { nonNull: Sql; all: Sql } {
  const [field] = texts?.fields ?? [];
  const table = field && indexedTableOf(field);
  if (!field || table === undefined || texts?.limit === undefined) return { nonNull: TRUE, all: TRUE };
  const text = withNocase(columnSql(field));
  const nonNull = sql`${text} IN (WITH RECURSIVE
    joinery_first (text) AS (SELECT ${text} ${texts.fromWhere(TRUE)} ORDER BY 1 LIMIT ${integer(texts.limit)}),
    ${candidateTexts(field, table, raw('(SELECT max(text COLLATE NOCASE) FROM joinery_first)'), raw('char(128)'))}
    UNION ALL SELECT text FROM joinery_first)`;
  return { nonNull, all: field.actual?.nullable ? or([nonNull, sql`${text} IS NULL`]) : nonNull };
}
