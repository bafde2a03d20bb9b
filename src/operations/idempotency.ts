// Recognises a form that is posted again: by a double click, by the Back button, or after a database failure.
//
// Each operation has an idempotency key. Its result is stored under that key in the history, in the operation's own
// transaction, so that any process can answer a repeat. The column is unique, so two racing processes cannot both
// commit. This process also remembers recent results itself, for schemas and changes that have no history.

import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { DatabaseUnavailable } from '../database/dialects/failure.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import type { Database } from '../store/database.js';
import { findChange } from '../store/history/read.js';
import { changes, storedResultOf } from '../store/history/tables.js';
import type { Committed, WriteWork } from '../store/write/commit.js';
import { blockedRefusal, Refusal } from '../store/write/edit.js';
import type { SavedValues } from './drafts/catch-up.js';
import type { Member } from './validation/stored-rules.js';

export type Write<T> = (work: WriteWork<T>, validated?: ReadonlySet<Member>) => Promise<Committed<T>>;

export const NOT_DONE_AGAIN = 'This went through the first time, and has not been done again.';

/** A repeat within this time is a double click, and is answered as if it had been the first click. */
const DOUBLE_CLICK_MS = 60_000;

/** One post of a form. */
export class Submission {
  /** Whether the last operation was skipped as a repeat, although the person did not just double-click. */
  wasSkipped = false;
  private operations = 0;

  constructor(
    /** The same for two posts only if they ask for the same thing. */
    readonly key: string,
    /** The same for all posts of one rendering of a form. Missing where a program posts fields of its own. */
    readonly formId: string | undefined,
    /** Whether the form is sent again because the first attempt's COMMIT went unanswered. */
    readonly isRetry: boolean,
  ) {}

  /** One post may run several operations, such as creating a tag and then saving the record that gets it. */
  nextKey(): string {
    return this.operations++ === 0 ? this.key : digestOf([this.key, this.operations]);
  }
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}

/** What an operation did. The result is JSON, which is missing if the change was pruned or is of an older release. */
interface Outcome {
  key: string;
  at: number;
  change: number | undefined;
  result: string | undefined;
  /** For an Edit form: its `SavedValues`, as JSON. */
  savedValues?: string;
}

/**
 * The outcomes of this process, by form. They hold only JSON that was made for them: a posted text is a slice of the
 * request's body to V8, and would keep the whole body in memory.
 */
export class RecentSubmissions {
  readonly running = new Map<string, Promise<Committed<unknown>>>();
  private readonly byForm = new LRUCache<string, Outcome[]>({
    ttl: 12 * 3_600_000,
    maxSize: 30_000_000,
    sizeCalculation: (outcomes) =>
      outcomes.reduce((bytes, { result = '', savedValues = '' }) => bytes + 500 + 2 * (result + savedValues).length, 0),
  });

  outcomesOf({ formId }: Submission): Outcome[] {
    return this.byForm.get(formId ?? '') ?? [];
  }

  add(submission: Submission, outcome: Outcome): void {
    if (submission.formId) this.byForm.set(submission.formId, [...this.outcomesOf(submission), outcome]);
  }

  /** What the form saved before this post. If this post repeats the latest save, that save does not count. */
  savedValuesBefore(submission: Submission): SavedValues[] {
    const outcomes = this.outcomesOf(submission);
    const earlier = outcomes.slice(0, outcomes.findLastIndex(({ key }) => key !== submission.key) + 1);
    return earlier.flatMap(({ savedValues }) => (savedValues ? [JSON.parse(savedValues) as SavedValues] : []));
  }
}

interface Stores {
  database: Database;
  submissions: RecentSubmissions;
}

/** `record` wraps the work of the operation's transaction, so that its result is stored with the change. */
type Operation<T> = (
  record: (work: WriteWork<T>) => WriteWork<T>,
) => Promise<Committed<T> & Pick<Outcome, 'savedValues'>>;

/**
 * An operation `isRepeatable` if running it twice does no harm, as with setting a title. It is then run again, in case
 * someone has changed the value back, and gets the first result only if there was nothing left to do.
 */
export async function runOnce<T>(
  stores: Stores,
  submission: Submission | undefined,
  operation: Operation<T>,
  isRepeatable: boolean,
): Promise<Committed<T>> {
  if (!submission) return operation((work) => work);
  const { running } = stores.submissions;
  const key = submission.nextKey();
  submission.wasSkipped = false;
  const firstClick = running.get(key) as Promise<Committed<T>> | undefined;
  if (firstClick) return firstClick;
  const attempt = runUnlessDone(stores, submission, key, operation, isRepeatable);
  running.set(key, attempt);
  return attempt.finally(() => running.delete(key));
}

async function runUnlessDone<T>(
  stores: Stores,
  submission: Submission,
  key: string,
  operation: Operation<T>,
  isRepeatable: boolean,
): Promise<Committed<T>> {
  const earlier = await findOutcome(stores, submission, key);
  if (earlier && submission.isRetry) return replay(submission, earlier);
  // A person who confirms a change again after its undo wants it done again.
  const standing = earlier && !(await isUndone(stores.database, earlier.change)) ? earlier : undefined;
  if (standing && !isRepeatable) return replay(submission, standing);

  /** Another process may have committed the same form since the lookup above. */
  const findFirstAttempt = async (): Promise<Outcome | undefined> => {
    const latest = await findOutcome(stores, submission, key).catch(() => undefined);
    return latest?.change === earlier?.change ? standing : latest;
  };
  try {
    const committed = await operation((work) => recordedUnder(key, earlier, work));
    const first = committed.hasChanged ? undefined : await findFirstAttempt();
    if (first) return replay(submission, first);
    const { change, result, savedValues } = committed;
    stores.submissions.add(submission, { key, at: Date.now(), change, result: JSON.stringify(result), savedValues });
    return committed;
  } catch (error) {
    // A repeat can fail because of its first attempt: the record is gone, or its name is taken. A conflict is news.
    const isNews = error instanceof DatabaseUnavailable || (error instanceof Refusal && error.conflicts.length > 0);
    const first = isNews ? undefined : await findFirstAttempt();
    if (first) return replay(submission, first);
    throw error;
  }
}

/** Whether a post repeats one that was carried out. */
export async function isRepeat(stores: Stores, submission: Submission): Promise<boolean> {
  const earlier = await findOutcome(stores, submission, submission.key);
  return earlier !== undefined && !(await isUndone(stores.database, earlier.change));
}

async function findOutcome(stores: Stores, submission: Submission, key: string): Promise<Outcome | undefined> {
  const { database, submissions } = stores;
  if (!submission.formId && !submission.isRetry) return undefined;
  const change =
    database.schema.ownModels && (await database.read(ALL_RIGHTS, (db) => findChange(db, { submission: key })));
  if (change) return { key, at: change.at.getTime(), change: change.id, result: storedResultOf(change) };
  return submissions.outcomesOf(submission).findLast((outcome) => outcome.key === key);
}

/** An undo can itself be undone, which puts the change back. */
async function isUndone(database: Database, change: number | undefined): Promise<boolean> {
  if (change === undefined) return false;
  const undo = await database.read(ALL_RIGHTS, (db) => findChange(db, { undoes: change }));
  return undo !== undefined && !(await isUndone(database, undo.id));
}

/** Where the form is carried out a second time, the unique key passes from the `earlier` change to the new one. */
function recordedUnder<T>(key: string, earlier: Outcome | undefined, work: WriteWork<T>): WriteWork<T> {
  return async (writer) => {
    const { db, journal } = writer;
    journal.submission = key;
    const release = async (): Promise<void> => {
      if (earlier?.change !== undefined && journal.hasChanges)
        await changes(db).update(changes(db).where({ id: earlier.change }), { submission: null });
    };
    if (earlier) journal.listeners.unshift(release);
    const result = await work(writer);
    journal.result = JSON.stringify(result);
    return result;
  };
}

function replay<T>(submission: Submission, { at, change, result }: Outcome): Committed<T> {
  if (result === undefined) throw blockedRefusal(NOT_DONE_AGAIN);
  submission.wasSkipped = submission.isRetry || Date.now() - at > DOUBLE_CLICK_MS;
  return { result: JSON.parse(result) as T, change, hasChanged: false };
}
