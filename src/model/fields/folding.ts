// What makes two texts the same to someone who searches or sorts: case, accents, Unicode composition and the kind of
// apostrophe do not count. public/js/matching.js does the same in the browser.

import { groupBy } from '../../util/collections.js';

/** The vowel signs of Indic scripts are marks too, but spell the word. */
const ACCENT = /(?=\p{Mn})[\p{Diacritic}\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670]|[\u00ad\u0640]/gu;

/** What Unicode does not take apart. */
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

/** Ligatures, and the wide and narrow letters of East Asian keyboards. */
const COMPATIBLE = /[Ĳĳﬀ-ﬆＡ-Ｚａ-ｚｦ-ﾟ]/;

export function foldText(text: string): string {
  return /^[ -_a-~]*$/.test(text) ? text.toLowerCase() : Array.from(text.normalize('NFC'), foldCharacter).join('');
}

/** Gives nothing for an accent, and two letters for some: "ss" for "ß". */
export function foldCharacter(character: string): string {
  const bare = character.normalize(COMPATIBLE.test(character) ? 'NFKD' : 'NFD').replace(ACCENT, '');
  // By way of the capital, so that "ς" is "σ" and "ı" is "i".
  const small = bare.toUpperCase().toLowerCase().normalize('NFC');
  return plainForms.get(small) ?? small;
}

/** Chinese characters and Korean syllables lie between these, and have no other forms. */
const RANGES_WITH_VARIANTS = [
  [0x20, 0x33ff],
  [0xa640, 0xabff],
  [0xf900, 0xffef],
  [0x10400, 0x104ff],
  [0x1e900, 0x1e95f],
] as const;

let variants: Map<string, string[]> | undefined;

/** Each folded text with the other characters that fold to it. The accents are under the empty text. */
export function variantsByFolded(): Map<string, string[]> {
  variants ??= groupBy(
    RANGES_WITH_VARIANTS.flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, offset) => String.fromCodePoint(first + offset)),
    ).filter((character) => foldCharacter(character) !== character),
    foldCharacter,
  );
  return variants;
}

/** 0 for a label that is just what was searched for, 1 for one that starts so, and 2 for any other. */
export function rankOf(label: string, search: string): number {
  const [whole, start] = [foldText(label), foldText(search).replace(/\s+/g, ' ')];
  return whole === start ? 0 : whole.startsWith(start) ? 1 : 2;
}

const collator = new Intl.Collator('en');

export function byLabel(one: { label: string }, other: { label: string }): number {
  return collator.compare(one.label, other.label);
}

export function byBestMatch<T extends { label: string }>(found: T[], search: string): T[] {
  const byRank = groupBy(found.toSorted(byLabel), ({ label }) => rankOf(label, search));
  return [0, 1, 2].flatMap((rank) => byRank.get(rank) ?? []);
}

/** What is left of a name without its case, accents, spacing and punctuation. Near twins have the same. */
export function normalizedName(name: string): string {
  const plain = foldText(name).replace(/[０-９]/g, (digit) => digit.normalize('NFKC'));
  return plain.replace(/[^\p{L}\p{N}\p{M}\p{S}#]+/gu, '') || plain.replace(/\s+/g, '');
}
