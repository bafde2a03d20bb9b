import { DatabaseUnavailable } from '../database/dialects/failure.js';

/** The database was told to commit, and its answer never came. The work may have taken effect, or may yet. */
export class CommitUnconfirmed extends DatabaseUnavailable {
  /** Resolves to whether the change appeared in the history after all. Missing where there is no history to look in. */
  confirmation: Promise<boolean> | undefined;
}
