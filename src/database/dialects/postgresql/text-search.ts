import iconv from 'iconv-lite';
import { foldText } from '../../../model/fields/folding.js';
import type { Field } from '../../../model/schema/description.js';
import type { TextSearch } from '../dialect.js';
import { isAnchored, likePattern, type Extent, type SearchTerm } from '../search-term.js';
import { join, or, quoted, raw, sql, Sql, TRUE } from '../sql.js';
import { columnOf } from './values.js';

export const textSearch: TextSearch = {
  matches(fields, sought, extent) {
    const { folded, isLiteral } = sought;
    const encoding = fields[0] && columnOf(fields[0]).encoding;
    // A pattern does not work with a collation that takes different texts for equal.
    const columns = join(fields.map(({ column }) => raw(`${quoted(column)}::text COLLATE "C"`)));
    const text = fields.length > 1 ? sql`array_to_string(ARRAY[${columns}], ' ')` : columns;
    const spelledOut = matchesSpelledOut(text, sought, extent, encoding);
    // ASCII itself has two kinds of apostrophe.
    if (encoding !== 'UTF8' || folded.includes("'")) return spelledOut;

    // For texts of ASCII this is several times as fast.
    const pattern = likePattern(folded, extent);
    if (isLiteral) return sql`${text} LIKE ${pattern} ESCAPE '!'`;
    return sql`CASE WHEN length(${text}) < octet_length(${text}) THEN ${spelledOut} ELSE lower(${text}) LIKE ${pattern} ESCAPE '!' END`;
  },

  mayStartWith: () => TRUE,

  alphabetical: () => Promise.resolve({ sortKey, shortlist: TRUE }),

  // The catalogue does not say in what collation an index is, so the planner is asked.
  async wantedIndex(query, _model, table, field) {
    const key = sortKey(field, raw(quoted(field.column)));
    if (key.values.length > 0) return undefined;
    const plan = await query(sql`EXPLAIN SELECT 1 FROM ${table} ORDER BY ${key} LIMIT 1`);
    return plan.some((line) => String(line['QUERY PLAN']).includes('Sort Key:')) ? key.sql : undefined;
  },
};

function matchesSpelledOut(
  text: Sql,
  { spellings, expansions, accents }: SearchTerm,
  extent: Extent,
  encoding?: string,
): Sql {
  const held = (characters: string[]): string[] => characters.filter((one) => canHold(encoding, one));
  const between = extent === 'scattered' ? '.*' : held(accents).length > 0 ? `${anyOf(held(accents), encoding)}*` : '';
  const patterns = spellings
    .map((places) => places.map(held))
    .filter((places) => places.every((characters) => characters.length > 0))
    .map((places) => places.map((characters) => anyOf(characters, encoding) + between).join(''))
    .map((pattern) => `${isAnchored(extent) ? '^' : ''}${pattern}${extent === 'whole' ? '$' : ''}`);
  const expanded = expansions
    .filter((pair) => held(pair).length === pair.length)
    .reduce((inner, [from, to]) => sql`replace(${inner}, ${from}, ${to})`, text);
  return or(patterns.map((pattern) => sql`${expanded} ~ ${pattern}`));
}

/** In SQL_ASCII a character is several bytes, and each of those would be a member of a class. */
function anyOf(characters: string[], encoding: string | undefined): string {
  const literals = characters.map((character) => character.replace(/[\\^$.*+?()[\]{}|-]/, '\\$&'));
  return encoding === 'SQL_ASCII' ? `(?:${literals.join('|')})` : `[${literals.join('')}]`;
}

/** The server refuses a statement with a character that its encoding lacks. */
function canHold(encoding = 'UTF8', text: string): boolean {
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return true;
  const name = iconv.encodingExists(encoding) ? encoding : 'ascii';
  return iconv.decode(iconv.encode(text, name), name) === text;
}

const ACCENTED = 'àáâãäåāăąçćčďđèéêëēėęěğìíîïīįıłľñńňòóôõöøōőřśşšťùúûüūůűųýÿźżž';

/** A collation for a language does it by itself, and its indexes serve. One such as "C" goes by bytes. */
function sortKey(field: Field, text: Sql): Sql {
  const { sortsByBytes, hasIcu, encoding } = columnOf(field);
  if (!sortsByBytes) return text;
  if (hasIcu) return sql`${text} COLLATE "und-x-icu"`;
  const accented = encoding === 'UTF8' ? ACCENTED + ACCENTED.toUpperCase() : '';
  return sql`translate(lower(${text}), ${accented}, ${foldText(accented)})`;
}
