// Searching and sorting on MySQL that ignore case and accents. Each accent-insensitive collation has its own rules, and
// most treat all emoji as equal, so searches compare exactly against every variant of the term. See ../search-term.ts.

import type { Field } from '../../../model/schema/description.js';
import type { Alphabetical, TextSearch } from '../dialect.js';
import { isAnchored, likePattern, type MatchMode, type SearchTerm } from '../search-term.js';
import { join, or, quoteName, raw, sql, TRUE, type Sql } from '../sql.js';
import { mysqlColumnOf } from './columns.js';
import { asExactText } from './syntax.js';

/** InnoDB allows 3,072 bytes per key, at four per character. An index on only a prefix cannot be used for sorting. */
const MAX_INDEXED_LENGTH = 768;

export const textSearch: TextSearch = {
  matches(fields, term, mode) {
    const columns = fields.map(({ column }) => asExactText(raw(quoteName(column))));
    const text = columns.length > 1 ? sql`concat_ws(' ', ${join(columns)})` : join(columns);
    const pattern = likePattern(term.folded, mode);
    if (term.isLiteral) return sql`${text} LIKE ${pattern} ESCAPE '!'`;
    const variantMatch = matchesVariants(text, term, mode);
    // A backtick also folds to an apostrophe, so the ASCII shortcut below would miss it.
    if (term.folded.includes("'")) return variantMatch;
    return sql`CASE WHEN char_length(${text}) < length(${text}) THEN ${variantMatch}
      ELSE lower(${text}) LIKE ${pattern} ESCAPE '!' END`;
  },
  prefixPrefilter: () => TRUE,
  alphabeticalOrder: () => Promise.resolve<Alphabetical>({ sortKey, prefilter: TRUE }),

  suggestSortIndex(_query, { actual }, _table, field) {
    const { name, collation = '', modifiers: [length = Infinity] = [] } = mysqlColumnOf(field);
    const isIndexed = actual?.indexes.some(({ columns }) => columns[0] === name);
    const canUseIndex = length <= MAX_INDEXED_LENGTH && !collation.endsWith('_bin');
    return Promise.resolve(canUseIndex && !isIndexed ? quoteName(field.column) : undefined);
  },
};

function matchesVariants(text: Sql, term: SearchTerm, mode: MatchMode): Sql {
  const { folded, characterClasses, expansions, accents } = term;
  // Keep an accent that is itself the search term.
  const ignored = mode === 'scattered' ? [] : accents.filter((accent) => !folded.includes(accent));
  const expanded = expansions.reduce((inner, [from, to]) => sql`replace(${inner}, ${from}, ${to})`, text);
  // Strip accents first. Allowing them after each character would make a long pattern too large for the server.
  const stripped = ignored.length > 0 ? sql`regexp_replace(${expanded}, ${anyOf(ignored)}, '')` : expanded;
  const patterns = characterClasses.map((positions) => buildPattern(positions.map(anyOf), mode));
  return or(patterns.map((pattern) => sql`${asExactText(stripped)} REGEXP ${pattern}`));
}

function buildPattern(classes: string[], mode: MatchMode): string {
  // Atomic groups prevent backtracking, which would otherwise try every combination of positions in a long text.
  if (mode === 'scattered') return `(?s)^${classes.map((characterClass) => `(?>.*?${characterClass})`).join('')}`;
  return `${isAnchored(mode) ? '^' : ''}${classes.join('')}${mode === 'whole' ? '\\z' : ''}`;
}

/** Writes characters as code points, which MariaDB's and MySQL's regular expressions read in the same way. */
function anyOf(characters: string[]): string {
  return `[${characters.map((character) => `\\x{${character.codePointAt(0)?.toString(16) ?? ''}}`).join('')}]`;
}

/** A language collation already sorts well and can use indexes. Only a binary one needs replacing. */
function sortKey(field: Field, text: Sql): Sql {
  const { collation = '' } = mysqlColumnOf(field);
  return collation.endsWith('_bin') ? sql`CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_unicode_ci` : text;
}
