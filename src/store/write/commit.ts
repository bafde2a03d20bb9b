// The transaction around every write. Only an `OperationContext` calls these, since it adds the app's rules and hooks.

import { setTimeout as sleep } from 'node:timers/promises';
import { Refused } from '../../model/policies/refused.js';
import { type Rights, ALL_RIGHTS } from '../../model/policies/rights.js';
import { findInput, formInputsOf } from '../../model/schema/inputs.js';
import { linksAndChildLists } from '../../model/schema/relations.js';
import { CommitUnconfirmed } from '../commit-unconfirmed.js';
import type { Database } from '../database.js';
import { findChange } from '../history/read.js';
import { HistoryRecorder } from '../history/record.js';
import type { Change } from '../history/tables.js';
import { Cancelled, type Job } from '../job.js';
import type { Session } from '../session.js';
import { blockedRefusal, Refusal, type FormLocation } from './edit.js';
import type { ChangeListener } from './journal.js';
import { withRejectionMessages } from './rejections.js';
import { Writer } from './writer.js';

export type WriteWork<T> = (writer: Writer) => Promise<T>;

export interface Committed<T> {
  result: T;
  /** The id of the change in the history. Missing where nothing changed, or the schema keeps no history. */
  change: number | undefined;
  hasChanged: boolean;
}

/** Makes the listener for one attempt at a transaction. The listener may throw, which rolls the transaction back. */
export type ListenerFactory = (db: Session) => ChangeListener;

export interface CommitOptions {
  createListener?: ListenerFactory;
  /** Cancelling the job ends the transaction with a `Refusal`. */
  job?: Job;
}

/** How long a person waits for an unanswered COMMIT to show in the history. */
const WAIT_FOR_CONFIRMATION_MS = 2000;

/** Runs writes and records them in the history, all in one transaction. */
export async function commit<T>(
  database: Database,
  viewer: Rights,
  who: string,
  work: WriteWork<T>,
  { createListener, job }: CommitOptions = {},
): Promise<Committed<T>> {
  let lastAttempt: (Committed<T> & Pick<ExpectedChange, 'at' | 'submission'>) | undefined;
  const attempt = async (db: Session): Promise<Committed<T>> => {
    const writer = createWriter(db, createListener);
    const recorder = db.schema.ownModels && new HistoryRecorder(db.unscoped, who, writer.journal);
    if (recorder) writer.journal.listeners.push((steps, isLast) => recorder.add(steps, isLast));
    const result = await runToEnd(writer, work);
    const committed = { result, change: recorder?.changeId, hasChanged: writer.journal.hasChanges };
    lastAttempt = { ...committed, at: new Date(), submission: writer.journal.submission ?? null };
    return committed;
  };
  try {
    // A deferred constraint fails only as the transaction ends, where no field is to blame.
    return await withRejectionMessages(database.dialect, undefined, {}, () => database.write(viewer, attempt, job));
  } catch (error) {
    if (error instanceof Cancelled) throw blockedRefusal(error.message);
    if (!(error instanceof CommitUnconfirmed) || !lastAttempt) throw error;
    const { change, at, submission } = lastAttempt;
    if (change === undefined) throw error;
    error.confirmation = waitForChange(database, { id: change, at, who, submission });
    if (await Promise.race([error.confirmation, sleep(WAIT_FOR_CONFIRMATION_MS, false)])) return lastAttempt;
    throw error;
  }
}

const LOOK_FOR_MS = 10 * 60_000;
const LONGEST_PAUSE_MS = 15_000;

/** The change to look for. `at` is the time just before its COMMIT. */
type ExpectedChange = Pick<Change, 'id' | 'at' | 'who' | 'submission'>;

/**
 * A change is recorded in the transaction that makes it, so the history shows whether an unanswered COMMIT worked. This
 * polls the history and never rejects. It keeps looking because a COMMIT may still be waiting for a standby server.
 */
async function waitForChange(database: Database, { id, at, who, submission }: ExpectedChange): Promise<boolean> {
  const deadline = Date.now() + LOOK_FOR_MS;
  for (let pause = 100; Date.now() < deadline; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const found = await database
      .read(ALL_RIGHTS, (db) => findChange(db, submission === null ? { id } : { submission }))
      .catch(() => undefined);
    // After a failover the id may belong to a later change, even to a retry of the same form, so the time is compared.
    if (found) return found.id === id && found.who === who && found.at <= at;
    await sleep(pause, undefined, { ref: false });
  }
  return false;
}

function createWriter(db: Session, createListener: ListenerFactory | undefined): Writer {
  const writer = new Writer(db);
  if (createListener) writer.journal.listeners.push(createListener(db));
  return writer;
}

async function runToEnd<T>(writer: Writer, work: WriteWork<T>): Promise<T> {
  try {
    const result = await work(writer);
    await writer.guard.checkFinalState();
    await writer.journal.end();
    return result;
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    throw new Refusal([{ at: locateField(writer, error.field), message: error.message }]);
  }
}

/** Where on the form to show an app's `Refused` that names a field. Only a write to a single record has a form. */
function locateField({ db, journal: { subject } }: Writer, name = ''): FormLocation {
  const model = db.schema.models.find((candidate) => candidate.name === subject?.model && subject.key !== undefined);
  if (!model) return {};
  const link = linksAndChildLists(model).find((candidate) => candidate.name === name);
  return { input: findInput(formInputsOf(model), name), link };
}

/** Thrown to roll a dry run back, with its result. */
class DryRunFinished<T> extends Error {
  constructor(readonly result: T) {
    super('The dry run is finished.');
  }
}

/** Continues a dry run before its rollback. It gets the change's id in the history, and a way to write more. */
export type AfterDryRun = (change: number, write: (work: WriteWork<void>) => Promise<void>) => Promise<void>;

/** A larger dry run is not continued, since recording it would take too long for a preview. */
const MAX_STEPS_TO_CONTINUE = 5000;

/** Returns a function that gives the id of the recorded change, once the work has ended. */
function recordIfSmall({ db, journal }: Writer): () => number | undefined {
  const recorder = new HistoryRecorder(db.unscoped, '', journal);
  let count = 0;
  journal.listeners.push((steps, isLast) =>
    (count += steps.length) > MAX_STEPS_TO_CONTINUE ? undefined : recorder.add(steps, isLast),
  );
  return () => (count > MAX_STEPS_TO_CONTINUE ? undefined : recorder.changeId);
}

/** Runs writes and rolls them back. A preview made this way cannot differ from the real thing. */
export async function dryRun<T>(
  database: Database,
  viewer: Rights,
  work: WriteWork<T>,
  { createListener, job }: CommitOptions = {},
  afterwards?: AfterDryRun,
): Promise<T> {
  const attempt = async (db: Session): Promise<never> => {
    const writer = createWriter(db, createListener);
    const changeIdOf = afterwards && db.schema.ownModels && recordIfSmall(writer);
    const result = await runToEnd(writer, work);
    const change = changeIdOf?.();
    if (change !== undefined) await afterwards?.(change, (next) => runToEnd(new Writer(db), next));
    throw new DryRunFinished(result);
  };
  try {
    return await database.write(viewer, attempt, job);
  } catch (error) {
    if (error instanceof DryRunFinished) return error.result as T;
    throw error instanceof Cancelled ? blockedRefusal(error.message) : error;
  }
}
