// Collections for imports and other operations with millions of entries. They keep their data in buffers outside the
// JavaScript heap, which takes a fifth of the memory of arrays and maps of strings and costs no garbage collection.

import { createHash } from 'node:crypto';

const PAGE_BITS = 12;
const PAGE_LENGTH = 1 << PAGE_BITS;

/** A growable list of 32-bit integers. An index that was never set reads as 0. */
export class IntList {
  length = 0;
  private readonly pages: Int32Array[] = [];

  at(index: number): number {
    return this.pages[index >> PAGE_BITS]?.[index % PAGE_LENGTH] ?? 0;
  }

  set(index: number, value: number): void {
    (this.pages[index >> PAGE_BITS] ??= new Int32Array(PAGE_LENGTH))[index % PAGE_LENGTH] = value;
    this.length = Math.max(this.length, index + 1);
  }

  /** Appends the value and returns its index. */
  add(value: number): number {
    this.set(this.length, value);
    return this.length - 1;
  }
}

const MIN_PAGE_BYTES = 1024;
const MAX_PAGE_BYTES = 1024 * 1024;

/** An append-only list of strings, stored as UTF-8 in pages that double in size. */
export class TextList {
  private readonly pages: Buffer[] = [];
  /** The index of the first text on each page. */
  private readonly firstIndexes: number[] = [];
  /** For each text, the offset in its page at which it ends. */
  private readonly ends = new IntList();
  private usedBytes = 0;

  get length(): number {
    return this.ends.length;
  }

  /** Appends the text and returns its index. */
  add(text: string): number {
    const size = Buffer.byteLength(text);
    let page = this.pages.at(-1);
    if (!page || this.usedBytes + size > page.length) {
      page = Buffer.allocUnsafeSlow(Math.max(size, Math.min(2 * (page?.length ?? MIN_PAGE_BYTES), MAX_PAGE_BYTES)));
      this.pages.push(page);
      this.firstIndexes.push(this.length);
      this.usedBytes = 0;
    }
    this.usedBytes += page.write(text, this.usedBytes);
    return this.ends.add(this.usedBytes);
  }

  at(index: number): string {
    // Binary search for the last page that starts at or before the index.
    let page = 0;
    for (let step = 1 << (31 - Math.clz32(this.firstIndexes.length)); step > 0; step >>= 1)
      if ((this.firstIndexes[page + step] ?? Infinity) <= index) page += step;
    const start = this.firstIndexes[page] === index ? 0 : this.ends.at(index - 1);
    return this.pages[page]?.toString('utf8', start, this.ends.at(index)) ?? '';
  }

  *[Symbol.iterator](): Generator<string> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}

/** FNV-1a with a final mixing step, because only the lowest bits choose a bucket. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ (hash >>> 13);
}

/** A hash index from texts to the ids 0, 1, 2, ... It keeps only hashes, and one text may have many ids. */
export class TextIndex {
  private readonly hashes = new IntList();
  /** Each bucket is a circular linked list, entered at its newest id. Both arrays hold an id plus 1, or 0 for none. */
  private newest = new Int32Array(16);
  private readonly next = new IntList();

  /** Assigns the next id to the text, and returns that id. */
  add(text: string): number {
    const id = this.hashes.add(hashText(text));
    if (id === 2 * this.newest.length) {
      this.newest = new Int32Array(id);
      for (let earlier = 0; earlier < id; earlier++) this.addToBucket(earlier);
    }
    this.addToBucket(id);
    return id;
  }

  /** Returns the text's ids that pass `test`, oldest first. `test` must reject other texts with the same hash. */
  find(text: string, test: (id: number) => boolean, limit = Infinity): number[] {
    const hash = hashText(text);
    const found: number[] = [];
    const newest = this.newest[hash & (this.newest.length - 1)] ?? 0;
    for (let entry = newest; entry > 0 && found.length < limit;) {
      entry = this.next.at(entry - 1);
      if (this.hashes.at(entry - 1) === hash && test(entry - 1)) found.push(entry - 1);
      if (entry === newest) break;
    }
    return found;
  }

  private addToBucket(id: number): void {
    const bucket = this.hashes.at(id) & (this.newest.length - 1);
    const newest = this.newest[bucket] ?? 0;
    this.next.set(id, newest > 0 ? this.next.at(newest - 1) : id + 1);
    if (newest > 0) this.next.set(newest - 1, id + 1);
    this.newest[bucket] = id + 1;
  }
}

/** A set of strings that numbers them in order of insertion, so that an `IntList` can hold data about each. */
export class TextSet {
  private readonly texts = new TextList();
  private readonly index = new TextIndex();

  get size(): number {
    return this.texts.length;
  }

  numberOf(text: string): number | undefined {
    return this.index.find(text, (number) => this.texts.at(number) === text, 1)[0];
  }

  has(text: string): boolean {
    return this.numberOf(text) !== undefined;
  }

  /** Adds the text unless it is present, and returns its number. */
  add(text: string): number {
    const known = this.numberOf(text);
    if (known !== undefined) return known;
    this.index.add(text);
    return this.texts.add(text);
  }

  at(number: number): string {
    return this.texts.at(number);
  }

  [Symbol.iterator](): Generator<string> {
    return this.texts[Symbol.iterator]();
  }
}

const DIGEST_LENGTH = 16;

/** Shortens a text that only needs recognising again, such as a pair of UUIDs. A long one becomes a 96-bit hash. */
export function fingerprintOf(text: string): string {
  if (text.length < DIGEST_LENGTH) return text;
  return createHash('sha256').update(text).digest('base64').slice(0, DIGEST_LENGTH);
}
