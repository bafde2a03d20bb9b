// Text folding for searching and sorting: case, accents, Unicode composition and the kind of apostrophe are ignored.
// public/js/matching.js applies the same rules in the browser.

import { groupBy } from '../../util/collections.js';

/** Not every combining mark is an accent: the vowel signs of Indic scripts are part of the spelling. */
const ACCENT = /(?=\p{Mn})[\p{Diacritic}\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670]|[\u00ad\u0640]/gu;

/** The plain replacements for characters that Unicode normalization does not decompose. */
const PLAIN_FORMS = {
  "'": '‘’‛ʼʻʹ′`´＇׳',
  '"': '“”„‟',
  '-': '‐‑‒–—−',
  ' ': '\u00a0\u3000',
  ae: 'æ',
  d: 'đð',
  h: 'ħ',
  l: 'ł',
  o: 'ø',
  oe: 'œ',
  ss: 'ß',
  t: 'ŧ',
};

const plainForms = new Map(
  Object.entries(PLAIN_FORMS).flatMap(([plain, others]) => Array.from(others, (other) => [other, plain])),
);

/** Characters that need compatibility decomposition: ligatures, and full-width and half-width letters. */
const COMPATIBILITY_FORM = /[Ĳĳﬀ-ﬆＡ-Ｚａ-ｚｦ-ﾟ]/;

export function foldText(text: string): string {
  return /^[ -_a-~]*$/.test(text) ? text.toLowerCase() : Array.from(text.normalize('NFC'), foldCharacter).join('');
}

/** Returns an empty string for an accent, and two letters for some characters: "ss" for "ß". */
export function foldCharacter(character: string): string {
  const unaccented = character.normalize(COMPATIBILITY_FORM.test(character) ? 'NFKD' : 'NFD').replace(ACCENT, '');
  // Converting to upper case first makes "ς" fold to "σ", and "ı" to "i".
  const lowerCase = unaccented.toUpperCase().toLowerCase().normalize('NFC');
  return plainForms.get(lowerCase) ?? lowerCase;
}

/** The code points to scan. The gaps are mostly Chinese characters and Korean syllables, which have no variants. */
const RANGES_WITH_VARIANTS = [
  [0x20, 0x33ff],
  [0xa640, 0xabff],
  [0xf900, 0xffef],
  [0x10400, 0x104ff],
  [0x1e900, 0x1e95f],
] as const;

let variants: Map<string, string[]> | undefined;

/** The inverse of `foldCharacter`: "e" maps to "E", "é" and so on. Accents are under the empty string. */
export function foldingVariants(): Map<string, string[]> {
  variants ??= groupBy(
    RANGES_WITH_VARIANTS.flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, offset) => String.fromCodePoint(first + offset)),
    ).filter((character) => foldCharacter(character) !== character),
    foldCharacter,
  );
  return variants;
}

/** Ranks a search result: 0 for an exact match, 1 for a label that starts with the search text, otherwise 2. */
export function matchRank(label: string, search: string): number {
  const [foldedLabel, foldedSearch] = [foldText(label), foldText(search).replace(/\s+/g, ' ')];
  return foldedLabel === foldedSearch ? 0 : foldedLabel.startsWith(foldedSearch) ? 1 : 2;
}

const collator = new Intl.Collator('en');

export function compareLabels(a: { label: string }, b: { label: string }): number {
  return collator.compare(a.label, b.label);
}

export function sortByBestMatch<T extends { label: string }>(results: T[], search: string): T[] {
  const byRank = groupBy(results.toSorted(compareLabels), ({ label }) => matchRank(label, search));
  return [0, 1, 2].flatMap((rank) => byRank.get(rank) ?? []);
}

/** A name without its case, accents, spacing and punctuation. Similar records have the same normalized name. */
export function normalizedName(name: string): string {
  const folded = foldText(name).replace(/[０-９]/g, (digit) => digit.normalize('NFKC'));
  return folded.replace(/[^\p{L}\p{N}\p{M}\p{S}#]+/gu, '') || folded.replace(/\s+/g, '');
}
