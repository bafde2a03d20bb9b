import { DatabaseUnavailable } from '../database/dialects/failure.js';

/** The database was told to commit, and its answer never came. The work may have taken effect, or may yet. */
export class CommitUnconfirmed extends DatabaseUnavailable {
  /** Whether the change has turned up in the history after all. Missing where there is none to look for. */
  turnsUp: Promise<boolean> | undefined;
}
