// Matches search text against items on the page, ignoring case and accents. The rules are those of
// src/model/fields/folding.ts, and a test checks that the two agree.

const ACCENT = /(?=\p{Mn})[\p{Diacritic}\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670]|[\u00ad\u0640]/gu;
const NEEDS_NFKD = /[Ĳĳﬀ-ﬆＡ-Ｚａ-ｚｦ-ﾟ]/;
const PLAIN_FORMS = Object.entries({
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
});

function foldCharacter(character) {
  const unaccented = character.normalize(NEEDS_NFKD.test(character) ? 'NFKD' : 'NFD').replace(ACCENT, '');
  const lowerCase = unaccented.toUpperCase().toLowerCase().normalize('NFC');
  return PLAIN_FORMS.find(([, others]) => lowerCase.length === 1 && others.includes(lowerCase))?.[0] ?? lowerCase;
}

export function foldText(text) {
  return text
    .normalize('NFC')
    .replace(/[^ -_a-~]/gu, foldCharacter)
    .replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/** Returns a function that tests whether a text contains every word of `search`. */
export function matcherOf(search) {
  const words = foldText(search).split(/\s+/).filter(Boolean);
  return words.length === 0 ? () => true : (text) => words.every((word) => foldText(text).includes(word));
}

/**
 * Returns a function that ranks an option: 0 if its name is exactly the search text (ignoring a suffix such as " ·
 * Album" or " (#12)"), 1 if it starts with the search text, and otherwise 2.
 */
function createRanker(search) {
  const typed = foldText(search).trim().replace(/\s+/g, ' ');
  return ({ text }) => {
    const folded = foldText(text);
    if (!folded.startsWith(typed)) return 2;
    return /^($| · | \(#.*\)$)/.test(folded.slice(typed.length)) ? 0 : 1;
  };
}

export function bestFirst(options, search) {
  const rankOf = createRanker(search);
  return search.trim() ? [0, 1, 2].flatMap((rank) => options.filter((option) => rankOf(option) === rank)) : options;
}

/** The options whose whole name was typed. Among names that differ in accents or case, the exact spelling wins. */
export function typedInFull(options, search) {
  const rankOf = createRanker(search);
  const full = search.trim() ? options.filter((option) => rankOf(option) === 0) : [];
  const exact = full.filter(({ text }) => text.normalize().startsWith(search.trim().normalize()));
  return exact.length > 0 ? exact : full;
}
