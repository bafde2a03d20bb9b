// Splits and joins several record names in one cell. A name may itself contain a separator, as "Lee, Ann" does, so a
// cell is split in the way that yields known records.

import { InvalidValue } from '../../model/fields/field-type.js';
import type { Key } from '../../model/fields/keys.js';
import { quoteCell } from '../../sheets/sheet.js';
import { MAX_LABEL_LENGTH } from '../../store/read/names.js';
import { countSeparators, SEPARATORS, type NameDirectory } from './name-directory.js';

const LINE_BREAKS = /\n/g;
const COMMAS = /[,，、]/g;
/** The strongest first: a list with semicolons may have commas within its names, but hardly the other way round. */
const SEPARATOR_KINDS = [LINE_BREAKS, /\|/g, /[;；]/g, COMMAS];
/** Conjunctions are far more often within names than between them, so they separate only known names. */
const CONJUNCTIONS = /[/&+]| and /;

/** The records that a cell can name. */
export interface KnownNames {
  directory: NameDirectory;
  has(text: string): boolean;
}

/** The best way to split the first pieces of a cell into names. A piece is the text between two separators. */
interface Split {
  /** The index of the piece with which the last name starts. */
  lastStart: number;
  /** How many pieces belong to no known name. */
  unknownCount: number;
  /** Whether another split of the same pieces is equally good. */
  isAmbiguous: boolean;
}

const EMPTY_SPLIT: Split = { lastStart: 0, unknownCount: 0, isAmbiguous: false };

/** Returns the names in a cell, known or not. Throws an `InvalidValue` if two splits are equally good. */
export function splitNames(text: string, known: KnownNames): string[] {
  const names = splitAtSeparators(text, known);
  if (text.search(CONJUNCTIONS) < 0) return names;
  return names.flatMap((name) => {
    const pieces = name.split(CONJUNCTIONS).map((piece) => piece.trim());
    return !known.has(name) && pieces.every((piece) => /\p{L}/u.test(piece) && known.has(piece)) ? pieces : [name];
  });
}

function splitAtSeparators(text: string, known: KnownNames): string[] {
  if (countSeparators(text) === 0 || isOneKnownName(text, known)) return [text];
  const kinds = SEPARATOR_KINDS.filter((kind) => text.search(kind) >= 0);
  const invalid = (reason: string): InvalidValue => new InvalidValue(`${quoteCell(text)} ${reason}`);
  if (/^\d{1,3}(,\d{3})+$/.test(text) && known.has(text.replaceAll(',', '')))
    throw invalid('may be one number or several. Leave out the commas, or put a space after each');

  for (const separators of kinds.length > 1 ? [...kinds, SEPARATORS] : kinds) {
    const { names, unknownCount, isAmbiguous } = findBestSplit(text, separators, known);
    if (unknownCount > 0) continue;
    if (isAmbiguous) throw invalid('can be split into names in more than one way. Put each name on a line of its own');
    return names;
  }
  // Labels are shortened, so a long text may be the whole name of the record whose label is its start.
  if (text.length > MAX_LABEL_LENGTH && !known.directory.parseFullName(text) && known.has(text)) return [text];
  return splitWithUnknownNames(text, kinds, known);
}

/** Splits at the strongest separator, and at a weaker separator only if that finds a known name. */
function splitWithUnknownNames(text: string, kinds: RegExp[], known: KnownNames): string[] {
  const [strongest = SEPARATORS, ...weaker] = kinds;
  const { names, unknownCount } = findBestSplit(text, strongest, known);
  const { keys, separators } = known.directory;
  // If most stored names are written like "Lee, Ann", assume that a new name is too.
  if (strongest === COMMAS && unknownCount === names.length && separators.labelCount > keys.size / 2) return [text];
  return names.flatMap((name) => {
    const inner =
      weaker.length === 0 || isOneKnownName(name, known) ? [] : findBestSplit(name, SEPARATORS, known).names;
    return inner.some((piece) => isOneKnownName(piece, known)) ? inner : [name];
  });
}

/** `has` reads only the start of a long text, or the end of "Label (#key)", and so would overlook further names. */
function isOneKnownName(text: string, known: KnownNames): boolean {
  if (countSeparators(text) === 0) return known.has(text);
  const fullName = known.directory.parseFullName(text);
  if (fullName) return countSeparators(fullName.label) <= countSeparators(known.directory.labelOf(fullName.key));
  return text.length <= MAX_LABEL_LENGTH && known.has(text);
}

/** Finds the split with the fewest unknown pieces, by dynamic programming: `best[n]` is for the first n pieces. */
function findBestSplit(text: string, separators: RegExp, known: KnownNames): Split & { names: string[] } {
  const cuts = [-1, ...Array.from(text.matchAll(separators), ({ index }) => index), text.length];
  const between = (from: number, to: number): string => text.slice((cuts[from] ?? 0) + 1, cuts[to]).trim();
  const best = [EMPTY_SPLIT];
  // No name contains a line break.
  const maxPieces = separators === LINE_BREAKS ? 1 : known.directory.separators.maxPerName + 1;
  for (let to = 1; to < cuts.length; to++) {
    for (let from = to - 1; from >= Math.max(0, to - maxPieces); from--) {
      const [name, prefix, current] = [between(from, to), best[from], best[to]];
      const isKnown = name === '' || isOneKnownName(name, known);
      if (!prefix || (!isKnown && current)) continue;
      const unknownCount = prefix.unknownCount + Number(!isKnown);
      if (!current || unknownCount < current.unknownCount)
        best[to] = { lastStart: from, unknownCount, isAmbiguous: prefix.isAmbiguous };
      else if (unknownCount === current.unknownCount) current.isAmbiguous = true;
    }
  }
  const names: string[] = [];
  for (let to = cuts.length - 1; to > 0; to = best[to]?.lastStart ?? 0)
    names.push(between(best[to]?.lastStart ?? 0, to));
  return { ...EMPTY_SPLIT, ...best.at(-1), names: names.reverse().filter(Boolean) };
}

/** Returns the plainest cell that `splitNames` reads back as exactly these records. */
export function joinNames(keys: Key[], directory: NameDirectory): string {
  const names = keys.map((key) => directory.nameOf(key));
  if (directory.separators.maxPerName === 0 || keys.length < 2) return names.join(', ');
  const known = { directory, has: (text: string) => directory.has(text) };
  const roundTrips = (text: string): boolean => {
    try {
      return splitNames(text, known).join('\n') === names.join('\n');
    } catch (error) {
      if (error instanceof InvalidValue) return false;
      throw error;
    }
  };
  const separators = names.some((name) => name.includes(',')) ? ['; ', '\n'] : [', ', '\n'];
  const cell = separators.map((separator) => names.join(separator)).find(roundTrips);
  return cell ?? keys.map((key) => directory.fullNameOf(key)).join('\n');
}
