import { distance } from 'fastest-levenshtein';
import { foldText, normalizedName } from '../../model/fields/folding.js';
import type { Key } from '../../model/fields/keys.js';
import type { NameDirectory } from './name-directory.js';

/** Finds the record that an unknown name most likely means, for "Did you mean…?". This reads every label. */
export function findClosestRecord(text: string, directory: NameDirectory): Key | undefined {
  const [normalized, words, digits] = [normalizedName(text), foldedWords(text), digitsIn(text)];
  // Allow up to three edits, since two swapped letters already count as two.
  let maxEdits = Math.min(Math.floor(normalized.length / 3), 3);
  let closest: number | undefined;
  let withAllWords: number | undefined;
  for (let index = 0; index < directory.keys.size && maxEdits >= 0; index++) {
    const label = directory.labelAt(index);
    // "Room 12" is not a typo for "Room 13".
    if (label === text || digitsIn(label) !== digits) continue;
    const labelWords = foldedWords(label);
    const hasAllWords = words.length > 0 && words.every((word) => labelWords.includes(word));
    const edits = hasAllWords && labelWords.length === words.length ? 0 : distance(normalized, labelWords.join(''));
    if (edits <= maxEdits) [closest, maxEdits] = [index, edits - 1];
    else if (hasAllWords) withAllWords ??= index;
  }
  const found = closest ?? withAllWords;
  return found === undefined ? undefined : directory.keys.at(found);
}

function foldedWords(text: string): string[] {
  return foldText(text).match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
}

function digitsIn(text: string): string {
  return text.replace(/\D+/g, '');
}
