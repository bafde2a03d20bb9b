// An index with COLLATE NOCASE is right about texts of ASCII. Any other text is out of place from its first other
// character on, which puts it into one of a few ranges: some ASCII letters, and then anything beyond. So the index can
// still give a short list of all the texts that may matter. They are `IN` a query, as SQLite uses no index for an `OR`
// that names a collation.

import type { Field } from '../../../model/schema/description.js';
import type { TextsToSort } from '../dialect.js';
import type { SearchTerm } from '../search-term.js';
import { integer, or, quoted, raw, sql, Sql, TRUE } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

export const columnOf = ({ column }: Field): Sql => raw(quoted(column));
export const caseless = (text: Sql): Sql => sql`${text} COLLATE NOCASE`;

/** What comes later in a text hardly ever decides its place. */
export const TELLING_LENGTH = integer(120);

export function indexedTableOf({ actual }: Field): string | undefined {
  return (actual as SqliteColumn | undefined)?.caselesslyIndexedIn;
}

/** The texts that start with part of `start`, or none, and go on beyond ASCII; or with all of it, and go on from `next`. */
function textsNear(field: Field, table: string, start: Sql, next: Sql): Sql {
  const text = caseless(sql`other.${columnOf(field)}`);
  return sql`joinery_start (text, next) AS (
      SELECT substr(${start}, 1, ${TELLING_LENGTH}), ${next} UNION ALL
      SELECT substr(text, 1, length(text) - 1), char(128) FROM joinery_start WHERE length(text) > 0)
    SELECT ${text} FROM joinery_start CROSS JOIN ${raw(quoted(table))} other
    WHERE ${text} BETWEEN joinery_start.text || joinery_start.next AND joinery_start.text || char(1114111)`;
}

export function mayStartWith(field: Field, { folded }: SearchTerm): Sql {
  // ASCII itself has two kinds of apostrophe.
  const [letters = ''] = /^[ -&(-~]*/.exec(folded) ?? [];
  const table = indexedTableOf(field);
  if (table === undefined || letters === '') return TRUE;
  return sql`${caseless(columnOf(field))} IN (WITH RECURSIVE ${textsNear(field, table, sql`${letters}`, raw("''"))})`;
}

/** The first rows by the index, and those that folding may move among them. `named` leaves out those with no text. */
export function shortlistOf(wanted: TextsToSort | undefined): { named: Sql; shortlist: Sql } {
  const [field] = wanted?.fields ?? [];
  const table = field && indexedTableOf(field);
  if (!field || table === undefined || wanted?.first === undefined) return { named: TRUE, shortlist: TRUE };
  const text = caseless(columnOf(field));
  const named = sql`${text} IN (WITH RECURSIVE
    joinery_first (text) AS (SELECT ${text} ${wanted.rows(TRUE)} ORDER BY 1 LIMIT ${integer(wanted.first)}),
    ${textsNear(field, table, raw('(SELECT max(text COLLATE NOCASE) FROM joinery_first)'), raw('char(128)'))}
    UNION ALL SELECT text FROM joinery_first)`;
  return { named, shortlist: field.actual?.nullable ? or([named, sql`${text} IS NULL`]) : named };
}
