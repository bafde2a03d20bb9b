// Several names in one cell. A name may hold a separator itself, so a cell is split in the way that gives known records.

import { InvalidValue } from '../../model/fields/field-type.js';
import type { Key } from '../../model/fields/keys.js';
import { inQuotes } from '../../sheets/sheet.js';
import { MAX_LABEL_LENGTH } from '../../store/read/names.js';
import { Directory, SEPARATORS, separatorsIn } from './directory.js';

/** The surest first: a cell with semicolons may have commas within its names, but hardly the other way round. */
const KINDS = [/\n/g, /\|/g, /[;；]/g, /[,，、]/g];

/** These are within names far more often than between them, so they count only between known ones. */
const CONNECTIVES = /[/&+]| and /;

/** The records that a cell can name. */
export interface Known {
  directory: Directory;
  has(text: string): boolean;
}

interface Way {
  /** Where its last name starts, as a number of pieces. */
  from: number;
  /** How many pieces it leaves unknown. */
  unknown: number;
  /** Whether another way up to here is as good. */
  hasRival: boolean;
}

/** The names in a cell, known or not. Throws an `InvalidValue` where two splits would both do. */
export function namesIn(text: string, known: Known): string[] {
  const names = separated(text, known);
  if (text.search(CONNECTIVES) < 0) return names;
  return names.flatMap((name) => {
    const parts = name.split(CONNECTIVES).map((part) => part.trim());
    return !known.has(name) && parts.every((part) => /\p{L}/u.test(part) && known.has(part)) ? parts : [name];
  });
}

function separated(text: string, known: Known): string[] {
  if (separatorsIn(text) === 0 || isOneName(text, known)) return [text];
  const kinds = KINDS.filter((kind) => text.search(kind) >= 0);
  if (/^\d{1,3}(,\d{3})+$/.test(text) && known.has(text.replaceAll(',', '')))
    throw new InvalidValue(
      `${inQuotes(text)} may be one number or several. Leave out the commas, or put a space after each`,
    );

  for (const separators of kinds.length > 1 ? [...kinds, SEPARATORS] : kinds) {
    const { names, unknown, hasRival } = bestSplit(text, separators, known);
    if (unknown > 0) continue;
    if (!hasRival) return names;
    throw new InvalidValue(
      `${inQuotes(text)} can be split into names in more than one way. Put each name on a line of its own`,
    );
  }
  // A label is only the start of a long text.
  if (text.length > MAX_LABEL_LENGTH && !known.directory.explicitKey(text) && known.has(text)) return [text];
  return withUnknown(text, kinds, known);
}

/** Splits at the surest separator, and at a weaker one only where that finds a known name. */
function withUnknown(text: string, [surest = SEPARATORS, ...weaker]: RegExp[], known: Known): string[] {
  const { names, unknown } = bestSplit(text, surest, known);
  const { keys, separators } = known.directory;
  // Where names are written like "Lee, Ann", a new one is too.
  if (surest === KINDS.at(-1) && unknown === names.length && separators.names > keys.size / 2) return [text];
  return names.flatMap((name) => {
    const inner = weaker.length === 0 || isOneName(name, known) ? [] : bestSplit(name, SEPARATORS, known).names;
    return inner.some((part) => isOneName(part, known)) ? inner : [name];
  });
}

/** A lookup goes by the start of a long text and by the end of "Label (#key)", which must not swallow other names. */
function isOneName(text: string, known: Known): boolean {
  if (separatorsIn(text) === 0) return known.has(text);
  const explicit = known.directory.explicitKey(text);
  if (explicit) return separatorsIn(explicit.label) <= separatorsIn(known.directory.labelOf(explicit.key));
  return text.length <= MAX_LABEL_LENGTH && known.has(text);
}

/** The split that leaves the fewest pieces unknown, found from left to right. */
function bestSplit(text: string, separators: RegExp, known: Known): Omit<Way, 'from'> & { names: string[] } {
  const cuts = [-1, ...Array.from(text.matchAll(separators), ({ index }) => index), text.length];
  const between = (from: number, to: number): string => text.slice((cuts[from] ?? 0) + 1, cuts[to]).trim();
  const ways: Way[] = [{ from: 0, unknown: 0, hasRival: false }];
  // No name is made of more pieces than this, and none has a line break.
  const span = separators === KINDS[0] ? 1 : known.directory.separators.most + 1;
  for (let to = 1; to < cuts.length; to++) {
    for (let from = to - 1; from >= Math.max(0, to - span); from--) {
      const [name, before, rival] = [between(from, to), ways[from], ways[to]];
      const isKnown = name === '' || isOneName(name, known);
      if (!before || (!isKnown && rival)) continue;
      const unknown = before.unknown + Number(!isKnown);
      if (!rival || unknown < rival.unknown) ways[to] = { from, unknown, hasRival: before.hasRival };
      else if (unknown === rival.unknown) rival.hasRival = true;
    }
  }
  const names: string[] = [];
  for (let to = cuts.length - 1; to > 0; to = ways[to]?.from ?? 0) names.push(between(ways[to]?.from ?? 0, to));
  return { unknown: 0, hasRival: false, ...ways.at(-1), names: names.reverse().filter(Boolean) };
}

/** A cell that `namesIn` reads back as just these records, as plainly as can be. */
export function cellNaming(keys: Key[], directory: Directory): string {
  const names = keys.map((key) => directory.nameOf(key));
  if (directory.separators.most === 0 || keys.length < 2) return names.join(', ');
  const known = { directory, has: (text: string) => directory.matches(text).length > 0 };
  const comesBack = (text: string): boolean => {
    try {
      return namesIn(text, known).join('\n') === names.join('\n');
    } catch (error) {
      if (error instanceof InvalidValue) return false;
      throw error;
    }
  };
  const joints = names.some((name) => name.includes(',')) ? ['; ', '\n'] : [', ', '\n'];
  return (
    joints.map((joint) => names.join(joint)).find(comesBack) ?? keys.map((key) => directory.fullNameOf(key)).join('\n')
  );
}
