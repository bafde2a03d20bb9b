// Recognises a form that is posted again: by a double click, by the Back button, or after a database failure.
//
// Each operation has an idempotency key. Its result is stored under that key in the history, in the operation's own
// transaction, so that any process can answer a repeat. The column is unique, so two racing processes cannot both
// commit. This process also remembers recent results itself, for schemas and changes that have no history.

import { LRUCache } from 'lru-cache';
import { DatabaseUnavailable } from '../database/dialects/failure.js';
import { sql } from '../database/dialects/sql.js';
import { ALL_RIGHTS } from '../model/policies/rights.js';
import type { Database } from '../store/database.js';
import { findChange } from '../store/history/read.js';
import { changes, storedResultOf } from '../store/history/tables.js';
import type { Committed, WriteWork } from '../store/write/commit.js';
import { blockedRefusal, Refusal } from '../store/write/edit.js';
import { digestOf } from '../util/digest.js';
import type { SavedValues } from './drafts/catch-up.js';
import type { Hooks } from './hooks.js';

export const NOT_DONE_AGAIN = 'This went through the first time, and has not been done again.';

/** A repeat within this time, with no other write in between, is a double click. It is answered as the first click was. */
const DOUBLE_CLICK_MS = 60_000;

/** One post of a form. */
export class Submission {
  /** Whether to tell the person that the last operation was skipped. After a double click they are not told. */
  mentionsSkip = false;
  private operations = 0;

  constructor(
    /** The same for two posts only if they ask for the same thing. */
    readonly key: string,
    /** The same for all posts of one rendering of a form. Missing where a script posts without fetching a form. */
    readonly formId: string | undefined,
    /** Whether the form is sent again because the first attempt's COMMIT went unanswered. */
    readonly isRetry: boolean,
  ) {}

  /** One post may run several operations, such as creating a tag and then saving the record that gets it. */
  nextKey(): string {
    const index = this.operations++;
    return index === 0 ? this.key : digestOf([this.key, index]);
  }
}

/** What an operation did. The result is JSON, which is missing if the change was pruned or is of an older release. */
export interface Outcome {
  key: string;
  time: number;
  change: number | undefined;
  result: string | undefined;
  /** For an Edit form: its `SavedValues`, as JSON. */
  savedValues?: string;
}

/**
 * The outcomes of this process, by form. Values are kept as JSON because that copies them. V8 stores a posted value as a
 * view into the request's body, so keeping the value itself would keep the whole body in memory.
 */
export class RecentSubmissions {
  readonly running = new Map<string, Promise<Committed<unknown>>>();
  latest: Outcome | undefined;
  private readonly byForm = new LRUCache<string, Outcome[]>({
    ttl: 12 * 3_600_000,
    maxSize: 30_000_000,
    // In bytes: an estimate for each outcome, and two for each character.
    sizeCalculation: (outcomes) =>
      outcomes.reduce((bytes, { result = '', savedValues = '' }) => bytes + 500 + 2 * (result + savedValues).length, 0),
  });

  outcomesOf({ formId }: Submission): Outcome[] {
    return this.byForm.get(formId ?? '') ?? [];
  }

  add(submission: Submission, outcome: Outcome): void {
    this.latest = outcome;
    if (submission.formId)
      this.byForm.set(submission.formId, [...this.outcomesBefore(submission, outcome.key), outcome]);
  }

  /** What the form saved before this post. */
  savedValuesBefore(submission: Submission): SavedValues[] {
    const earlier = this.outcomesBefore(submission, submission.key);
    return earlier.flatMap(({ savedValues }) => (savedValues ? [JSON.parse(savedValues) as SavedValues] : []));
  }

  /** If the form's latest outcome has this key, the post is a repeat of that one, and takes its place. */
  private outcomesBefore(submission: Submission, key: string): Outcome[] {
    const outcomes = this.outcomesOf(submission);
    return outcomes.at(-1)?.key === key ? outcomes.slice(0, -1) : outcomes;
  }
}

interface Stores {
  database: Database;
  submissions: RecentSubmissions;
  hooks: Hooks;
}

/** `withKey` wraps the work of the operation's transaction, so that its result is stored with the change. */
type Operation<T> = (
  withKey: (work: WriteWork<T>) => WriteWork<T>,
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
  submission.mentionsSkip = false;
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
  const replay = async (outcome: Outcome): Promise<Committed<T>> => {
    if (outcome.result === undefined) throw blockedRefusal(NOT_DONE_AGAIN);
    submission.mentionsSkip = submission.isRetry || !(await isJustDone(stores, outcome));
    return { result: JSON.parse(outcome.result) as T, change: outcome.change, hasChanged: false };
  };
  const earlier = await findOutcome(stores, submission, key);
  if (earlier && submission.isRetry) return replay(earlier);
  if (earlier && !isRepeatable && (await isInEffect(stores.database, earlier))) return replay(earlier);

  // The operation runs. If it then fails or changes nothing, the cause may be an earlier post of the same form, even one
  // that another process has committed since the lookup above. The answer is then that post's.
  let committed: Awaited<ReturnType<Operation<T>>>;
  try {
    committed = await operation((work) => recordedUnder(key, earlier, work));
  } catch (error) {
    // A conflict is someone else's doing, unless a hook has adjusted the value that the first post saved.
    const isConflict = error instanceof Refusal && error.conflicts.length > 0 && !stores.hooks.beforeCommit;
    if (isConflict || error instanceof DatabaseUnavailable) throw error;
    const firstPost = await findPostInEffect(stores, submission, key);
    // An edit that was saved a while ago may have been changed since, and then its failure is the true answer.
    if (!firstPost || (isRepeatable && !(await isJustDone(stores, firstPost)))) throw error;
    return replay(firstPost);
  }
  const { change, result, savedValues, hasChanged } = committed;
  const firstPost = hasChanged ? undefined : await findPostInEffect(stores, submission, key);
  if (firstPost) return replay(firstPost);
  stores.submissions.add(submission, { key, time: Date.now(), change, result: JSON.stringify(result), savedValues });
  return committed;
}

/** The outcome of an earlier post with this key, unless that was undone. */
export async function findPostInEffect(stores: Stores, post: Submission, key = post.key): Promise<Outcome | undefined> {
  const outcome = await findOutcome(stores, post, key);
  return outcome && (await isInEffect(stores.database, outcome)) ? outcome : undefined;
}

async function isJustDone({ database, submissions }: Stores, outcome: Outcome): Promise<boolean> {
  const { time, change } = outcome;
  if (Date.now() - time > DOUBLE_CLICK_MS) return false;
  if (change === undefined) return submissions.latest === outcome;
  return (await database.read(ALL_RIGHTS, (db) => changes(db).findLowest('id', sql`id > ${change}`, 1))).length === 0;
}

async function findOutcome(stores: Stores, submission: Submission, key: string): Promise<Outcome | undefined> {
  const { database, submissions } = stores;
  if (!submission.formId && !submission.isRetry) return undefined;
  const hasHistory = database.schema.ownModels !== undefined;
  const change = hasHistory && (await database.read(ALL_RIGHTS, (db) => findChange(db, { submission: key })));
  if (change) return { key, time: change.at.getTime(), change: change.id, result: storedResultOf(change) };
  return submissions.outcomesOf(submission).findLast((outcome) => outcome.key === key);
}

/** False once a change is undone: a person who confirms it again then wants it done again. An undo can be undone too. */
async function isInEffect(database: Database, { change }: Pick<Outcome, 'change'>): Promise<boolean> {
  if (change === undefined) return true;
  const undo = await database.read(ALL_RIGHTS, (db) => findChange(db, { undoes: change }));
  return !undo || !(await isInEffect(database, { change: undo.id }));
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
    // The key must be free before the history's own listener inserts the new change.
    if (earlier) journal.listeners.unshift(release);
    const result = await work(writer);
    journal.result = JSON.stringify(result);
    return result;
  };
}
