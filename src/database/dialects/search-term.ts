// Searches compare folded text, which is text without case or accents. A database cannot fold its columns without an
// extension, so a search term lists every character that folds to each of its own, and the dialect builds a pattern.

import { LRUCache } from 'lru-cache';
import { foldText, foldingVariants } from '../../model/fields/folding.js';
import { distinct, groupBy } from '../../util/collections.js';
import { escapeLike } from './sql.js';

/** Where in a text the term must match. `scattered` also allows other characters between those of the term. */
export type MatchMode = 'whole' | 'start' | 'anywhere' | 'scattered';

export interface SearchTerm {
  folded: string;
  /** For each Unicode form of the term (Korean has two), for each position, the characters that match there. */
  characterClasses: string[][][];
  /** Characters that fold to several letters and must be replaced before comparing, such as `['ß', 'ss']`. */
  expansions: [from: string, to: string][];
  /** Combining accents and invisible characters, which may appear between the term's characters. */
  accents: string[];
  /** True if no character has variants, as in numbers and most Chinese. A plain LIKE is then enough. */
  isLiteral: boolean;
}

const termCache = new LRUCache<string, SearchTerm>({ max: 100, memoMethod: buildSearchTerm });

export function toSearchTerm(text: string): SearchTerm {
  return termCache.memo(text);
}

function buildSearchTerm(text: string): SearchTerm {
  // A lone accent folds to nothing, so search for the accent itself.
  const characters = Array.from(foldText(text) || text);
  const [folded, variants] = [characters.join(''), foldingVariants()];
  // An expansion matters even if the term covers only part of it: "stras" must find "Straße".
  const overlaps = (letters: string): boolean =>
    folded.includes(letters) || folded.endsWith(letters.charAt(0)) || folded.startsWith(letters.slice(-1));
  const withVariants = (character: string): string[] => [character, ...(variants.get(character) ?? [])];
  const allVariants = characters.flatMap(withVariants);
  const accentsByBlock = groupBy(variants.get('') ?? [], unicodeBlockOf);
  // The term's own script comes first, because SQLite strips accents in this order and stops when none is left.
  const nonLatin = characters.filter((character) => character > '\u036f');
  const blocks = distinct([...nonLatin, '\u0300', '\u00ad', ...allVariants].map(unicodeBlockOf));
  return {
    folded,
    characterClasses: distinct([folded, folded.normalize('NFD')]).map((form) => Array.from(form, withVariants)),
    expansions: [...variants]
      .filter(([letters]) => Array.from(letters).length > 1 && overlaps(letters))
      .flatMap(([letters, sources]) => sources.map((character): [string, string] => [character, letters])),
    isLiteral: characters.every((character) => /[\p{N}\p{P}\p{sc=Han}]/u.test(character) && !variants.has(character)),
    accents: blocks.flatMap((block) => accentsByBlock.get(block) ?? []),
  };
}

/** Returns the character's block of 256 code points. A script's accents are in the same block as its letters. */
function unicodeBlockOf(character: string): number {
  return (character.codePointAt(0) ?? 0) >> 8;
}

/** Adds a wildcard at each end of the pattern that the match mode leaves open. */
export function withWildcards(pattern: string, mode: MatchMode, wildcard: string): string {
  return `${isAnchored(mode) ? '' : wildcard}${pattern}${mode === 'whole' ? '' : wildcard}`;
}

export function isAnchored(mode: MatchMode): boolean {
  return mode === 'whole' || mode === 'start';
}

/** Builds a pattern for LIKE with `ESCAPE '!'`. */
export function likePattern(folded: string, mode: MatchMode): string {
  return withWildcards(Array.from(folded, escapeLike).join(mode === 'scattered' ? '%' : ''), mode, '%');
}
