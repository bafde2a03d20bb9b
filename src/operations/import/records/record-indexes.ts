// In-memory indexes of a model's stored records, with which `RecordMatcher` finds the record that a line is about.

import { normalizedName } from '../../../model/fields/folding.js';
import { keyOf, optionalKeyOf, type Key, type Row } from '../../../model/fields/keys.js';
import { defaultText, toExportText, toFormText } from '../../../model/fields/form-texts.js';
import type { Input, Model } from '../../../model/schema/description.js';
import { mapSeries } from '../../../util/collections.js';
import { fingerprintOf, TextList, TextSet } from '../../../util/packed-collections.js';
import { NameIndex } from '../../spreadsheets/name-index.js';
import { validateCell } from '../../validation/validate-cell.js';
import type { ParsedLine } from '../parsing/import-file.js';

const MAX_MATCHES = 11;
/** Joins the texts of a name that has several inputs. No cell contains this character. */
const JOINER = '\0';

export interface NameMatch {
  identity: number;
  key: Key;
  texts: string[];
}

/** Indexes records by the texts of their label or of their unique inputs, including the records that the file adds. */
export class RecordsByName {
  /** The names of the stored records come first, in the order of `storedKeys`. A name's position is its identity. */
  private readonly names = new NameIndex();
  private readonly storedKeys = new TextList();

  static async load(batches: AsyncIterable<Row[]>, model: Model, inputs: Input[]): Promise<RecordsByName> {
    const index = new RecordsByName();
    for await (const rows of batches) {
      for (const row of rows) {
        index.names.add(inputs.map((input) => toFormText(input, row).trim()).join(JOINER));
        index.storedKeys.add(keyOf(model.key, row));
      }
    }
    return index;
  }

  /** Finds the stored records with exactly these texts, or failing that with these texts in another letter case. */
  findStored(texts: string[]): { matches: NameMatch[]; areExact: boolean } {
    const { names, storedKeys } = this;
    if (storedKeys.length === 0) return { matches: [], areExact: false };
    const name = texts.join(JOINER);
    const find = (test: (other: string) => boolean): NameMatch[] =>
      names
        .find(name, (other, identity) => identity < storedKeys.length && test(other), MAX_MATCHES)
        .map((identity) => ({ identity, key: storedKeys.at(identity), texts: names.at(identity).split(JOINER) }));
    const exact = find((other) => other === name);
    if (exact.length > 0) return { matches: exact, areExact: true };
    return { matches: find((other) => foldCase(other) === foldCase(name)), areExact: false };
  }

  /** Returns the identity of a new record. The same texts always get the same identity. */
  addNew(texts: string[]): number {
    const name = texts.join(JOINER);
    const isSameNew = (other: string, identity: number): boolean =>
      identity >= this.storedKeys.length && other === name;
    return this.names.find(name, isSameNew, 1)[0] ?? this.names.add(name);
  }

  /** Finds a record that a new record could be mistaken for. `isIndexed` skips the new record's own entry. */
  findSimilar(texts: string[], isIndexed: boolean): { name: string; isStored: boolean } | undefined {
    const [name, storedCount] = [texts.join(JOINER), this.storedKeys.length];
    const isSimilar = (other: string, identity: number): boolean =>
      (identity < storedCount || !isIndexed || other !== name) && normalizedName(other) === normalizedName(name);
    const [found] = this.names.find(name, isSimilar, 1);
    if (found === undefined) return undefined;
    return { name: this.names.at(found).replaceAll(JOINER, ' ').trim(), isStored: found < storedCount };
  }
}

function foldCase(text: string): string {
  return text.replace(/\s+/g, ' ').normalize('NFC').toLowerCase();
}

/** Indexes records by all the file's columns, so that "only add" adds nothing the second time, even without keys. */
export class RecordsByValues {
  /** The stored records' digests come first, in the order of `storedKeys`. A digest's position is its identity. */
  private readonly digests = new TextSet();
  private readonly storedKeys = new TextList();

  private constructor(private readonly inputs: Input[]) {}

  static async load(batches: AsyncIterable<Row[]>, model: Model, inputs: Input[]): Promise<RecordsByValues> {
    const index = new RecordsByValues(inputs);
    for await (const rows of batches) {
      for (const row of rows) {
        const isFirstWithValues = index.add(inputs.map((input) => toFormText(input, row))) === index.storedKeys.length;
        if (isFirstWithValues) index.storedKeys.add(keyOf(model.key, row));
      }
    }
    return index;
  }

  async find({ texts, rawTexts }: ParsedLine): Promise<{ identity: number; key: Key | undefined }> {
    const asStored = await mapSeries(this.inputs, async (input) => {
      const fallback = defaultText(input);
      const { cell, error } = await validateCell(input, texts[input.name] ?? fallback, fallback, true);
      return error ? (rawTexts[input.name] ?? '') : (cell?.text ?? fallback);
    });
    const identity = this.add(asStored);
    return { identity, key: identity < this.storedKeys.length ? this.storedKeys.at(identity) : undefined };
  }

  private add(texts: string[]): number {
    return this.digests.add(fingerprintOf(JSON.stringify(texts.map((text) => text.trim()))));
  }
}

/** Finds keys by their exported text, for keys that parsing would miss because they are padded or invalid. */
export class IrregularKeys {
  private readonly exportedTexts = new TextSet();
  private readonly keys = new TextList();

  static async load(batches: AsyncIterable<Row[]>, model: Model, inputs: Input[]): Promise<IrregularKeys> {
    const index = new IrregularKeys();
    for await (const rows of batches) {
      for (const row of rows) {
        const key = optionalKeyOf(model.key, row);
        const texts = inputs.map((input) =>
          input.reference ? toFormText(input, row) : toExportText(input, row).trim(),
        );
        const isIrregular = key !== undefined && key !== texts.join();
        if (isIrregular && index.exportedTexts.add(JSON.stringify(texts)) === index.keys.length) index.keys.add(key);
      }
    }
    return index;
  }

  find(texts: string[]): Key | undefined {
    const position = this.exportedTexts.numberOf(JSON.stringify(texts));
    return position === undefined ? undefined : this.keys.at(position);
  }
}
