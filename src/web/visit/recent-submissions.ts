import { LRUCache } from 'lru-cache';
import type { Key } from '../../model/fields/keys.js';
import type { LinkTally } from '../../store/write/save-links.js';

export interface Outcome {
  /** That of the saved record. Empty where there were many. */
  key: Key;
  message: string;
  /** Set where a record's form was saved. */
  tallies?: LinkTally[];
}

/** The outcomes of recent submissions to this process, finished or not. */
export class Submissions extends LRUCache<string, Promise<Outcome>> {
  constructor() {
    super({ max: 5000, ttl: 10 * 60_000 });
  }
}
