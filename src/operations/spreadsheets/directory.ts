import { InvalidValue } from '../../model/fields/field-type.js';
import { byLabel, normalizedName } from '../../model/fields/folding.js';
import { canonicalKey, optionalKeyOf, WITHHELD_PART, type Key, type Row } from '../../model/fields/keys.js';
import type { Field, Model, Reference } from '../../model/schema/description.js';
import { lowered, oneOf, shortened } from '../../model/schema/words.js';
import { inQuotes } from '../../sheets/sheet.js';
import { AS_FORMERLY, MAX_LABEL_LENGTH, nameRows, namingFields } from '../../store/read/names.js';
import { walk, type Reader } from '../../store/read/walk.js';
import { Session } from '../../store/session.js';
import { distinct, zip } from '../../util/collections.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import { NameIndex } from './name-index.js';

const MAX_LISTED = 10;
/** A record that the person cannot see. In an import it changes nothing. */
const HIDDEN = '(hidden)';

/** No record goes by this name. */
export class NoSuchRecord extends InvalidValue {
  constructor(
    readonly text: string,
    model: Model,
  ) {
    super(`${inQuotes(text)} is not the name or ID of any ${lowered(model.title)}`);
  }
}

/** Labels, each with the number of its record's key. */
class Labels extends NameIndex {
  readonly owners = new IntList();

  ownersOf(text: string, test: (label: string) => boolean): number[] {
    return this.find(text, test, MAX_LISTED + 1).map((number) => this.owners.at(number));
  }
}

/**
 * The records that a foreign key can point at, under the names that a spreadsheet gives them: a label, a key, or
 * "Label (#key)". Labels are put together in code, so they are all read once instead of being searched for.
 */
export class Directory {
  readonly keys = new TextSet();
  /** The most separators that any one name holds, and how many names hold any. */
  readonly separators = { most: 0, names: 0 };
  private longestKey = 0;
  private readonly labels = new Labels();
  /** For each key, the number of its latest label. */
  private readonly current = new IntList();
  /** What an earlier release called a record in its exports, where that was something else. */
  private readonly formerLabels = new Labels();
  /** For each key that has been asked about: 1 if its label is enough to name it, and 2 if not. */
  private readonly verdicts = new IntList();

  private constructor(
    readonly model: Model,
    private readonly by: Field[],
  ) {}

  static async load(read: Reader, { target, targetFields }: Reference): Promise<Directory> {
    const directory = new Directory(target, targetFields);
    const fields = [...namingFields(target), ...namingFields(target, 'formerLabels'), ...targetFields];
    for await (const rows of walk(read, target, fields)) await read((db) => directory.add(db, rows));
    return directory;
  }

  async add(db: Session, rows: Row[]): Promise<void> {
    const { model, labels, formerLabels, separators } = this;
    const names = await nameRows(db, model, rows);
    const formerNames = isRenamed(model) ? await nameRows(db, model, rows, AS_FORMERLY) : names;
    for (const [row, [{ label }, former]] of zip(rows, zip(names, formerNames))) {
      const key = optionalKeyOf(this.by, row);
      const isKnown = key === undefined || (this.keys.has(key) && this.labelOf(key) === label);
      if (isKnown) continue;
      const number = this.keys.add(key);
      this.longestKey = Math.max(this.longestKey, key.length);
      labels.owners.add(number);
      this.current.set(number, labels.add(label));
      if (former.label !== label) formerLabels.owners.set(formerLabels.add(former.label), number);
      separators.most = Math.max(separators.most, separatorsIn(label) + separatorsIn(key), separatorsIn(former.label));
      if (separatorsIn(label) > 0) separators.names++;
    }
  }

  labelOf(key: Key): string {
    const number = this.keys.numberOf(key);
    return number === undefined ? `#${key}` : this.labelAt(number);
  }

  labelAt(number: number): string {
    return this.labels.at(this.current.at(number));
  }

  alphabetical(keys: Key[]): Key[] {
    return keys
      .map((key) => ({ key, label: this.labelOf(key) }))
      .sort(byLabel)
      .map(({ key }) => key);
  }

  /** The label alone, wherever `find` would come back from it to this record. */
  nameOf(key: Key): string {
    if (key === WITHHELD_PART) return HIDDEN;
    const number = this.keys.numberOf(key);
    if (number === undefined) return `(#${key})`;
    const label = this.labelAt(number);
    if (this.verdicts.at(number) === 0) this.verdicts.set(number, this.isEnough(label, key) ? 1 : 2);
    return this.verdicts.at(number) === 1 ? label : this.fullNameOf(key);
  }

  fullNameOf(key: Key): string {
    return `${this.keys.has(key) ? this.labelOf(key) : ''} (#${key})`.trim();
  }

  private isEnough(label: string, key: Key): boolean {
    // A time in a label is in this server's zone, and the file may be read in another.
    const hasTime = this.model.labels
      .flat()
      .some(({ fields: [field] }) => field.type === 'DateTime' && !field.dateOnly);
    const isShared = this.labels.find(label, (other) => folded(other) === folded(label), 2).length > 1;
    return !isShared && !hasTime && this.matches(label).join('\n') === key;
  }

  /** Throws an `InvalidValue` unless the text names exactly one record. */
  find(text: string, keysOnly: boolean): Key {
    const keys = this.matches(text, keysOnly);
    if (keys[0] === undefined) throw new NoSuchRecord(text, this.model);
    if (keys.length === 1) return keys[0];
    const listed = keys.slice(0, MAX_LISTED).map((match) => `“${this.fullNameOf(match)}”`);
    throw new InvalidValue(
      `“${text}” is ambiguous. Write ${oneOf(keys.length <= MAX_LISTED ? listed : [...listed, 'another in that way'])}`,
    );
  }

  matches(text: string, keysOnly = false): Key[] {
    if (keysOnly) return this.withKey(text);
    if (text === HIDDEN && this.by.length === 1) return [WITHHELD_PART];
    const named = this.explicitKey(text);
    if (named) return [named.key];

    // Nearly every cell has just the label of one record, which is nothing else's name.
    const [only, other] = this.labels.find(text, (label) => label === text, 2);
    if (only !== undefined && other === undefined && this.formerLabels.size === 0 && this.withKey(text).length === 0)
      return [this.keys.at(this.labels.owners.at(only))];

    const shown = asLabel(text);
    const isAlike = (label: string): boolean => folded(label) === folded(shown);
    const exact = this.labels.ownersOf(shown, (label) => label === text);
    const numbers = [
      ...(exact.length > 0 ? exact : this.labels.ownersOf(shown, isAlike)),
      ...this.formerLabels.ownersOf(shown, isAlike),
    ];
    return distinct([...numbers.map((number) => this.keys.at(number)), ...this.withKey(text)]);
  }

  /** The two halves of "Label (#key)". The key decides. */
  explicitKey(text: string): { label: string; key: Key } | undefined {
    if (!text.endsWith(')')) return undefined;
    // A key may hold "(#" itself, so each place where one could start is tried.
    for (
      let at = text.indexOf('(#', text.length - this.longestKey - '(##)'.length);
      at >= 0;
      at = text.indexOf('(#', at + 1)
    ) {
      const [key] = at === 0 || text[at - 1] === ' ' ? this.withKey(text.slice(at + '(#'.length, -1)) : [];
      if (key !== undefined) return { label: text.slice(0, at).trim(), key };
    }
    // A link to a record that is gone is exported by its key alone, and must be recognised as unchanged.
    const dangling =
      /^\(#.*\)$/s.test(text) && !text.includes('(#', 1) ? canonicalKey(this.by, text.slice(2, -1)) : undefined;
    return dangling === undefined ? undefined : { label: '', key: dangling };
  }

  /** The key of another record whose label differs from the text only in case, accents, spacing or punctuation. */
  twinOf(text: string): Key | undefined {
    const [number] = this.labels.ownersOf(
      text,
      (label) => label !== text && normalizedName(label) === normalizedName(text),
    );
    return number === undefined ? undefined : this.keys.at(number);
  }

  private withKey(text: string): Key[] {
    if (this.keys.has(text)) return [text];
    if (!/^#|[%,]/.test(text)) return [];
    return [text.replace(/[%,]/g, encodeURIComponent), text.replace(/^#/, '')]
      .filter((key) => this.keys.has(key))
      .slice(0, 1);
  }
}

function isRenamed({ labels, formerLabels }: Model): boolean {
  const [parts, formerParts] = [labels.flat(), formerLabels.flat()];
  return (
    parts.length !== formerParts.length || parts.some((part, index) => part.reference ?? part !== formerParts[index])
  );
}

export function separatorsIn(text: string): number {
  return text.match(SEPARATORS)?.length ?? 0;
}

/** What may stand between two names in one cell. */
export const SEPARATORS = /[\n|;；,，、]/g;

function asLabel(text: string): string {
  return shortened(text.replace(/\s{2,}|[^\S ]/g, ' ').trim(), MAX_LABEL_LENGTH);
}

/** A label as pages show it, less its letter case and the curl of its apostrophes. */
export function folded(text: string): string {
  return asLabel(text).normalize('NFC').toLowerCase().replace(/[‘’]/g, "'");
}
