import { keyOf, rowOfKey, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import type { Place } from './edit.js';

export interface Claim {
  /** Only its key. */
  record: Row;
  at: Place;
  isNew: boolean;
}

/** No form has more. Beyond them a place is only the number of an item. */
const WHOLE_PLACES = 10_000;

/** The records of one model that may be changed for the rest of a transaction, whatever it makes of them on the way. */
export class Claims {
  private readonly keys = new TextSet();
  private readonly areNew = new IntList();
  private readonly places: Place[] = [];
  private readonly items = new IntList();

  constructor(private readonly model: Model) {}

  has(record: Row): boolean {
    return this.keys.has(keyOf(this.model.key, record));
  }

  isNew(record: Row): boolean {
    return this.areNew.at(this.keys.numberOf(keyOf(this.model.key, record)) ?? this.keys.size) === 1;
  }

  add({ record, at, isNew }: Claim): void {
    const number = this.keys.add(keyOf(this.model.key, record));
    this.areNew.set(number, Number(isNew));
    if (number < WHOLE_PLACES) this.places[number] = at;
    else this.items.set(number, at.item ?? 0);
  }

  *[Symbol.iterator](): Generator<Claim> {
    for (let number = 0; number < this.keys.size; number++) {
      yield {
        record: rowOfKey(this.model.key, this.keys.at(number)),
        at: this.places[number] ?? { item: this.items.at(number) || undefined },
        isNew: this.areNew.at(number) === 1,
      };
    }
  }
}
