import { normalizedName } from '../../model/fields/folding.js';
import { TextIndex, TextList } from '../../util/packed-collections.js';

/** Any number of names, numbered as they are added, and found by any spelling that has the same gist. */
export class NameIndex {
  private readonly names = new TextList();
  private readonly index = new TextIndex();

  get size(): number {
    return this.names.length;
  }

  add(name: string): number {
    this.index.add(normalizedName(name));
    return this.names.add(name);
  }

  at(number: number): string {
    return this.names.at(number);
  }

  /** The test also sees the odd name with another gist. */
  find(name: string, test: (other: string, number: number) => boolean, limit: number): number[] {
    return this.size === 0
      ? []
      : this.index.find(normalizedName(name), (number) => test(this.at(number), number), limit);
  }
}
