// Finds the stored record that each line of a file is about.

import { createHash } from 'node:crypto';
import { validateCell } from '../binding/validate-cell.js';
import { mapInTurn } from '../collections.js';
import { Sql } from '../dialects/sql.js';
import { optionalKeyOf, pick, rowOfKey, type Key, type Row } from '../fields/keys.js';
import { exportedText, textOf, type Texts } from '../fields/texts.js';
import { TextList, TextSet } from '../packed.js';
import type { Field, Input, Model } from '../schema/description.js';
import { isSubset } from '../schema/joins.js';
import { lowered, oneOf } from '../schema/words.js';
import { readerOf, walk } from '../store/read/walk.js';
import { findByKey } from '../store/rows.js';
import { Session } from '../store/session.js';
import { equals } from '../store/sql/fragments.js';
import type { ReadLine } from './file.js';
import { StoredNames, type Namesake } from './stored-names.js';

export interface IdentifiedLine extends ReadLine {
  /** That of a stored record, or the one that a new record is to have. */
  key?: Key;
  stored?: Row;
  /** The same for all lines about one record. */
  identity?: number;
  /** Where it was found by a name, which need not be unique: all the records that have it. */
  namesakes?: Row[];
}

const MAX_LISTED = 10;

/** By key, if the file has its columns: an empty one then means a new record. Or else by what is unique, or by label. */
export class Identifier {
  private readonly keyInputs: Input[];
  private readonly unique: Input[] | undefined;
  private readonly label: Input[] | undefined;
  /** What `fill` gives, a file need not: an invoice's number is enough to find it within the person's own company. */
  private readonly filled: Field[];
  private readonly names = new Map<string, StoredNames>();
  private readonly identities = new TextSet();
  private oddKeys: OddKeys | undefined;

  constructor(
    private readonly db: Session,
    private readonly model: Model,
    given: Input[],
    /** Set where a name is no reason to change a record. */
    private readonly onlyAdds: boolean,
  ) {
    const inFile = (fields: Field[]): Input[] =>
      model.inputs.filter((input) => given.includes(input) && isSubset(input.fields, fields));
    const lacking = (fields: Field[]): Field[] =>
      fields.filter((field) => !inFile(fields).some((input) => input.fields.includes(field)));
    const inputsFor = (fields: Field[]): Input[] =>
      lacking(fields).every(({ name }) => name in this.fill) ? inFile(fields) : [];
    const uniqueFields = [model.key, ...model.uniques].find((fields) => inputsFor(fields).length > 0);
    this.keyInputs = inputsFor(model.key);
    this.unique = uniqueFields && inputsFor(uniqueFields);
    this.filled = lacking(uniqueFields ?? []);
    // A record that is only called after its parents is not the one such record that they can have.
    this.label = model.formerLabels.find((parts) => parts.length > 0 && parts.every((part) => given.includes(part)));
  }

  private get fill(): Row {
    return this.db.viewer.fillOf(this.model);
  }

  async identify(lines: IdentifiedLine[]): Promise<void> {
    const by = this.unique ?? this.label;
    if (this.keyInputs.length > 0) await this.byKey(lines);
    else if (by)
      await this.byTexts(
        lines.filter(({ texts }) => by.some(({ name }) => texts[name])),
        by,
      );
  }

  /** For a line that adds a record. */
  async twinOf({ texts }: ReadLine): Promise<{ own: string; name: string; isStored: boolean } | undefined> {
    const { label } = this;
    const own = label?.map(({ name }) => texts[name] ?? '') ?? [];
    if (!label || label.some(({ reference }) => reference) || !own.some(Boolean)) return undefined;
    const names = await this.namesBy(label);
    const twin = names.twinOf(own);
    if (this.unique ?? this.onlyAdds) names.enter(own);
    return twin && { ...twin, own: own.join(' ').trim() };
  }

  private async namesBy(inputs: Input[]): Promise<StoredNames> {
    const id = inputs.map(({ name }) => name).join();
    const names =
      this.names.get(id) ?? (await StoredNames.load(this.db, this.model, inputs, equals(this.filled, this.fill)));
    this.names.set(id, names);
    return names;
  }

  private records(keys: (Key | undefined)[]): Promise<Map<Key, Row>> {
    const { db, model } = this;
    return findByKey(
      db,
      model,
      model.key,
      keys.flatMap((key) => (key === undefined ? [] : [rowOfKey(model.key, key)])),
    );
  }

  private async byKey(lines: IdentifiedLine[]): Promise<void> {
    const { db, model, keyInputs } = this;
    for (const line of lines) line.key = await keyIn(model, keyInputs, line.texts, pick(this.fill, this.filled));
    const records = await this.records(lines.map(({ key }) => key));

    const hasText = keyInputs.some(({ reference, fields: [{ type }] }) => !reference && type === 'String');
    const given = ({ verbatim, texts }: ReadLine): string[] =>
      keyInputs.map(({ name }) => verbatim[name] ?? texts[name] ?? '');
    const doubtful = lines.filter(
      (line) => !records.has(line.key ?? '') && (hasText || (line.key === undefined && given(line).every(Boolean))),
    );
    if (doubtful.length > 0) this.oddKeys ??= await OddKeys.load(db, model, keyInputs, equals(this.filled, this.fill));
    const odd = doubtful.flatMap((line) => {
      const key = this.oddKeys?.keyOf(given(line));
      return key === undefined ? [] : [(line.key = key)];
    });
    for (const [key, record] of await this.records(odd)) records.set(key, record);

    for (const line of lines) {
      if (line.key === undefined) continue;
      line.stored = records.get(line.key);
      line.identity = this.identities.add(line.key);
    }
  }

  private async byTexts(lines: IdentifiedLine[], by: Input[]): Promise<void> {
    const names = await this.namesBy(by);
    const isAlwaysNew = this.onlyAdds && !this.unique;
    const candidates = new Map<IdentifiedLine, Key[]>();
    for (const line of lines) {
      const cells = await mapInTurn(by, (input) => validateCell(input, line.texts[input.name] ?? '', undefined, false));
      // A cell that cannot be read names no record. Its error is reported with the rest of the line.
      if (cells.some(({ error }) => error)) continue;
      const texts = cells.map(({ cell }) => cell?.text ?? '');
      const { namesakes, areExact } = names.namesakesOf(texts);
      const [match] = namesakes;
      if (match)
        candidates.set(
          line,
          namesakes.map(({ key }) => key),
        );
      if (isAlwaysNew) {
        line.identity = this.identities.add(
          createHash('sha256').update(JSON.stringify(line.texts)).digest('base64').slice(0, 16),
        );
        continue;
      }
      line.key = match?.key;
      line.identity = match?.entry ?? names.enter(texts);
      const message = match && this.doubtAbout(line, texts, namesakes, areExact);
      if (message) line.problems.push({ at: { input: by[0], item: line.number }, message });
      // A label in another case finds its record, but is no request to rename it.
      if (match) by.forEach(({ name }, index) => (line.texts[name] = match.texts[index] ?? ''));
    }
    const records = await this.records([...candidates.values()].flat());
    for (const [line, keys] of candidates) {
      line.stored = records.get(line.key ?? '');
      if (!this.unique) line.namesakes = keys.map((key) => records.get(key)).filter((row) => row !== undefined);
    }
  }

  private doubtAbout(line: ReadLine, texts: string[], namesakes: Namesake[], areExact: boolean): string | undefined {
    const [[match], id] = [namesakes, lowered(this.model.key[0]?.title ?? 'ID')];
    // In a code, the case may be all that tells two records apart.
    if (match && !areExact && this.unique && Object.keys(line.texts).length > texts.length)
      return `“${texts.join(' ')}” is nearly “${match.texts.join(' ')}” (#${match.key}). Write it exactly so, or add a column for the ${id} and leave it empty.`;
    const listed = namesakes.slice(0, MAX_LISTED).map(({ key }) => `#${key}`);
    return namesakes.length > 1
      ? `“${texts.join(' ')}” is ambiguous: it could be ${oneOf(listed)}. Add a column with the ${id}.`
      : undefined;
  }
}

/** Cells are trimmed and parsed, so a key with spaces around it, or one that does not fit, would miss its own record. */
class OddKeys {
  private readonly exported = new TextSet();
  private readonly keys = new TextList();

  static async load(db: Session, model: Model, inputs: Input[], scope: Sql): Promise<OddKeys> {
    const odd = new OddKeys();
    for await (const rows of walk(readerOf(db), model, [], () => scope)) {
      for (const row of rows) {
        const key = optionalKeyOf(model.key, row);
        const texts = inputs.map((input) => (input.reference ? textOf(input, row) : exportedText(input, row).trim()));
        const isOdd = key !== undefined && key !== texts.join();
        if (isOdd && odd.exported.add(JSON.stringify(texts)) === odd.keys.length) odd.keys.add(key);
      }
    }
    return odd;
  }

  keyOf(texts: string[]): Key | undefined {
    const number = this.exported.numberOf(JSON.stringify(texts));
    return number === undefined ? undefined : this.keys.at(number);
  }
}

/** The key that the texts of its inputs make up, if they are all there and readable. */
export async function keyIn(model: Model, inputs: Input[], texts: Texts, known: Row = {}): Promise<Key | undefined> {
  const row = { ...known };
  for (const input of inputs)
    Object.assign(row, (await validateCell(input, texts[input.name] ?? '', undefined, false)).cell?.values);
  return optionalKeyOf(model.key, row);
}
