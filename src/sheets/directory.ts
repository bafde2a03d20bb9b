import { addTo, distinct, zip } from '../collections.js';
import { InvalidValue } from '../fields/field-type.js';
import { canonicalKey, optionalKeyOf, WITHHELD_PART, type Key } from '../fields/keys.js';
import type { Model, Reference } from '../schema/description.js';
import { lowered, oneOf, shortened } from '../schema/words.js';
import { AS_FORMERLY, MAX_LABEL_LENGTH, nameRows, namingFields } from '../store/read/names.js';
import { walk, type Reader } from '../store/read/walk.js';

const MAX_LISTED = 10;
/** A record that the person cannot see. In an import it changes nothing. */
const HIDDEN = '(hidden)';

/** No record goes by this name. */
export class NoSuchRecord extends InvalidValue {}

/**
 * The records that a foreign key can point at, under the names that a spreadsheet gives them: a label, a key, or
 * "Label (#key)". Labels are put together in code, so they are all read once instead of being searched for.
 */
export class Directory {
  private readonly labels = new Map<Key, string>();
  private readonly byLabel = new Map<string, Key[]>();
  /** What an earlier release called a record in its exports, where that was something else. */
  private readonly byFormerLabel = new Map<string, Key[]>();

  private constructor(private readonly reference: Reference) {}

  static async load(read: Reader, reference: Reference): Promise<Directory> {
    const { target, targetFields } = reference;
    const directory = new Directory(reference);
    const fields = [...namingFields(target), ...namingFields(target, 'formerLabels'), ...targetFields];
    for await (const rows of walk(read, target, fields)) {
      const names = await read((db) => nameRows(db, target, rows));
      const formerNames = isRenamed(target) ? await read((db) => nameRows(db, target, rows, AS_FORMERLY)) : names;
      for (const [row, [{ label }, former]] of zip(rows, zip(names, formerNames))) {
        const key = optionalKeyOf(targetFields, row);
        if (key === undefined) continue;
        directory.labels.set(key, label);
        addTo(directory.byLabel, folded(label), key);
        if (former.label !== label) addTo(directory.byFormerLabel, folded(former.label), key);
      }
    }
    return directory;
  }

  labelOf(key: Key): string {
    return this.labels.get(key) ?? `#${key}`;
  }

  /** The label alone, wherever `find` would come back from it to this record. */
  nameOf(key: Key): string {
    if (key === WITHHELD_PART) return HIDDEN;
    const label = this.labels.get(key);
    const isShared = label === undefined || (this.byLabel.get(folded(label))?.length ?? 0) > 1;
    // A time in a label is in this server's zone, and the file may be read in another.
    const hasTime = this.reference.target.labels
      .flat()
      .some(({ fields: [field] }) => field.type === 'DateTime' && !field.dateOnly);
    return !isShared && !hasTime && this.matches(label).join('\n') === key ? label : `${label ?? ''} (#${key})`.trim();
  }

  /** Throws an `InvalidValue` unless the text names exactly one record. */
  find(text: string, keysOnly: boolean): Key {
    const [key, ...others] = keysOnly ? this.withKey(text) : this.matches(text);
    if (key === undefined)
      throw new NoSuchRecord(
        `“${shortened(text, 60)}” is not the name or ID of any ${lowered(this.reference.target.title)}`,
      );
    if (others.length === 0) return key;
    const listed = [key, ...others].slice(0, MAX_LISTED).map((match) => `“${this.labelOf(match)} (#${match})”`);
    throw new InvalidValue(
      `“${text}” is ambiguous. Write ${oneOf(others.length < MAX_LISTED ? listed : [...listed, 'another in that way'])}`,
    );
  }

  private matches(text: string): Key[] {
    if (text === HIDDEN && this.reference.fields.length === 1) return [WITHHELD_PART];
    // A key may hold "(#" itself, so each place where one could start is tried.
    const explicit = text.endsWith(')')
      ? [...text.matchAll(/(?:^| )\(#/g)].map((match) => text.slice(match.index + match[0].length, -1))
      : [];
    const [named] = explicit.flatMap((key) => this.withKey(key));
    // A link to a record that is gone is exported by its key alone, and must be recognised as unchanged.
    const dangling = text.startsWith('(#') ? canonicalKey(this.reference.targetFields, explicit[0] ?? '') : undefined;
    if (named ?? dangling) return [named ?? dangling ?? ''];

    const namesakes = this.byLabel.get(folded(text)) ?? [];
    const exact = namesakes.length > 1 ? namesakes.filter((key) => this.labels.get(key) === text) : [];
    const former = this.byFormerLabel.get(folded(text)) ?? [];
    return distinct([...(exact.length > 0 ? exact : namesakes), ...former, ...this.withKey(text)]);
  }

  private withKey(text: string): Key[] {
    const escaped = text.replace(/[%,]/g, encodeURIComponent);
    return [text, escaped, text.replace(/^#/, '')].filter((key) => this.labels.has(key)).slice(0, 1);
  }
}

function isRenamed({ labels, formerLabels }: Model): boolean {
  const [parts, formerParts] = [labels.flat(), formerLabels.flat()];
  return (
    parts.length !== formerParts.length || parts.some((part, index) => part.reference ?? part !== formerParts[index])
  );
}

/** A label as pages show it, less its letter case. */
export function folded(text: string): string {
  return shortened(text.replace(/\s+/g, ' ').trim(), MAX_LABEL_LENGTH).normalize('NFC').toLowerCase();
}
