// Collections for a million entries. They lie outside the JavaScript heap, in a fifth of the room that arrays and maps
// of strings take, and the garbage collector never has to look at them.

import { createHash } from 'node:crypto';

const PAGE_BITS = 12;
const PAGE_LENGTH = 1 << PAGE_BITS;

/** Whole numbers of 32 bits. One that was never set is 0. */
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

  /** Gives its index. */
  add(value: number): number {
    this.set(this.length, value);
    return this.length - 1;
  }
}

const SMALLEST_PAGE = 1024;
const LARGEST_PAGE = 1024 * 1024;

export class TextList {
  private readonly pages: Buffer[] = [];
  /** The index of the first text on each page. */
  private readonly firsts: number[] = [];
  private readonly ends = new IntList();
  private used = 0;

  get length(): number {
    return this.ends.length;
  }

  /** Gives its index. */
  add(text: string): number {
    const size = Buffer.byteLength(text);
    let page = this.pages.at(-1);
    if (!page || this.used + size > page.length) {
      page = Buffer.allocUnsafeSlow(Math.max(size, Math.min(2 * (page?.length ?? SMALLEST_PAGE), LARGEST_PAGE)));
      this.pages.push(page);
      this.firsts.push(this.length);
      this.used = 0;
    }
    this.used += page.write(text, this.used);
    return this.ends.add(this.used);
  }

  at(index: number): string {
    let page = 0;
    for (let step = 1 << (31 - Math.clz32(this.firsts.length)); step > 0; step >>= 1)
      if ((this.firsts[page + step] ?? Infinity) <= index) page += step;
    const start = this.firsts[page] === index ? 0 : this.ends.at(index - 1);
    return this.pages[page]?.toString('utf8', start, this.ends.at(index)) ?? '';
  }

  *[Symbol.iterator](): Generator<string> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}

/** FNV-1a, and then stirred, since only its lowest bits choose a bucket. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ (hash >>> 13);
}

/** Files the numbers 0, 1, 2, ... each under a text, of which it keeps only a hash. */
export class TextIndex {
  private readonly hashes = new IntList();
  /** Each bucket is a ring, entered at its newest number. Both of these hold a number plus 1, or 0 for none. */
  private newest = new Int32Array(16);
  private readonly next = new IntList();

  /** Gives the number that it has filed. */
  add(text: string): number {
    const number = this.hashes.add(hashOf(text));
    if (number === 2 * this.newest.length) {
      this.newest = new Int32Array(number);
      for (let earlier = 0; earlier < number; earlier++) this.file(earlier);
    }
    this.file(number);
    return number;
  }

  /** The first numbers under a text that pass a test. The test must sort out those of another text with the same hash. */
  find(text: string, test: (number: number) => boolean, limit = Infinity): number[] {
    const hash = hashOf(text);
    const found: number[] = [];
    const last = this.newest[hash & (this.newest.length - 1)] ?? 0;
    for (let link = last; link > 0 && found.length < limit;) {
      link = this.next.at(link - 1);
      if (this.hashes.at(link - 1) === hash && test(link - 1)) found.push(link - 1);
      if (link === last) break;
    }
    return found;
  }

  private file(number: number): void {
    const bucket = this.hashes.at(number) & (this.newest.length - 1);
    const last = this.newest[bucket] ?? 0;
    this.next.set(number, last > 0 ? this.next.at(last - 1) : number + 1);
    if (last > 0) this.next.set(last - 1, number + 1);
    this.newest[bucket] = number + 1;
  }
}

/** Numbers each text by when it was first added, so that an `IntList` beside it can say more about each. */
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

  /** Gives its number, whether it is new or not. */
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

/** For a text that need only be known again, such as two UUIDs: a long one is kept as 96 bits of its hash. */
export function shortFormOf(text: string): string {
  return text.length < DIGEST_LENGTH
    ? text
    : createHash('sha256').update(text).digest('base64').slice(0, DIGEST_LENGTH);
}
