// Translates between a record's key and its name in a spreadsheet, which is a label, a key, or "Label (#key)".
// An export writes names with `nameOf`, and an import reads them with `findKey`.

import { InvalidValue } from '../../model/fields/field-type.js';
import { compareLabels, normalizedName } from '../../model/fields/folding.js';
import { canonicalKey, optionalKeyOf, MASKED_SEGMENT, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { lowerFirst, joinOr, truncate } from '../../model/schema/words.js';
import { quoteCell } from '../../sheets/sheet.js';
import { LEGACY_NAMING, MAX_LABEL_LENGTH, nameRows, namingFields } from '../../store/read/names.js';
import { readInBatches, type ReadRunner } from '../../store/read/batches.js';
import type { Session } from '../../store/session.js';
import { distinct, zip } from '../../util/collections.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import { NameIndex } from './name-index.js';

const MAX_LISTED_MATCHES = 10;
/** The name of a record that is hidden from the person. In an import, a cell with this name changes nothing. */
const HIDDEN_NAME = '(hidden)';
/** The characters that may stand between two names in one cell. */
export const SEPARATORS = /[\n|;；,，、]/g;

export class NoSuchRecord extends InvalidValue {
  constructor(
    readonly text: string,
    model: Model,
  ) {
    super(`${quoteCell(text)} is not the name or ID of any ${lowerFirst(model.title)}`);
  }
}

class LabelIndex extends NameIndex {
  /** For each label, the position of its record's key in `NameDirectory.keys`. */
  readonly keyIndexes = new IntList();

  findKeyIndexes(text: string, test: (label: string) => boolean): number[] {
    return this.find(text, test, MAX_LISTED_MATCHES + 1).map((index) => this.keyIndexes.at(index));
  }
}

/** All the records that a foreign key can point at. Labels are built in code, so SQL cannot search them. */
export class NameDirectory {
  readonly keys = new TextSet();
  /** The most separators that any one name contains, and the number of labels that contain a separator. */
  readonly separators = { maxPerName: 0, labelCount: 0 };
  private longestKey = 0;
  private readonly labels = new LabelIndex();
  /** For each key, the position of its latest label in `labels`. An import may rename a record. */
  private readonly latestLabels = new IntList();
  /** The labels that the first release wrote in its exports, where they differ from the current labels. */
  private readonly formerLabels = new LabelIndex();
  /** Caches `isLabelEnough` for each key: 1 for yes, 2 for no, and 0 until it is asked. */
  private readonly enoughCache = new IntList();

  private constructor(
    readonly model: Model,
    private readonly keyFields: Field[],
  ) {}

  static async load(read: ReadRunner, { target, targetFields }: Reference): Promise<NameDirectory> {
    const directory = new NameDirectory(target, targetFields);
    const fields = [...namingFields(target), ...namingFields(target, 'formerLabels'), ...targetFields];
    for await (const rows of readInBatches(read, target, fields)) await read((db) => directory.add(db, rows));
    return directory;
  }

  async add(db: Session, rows: Row[]): Promise<void> {
    const { model, labels, formerLabels, separators } = this;
    const names = await nameRows(db, model, rows);
    const formerNames = formerLabelsMayDiffer(model) ? await nameRows(db, model, rows, LEGACY_NAMING) : names;
    for (const [row, [{ label }, former]] of zip(rows, zip(names, formerNames))) {
      const key = optionalKeyOf(this.keyFields, row);
      if (key === undefined || (this.keys.has(key) && this.labelOf(key) === label)) continue;
      const index = this.keys.add(key);
      this.longestKey = Math.max(this.longestKey, key.length);
      labels.keyIndexes.add(index);
      this.latestLabels.set(index, labels.add(label));
      if (former.label !== label) formerLabels.keyIndexes.set(formerLabels.add(former.label), index);
      const inName = Math.max(countSeparators(label) + countSeparators(key), countSeparators(former.label));
      separators.maxPerName = Math.max(separators.maxPerName, inName);
      if (countSeparators(label) > 0) separators.labelCount++;
    }
  }

  labelOf(key: Key): string {
    const index = this.keys.numberOf(key);
    return index === undefined ? `#${key}` : this.labelAt(index);
  }

  labelAt(keyIndex: number): string {
    return this.labels.at(this.latestLabels.at(keyIndex));
  }

  sortByLabel(keys: Key[]): Key[] {
    const labelled = keys.map((key) => ({ key, label: this.labelOf(key) }));
    return labelled.sort(compareLabels).map(({ key }) => key);
  }

  /** The name to write for a record: its label if `findKey` leads back from that label, or else "Label (#key)". */
  nameOf(key: Key): string {
    if (key === MASKED_SEGMENT) return HIDDEN_NAME;
    const index = this.keys.numberOf(key);
    if (index === undefined) return `(#${key})`;
    const label = this.labelAt(index);
    if (this.enoughCache.at(index) === 0) this.enoughCache.set(index, this.isLabelEnough(label, key) ? 1 : 2);
    return this.enoughCache.at(index) === 1 ? label : this.fullNameOf(key);
  }

  fullNameOf(key: Key): string {
    return `${this.keys.has(key) ? this.labelOf(key) : ''} (#${key})`.trim();
  }

  private isLabelEnough(label: string, key: Key): boolean {
    // A time in a label is in this server's time zone, and the file may be imported in another zone.
    const isTime = ({ fields: [field] }: Input): boolean => field.type === 'DateTime' && !field.dateOnly;
    const isShared = this.labels.find(label, (other) => foldName(other) === foldName(label), 2).length > 1;
    return !isShared && !this.model.labels.flat().some(isTime) && this.findKeys(label).join('\n') === key;
  }

  /** Throws an `InvalidValue` unless the text names exactly one record. With `keysOnly`, labels do not count. */
  findKey(text: string, keysOnly: boolean): Key {
    const keys = this.findKeys(text, keysOnly);
    if (keys[0] === undefined) throw new NoSuchRecord(text, this.model);
    if (keys.length === 1) return keys[0];
    const listed = keys.slice(0, MAX_LISTED_MATCHES).map((key) => `“${this.fullNameOf(key)}”`);
    if (keys.length > MAX_LISTED_MATCHES) listed.push('another in that way');
    throw new InvalidValue(`“${text}” is ambiguous. Write ${joinOr(listed)}`);
  }

  has(text: string): boolean {
    return this.findKeys(text).length > 0;
  }

  /** The records that a text could name. An exact label is preferred to a label that differs in case or spacing. */
  findKeys(text: string, keysOnly = false): Key[] {
    if (keysOnly) return this.matchAsKey(text);
    if (text === HIDDEN_NAME && this.keyFields.length === 1) return [MASKED_SEGMENT];
    const fullName = this.parseFullName(text);
    if (fullName) return [fullName.key];

    // The fast path: nearly every cell holds the exact label of one record, and names no other record.
    const [first, second] = this.labels.find(text, (label) => label === text, 2);
    const isUnique = first !== undefined && second === undefined && this.formerLabels.size === 0;
    if (isUnique && this.matchAsKey(text).length === 0) return [this.keys.at(this.labels.keyIndexes.at(first))];

    const wanted = toLabel(text);
    const isAlike = (label: string): boolean => foldName(label) === foldName(wanted);
    const exact = this.labels.findKeyIndexes(wanted, (label) => label === text);
    const current = exact.length > 0 ? exact : this.labels.findKeyIndexes(wanted, isAlike);
    const indexes = [...current, ...this.formerLabels.findKeyIndexes(wanted, isAlike)];
    return distinct([...indexes.map((index) => this.keys.at(index)), ...this.matchAsKey(text)]);
  }

  /** Parses "Label (#key)". The key alone decides which record is meant. */
  parseFullName(text: string): { label: string; key: Key } | undefined {
    if (!text.endsWith(')')) return undefined;
    // A key may itself contain "(#", so try each place where a key could start.
    const earliest = text.length - this.longestKey - '(##)'.length;
    for (let at = text.indexOf('(#', earliest); at >= 0; at = text.indexOf('(#', at + 1)) {
      const [key] = at === 0 || text[at - 1] === ' ' ? this.matchAsKey(text.slice(at + '(#'.length, -1)) : [];
      if (key !== undefined) return { label: text.slice(0, at).trim(), key };
    }
    // A foreign key to a missing record is exported as "(#key)", and an import must see that cell as unchanged.
    const dangling =
      /^\(#.*\)$/s.test(text) && !text.includes('(#', 1) ? canonicalKey(this.keyFields, text.slice(2, -1)) : undefined;
    return dangling === undefined ? undefined : { label: '', key: dangling };
  }

  /** Finds a record whose label differs from the text, but only in case, accents, spacing or punctuation. */
  findSimilar(text: string): Key | undefined {
    const isSimilar = (label: string): boolean => label !== text && normalizedName(label) === normalizedName(text);
    const [index] = this.labels.findKeyIndexes(text, isSimilar);
    return index === undefined ? undefined : this.keys.at(index);
  }

  /** Accepts a key as it is, with a leading "#", or without the escapes that a `Key` has for "%" and ",". */
  private matchAsKey(text: string): Key[] {
    if (this.keys.has(text)) return [text];
    if (!/^#|[%,]/.test(text)) return [];
    const spellings = [text.replace(/[%,]/g, encodeURIComponent), text.replace(/^#/, '')];
    return spellings.filter((key) => this.keys.has(key)).slice(0, 1);
  }
}

function formerLabelsMayDiffer({ labels, formerLabels }: Model): boolean {
  const [inputs, former] = [labels.flat(), formerLabels.flat()];
  return inputs.length !== former.length || inputs.some((input, index) => input.reference ?? input !== former[index]);
}

export function countSeparators(text: string): number {
  return text.match(SEPARATORS)?.length ?? 0;
}

/** Collapses white space and shortens a text, as the pages do with a label. */
function toLabel(text: string): string {
  return truncate(text.replace(/\s{2,}|[^\S ]/g, ' ').trim(), MAX_LABEL_LENGTH);
}

/** The form in which names are compared: as a label, in lower case and with straight apostrophes. */
export function foldName(text: string): string {
  return toLabel(text).normalize('NFC').toLowerCase().replace(/[‘’]/g, "'");
}
