import { normalizedName } from '../../model/fields/folding.js';
import { TextIndex, TextList } from '../../util/packed-collections.js';

/** A compact list of names that can be searched regardless of case, accents, spacing and punctuation. */
export class NameIndex {
  private readonly names = new TextList();
  private readonly byNormalizedName = new TextIndex();

  get size(): number {
    return this.names.length;
  }

  /** Returns the index of the new name. */
  add(name: string): number {
    this.byNormalizedName.add(normalizedName(name));
    return this.names.add(name);
  }

  at(index: number): string {
    return this.names.at(index);
  }

  /** Returns the indexes of similar names that pass `test`. Hashes collide, so `test` may see unrelated names. */
  find(name: string, test: (candidate: string, index: number) => boolean, limit: number): number[] {
    if (this.size === 0) return [];
    return this.byNormalizedName.find(normalizedName(name), (index) => test(this.at(index), index), limit);
  }
}
