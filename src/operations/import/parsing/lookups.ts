// Resolves the names in an imported file to the keys of stored records.

import { distance } from 'fastest-levenshtein';
import { foldText, normalizedName } from '../../../model/fields/folding.js';
import type { Key, Row } from '../../../model/fields/keys.js';
import type { Model } from '../../../model/schema/description.js';
import { readRunnerFor } from '../../../store/read/batches.js';
import type { Session } from '../../../store/session.js';
import type { SheetColumn } from '../../spreadsheets/columns.js';
import { foldName, NameDirectory } from '../../spreadsheets/name-directory.js';
import type { KnownNames } from '../../spreadsheets/name-lists.js';
import type { ImportChoices } from '../choices.js';

/** Each suggestion reads every label, so without this budget many unknown names would take quadratic time. */
const MAX_LABELS_READ_FOR_SUGGESTIONS = 2_000_000;

/** Finds the records of one model by the names in an imported file, with the person's corrections applied. */
export class Lookup implements KnownNames {
  /** Why a missing record could not be created, by folded name. Covers only the current batch of lines. */
  readonly creationErrors = new Map<string, string>();
  private labelsRead = 0;

  constructor(
    readonly directory: NameDirectory,
    private readonly corrections: Map<string, string>,
  ) {}

  has(text: string): boolean {
    return this.directory.has(text) || this.corrections.has(foldName(text));
  }

  /** Throws an `InvalidValue` unless the text names exactly one record. */
  findKey(text: string, keysOnly: boolean): Key {
    const meant = this.corrections.size > 0 ? this.corrections.get(foldName(text)) : undefined;
    const isCorrected = meant !== undefined && this.directory.findKeys(text, keysOnly).length === 0;
    return isCorrected ? this.directory.findKey(meant, false) : this.directory.findKey(text, keysOnly);
  }

  /** Returns the name of another record that the text may have meant. */
  suggest(text: string): string | undefined {
    const { directory } = this;
    const isWithinBudget = this.labelsRead < MAX_LABELS_READ_FOR_SUGGESTIONS;
    const key = directory.findSimilar(text) ?? (isWithinBudget ? findClosestRecord(text, directory) : undefined);
    this.labelsRead += directory.keys.size + 100;
    return key === undefined ? undefined : directory.nameOf(key);
  }
}

/** The lookups of one import. A model's labels are loaded once, and only if the file refers to that model. */
export class Lookups {
  private readonly loaded = new Map<string, Lookup>();
  private readonly corrections: Map<string, string>;

  constructor(
    private readonly db: Session,
    corrections: ImportChoices['corrections'],
  ) {
    this.corrections = new Map(corrections.map(([written, meant]) => [foldName(written), meant]));
  }

  async get({ input: { reference } }: SheetColumn): Promise<Lookup> {
    if (!reference) throw new Error('Only a foreign key names records.');
    const id = [reference.target.name, ...reference.targetFields.map(({ name }) => name)].join();
    const lookup =
      this.loaded.get(id) ?? new Lookup(await NameDirectory.load(readRunnerFor(this.db), reference), this.corrections);
    this.loaded.set(id, lookup);
    return lookup;
  }

  /** Adds records that the import has just written, so that later lines can name them. */
  async addRecords(model: Model, records: Row[]): Promise<void> {
    for (const { directory } of this.loaded.values())
      if (directory.model === model) await directory.add(this.db, records);
  }
}

/** Finds the record that an unknown name most likely means, for "Did you mean…?". This reads every label. */
function findClosestRecord(text: string, directory: NameDirectory): Key | undefined {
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
