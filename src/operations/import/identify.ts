// Finds the stored record that each line of a file is about.

import { keyOf, optionalKeyOf, pick, rowOfKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Texts } from '../../model/fields/texts.js';
import type { Field, Input, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { lowered, oneOf } from '../../model/schema/words.js';
import { shown } from '../../sheets/sheet.js';
import { findByKey } from '../../store/rows.js';
import { Session } from '../../store/session.js';
import { equals } from '../../store/sql/fragments.js';
import { mapInTurn } from '../../util/collections.js';
import { shortFormOf, TextSet } from '../../util/packed-collections.js';
import { validateCell } from '../validation/validate-cell.js';
import type { ReadLine } from './file.js';
import { OddKeys } from './odd-keys.js';
import { SameRecords } from './same-records.js';
import { StoredNames, type Namesake } from './stored-names.js';

export interface IdentifiedLine extends ReadLine {
  /** That of a stored record, or the one that a new record is to have. */
  key?: Key;
  stored?: Row;
  /** The same for all lines about one record. */
  identity?: number;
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
  private readonly added = new TextSet();
  private sameRecords: SameRecords | undefined;
  private oddKeys: OddKeys | undefined;

  constructor(
    private readonly db: Session,
    private readonly model: Model,
    private readonly given: Input[],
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

  /** Whether records are found by a name, which need not be unique. */
  get goesByName(): boolean {
    return !this.unique && !this.onlyAdds && this.label !== undefined;
  }

  /** It may be asked about a line more than once. */
  async identify(lines: IdentifiedLine[]): Promise<void> {
    const by = this.unique ?? this.label;
    if (this.keyInputs.length > 0) await this.byKey(lines);
    else if (by) await (this.unique || this.goesByName ? this.byTexts(lines, by) : this.byAllValues(lines));
  }

  /** A later line may have a stale key, which the database has just given to this one. */
  noteAdded(record: Row): void {
    if (this.keyInputs.some(({ fillsItself }) => fillsItself)) this.added.add(keyOf(this.model.key, record));
  }

  /** For a line that adds a record. */
  async twinOf({ texts }: ReadLine): Promise<{ own: string; name: string; isStored: boolean } | undefined> {
    const { label } = this;
    const own = label?.map(({ name }) => texts[name] ?? '') ?? [];
    if (!label || label.some(({ reference }) => reference) || !own.some(Boolean)) return undefined;
    const names = await this.namesBy(label);
    const isEntered = this.goesByName || (this.keyInputs.length === 0 && idOf(this.unique ?? []) === idOf(label));
    const twin = names.twinOf(own, isEntered);
    if (!twin && !isEntered) names.enter(own);
    return twin && { ...twin, own: own.join(' ').trim() };
  }

  private async namesBy(inputs: Input[]): Promise<StoredNames> {
    const id = idOf(inputs);
    const names =
      this.names.get(id) ?? (await StoredNames.load(this.db, this.model, inputs, equals(this.filled, this.fill)));
    this.names.set(id, names);
    return names;
  }

  private async fetch(lines: IdentifiedLine[]): Promise<void> {
    const { db, model } = this;
    const keyed = lines.filter(({ key }) => key !== undefined && !this.added.has(key));
    const records = await findByKey(
      db,
      model,
      model.key,
      keyed.map(({ key = '' }) => rowOfKey(model.key, key)),
    );
    for (const line of keyed) line.stored = records.get(line.key ?? '');
  }

  private async byKey(lines: IdentifiedLine[]): Promise<void> {
    const { db, model, keyInputs } = this;
    for (const line of lines) line.key = await keyIn(model, keyInputs, line.texts, pick(this.fill, this.filled));
    await this.fetch(lines);

    const hasText = keyInputs.some(({ reference, fields: [{ type }] }) => !reference && type === 'String');
    const given = ({ verbatim, texts }: ReadLine): string[] =>
      keyInputs.map(({ name }) => verbatim[name] ?? texts[name] ?? '');
    const doubtful = lines.filter(
      (line) => !line.stored && (hasText || (line.key === undefined && given(line).every(Boolean))),
    );
    if (doubtful.length > 0) this.oddKeys ??= await OddKeys.load(db, model, keyInputs, equals(this.filled, this.fill));
    const odd = doubtful.filter((line) => this.oddKeys?.keyOf(given(line)) !== undefined);
    for (const line of odd) line.key = this.oddKeys?.keyOf(given(line));
    await this.fetch(odd);
    for (const line of lines) if (line.key !== undefined) line.identity = this.identities.add(shortFormOf(line.key));
  }

  private async byTexts(lines: IdentifiedLine[], by: Input[]): Promise<void> {
    const names = await this.namesBy(by);
    for (const line of lines.filter(({ texts }) => by.some(({ name }) => texts[name]))) {
      const cells = await mapInTurn(by, (input) => validateCell(input, line.texts[input.name] ?? '', undefined, false));
      // A cell that cannot be read names no record. Its error is reported with the rest of the line.
      if (cells.some(({ error }) => error)) continue;
      const texts = cells.map(({ cell }) => cell?.text ?? '');
      const { namesakes, areExact } = names.namesakesOf(texts);
      const [match] = namesakes;
      line.key = match?.key;
      line.identity = match?.entry ?? names.enter(texts);
      const message = match && this.doubtAbout(line, texts, namesakes, areExact);
      if (message) line.problems.push({ at: { input: by[0], item: line.number }, message });
      // A label in another case finds its record, but is no request to rename it.
      if (match) by.forEach(({ name }, index) => (line.texts[name] = match.texts[index] ?? ''));
    }
    await this.fetch(lines);
  }

  private async byAllValues(lines: IdentifiedLine[]): Promise<void> {
    this.sameRecords ??= await SameRecords.load(this.db, this.model, this.given, equals(this.filled, this.fill));
    for (const line of lines) if (line.problems.length === 0) Object.assign(line, await this.sameRecords.find(line));
    await this.fetch(lines);
  }

  private doubtAbout(line: ReadLine, texts: string[], namesakes: Namesake[], areExact: boolean): string | undefined {
    const [[match], id] = [namesakes, lowered(this.model.key[0]?.title ?? 'ID')];
    // In a code, the case may be all that tells two records apart.
    if (match && !areExact && this.unique && Object.keys(line.texts).length > texts.length)
      return `“${texts.join(' ')}” is nearly “${match.texts.join(' ')}” (#${match.key}). Write it exactly so, or add a column for the ${id} and leave it empty.`;
    const listed = namesakes.slice(0, MAX_LISTED).map(({ key }) => `#${key}`);
    const written = line.columns
      .filter(({ column }) => (this.unique ?? this.label)?.includes(column.input))
      .map(({ index }) => shown(line.source.cells[index]));
    return namesakes.length > 1
      ? `“${written.join(' ')}” is ambiguous: it could be ${oneOf(listed)}. Add a column with the ${id}.`
      : undefined;
  }
}

/** The key that the texts of its inputs make up, if they are all there and readable. */
export async function keyIn(model: Model, inputs: Input[], texts: Texts, known: Row = {}): Promise<Key | undefined> {
  const row = { ...known };
  for (const input of inputs)
    Object.assign(row, (await validateCell(input, texts[input.name] ?? '', undefined, false)).cell?.values);
  return optionalKeyOf(model.key, row);
}

function idOf(inputs: Input[]): string {
  return inputs.map(({ name }) => name).join();
}
