import { Sql } from '../../database/dialects/sql.js';
import { normalizedName } from '../../model/fields/folding.js';
import { keyOf, type Key } from '../../model/fields/keys.js';
import { textOf } from '../../model/fields/texts.js';
import type { Input, Model } from '../../model/schema/description.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { TextList } from '../../util/packed-collections.js';
import { NameIndex } from '../spreadsheets/name-index.js';

const MAX_NAMESAKES = 11;
/** No cell holds it. */
const BETWEEN = '\0';

export interface Namesake {
  /** Its number among these names. */
  entry: number;
  key: Key;
  texts: string[];
}

/** What the stored records of a model have in some of their inputs, and after them what a file adds. */
export class StoredNames {
  private readonly names = new NameIndex();
  /** The stored ones have the first numbers. */
  private readonly keys = new TextList();

  static async load(db: Session, model: Model, by: Input[], scope: Sql): Promise<StoredNames> {
    const stored = new StoredNames();
    for await (const rows of walk(
      readerOf(db),
      model,
      by.flatMap((input) => input.fields),
      () => scope,
    )) {
      for (const row of rows) {
        stored.names.add(by.map((input) => textOf(input, row).trim()).join(BETWEEN));
        stored.keys.add(keyOf(model.key, row));
      }
    }
    return stored;
  }

  /** The stored records with just these texts, or failing that with the same in another letter case. */
  namesakesOf(texts: string[]): { namesakes: Namesake[]; areExact: boolean } {
    const name = texts.join(BETWEEN);
    const find = (test: (other: string) => boolean): number[] =>
      this.keys.length === 0
        ? []
        : this.names.find(name, (other, entry) => entry < this.keys.length && test(other), MAX_NAMESAKES);
    const exact = find((other) => other === name);
    const entries = exact.length > 0 ? exact : find((other) => caseless(other) === caseless(name));
    return {
      areExact: exact.length > 0,
      namesakes: entries.map((entry) => ({
        entry,
        key: this.keys.at(entry),
        texts: this.names.at(entry).split(BETWEEN),
      })),
    };
  }

  /** For a new record. The same texts get the same number. */
  enter(texts: string[]): number {
    const name = texts.join(BETWEEN);
    return (
      this.names.find(name, (other, entry) => entry >= this.keys.length && other === name, 1)[0] ?? this.names.add(name)
    );
  }

  /** A stored record that a new one could be mistaken for, or another new one than itself. */
  twinOf(texts: string[], isEntered: boolean): { name: string; isStored: boolean } | undefined {
    const name = texts.join(BETWEEN);
    const [entry] = this.names.find(
      name,
      (other, number) =>
        (number < this.keys.length || !isEntered || other !== name) && normalizedName(other) === normalizedName(name),
      1,
    );
    return entry === undefined
      ? undefined
      : { name: this.names.at(entry).replaceAll(BETWEEN, ' ').trim(), isStored: entry < this.keys.length };
  }
}

function caseless(text: string): string {
  return text.replace(/\s+/g, ' ').normalize('NFC').toLowerCase();
}
