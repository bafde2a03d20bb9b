import { setTimeout as sleep } from 'node:timers/promises';
import { Refused } from '../../model/policies/refused.js';
import { Rights } from '../../model/policies/rights.js';
import { findInput, formInputsOf } from '../../model/schema/inputs.js';
import { editorsOf } from '../../model/schema/relations.js';
import type { Database } from '../database.js';
import { turnsUp, type Expected } from '../history/confirmation.js';
import { Recording } from '../history/record.js';
import { Cancelled, type Job } from '../job.js';
import { Session } from '../session.js';
import { CommitUnconfirmed } from '../unconfirmed.js';
import { blocked, Refusal, type Place } from './edit.js';
import type { ChangeListener } from './journal.js';
import { explainingRejections } from './rejections.js';
import { Writer } from './writer.js';

export type WriteWork<T> = (writer: Writer) => Promise<T>;

export interface Committed<T> {
  result: T;
  /** Its id in the history. Missing where nothing changed, or the schema keeps no history. */
  change: number | undefined;
  hasChanged: boolean;
}

/** Makes the witness for one attempt at a transaction. That may throw, to take it all back. */
export type Watching = (db: Session) => ChangeListener;

export interface Oversight {
  watching?: Watching;
  /** Cancelling it ends the transaction with a `Refusal`. */
  job?: Job;
}

/** How long a person waits for an unanswered COMMIT to show in the history. */
const WAIT_FOR_CONFIRMATION_MS = 2000;

/** Runs writes and records them, all in one transaction. */
export async function commit<T>(
  database: Database,
  viewer: Rights,
  who: string,
  work: WriteWork<T>,
  { watching, job }: Oversight = {},
): Promise<Committed<T>> {
  let last: (Committed<T> & Pick<Expected, 'at' | 'submission'>) | undefined;
  const attempt = async (db: Session): Promise<Committed<T>> => {
    const writer = writerFor(db, watching);
    const recording = db.schema.ownModels && new Recording(db.unscoped, who, writer.journal);
    if (recording) writer.journal.listeners.push((steps, isLast) => recording.add(steps, isLast));
    const result = await completed(writer, work);
    const committed = { result, change: recording?.changeId, hasChanged: writer.journal.hasChanges };
    last = { ...committed, at: new Date(), submission: writer.journal.submission ?? null };
    return committed;
  };
  try {
    // A deferred constraint fails only as the transaction ends, where no field is to blame.
    return await explainingRejections(database.dialect, undefined, {}, () => database.write(viewer, attempt, job));
  } catch (error) {
    if (error instanceof Cancelled) throw blocked(error.message);
    if (!(error instanceof CommitUnconfirmed) || !last) throw error;
    const { change, at, submission } = last;
    if (change === undefined) throw error;
    error.turnsUp = turnsUp(database, { id: change, at, who, submission });
    if (await Promise.race([error.turnsUp, sleep(WAIT_FOR_CONFIRMATION_MS, false)])) return last;
    throw error;
  }
}

function writerFor(db: Session, watching: Watching | undefined): Writer {
  const writer = new Writer(db);
  if (watching) writer.journal.listeners.push(watching(db));
  return writer;
}

async function completed<T>(writer: Writer, work: WriteWork<T>): Promise<T> {
  try {
    const result = await work(writer);
    await writer.guard.finish();
    await writer.journal.end();
    return result;
  } catch (error) {
    throw error instanceof Refused
      ? new Refusal([{ at: placeNamed(writer, error.field), message: error.message }])
      : error;
  }
}

function placeNamed({ db, journal: { subject } }: Writer, name = ''): Place {
  const model = db.schema.models.find((candidate) => candidate.name === subject?.model && subject.key !== undefined);
  return model
    ? { input: findInput(formInputsOf(model), name), link: editorsOf(model).find((link) => link.name === name) }
    : {};
}

class Rehearsed<T> extends Error {
  constructor(readonly result: T) {
    super('Only a rehearsal.');
  }
}

/** Goes on from a rehearsal that is small enough, with its id in the history, and a way to write after it. */
export type AfterDryRun = (change: number, write: (work: WriteWork<void>) => Promise<void>) => Promise<void>;

const MAX_STEPS_BEFORE_SEQUEL = 5000;

function recordIfSmall({ db, journal }: Writer): () => number | undefined {
  const recording = new Recording(db.unscoped, '', journal);
  let count = 0;
  journal.listeners.push((steps, isLast) =>
    (count += steps.length) > MAX_STEPS_BEFORE_SEQUEL ? undefined : recording.add(steps, isLast),
  );
  return () => (count > MAX_STEPS_BEFORE_SEQUEL ? undefined : recording.changeId);
}

/** Runs writes and takes them back. A preview made this way cannot differ from the real thing. */
export async function dryRun<T>(
  database: Database,
  viewer: Rights,
  work: WriteWork<T>,
  { watching, job }: Oversight = {},
  sequel?: AfterDryRun,
): Promise<T> {
  try {
    return await database.write<never>(
      viewer,
      async (db) => {
        const writer = writerFor(db, watching);
        const recorded = sequel && db.schema.ownModels && recordIfSmall(writer);
        const result = await completed(writer, work);
        const change = recorded?.();
        if (change !== undefined) await sequel?.(change, (next) => completed(new Writer(db), next));
        throw new Rehearsed(result);
      },
      job,
    );
  } catch (error) {
    if (error instanceof Rehearsed) return error.result as T;
    throw error instanceof Cancelled ? blocked(error.message) : error;
  }
}
