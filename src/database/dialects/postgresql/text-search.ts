// Searching and sorting on PostgreSQL that ignore case and accents, without any extension. See ../search-term.ts.

import iconv from 'iconv-lite';
import { foldText } from '../../../model/fields/folding.js';
import type { Field } from '../../../model/schema/description.js';
import type { Alphabetical, TextSearch } from '../dialect.js';
import { isAnchored, likePattern, type MatchMode, type SearchTerm } from '../search-term.js';
import { join, or, quoteName, raw, sql, Sql, TRUE } from '../sql.js';
import { postgresColumnOf } from './values.js';

export const textSearch: TextSearch = {
  matches(fields, term, mode) {
    const { folded, isLiteral } = term;
    const encoding = fields[0] && postgresColumnOf(fields[0]).encoding;
    // LIKE and regular expressions fail on a nondeterministic collation, so compare in "C".
    const columns = join(fields.map(({ column }) => raw(`${quoteName(column)}::text COLLATE "C"`)));
    const text = fields.length > 1 ? sql`array_to_string(ARRAY[${columns}], ' ')` : columns;
    const variantMatch = matchesVariants(text, term, mode, encoding);
    // The shortcut below needs UTF-8. It cannot find an apostrophe either, because a backtick also folds to one.
    if (encoding !== 'UTF8' || folded.includes("'")) return variantMatch;

    // LIKE is several times faster than the regular expression, and is enough for rows that hold only ASCII.
    const pattern = likePattern(folded, mode);
    if (isLiteral) return sql`${text} LIKE ${pattern} ESCAPE '!'`;
    return sql`CASE WHEN length(${text}) < octet_length(${text}) THEN ${variantMatch} ELSE lower(${text}) LIKE ${pattern} ESCAPE '!' END`;
  },

  prefixPrefilter: () => TRUE,

  alphabeticalOrder: () => Promise.resolve<Alphabetical>({ sortKey, prefilter: TRUE }),

  // Joinery's catalogue does not record an index's collation, so ask the planner whether it would have to sort.
  async suggestSortIndex(query, _model, table, field) {
    const key = sortKey(field, raw(quoteName(field.column)));
    if (key.values.length > 0) return undefined;
    const plan = await query(sql`EXPLAIN SELECT 1 FROM ${table} ORDER BY ${key} LIMIT 1`);
    return plan.some((line) => String(line['QUERY PLAN']).includes('Sort Key:')) ? key.sql : undefined;
  },
};

function matchesVariants(text: Sql, term: SearchTerm, mode: MatchMode, encoding?: string): Sql {
  const { characterClasses, expansions, accents } = term;
  const encodable = (characters: string[]): string[] =>
    characters.filter((character) => canEncode(encoding, character));
  const anyAccents = encodable(accents).length > 0 ? `${anyOf(encodable(accents), encoding)}*` : '';
  const gap = mode === 'scattered' ? '.*' : anyAccents;
  const patterns = characterClasses
    .map((positions) => positions.map(encodable))
    .filter((positions) => positions.every((characters) => characters.length > 0))
    .map((positions) => positions.map((characters) => anyOf(characters, encoding) + gap).join(''))
    .map((pattern) => `${isAnchored(mode) ? '^' : ''}${pattern}${mode === 'whole' ? '$' : ''}`);
  const expanded = expansions
    .filter((pair) => encodable(pair).length === pair.length)
    .reduce((inner, [from, to]) => sql`replace(${inner}, ${from}, ${to})`, text);
  return or(patterns.map((pattern) => sql`${expanded} ~ ${pattern}`));
}

/** In SQL_ASCII a bracket expression would match single bytes of a multi-byte character, so use alternation there. */
function anyOf(characters: string[], encoding: string | undefined): string {
  const literals = characters.map((character) => character.replace(/[\\^$.*+?()[\]{}|-]/, '\\$&'));
  return encoding === 'SQL_ASCII' ? `(?:${literals.join('|')})` : `[${literals.join('')}]`;
}

/** The server rejects any statement that contains a character which the database's encoding lacks. */
function canEncode(encoding = 'UTF8', text: string): boolean {
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return true;
  const name = iconv.encodingExists(encoding) ? encoding : 'ascii';
  return iconv.decode(iconv.encode(text, name), name) === text;
}

const ACCENTED = 'àáâãäåāăąçćčďđèéêëēėęěğìíîïīįıłľñńňòóôõöøōőřśşšťùúûüūůűųýÿźżž';

/** A language collation already sorts well and can use indexes. Only a bytewise one, such as "C", needs help. */
function sortKey(field: Field, text: Sql): Sql {
  const { sortsByBytes, hasIcu, encoding } = postgresColumnOf(field);
  if (!sortsByBytes) return text;
  if (hasIcu) return sql`${text} COLLATE "und-x-icu"`;
  const accented = encoding === 'UTF8' ? ACCENTED + ACCENTED.toUpperCase() : '';
  return sql`translate(lower(${text}), ${accented}, ${foldText(accented)})`;
}
