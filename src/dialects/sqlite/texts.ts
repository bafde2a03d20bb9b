// SQLite knows the case of ASCII letters only. Texts of nothing else take the quick way.

import { distinct } from '../../collections.js';
import { foldCharacter } from '../../fields/folding.js';
import type { Field } from '../../schema/description.js';
import type { Query } from '../codec.js';
import type { Texting } from '../dialect.js';
import { padded, type Extent, type Sought } from '../sought.js';
import { and, integer, join, likeLiteral, or, raw, sql, Sql, TRUE } from '../sql.js';
import { caseless, columnOf, mayStartWith, shortlistOf, TELLING_LENGTH } from './shortlists.js';

export const texts: Texting = {
  matches(fields, sought, extent) {
    const columns = join(fields.map(columnOf));
    const text = fields.length > 1 ? sql`concat_ws(' ', ${columns})` : columns;
    const asItIs = sql`${text} LIKE ${padded(likeLiteral(sought.folded), extent, '%')} ESCAPE '!'`;
    if (sought.isLiteral) return asItIs;
    const spelledOut = matchesSpelledOut(text, sought, extent);
    // ASCII itself has two kinds of apostrophe.
    if (sought.folded.includes("'")) return spelledOut;
    return or([...(/^[ -~]*$/.test(sought.folded) ? [asItIs] : []), and([isBeyondAscii(text), spelledOut])]);
  },

  mayStartWith,

  /** Folding is a `replace` for each character, so only those are folded that the texts turn out to have. */
  async alphabetical(query, wanted) {
    const { named, shortlist } = shortlistOf(wanted);
    const folds = wanted
      ? await foldsIn(query, wanted.fields, wanted.rows(wanted.fields.length > 1 ? shortlist : named))
      : [];
    // With nothing to fold, an index gives the order.
    if (folds.length === 0) return { sortKey: (_field, text) => caseless(text), shortlist: TRUE };
    return {
      sortKey: (_field, text) => caseless(sql`iif(${isBeyondAscii(text)}, ${replaced(text, folds)}, ${text})`),
      shortlist,
    };
  },
};

type Replacement = [from: string, to: string];

const isBeyondAscii = (text: Sql): Sql => sql`length(${text}) < octet_length(${text})`;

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
