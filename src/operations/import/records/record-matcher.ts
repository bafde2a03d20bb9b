import { keyOf, optionalKeyOf, pick, parseValidKey, type Key, type Row } from '../../../model/fields/keys.js';
import type { FormTexts } from '../../../model/fields/form-texts.js';
import type { Field, Input, Model } from '../../../model/schema/description.js';
import { isSubset } from '../../../model/schema/joins.js';
import { lowerFirst, joinOr } from '../../../model/schema/words.js';
import { cellText } from '../../../sheets/sheet.js';
import { readRunnerFor, readInBatches } from '../../../store/read/batches.js';
import { findByKey } from '../../../store/rows.js';
import type { Session } from '../../../store/session.js';
import { whereEqual } from '../../../store/sql/fragments.js';
import { mapSeries } from '../../../util/collections.js';
import { fingerprintOf, TextSet } from '../../../util/packed-collections.js';
import { validateCell } from '../../validation/validate-cell.js';
import type { ParsedLine } from '../parsing/import-file.js';
import { IrregularKeys, RecordsByName, RecordsByValues, type NameMatch } from './record-indexes.js';

export interface MatchedLine extends ParsedLine {
  /** The key of the stored record, or the key that a new record is to have. */
  key?: Key;
  stored?: Row;
  /** A number that is the same for all lines about one record. */
  identity?: number;
}

const MAX_LISTED_MATCHES = 10;

/**
 * Finds the stored record that each line of an imported file is about. If the file has the key's columns, the key
 * decides, and an empty key means a new record. Otherwise unique columns decide, and failing those the label.
 */
export class RecordMatcher {
  private readonly keyInputs: Input[];
  private readonly uniqueInputs: Input[] | undefined;
  private readonly labelInputs: Input[] | undefined;
  /** The unique fields that the policy's `fill` supplies, such as the person's company. The file need not have them. */
  private readonly policyFields: Field[];
  private readonly nameIndexes = new Map<string, RecordsByName>();
  private readonly identities = new TextSet();
  private readonly addedKeys = new TextSet();
  private recordsByValues: RecordsByValues | undefined;
  private irregularKeys: IrregularKeys | undefined;

  constructor(
    private readonly db: Session,
    private readonly model: Model,
    private readonly fileInputs: Input[],
    /** Set for "only add", where a line with the label of a stored record may still be a new record. */
    private readonly onlyAdds: boolean,
  ) {
    const inFile = (fields: Field[]): Input[] =>
      model.inputs.filter((input) => fileInputs.includes(input) && isSubset(input.fields, fields));
    const notInFile = (fields: Field[]): Field[] =>
      fields.filter((field) => !inFile(fields).some((input) => input.fields.includes(field)));
    const inputsCovering = (fields: Field[]): Input[] =>
      notInFile(fields).every(({ name }) => name in this.policyValues) ? inFile(fields) : [];
    const uniqueFields = [model.key, ...model.uniques].find((fields) => inputsCovering(fields).length > 0);
    this.keyInputs = inputsCovering(model.key);
    this.uniqueInputs = uniqueFields && inputsCovering(uniqueFields);
    this.policyFields = notInFile(uniqueFields ?? []);
    // `labels` may name a record after its parents. That does not identify it, as parents can have several children.
    const isInFile = (input: Input): boolean => fileInputs.includes(input);
    this.labelInputs = model.formerLabels.find((label) => label.length > 0 && label.every(isInFile));
  }

  private get policyValues(): Row {
    return this.db.viewer.fillValuesOf(this.model);
  }

  /** Whether lines are matched by their label, which need not be unique. */
  get matchesByLabel(): boolean {
    return !this.uniqueInputs && !this.onlyAdds && this.labelInputs !== undefined;
  }

  /** Sets `key`, `stored` and `identity` on each line. The same line of the file may be matched more than once. */
  async match(lines: MatchedLine[]): Promise<void> {
    const inputs = this.uniqueInputs ?? this.labelInputs;
    if (this.keyInputs.length > 0) await this.matchByKey(lines);
    else if (inputs && (this.uniqueInputs || this.matchesByLabel)) await this.matchByName(lines, inputs);
    else if (inputs) await this.matchByAllValues(lines);
  }

  /** Remembers a generated key. A later line may have the same key by chance, and must not match the new record. */
  noteAdded(record: Row): void {
    if (this.keyInputs.some(({ fillsItself }) => fillsItself)) this.addedKeys.add(keyOf(this.model.key, record));
  }

  /** For a line that adds a record, finds a stored or newly added record with a similar label. */
  async findSimilar({ texts }: ParsedLine): Promise<{ lineName: string; name: string; isStored: boolean } | undefined> {
    const { labelInputs, uniqueInputs = [] } = this;
    const label = labelInputs?.map(({ name }) => texts[name] ?? '') ?? [];
    if (!labelInputs || labelInputs.some(({ reference }) => reference) || !label.some(Boolean)) return undefined;
    const index = await this.loadNameIndex(labelInputs);
    // If the line was matched by these same inputs, `matchByName` has already added its label to the index.
    const isIndexed = this.matchesByLabel || (this.keyInputs.length === 0 && idOf(uniqueInputs) === idOf(labelInputs));
    const similar = index.findSimilar(label, isIndexed);
    if (!similar && !isIndexed) index.addNew(label);
    return similar && { ...similar, lineName: label.join(' ').trim() };
  }

  private async loadNameIndex(inputs: Input[]): Promise<RecordsByName> {
    const index =
      this.nameIndexes.get(idOf(inputs)) ?? (await RecordsByName.load(this.readAll(inputs), this.model, inputs));
    this.nameIndexes.set(idOf(inputs), index);
    return index;
  }

  /** Reads the key and these inputs of every record that a line could match. */
  private readAll(inputs: Input[]): AsyncGenerator<Row[]> {
    const [fields, where] = [inputs.flatMap((input) => input.fields), whereEqual(this.policyFields, this.policyValues)];
    return readInBatches(readRunnerFor(this.db), this.model, fields, () => where);
  }

  private async loadStored(lines: MatchedLine[]): Promise<void> {
    const { db, model } = this;
    const keyed = lines.filter(({ key }) => key !== undefined && !this.addedKeys.has(key));
    const keys = keyed.map(({ key = '' }) => parseValidKey(model.key, key));
    const records = await findByKey(db, model, model.key, keys);
    for (const line of keyed) line.stored = records.get(line.key ?? '');
  }

  private async matchByKey(lines: MatchedLine[]): Promise<void> {
    const { model, keyInputs } = this;
    for (const line of lines)
      line.key = await parseKeyCells(model, keyInputs, line.texts, pick(this.policyValues, this.policyFields));
    await this.loadStored(lines);

    // A line that found nothing gets a second try if trimming or parsing its cells may have spoiled the key.
    const isTextKey = keyInputs.some(({ reference, fields: [{ type }] }) => !reference && type === 'String');
    const keyCells = ({ rawTexts, texts }: ParsedLine): string[] =>
      keyInputs.map(({ name }) => rawTexts[name] ?? texts[name] ?? '');
    const isUnparsable = (line: MatchedLine): boolean => line.key === undefined && keyCells(line).every(Boolean);
    const unmatched = lines.filter((line) => !line.stored && (isTextKey || isUnparsable(line)));
    if (unmatched.length > 0) this.irregularKeys ??= await IrregularKeys.load(this.readAll([]), model, keyInputs);
    const irregular = unmatched.filter((line) => this.irregularKeys?.find(keyCells(line)) !== undefined);
    for (const line of irregular) line.key = this.irregularKeys?.find(keyCells(line));
    await this.loadStored(irregular);
    for (const line of lines) if (line.key !== undefined) line.identity = this.identities.add(fingerprintOf(line.key));
  }

  private async matchByName(lines: MatchedLine[], inputs: Input[]): Promise<void> {
    const index = await this.loadNameIndex(inputs);
    for (const line of lines.filter(({ texts }) => inputs.some(({ name }) => texts[name]))) {
      const cells = await mapSeries(inputs, (input) => validateCell(input, line.texts[input.name] ?? ''));
      // An invalid cell names no record. Its error is reported when the whole line is validated.
      if (cells.some(({ error }) => error)) continue;
      const texts = cells.map(({ cell }) => cell?.text ?? '');
      const { matches, areExact } = index.findStored(texts);
      const [match] = matches;
      line.key = match?.key;
      line.identity = match?.identity ?? index.addNew(texts);
      const message = match && this.whyUncertain(line, texts, matches, areExact);
      if (message) line.problems.push({ at: { input: inputs[0], item: line.number }, message });
      // A name in another letter case finds its record, but does not rename that record.
      if (match) inputs.forEach(({ name }, position) => (line.texts[name] = match.texts[position] ?? ''));
    }
    await this.loadStored(lines);
  }

  private async matchByAllValues(lines: MatchedLine[]): Promise<void> {
    const inputs = this.fileInputs.filter((input) => this.db.viewer.canChange(this.model, input, true));
    this.recordsByValues ??= await RecordsByValues.load(this.readAll(inputs), this.model, inputs);
    for (const line of lines)
      if (line.problems.length === 0) Object.assign(line, await this.recordsByValues.find(line));
    await this.loadStored(lines);
  }

  private whyUncertain(line: ParsedLine, texts: string[], matches: NameMatch[], areExact: boolean): string | undefined {
    const [[match], keyTitle] = [matches, lowerFirst(this.model.key[0]?.title ?? 'ID')];
    // In a unique code, letter case may be all that tells two records apart, so an inexact match must change nothing.
    if (match && !areExact && this.uniqueInputs && Object.keys(line.texts).length > texts.length)
      return `“${texts.join(' ')}” is nearly “${match.texts.join(' ')}” (#${match.key}). Write it exactly so, or add a column for the ${keyTitle} and leave it empty.`;
    if (matches.length < 2) return undefined;
    const listed = matches.slice(0, MAX_LISTED_MATCHES).map(({ key }) => `#${key}`);
    const written = line.columns
      .filter((column) => (this.uniqueInputs ?? this.labelInputs)?.includes(column.mapsTo.input))
      .map(({ index }) => cellText(line.source.cells[index]));
    return `“${written.join(' ')}” is ambiguous: it could be ${joinOr(listed)}. Add a column with the ${keyTitle}.`;
  }
}

/** Builds a key from the texts of its inputs and from `known` values. Returns undefined if one is empty or invalid. */
export async function parseKeyCells(
  model: Model,
  inputs: Input[],
  texts: FormTexts,
  known: Row = {},
): Promise<Key | undefined> {
  const row = { ...known };
  for (const input of inputs) Object.assign(row, (await validateCell(input, texts[input.name] ?? '')).cell?.values);
  return optionalKeyOf(model.key, row);
}

function idOf(inputs: Input[]): string {
  return inputs.map(({ name }) => name).join();
}
