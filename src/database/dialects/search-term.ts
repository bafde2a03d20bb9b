// A database cannot fold its texts without an extension. So a search spells out all that would fold to what it seeks.

import { LRUCache } from 'lru-cache';
import { foldText, variantsByFolded } from '../../model/fields/folding.js';
import { distinct, groupBy } from '../../util/collections.js';
import { likeLiteral } from './sql.js';

/** How much of a text must be what is sought. `scattered` allows anything between its characters too. */
export type Extent = 'whole' | 'start' | 'anywhere' | 'scattered';

export interface SearchTerm {
  folded: string;
  /** The ways to spell it, as Korean has two. Each has the characters that may stand in each place. */
  spellings: string[][][];
  /** Characters to write out before comparing: `['ß', 'ss']`. */
  expansions: [from: string, to: string][];
  /** What may stand between its characters. */
  accents: string[];
  /** Whether it can be written in one way only, as a number can, or most of Chinese. */
  isLiteral: boolean;
}

const recent = new LRUCache<string, SearchTerm>({ max: 100, memoMethod: spelledOut });

export function searchTermOf(text: string): SearchTerm {
  return recent.memo(text);
}

function spelledOut(text: string): SearchTerm {
  // A search for nothing but an accent is for just that.
  const characters = Array.from(foldText(text) || text);
  const [folded, variants] = [characters.join(''), variantsByFolded()];
  // "stras" is on its way to "Straße".
  const overlaps = (letters: string): boolean =>
    folded.includes(letters) || folded.endsWith(letters.charAt(0)) || folded.startsWith(letters.slice(-1));
  const forms = characters.flatMap((character) => [character, ...(variants.get(character) ?? [])]);
  const accents = groupBy(variants.get('') ?? [], blockOf);
  // The text's own script comes first, since taking accents out ends with the last one that is there.
  const blocks = distinct([...characters.filter((one) => one > '\u036f'), '\u0300', '\u00ad', ...forms].map(blockOf));
  return {
    folded,
    spellings: distinct([folded, folded.normalize('NFD')]).map((spelling) =>
      Array.from(spelling, (character) => [character, ...(variants.get(character) ?? [])]),
    ),
    expansions: [...variants]
      .filter(([letters]) => Array.from(letters).length > 1 && overlaps(letters))
      .flatMap(([letters, some]) => some.map((character): [string, string] => [character, letters])),
    isLiteral: characters.every((character) => /[\p{N}\p{P}\p{sc=Han}]/u.test(character) && !variants.has(character)),
    accents: blocks.flatMap((block) => accents.get(block) ?? []),
  };
}

/** A script keeps its own accents near its letters. */
function blockOf(character: string): number {
  return (character.codePointAt(0) ?? 0) >> 8;
}

/** `pattern` between as many wildcards as the extent allows. */
export function padded(pattern: string, extent: Extent, wildcard: string): string {
  return `${isAnchored(extent) ? '' : wildcard}${pattern}${extent === 'whole' ? '' : wildcard}`;
}

export function isAnchored(extent: Extent): boolean {
  return extent === 'whole' || extent === 'start';
}

/** For LIKE with `ESCAPE '!'`. */
export function likePattern(folded: string, extent: Extent): string {
  return padded(Array.from(folded, likeLiteral).join(extent === 'scattered' ? '%' : ''), extent, '%');
}
