// SQLite knows the case of ASCII letters only. Texts of nothing else take the quick way.

import { foldCharacter } from '../../../model/fields/folding.js';
import { distinct, groupBy } from '../../../util/collections.js';
import type { Query } from '../codec.js';
import type { TextSearch, TextsToSort } from '../dialect.js';
import { likePattern, padded, type Extent, type SearchTerm } from '../search-term.js';
import { and, integer, join, or, raw, sql, Sql, TRUE } from '../sql.js';
import { caseless, columnOf, indexedTableOf, mayStartWith, shortlistOf, TELLING_LENGTH } from './shortlists.js';

export const textSearch: TextSearch = {
  matches(fields, sought, extent) {
    const columns = fields.map(columnOf);
    const isJoined = extent !== 'anywhere' && columns.length > 1;
    return or(
      (isJoined ? [sql`concat_ws(' ', ${join(columns)})`] : columns).map((text) => matches(text, sought, extent)),
    );
  },

  mayStartWith,

  /** Folding is a `replace` for each character, so only those are folded that the texts turn out to have. */
  async alphabetical(query, wanted) {
    const { named, shortlist } = shortlistOf(wanted);
    const folds = wanted ? await foldsIn(query, wanted, wanted.fields.length > 1 ? shortlist : named) : [];
    // With nothing to fold, an index gives the order.
    if (folds.length === 0) return { sortKey: (_field, text) => caseless(text), shortlist: TRUE };
    return {
      sortKey: (_field, text) => caseless(sql`iif(${isBeyondAscii(text)}, ${replaced(text, folds)}, ${text})`),
      shortlist,
    };
  },

  wantedIndex: (_query, _model, _table, field) =>
    Promise.resolve(indexedTableOf(field) === undefined ? caseless(columnOf(field)).sql : undefined),
};

type Replacement = [from: string, to: string];

const isBeyondAscii = (text: Sql): Sql => sql`length(${text}) < octet_length(${text})`;

function replaced(text: Sql, replacements: Replacement[]): Sql {
  const literal = (some: string): Sql => raw(`char(${Array.from(some, (one) => one.codePointAt(0)).join()})`);
  return replacements.reduce((inner, [from, to]) => sql`replace(${inner}, ${literal(from)}, ${literal(to)})`, text);
}

function matches(text: Sql, sought: SearchTerm, extent: Extent): Sql {
  const { folded, isLiteral } = sought;
  // LIKE has no case to ignore here, and takes longer.
  if (isLiteral && extent === 'anywhere') return sql`instr(${text}, ${folded}) > 0`;
  const asItIs = sql`${text} LIKE ${likePattern(folded, extent)} ESCAPE '!'`;
  if (isLiteral) return asItIs;
  const spelledOut = matchesSpelledOut(text, sought, extent);
  // ASCII itself has two kinds of apostrophe.
  if (folded.includes("'")) return spelledOut;
  return or([...(/^[ -~]*$/.test(folded) ? [asItIs] : []), and([isBeyondAscii(text), spelledOut])]);
}

/**
 * GLOB cannot skip an accent that is a character of its own. Taking those out, one kind after another, is slow, and so is
 * left for texts that have the right letters in the right order with something between them.
 */
function matchesSpelledOut(text: Sql, { spellings, expansions, accents }: SearchTerm, extent: Extent): Sql {
  const classes = spellings.map((places) => places.map(globFor));
  const fits = (one: Sql, between = ''): Sql =>
    or(
      classes.map(
        (some) => sql`${one} GLOB ${padded(some.join(between), between && extent === 'whole' ? 'start' : extent, '*')}`,
      ),
    );
  const hasAccents = (one: Sql): Sql => sql`${one} GLOB ${`*${globFor(accents)}*`}`;
  const expanded = replaced(text, expansions);
  if (extent === 'scattered') return fits(expanded, '*');
  const fitsBare = sql`EXISTS (WITH RECURSIVE joinery_bare (rest, done) AS (
      SELECT ${expanded}, 0 UNION ALL
      SELECT replace(rest, substr(${accents.join('')}, done + 1, 1), ''), done + 1 FROM joinery_bare
      WHERE done < ${integer(accents.length)} AND ${hasAccents(raw('rest'))}
    ) SELECT 1 FROM (SELECT rest, max(done) FROM joinery_bare) WHERE ${fits(raw('rest'))})`;
  return and([fits(expanded, '*'), or([fits(expanded), and([hasAccents(text), fitsBare])])]);
}

/** A class is read anew for each character of each text, so neighbours are written as a range. */
function globFor(characters: string[]): string {
  const [only = '', other] = characters;
  if (other === undefined) return /[*?[]/.test(only) ? `[${only}]` : only;
  const codes = characters.map((character) => character.codePointAt(0) ?? 0).sort((a, b) => a - b);
  const runs = groupBy(codes.entries(), ([index, code]) => code - index).values();
  const ranges = [...runs].map((run) => run.map(([, code]) => String.fromCodePoint(code)));
  return `[${ranges.map((run) => (run.length > 2 ? `${run[0] ?? ''}-${run.at(-1) ?? ''}` : run.join(''))).join('')}]`;
}

/** SQLite nests at most 1,000 calls. */
const MAX_FOLDS = 500;

/** In other scripts than Latin no index helps, and every text has much to fold. Beyond this many, they sort as stored. */
const MAX_NOT_LATIN = integer(5000);

async function foldsIn(query: Query, { fields, rows }: TextsToSort, shortlist: Sql): Promise<Replacement[]> {
  const starts = fields
    .map(columnOf)
    .map((text) => sql`group_concat(substr(${text}, 1, ${TELLING_LENGTH}), '') FILTER (WHERE ${isBeyondAscii(text)})`);
  const isNotLatin = and(
    fields.slice(0, 1).map((field) => sql`${caseless(columnOf(field))} BETWEEN char(880) AND char(1114111)`),
  );
  const [found] = await query(sql`SELECT iif(EXISTS (SELECT 1 ${rows(isNotLatin)} LIMIT 1 OFFSET ${MAX_NOT_LATIN}), '',
    (SELECT concat(${join(starts)}) ${rows(shortlist)})) AS texts`);
  return distinct(String(found?.texts))
    .map((character): Replacement => [character, foldCharacter(character)])
    .filter(([from, to]) => from > '~' && from !== to)
    .slice(0, MAX_FOLDS);
}
