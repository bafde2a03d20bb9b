import { distance } from 'fastest-levenshtein';
import { foldText, normalizedName } from '../../model/fields/folding.js';
import type { Key } from '../../model/fields/keys.js';
import { Directory } from './directory.js';

/** The record that an unknown name is most likely a slip for. It reads every label. */
export function closestTo(text: string, directory: Directory): Key | undefined {
  const [gist, words, digits] = [normalizedName(text), wordsIn(text), digitsIn(text)];
  // Two letters that trade places are two edits apart.
  let [closest, allowed] = [undefined as number | undefined, Math.min(Math.floor(gist.length / 3), 3)];
  let containing: number | undefined;
  for (let number = 0; number < directory.keys.size && allowed >= 0; number++) {
    const label = directory.labelAt(number);
    // "Room 12" is no slip for "Room 13".
    if (label === text || digitsIn(label) !== digits) continue;
    const other = wordsIn(label);
    const isPart = words.length > 0 && words.every((word) => other.includes(word));
    const edits = isPart && other.length === words.length ? 0 : distance(gist, other.join(''));
    if (edits <= allowed) [closest, allowed] = [number, edits - 1];
    else if (isPart) containing ??= number;
  }
  const found = closest ?? containing;
  return found === undefined ? undefined : directory.keys.at(found);
}

export function wordsIn(text: string): string[] {
  return foldText(text).match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
}

function digitsIn(text: string): string {
  return text.replace(/\D+/g, '');
}
