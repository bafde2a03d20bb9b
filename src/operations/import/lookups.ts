import type { Key, Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { readerOf } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import type { Column } from '../spreadsheets/columns.js';
import { Directory, folded } from '../spreadsheets/directory.js';
import type { Known } from '../spreadsheets/several.js';
import { closestTo } from '../spreadsheets/suggestions.js';
import type { ImportChoices } from './choices.js';

/** Reading every label for each of many unknown names would take quadratic time. */
const LABELS_FOR_SUGGESTIONS = 2_000_000;

/** Finds the records of one model by the names that a file gives them. */
export class Lookup implements Known {
  /** Why a record could not be created under a name of the lines at hand. */
  readonly obstacles = new Map<string, string>();
  private labelsRead = 0;

  constructor(
    readonly directory: Directory,
    private readonly corrections: Map<string, string>,
  ) {}

  has(text: string): boolean {
    return this.directory.matches(text).length > 0 || this.corrections.has(folded(text));
  }

  /** Throws an `InvalidValue` unless the text names exactly one record. */
  find(text: string, keysOnly: boolean): Key {
    const meant = this.corrections.size > 0 ? this.corrections.get(folded(text)) : undefined;
    const isCorrected = meant !== undefined && this.directory.matches(text, keysOnly).length === 0;
    return isCorrected ? this.directory.find(meant, false) : this.directory.find(text, keysOnly);
  }

  /** The name of another record that may have been meant. */
  suggestionFor(text: string): string | undefined {
    const { directory } = this;
    const mayRead = this.labelsRead < LABELS_FOR_SUGGESTIONS;
    const key = directory.twinOf(text) ?? (mayRead ? closestTo(text, directory) : undefined);
    this.labelsRead += directory.keys.size + 100;
    return key === undefined ? undefined : directory.nameOf(key);
  }
}

/** Each model's labels are read once, and only if the file refers to it. */
export class Lookups {
  private readonly loaded = new Map<string, Lookup>();
  private readonly corrections: Map<string, string>;

  constructor(
    private readonly db: Session,
    corrections: ImportChoices['corrections'],
  ) {
    this.corrections = new Map(corrections.map(([written, meant]) => [folded(written), meant]));
  }

  async of({ input: { reference } }: Column): Promise<Lookup> {
    if (!reference) throw new Error('Only a foreign key names records.');
    const id = [reference.target.name, ...reference.targetFields.map(({ name }) => name)].join();
    const lookup =
      this.loaded.get(id) ?? new Lookup(await Directory.load(readerOf(this.db), reference), this.corrections);
    this.loaded.set(id, lookup);
    return lookup;
  }

  /** Later lines may name what earlier ones have written. */
  async noteWritten(model: Model, records: Row[]): Promise<void> {
    for (const { directory } of this.loaded.values())
      if (directory.model === model) await directory.add(this.db, records);
  }
}
