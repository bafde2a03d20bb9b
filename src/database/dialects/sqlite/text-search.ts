// Searching and sorting on SQLite that ignore case and accents. SQLite itself ignores the case of ASCII letters only,
// so ASCII texts use LIKE and NOCASE, and other texts take a slower path. See ../search-term.ts.

import { foldCharacter } from '../../../model/fields/folding.js';
import type { Field } from '../../../model/schema/description.js';
import { distinct, groupBy } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import type { TextSearch, TextsToSort } from '../dialect.js';
import { likePattern, withWildcards, type MatchMode, type SearchTerm } from '../search-term.js';
import { and, integer, join, or, raw, sql, Sql, TRUE, quoteName } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

export const textSearch: TextSearch = {
  matches(fields, term, mode) {
    const columns = fields.map(columnSql);
    const isJoined = mode !== 'anywhere' && columns.length > 1;
    const texts = isJoined ? [sql`concat_ws(' ', ${join(columns)})`] : columns;
    return or(texts.map((text) => matchesText(text, term, mode)));
  },

  prefixPrefilter: prefixFilter,

  /** Folding costs one `replace()` per character, so only characters that occur in the texts are folded. */
  async alphabeticalOrder(query, texts) {
    const { nonNull, all } = sortFilter(texts);
    const folds = texts ? await findFolds(query, texts, texts.fields.length > 1 ? all : nonNull) : [];
    // With nothing to fold, a NOCASE index gives the right order by itself.
    if (folds.length === 0) return { sortKey: (_field, text) => withNocase(text), prefilter: TRUE };
    return {
      sortKey: (_field, text) => withNocase(sql`iif(${hasNonAscii(text)}, ${applyReplacements(text, folds)}, ${text})`),
      prefilter: all,
    };
  },

  suggestSortIndex: (_query, _model, _table, field) =>
    Promise.resolve(indexedTableOf(field) === undefined ? withNocase(columnSql(field)).sql : undefined),
};

const columnSql = ({ column }: Field): Sql => raw(quoteName(column));
const withNocase = (text: Sql): Sql => sql`${text} COLLATE NOCASE`;

/** How many leading characters are considered. Later ones hardly ever affect a text's position. */
const SIGNIFICANT_LENGTH = integer(120);

type Replacement = [from: string, to: string];

const hasNonAscii = (text: Sql): Sql => sql`length(${text}) < octet_length(${text})`;

function applyReplacements(text: Sql, replacements: Replacement[]): Sql {
  const literal = (characters: string): Sql =>
    raw(`char(${Array.from(characters, (character) => character.codePointAt(0)).join()})`);
  return replacements.reduce((inner, [from, to]) => sql`replace(${inner}, ${literal(from)}, ${literal(to)})`, text);
}

function matchesText(text: Sql, term: SearchTerm, mode: MatchMode): Sql {
  const { folded, isLiteral } = term;
  // A literal term has no case to ignore, and `instr` is faster than LIKE.
  if (isLiteral && mode === 'anywhere') return sql`instr(${text}, ${folded}) > 0`;
  const likeMatch = sql`${text} LIKE ${likePattern(folded, mode)} ESCAPE '!'`;
  if (isLiteral) return likeMatch;
  const variantMatch = matchesVariants(text, term, mode);
  // A backtick also folds to an apostrophe, so the ASCII shortcut below would miss it.
  if (folded.includes("'")) return variantMatch;
  return or([...(/^[ -~]*$/.test(folded) ? [likeMatch] : []), and([hasNonAscii(text), variantMatch])]);
}

/**
 * GLOB cannot skip combining accents, and stripping them one kind at a time is slow. So they are stripped only from
 * texts that have the right letters in the right order, but with other characters in between.
 */
function matchesVariants(text: Sql, { characterClasses, expansions, accents }: SearchTerm, mode: MatchMode): Sql {
  const classes = characterClasses.map((positions) => positions.map(globClass));
  const globMatch = (subject: Sql, gap = ''): Sql => {
    const globMode = gap && mode === 'whole' ? 'start' : mode;
    return or(classes.map((positions) => sql`${subject} GLOB ${withWildcards(positions.join(gap), globMode, '*')}`));
  };
  const hasAccents = (subject: Sql): Sql => sql`${subject} GLOB ${`*${globClass(accents)}*`}`;
  const expanded = applyReplacements(text, expansions);
  if (mode === 'scattered') return globMatch(expanded, '*');
  const matchesStripped = sql`EXISTS (WITH RECURSIVE joinery_bare (rest, done) AS (
      SELECT ${expanded}, 0 UNION ALL
      SELECT replace(rest, substr(${accents.join('')}, done + 1, 1), ''), done + 1 FROM joinery_bare
      WHERE done < ${integer(accents.length)} AND ${hasAccents(raw('rest'))}
    ) SELECT 1 FROM (SELECT rest, max(done) FROM joinery_bare) WHERE ${globMatch(raw('rest'))})`;
  return and([globMatch(expanded, '*'), or([globMatch(expanded), and([hasAccents(text), matchesStripped])])]);
}

/** SQLite parses a character class again for each character it tests, so consecutive code points become ranges. */
function globClass(characters: string[]): string {
  const [only = '', other] = characters;
  if (other === undefined) return /[*?[]/.test(only) ? `[${only}]` : only;
  const codes = characters.map((character) => character.codePointAt(0) ?? 0).sort((a, b) => a - b);
  const runs = groupBy(codes.entries(), ([index, code]) => code - index).values();
  const ranges = [...runs].map((run) => run.map(([, code]) => String.fromCodePoint(code)));
  return `[${ranges.map((run) => (run.length > 2 ? `${run[0] ?? ''}-${run.at(-1) ?? ''}` : run.join(''))).join('')}]`;
}

/** SQLite allows expressions to nest 1,000 deep, and each fold is one nested call. */
const MAX_FOLDS = 500;

/** Non-Latin texts need much folding and no index helps. With more of them than this, texts are sorted unfolded. */
const MAX_NON_LATIN_ROWS = integer(5000);

/** Finds the non-ASCII characters in the texts to be sorted, and returns each with its folded form. */
async function findFolds(query: Query, texts: TextsToSort, prefilter: Sql): Promise<Replacement[]> {
  const prefixesOf = (text: Sql): Sql =>
    sql`group_concat(substr(${text}, 1, ${SIGNIFICANT_LENGTH}), '') FILTER (WHERE ${hasNonAscii(text)})`;
  const columns = texts.fields.map(columnSql);
  const nonLatin = and(columns.slice(0, 1).map((text) => sql`${withNocase(text)} BETWEEN char(880) AND char(1114111)`));
  const isTooCostly = sql`EXISTS (SELECT 1 ${texts.fromWhere(nonLatin)} LIMIT 1 OFFSET ${MAX_NON_LATIN_ROWS})`;
  const allPrefixes = sql`SELECT concat(${join(columns.map(prefixesOf))}) ${texts.fromWhere(prefilter)}`;
  const [row] = await query(sql`SELECT iif(${isTooCostly}, '', (${allPrefixes})) AS texts`);
  return distinct(String(row?.texts))
    .map((character): Replacement => [character, foldCharacter(character)])
    .filter(([from, to]) => from > '~' && from !== to)
    .slice(0, MAX_FOLDS);
}

// Prefilters: conditions that let an index narrow down the rows before a slow, accent-insensitive sort or prefix
// search. A COLLATE NOCASE index orders ASCII text correctly. Any other text is out of place from its first non-ASCII
// character on, so it lies in one of a few index ranges: an ASCII prefix followed by any non-ASCII character. The
// ranges are read in an `IN` subquery, because SQLite uses no index for an `OR` that names a collation.

function indexedTableOf({ actual }: Field): string | undefined {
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
function prefixFilter(field: Field, { folded }: SearchTerm): Sql {
  // Use the term's leading ASCII, up to any apostrophe, because a backtick also folds to an apostrophe.
  const [asciiPrefix = ''] = /^[ -&(-~]*/.exec(folded) ?? [];
  const table = indexedTableOf(field);
  if (table === undefined || asciiPrefix === '') return TRUE;
  return sql`${withNocase(columnSql(field))} IN (WITH RECURSIVE ${candidateTexts(field, table, sql`${asciiPrefix}`, raw("''"))})`;
}

/** Matches the first rows in index order, and any row that folding may move among them. `nonNull` omits nulls. */
function sortFilter(texts: TextsToSort | undefined): { nonNull: Sql; all: Sql } {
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
