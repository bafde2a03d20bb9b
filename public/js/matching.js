// Searching among what is on the page, by the rules of src/model/fields/folding.ts. A test holds the two together.

const ACCENT = /(?=\p{Mn})[\p{Diacritic}\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670]|[\u00ad\u0640]/gu;
const COMPATIBLE = /[Ĳĳﬀ-ﬆＡ-Ｚａ-ｚｦ-ﾟ]/;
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
  const bare = character.normalize(COMPATIBLE.test(character) ? 'NFKD' : 'NFD').replace(ACCENT, '');
  const small = bare.toUpperCase().toLowerCase().normalize('NFC');
  return PLAIN_FORMS.find(([, others]) => small.length === 1 && others.includes(small))?.[0] ?? small;
}

export function foldText(text) {
  return text
    .normalize('NFC')
    .replace(/[^ -_a-~]/gu, foldCharacter)
    .replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/** A test of whether a text holds every word of a search. */
export function matcherOf(search) {
  const words = foldText(search).split(/\s+/).filter(Boolean);
  return words.length === 0 ? () => true : (text) => words.every((word) => foldText(text).includes(word));
}

/** 0 for an option that is called just what was typed, with its context or without; 1 for one that starts so; else 2. */
function rankerOf(search) {
  const typed = foldText(search).trim().replace(/\s+/g, ' ');
  return ({ text }) => {
    const whole = foldText(text);
    if (!whole.startsWith(typed)) return 2;
    return /^($| · | \(#.*\)$)/.test(whole.slice(typed.length)) ? 0 : 1;
  };
}

export function bestFirst(options, search) {
  const rankOf = rankerOf(search);
  return search.trim() ? [0, 1, 2].flatMap((rank) => options.filter((option) => rankOf(option) === rank)) : options;
}

/** The options that were typed in full. Where two differ only in their accents, the one that is spelled as typed. */
export function typedInFull(options, search) {
  const rankOf = rankerOf(search);
  const full = search.trim() ? options.filter((option) => rankOf(option) === 0) : [];
  const exact = full.filter(({ text }) => text.normalize().startsWith(search.trim().normalize()));
  return exact.length > 0 ? exact : full;
}
