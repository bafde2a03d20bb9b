// The history's two tables, JoineryChange and JoineryEntry, and the format of what is stored in them.

import type { Key } from '../../model/fields/keys.js';
import { OwnTable } from '../own/table.js';
import type { Session } from '../session.js';
import type { EncodedRow } from './row-json.js';

/** One transaction. It is not `complete` if it lost values that the history does not keep, and then has no undo. */
export interface Change {
  id: number;
  at: Date;
  who: string;
  summary: string | null;
  complete: boolean;
  undoes: number | null;
  /** The idempotency key of the operation. */
  submission: string | null;
  /** See `toSavedKey`. The column keeps its name because users' schemas have it. */
  savedKey: string | null;
}

/** What one change did to one record and its links. `label` is kept for a record that was deleted. */
export interface Entry {
  changeId: number;
  /** The record that the change was about has position 0. */
  position: number;
  model: string;
  key: Key;
  label: string | null;
  /** `StoredStep[]`, as JSON. */
  steps: string;
}

/**
 * One row before and after. Of an updated row only what changed is kept, and what identifies it. A link is kept in the
 * entry of each of its ends, under the same `order`; `end` names the foreign key that leads to the entry's record.
 */
export type StoredStep = [
  order: number,
  model: string,
  key: Key,
  before: EncodedRow | null,
  after: EncodedRow | null,
  end?: string,
];

export const changes = (db: Session): OwnTable<Change> => new OwnTable(db, 'change');
export const entries = (db: Session): OwnTable<Entry> => new OwnTable(db, 'entry');

export function stepsOf({ steps }: Entry): StoredStep[] {
  return JSON.parse(steps) as StoredStep[];
}

export function isLinkStep([, , , , , end]: StoredStep): boolean {
  return end !== undefined;
}

/** Whether a step only lists an unchanged row, such as the survivor of a merge. */
export function isUnchangedStep([, , , before, after]: StoredStep): boolean {
  return JSON.stringify(before) === JSON.stringify(after);
}

/** A merge is stored like an app's action with this name, which no model's name can clash with. */
export const MERGE = '%merge';

const ACTION_MARK = '%action:';

/** The `savedKey` of a change whose entries are being pruned, a batch at a time. */
export const PRUNED = '%pruned';

/**
 * The first line names the action, if the change was one, and the second has the operation's result as JSON. Format
 * versions 1 and 2 wrote one line, with the action or else the key of the saved record. No key has a bare percent sign.
 */
export function toSavedKey(action: string | undefined, result: string | undefined): string | null {
  return (action ? ACTION_MARK + action : '') + (result ? `\n${result}` : '') || null;
}

export function actionOf({ savedKey }: Change): string | undefined {
  return savedKey?.startsWith(ACTION_MARK) ? savedKey.slice(ACTION_MARK.length).split('\n')[0] : undefined;
}

export function storedResultOf({ savedKey }: Change): string | undefined {
  return savedKey?.split('\n')[1];
}

/**
 * A large change is written in the parts 1, 2, 3, ..., and a small one as part 0. The `order` of a part's steps starts
 * at the part's number times this constant. A record has an entry in each part that touches it.
 */
export const ORDERS_PER_PART = 10_000_000;

export function partOf({ steps }: Entry): number {
  return Math.floor(parseInt(steps.slice('[['.length), 10) / ORDERS_PER_PART);
}
