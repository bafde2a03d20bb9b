import type { Viewer } from '../../policies/rights.js';
import type { Database } from '../database.js';
import { recordChange } from '../history/record.js';
import { explainingRejections } from './rejections.js';
import { Writer } from './writer.js';

export type Writing<T> = (writer: Writer) => Promise<T>;

export interface Committed<T> {
  result: T;
  /** Its id in the history. Missing where nothing changed, or the schema keeps no history. */
  change: number | undefined;
}

/** Runs writes and records them, all in one transaction. */
export function commit<T>(database: Database, viewer: Viewer, who: string, work: Writing<T>): Promise<Committed<T>> {
  // A deferred constraint fails only as the transaction ends, where no field is to blame.
  return explainingRejections(database.dialect, undefined, {}, () =>
    database.write(viewer, async (db) => {
      const writer = new Writer(db, db.schema.ownModels !== undefined);
      const result = await work(writer);
      return { result, change: writer.isRecorded ? await recordChange(db, who, writer.journal) : undefined };
    }),
  );
}

class Rehearsed<T> extends Error {
  constructor(readonly result: T) {
    super('Only a rehearsal.');
  }
}

/** Runs writes and takes them back. A preview made this way cannot differ from the real thing. */
export async function rehearse<T>(database: Database, viewer: Viewer, work: Writing<T>): Promise<T> {
  try {
    return await database.write<never>(viewer, async (db) => {
      throw new Rehearsed(await work(new Writer(db, false)));
    });
  } catch (error) {
    if (error instanceof Rehearsed) return error.result as T;
    throw error;
  }
}
