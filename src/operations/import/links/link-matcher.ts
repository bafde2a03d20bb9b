import { toFormText } from '../../../model/fields/form-texts.js';
import { parseValidKey, keyOf, type Key, type Row } from '../../../model/fields/keys.js';
import { unwrapRow } from '../../../model/fields/stored-value.js';
import type { Input, Link } from '../../../model/schema/description.js';
import { isEditable } from '../../../model/schema/inputs.js';
import { isSubset } from '../../../model/schema/joins.js';
import { readRunnerFor } from '../../../store/read/batches.js';
import { findLinkRows } from '../../../store/read/links.js';
import { pairKey, streamStoredLinks, type StoredLink } from '../../../store/read/stored-links.js';
import type { Session } from '../../../store/session.js';
import type { LinkChangeCounts } from '../../../store/write/save-links.js';
import { distinct, getOrCreate, groupBy, mapSeries, zip } from '../../../util/collections.js';
import { fingerprintOf, TextSet, IntList, TextList } from '../../../util/packed-collections.js';
import { newRowId } from '../../drafts/field-names.js';
import { validateCell } from '../../validation/validate-cell.js';
import { RepeatTracker } from '../parsing/repeats.js';
import { parseKeyCells } from '../records/record-matcher.js';
import type { ParsedLink } from './link-parser.js';

export interface LinkMatch {
  parsed: ParsedLink;
  /** What tells the link from the owner's other links: the target's key, or the join row's key (`Link.identity`). */
  id: Key;
  /** Empty for a new link. Has several rows if the link is stored twice, or in both directions. */
  stored: Row[];
  /** Whether an earlier line has listed the same link. */
  isRepeat: boolean;
}

/** Matches the links in an imported file to stored links, and remembers which links the file has listed so far. */
export class LinkMatcher {
  private readonly identities = new TextSet();
  private repeats = new RepeatTracker();
  private readonly keyInputs: Input[];
  private readonly rowIndexes = new Map<string, JoinRowIndex>();
  private readonly addedIds = new TextSet();
  private newRowCount = 0;

  constructor(
    private readonly db: Session,
    private readonly link: Link,
    /** The inputs that the file has columns for, including both ends. */
    inputs: Input[],
    /** Whether a link in the file stands for all the join rows of its pair, as a mark in a grid does. */
    private readonly matchesByPair: boolean,
  ) {
    this.keyInputs = inputs.filter(({ fields }) => isSubset(fields, link.join.model.key));
  }

  /** Prepares for another pass over the file. */
  rewind(): void {
    this.repeats = new RepeatTracker();
    for (const index of this.rowIndexes.values()) index.rewind();
  }

  /** A row that the import has added must not match a later line, even one with the same values or the same id. */
  noteAdded({ newRows = [] }: LinkChangeCounts): void {
    for (const { key } of newRows) this.addedIds.add(key);
  }

  /** A link that contradicts an earlier line or has a wrong id gets a problem, and is left out of the result. */
  async match(links: ParsedLink[], { loadStored }: { loadStored: boolean }): Promise<LinkMatch[]> {
    const { link } = this;
    const ids = link.identity === 'row' ? await this.findRowIds(links) : links.map(({ target }) => target);
    const matches = zip(links, ids).map(([parsed, id]): LinkMatch => ({
      parsed,
      id: id ?? newRowId(++this.newRowCount),
      stored: [],
      isRepeat: false,
    }));
    const toLoad = loadStored ? matches.filter((_, index) => ids[index] !== undefined) : [];
    const ownerKeys = distinct(toLoad.map(({ parsed }) => parsed.owner));
    const owners = new Map(ownerKeys.map((key) => [key, parseValidKey(link.near.targetFields, key)]));
    const wanted = toLoad.map(({ parsed, id }) => ({ owner: owners.get(parsed.owner) ?? {}, id }));
    for (const [rows, match] of zip(await findLinkRows(this.db, link, wanted), toLoad)) match.stored = rows;
    return matches.filter((match, index) => this.register(match, ids[index] !== undefined, loadStored));
  }

  /** Remembers that the file lists a link. Returns false after adding a problem to the link. */
  private register(match: LinkMatch, hasId: boolean, isStoredLoaded: boolean): boolean {
    const { parsed, id, stored } = match;
    const { number: item, owner, target, texts, problems } = parsed;
    const idInput = this.keyInputs.find((input) => input.editable === 'never' && texts[input.name]);
    if (idInput && isStoredLoaded && (stored.length === 0 || this.addedIds.has(id))) {
      const message = 'This record has no link with that id. Leave it empty to add one.';
      problems.push({ at: { input: idInput, item }, message });
      return false;
    }
    if (!hasId && !this.matchesByPair) return true;
    const { far, payload } = this.link;
    const values = payload.map(({ name, reference }) => (reference === far ? '' : (texts[name] ?? '')));
    const identity = this.identities.add(this.identityKeyOf({ owner, target, id }));
    const repeat = this.repeats.add(identity, item, values.join('\0').replace(/\0+$/, ''));
    match.isRepeat = repeat !== undefined;
    if (repeat && !repeat.agrees)
      problems.push({ at: { item }, message: `Line ${repeat.firstLine} is about the same link, and says otherwise.` });
    return repeat?.agrees ?? true;
  }

  /** Whether the file has listed a link in this pass. */
  isListed(stored: Omit<StoredLink, 'row'>): boolean {
    const identity = this.identities.numberOf(this.identityKeyOf(stored));
    return identity !== undefined && this.repeats.has(identity);
  }

  /** A short text that identifies a link. A symmetric link gets the same text from either end. */
  identityKeyOf({ owner, target, id }: Omit<StoredLink, 'row'>): string {
    const other = this.matchesByPair ? target : id;
    return fingerprintOf(this.link.join.symmetric && other < owner ? pairKey(other, owner) : pairKey(owner, other));
  }

  /** Without a key column, a line matches a stored row with the same values, so a second import adds nothing. */
  private async findRowIds(links: ParsedLink[]): Promise<(Key | undefined)[]> {
    const { model } = this.link.join;
    const keys = await mapSeries(links, ({ texts }) => parseKeyCells(model, this.keyInputs, texts));
    const hasKeyCell = ({ texts }: ParsedLink): boolean =>
      this.keyInputs.some((input) => !input.reference && input.name in texts);
    // A key with a date needs the index too, because the date may be stored in another form than the file's.
    const keyHasDate = model.key.some(({ type }) => type === 'DateTime');
    const indexes = zip(links, keys).map(([parsed, key]) =>
      (key === undefined ? !hasKeyCell(parsed) : keyHasDate) ? this.rowIndexFor(parsed) : undefined,
    );
    for (const [index, group] of groupBy(zip(indexes, links), ([rowIndex]) => rowIndex))
      await index?.load(group.map(([, { owner }]) => owner));

    const matchedInBatch = new Set<Key>();
    return mapSeries(zip(links, zip(keys, indexes)), async ([parsed, [key, index]]) => {
      const { owner, target } = parsed;
      const isAvailable = (id: Key): boolean =>
        !this.addedIds.has(id) &&
        (this.matchesByPair || !(matchedInBatch.has(id) || this.isListed({ owner, target, id })));
      const id = key === undefined ? await index?.find(parsed, isAvailable) : (index?.findStoredKey(key) ?? key);
      if (id !== undefined) matchedInBatch.add(id);
      return id;
    });
  }

  /** A line that ends early is compared without its last columns, so each set of columns has an index of its own. */
  private rowIndexFor({ texts }: ParsedLink): JoinRowIndex {
    const { db, link } = this;
    const compared = link.payload.filter(
      (input) => input.name in texts && input.reference !== link.far && isEditable(input, false),
    );
    const id = compared.map(({ name }) => name).join();
    return getOrCreate(this.rowIndexes, id, () => new JoinRowIndex(db, link, compared));
  }
}

/**
 * Indexes stored join rows by their values, for a relation in which one pair may be linked several times. An import
 * uses the index to match lines that have no key. Rows with equal values form a queue, so each row matches one line.
 */
class JoinRowIndex {
  private readonly loadedOwners = new TextSet();
  /** Each distinct set of values. Its position is the number of its queue. */
  private readonly queues = new TextSet();
  private readonly rowIds = new TextList();
  /** The queues, as linked lists. Each of the next four lists holds an index in `rowIds` plus 1, or 0 for none. */
  private readonly firstByQueue = new IntList();
  private readonly lastByQueue = new IntList();
  private lastUsedByQueue = new IntList();
  private readonly nextByRow = new IntList();

  constructor(
    private readonly db: Session,
    private readonly link: Link,
    private readonly comparedInputs: Input[],
  ) {}

  /** Makes every row available again, for another pass over the file. */
  rewind(): void {
    this.lastUsedByQueue = new IntList();
  }

  async load(owners: Key[]): Promise<void> {
    const newOwners = distinct(owners).filter((owner) => !this.loadedOwners.has(owner));
    for (const owner of newOwners) this.loadedOwners.add(owner);
    for await (const links of streamStoredLinks(readRunnerFor(this.db), this.link, newOwners)) {
      for (const { owner, target, id, row } of links) {
        const values = this.comparedInputs.map((input) => toFormText(input, row).trim());
        this.enqueue(JSON.stringify([owner, target, ...values]), id);
        const plainKey = keyOf(this.link.join.model.key, unwrapRow(row));
        if (plainKey !== id) this.enqueue(`#${plainKey}`, id);
      }
    }
  }

  private enqueue(values: string, id: Key): void {
    const [queue, row] = [this.queues.add(fingerprintOf(values)), this.rowIds.add(id) + 1];
    if (this.lastByQueue.at(queue) === 0) this.firstByQueue.set(queue, row);
    else this.nextByRow.set(this.lastByQueue.at(queue), row);
    this.lastByQueue.set(queue, row);
  }

  /** If a key contains a date that is stored in an unusual form, finds that stored key from the key in the file. */
  findStoredKey(plainKey: Key): Key | undefined {
    const queue = this.queues.numberOf(fingerprintOf(`#${plainKey}`));
    return queue === undefined ? undefined : this.rowIds.at(this.firstByQueue.at(queue) - 1);
  }

  /** Returns the id of the first available row with the link's values. An unavailable row is never tried again. */
  async find(parsed: ParsedLink, isAvailable: (id: Key) => boolean): Promise<Key | undefined> {
    const { rowIds, nextByRow, lastUsedByQueue } = this;
    const values = await mapSeries(this.comparedInputs, async (input) => {
      const { cell } = await validateCell(input, parsed.texts[input.name] ?? '');
      return cell?.text.trim() ?? parsed.rawTexts[input.name] ?? '';
    });
    const queue = this.queues.numberOf(fingerprintOf(JSON.stringify([parsed.owner, parsed.target, ...values])));
    if (queue === undefined) return undefined;
    let row = lastUsedByQueue.at(queue) === 0 ? this.firstByQueue.at(queue) : nextByRow.at(lastUsedByQueue.at(queue));
    for (; row > 0 && !isAvailable(rowIds.at(row - 1)); row = nextByRow.at(row)) lastUsedByQueue.set(queue, row);
    return row > 0 ? rowIds.at(row - 1) : undefined;
  }
}
