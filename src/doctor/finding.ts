import type { Model } from '../schema/description.js';

export interface Finding {
  model: Model;
  problem: string;
  /** What to do, in words. */
  fix: string;
  /** What to run, where a statement does it. */
  sql?: string;
}
