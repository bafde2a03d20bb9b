import { keyOf, parseValidKey, type Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { IntList, TextSet } from '../../util/packed-collections.js';
import type { FormLocation } from './edit.js';

export interface AuthorizedRecord {
  /** Only the key fields are kept. */
  record: Row;
  at: FormLocation;
  isNew: boolean;
}

/** No form has more records than this. For further records only the location's `item` is kept, to save memory. */
const MAX_FULL_LOCATIONS = 10_000;

/**
 * The records of one model that `PolicyGuard` has allowed a transaction to change. They stay allowed whatever state
 * they pass through. An import may add millions, so they are kept in packed collections.
 */
export class AuthorizedRecords {
  private readonly keys = new TextSet();
  private readonly areNew = new IntList();
  private readonly locations: FormLocation[] = [];
  private readonly items = new IntList();

  constructor(private readonly model: Model) {}

  has(record: Row): boolean {
    return this.keys.has(keyOf(this.model.key, record));
  }

  isNew(record: Row): boolean {
    return this.areNew.at(this.keys.numberOf(keyOf(this.model.key, record)) ?? this.keys.size) === 1;
  }

  add({ record, at, isNew }: AuthorizedRecord): void {
    const index = this.keys.add(keyOf(this.model.key, record));
    this.areNew.set(index, Number(isNew));
    if (index < MAX_FULL_LOCATIONS) this.locations[index] = at;
    else this.items.set(index, at.item ?? 0);
  }

  *[Symbol.iterator](): Generator<AuthorizedRecord> {
    for (let index = 0; index < this.keys.size; index++) {
      yield {
        record: parseValidKey(this.model.key, this.keys.at(index)),
        at: this.locations[index] ?? { item: this.items.at(index) || undefined },
        isNew: this.areNew.at(index) === 1,
      };
    }
  }
}
