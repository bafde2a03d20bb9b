// SQLite knows the case of ASCII letters only. Texts of nothing else take the quick way.

import { distinct } from '../../collections.js';
import { foldCharacter } from '../../fields/folding.js';
import type { Field } from '../../schema/description.js';
import type { Query } from '../codec.js';
import type { Texting, TextsToSort } from '../dialect.js';
import { padded, type Extent, type Sought } from '../sought.js';
import { and, integer, join, likeLiteral, or, quoted, raw, sql, Sql, TRUE } from '../sql.js';
import type { SqliteColumn } from './catalogue.js';

export const texts: Texting = {
  matches(fields, sought, extent) {
    const columns = join(fields.map(columnOf));
    const text = fields.length > 1 ? sql`concat_ws(' ', ${columns})` : columns;
    const spelledOut = matchesSpelledOut(text, sought, extent);
    // ASCII itself has two kinds of apostrophe.
    if (sought.folded.includes("'")) return spelledOut;
    const asAscii = sql`${text} LIKE ${padded(likeLiteral(sought.folded), extent, '%')} ESCAPE '!'`;
    const isIndexed = extent === 'start' && fields.length === 1 && fields.every(hasCaselessIndex);
    return and([
      isIndexed ? mayStartWith(text, sought.folded) : TRUE,
      or([...(/^[ -~]*$/.test(sought.folded) ? [asAscii] : []), and([isBeyondAscii(text), spelledOut])]),
    ]);
  },

  /** Folding is a `replace` for each character, so only those are folded that the texts turn out to have. */
  async alphabetical(query, wanted) {
    const shortlist = wanted ? shortlistOf(wanted) : TRUE;
    const folds = wanted ? await foldsIn(query, wanted.fields, wanted.rows(shortlist)) : [];
    // With nothing to fold, an index gives the order.
    if (folds.length === 0) return { sortKey: (_field, text) => caseless(text), shortlist: TRUE };
    return {
      sortKey: (_field, text) => caseless(sql`iif(${isBeyondAscii(text)}, ${replaced(text, folds)}, ${text})`),
      shortlist,
    };
  },
};

type Replacement = [from: string, to: string];

const columnOf = ({ column }: Field): Sql => raw(quoted(column));
const caseless = (text: Sql): Sql => sql`${text} COLLATE NOCASE`;
const isBeyondAscii = (text: Sql): Sql => sql`length(${text}) < octet_length(${text})`;

const hasCaselessIndex = ({ actual }: Field): boolean =>
  (actual as SqliteColumn | undefined)?.hasCaselessIndex === true;

const LAST_CHARACTER = '\u{10ffff}';

/** Ranges of an index: a text starts with these very letters, or with some of them and then goes beyond ASCII. */
function mayStartWith(text: Sql, folded: string): Sql {
  const [letters = ''] = /^[ -~]{0,6}/.exec(folded) ?? [];
  const starts = Array.from(letters, (_, length) => letters.slice(0, length));
  const between = (start: string, next: string): Sql =>
    sql`${caseless(text)} BETWEEN ${start + next} AND ${start + LAST_CHARACTER}`;
  return or([between(letters, ''), ...starts.map((start) => between(start, '\u0080'))]);
}

function replaced(text: Sql, replacements: Replacement[]): Sql {
  const literal = (some: string): Sql => raw(`char(${Array.from(some, (one) => one.codePointAt(0)).join()})`);
  return replacements.reduce((inner, [from, to]) => sql`replace(${inner}, ${literal(from)}, ${literal(to)})`, text);
}

/** GLOB cannot skip an accent that is a character of its own, so those are taken out, one kind after another. */
function matchesSpelledOut(text: Sql, { spellings, expansions, accents }: Sought, extent: Extent): Sql {
  const globs = spellings.map((places) => padded(places.map(globFor).join(''), extent, '*'));
  const fits = (one: Sql): Sql => or(globs.map((glob) => sql`${one} GLOB ${glob}`));
  const [expanded, all] = [replaced(text, expansions), accents.join('')];
  const hasAccents = (one: Sql): Sql => sql`${one} GLOB ${`*[${all}]*`}`;
  const fitsBare = sql`EXISTS (WITH RECURSIVE joinery_bare (rest, done) AS (
      SELECT ${expanded}, 0 UNION ALL
      SELECT replace(rest, substr(${all}, done + 1, 1), ''), done + 1 FROM joinery_bare
      WHERE done < ${integer(accents.length)} AND ${hasAccents(raw('rest'))}
    ) SELECT 1 FROM joinery_bare WHERE ${fits(raw('rest'))})`;
  return sql`iif(${hasAccents(text)}, ${fitsBare}, ${fits(expanded)})`;
}

function globFor(characters: string[]): string {
  const listed = characters.join('');
  return characters.length > 1 || /[*?[]/.test(listed) ? `[${listed}]` : listed;
}

/** What comes later in a text hardly ever decides its place. */
const TELLING_LENGTH = integer(120);

/** SQLite nests at most 1,000 calls. */
const MAX_FOLDS = 500;

async function foldsIn(query: Query, fields: Field[], rows: Sql): Promise<Replacement[]> {
  const starts = fields
    .map(columnOf)
    .map((text) => sql`group_concat(substr(${text}, 1, ${TELLING_LENGTH}), '') FILTER (WHERE ${isBeyondAscii(text)})`);
  const [found] = await query(sql`SELECT concat(${join(starts)}) AS texts ${rows}`);
  return distinct(String(found?.texts))
    .map((character): Replacement => [character, foldCharacter(character)])
    .filter(([from, to]) => from > '~' && from !== to)
    .slice(0, MAX_FOLDS);
}

/**
 * The first rows by the index, and those that folding may move among them. Such a text starts as the last of the first
 * does, for any length or none, and goes on with a character beyond ASCII. Each length is one range of the index.
 */
function shortlistOf({ fields: [field], rows, first }: TextsToSort): Sql {
  if (!field || !first || !hasCaselessIndex(field)) return TRUE;
  const [text, other] = [caseless(columnOf(field)), caseless(sql`other.${columnOf(field)}`)];
  const isNear = sql`${text} IN (WITH RECURSIVE
    joinery_first (text) AS (SELECT ${text} ${rows(TRUE)} ORDER BY 1 LIMIT ${integer(first.count)}),
    joinery_start (text) AS (
      SELECT substr(max(text COLLATE NOCASE), 1, ${TELLING_LENGTH}) FROM joinery_first UNION ALL
      SELECT substr(text, 1, length(text) - 1) FROM joinery_start WHERE length(text) > 0)
    SELECT text FROM joinery_first UNION ALL
    SELECT ${other} FROM joinery_start CROSS JOIN ${first.table} other
    WHERE ${other} BETWEEN joinery_start.text || char(128) AND joinery_start.text || char(1114111))`;
  return field.actual?.nullable ? or([isNear, sql`${text} IS NULL`]) : isNear;
}
