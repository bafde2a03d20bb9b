import type { Field } from '../../../model/schema/description.js';
import type { TextSearch } from '../dialect.js';
import { isAnchored, likePattern, type Extent, type SearchTerm } from '../search-term.js';
import { join, or, quoted, raw, sql, TRUE, type Sql } from '../sql.js';
import { columnOf } from './columns.js';
import { asExactText } from './syntax.js';

/** InnoDB has 3,072 bytes for a key, and an index on the start of a text gives no order. */
const MAX_INDEXED_LENGTH = 768;

// The collations that overlook accents do so each in its own way, and most take every emoji for every other. So texts
// are compared exactly, with all that they may be spelled with.

export const textSearch: TextSearch = {
  matches(fields, sought, extent) {
    const columns = fields.map(({ column }) => asExactText(raw(quoted(column))));
    const text = columns.length > 1 ? sql`concat_ws(' ', ${join(columns)})` : join(columns);
    const pattern = likePattern(sought.folded, extent);
    if (sought.isLiteral) return sql`${text} LIKE ${pattern} ESCAPE '!'`;
    const spelledOut = matchesSpelledOut(text, sought, extent);
    // ASCII itself has two kinds of apostrophe.
    if (sought.folded.includes("'")) return spelledOut;
    return sql`CASE WHEN char_length(${text}) < length(${text}) THEN ${spelledOut}
      ELSE lower(${text}) LIKE ${pattern} ESCAPE '!' END`;
  },
  mayStartWith: () => TRUE,
  alphabetical: () => Promise.resolve({ sortKey, shortlist: TRUE }),

  wantedIndex(_query, { actual }, _table, field) {
    const { name, collation = '', modifiers: [length = Infinity] = [] } = columnOf(field);
    const isIndexed = actual?.indexes.some(({ columns }) => columns[0] === name);
    const canServe = length <= MAX_INDEXED_LENGTH && !collation.endsWith('_bin');
    return Promise.resolve(canServe && !isIndexed ? quoted(field.column) : undefined);
  },
};

function matchesSpelledOut(text: Sql, { folded, spellings, expansions, accents }: SearchTerm, extent: Extent): Sql {
  // A search for nothing but an accent is for just that.
  const skipped = extent === 'scattered' ? [] : accents.filter((accent) => !folded.includes(accent));
  const expanded = expansions.reduce((inner, [from, to]) => sql`replace(${inner}, ${from}, ${to})`, text);
  // Allowing for them after each character would make a long search too large for the server.
  const bare = skipped.length > 0 ? sql`regexp_replace(${expanded}, ${anyOf(skipped)}, '')` : expanded;
  return or(spellings.map((places) => sql`${asExactText(bare)} REGEXP ${patternOf(places.map(anyOf), extent)}`));
}

function patternOf(classes: string[], extent: Extent): string {
  // Each group takes the first that fits and never gives it back, or a long text would be tried in every way.
  if (extent === 'scattered') return `(?s)^${classes.map((one) => `(?>.*?${one})`).join('')}`;
  return `${isAnchored(extent) ? '^' : ''}${classes.join('')}${extent === 'whole' ? '\\z' : ''}`;
}

/** By number, which MariaDB's and MySQL's regular expressions both read the same. */
function anyOf(characters: string[]): string {
  return `[${characters.map((character) => `\\x{${character.codePointAt(0)?.toString(16) ?? ''}}`).join('')}]`;
}

/** A collation for a language does it by itself, and its indexes serve. */
function sortKey(field: Field, text: Sql): Sql {
  const { collation = '' } = columnOf(field);
  return collation.endsWith('_bin') ? sql`CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_unicode_ci` : text;
}
