/** How a `Writer` treats the rows that it is given. Undo, merge and an app's actions each change some of these. */
export interface WriteOptions {
  /** Refuse a change to a field that the person may not change. */
  checksLockedFields: boolean;
  /** Refuse a foreign key that points at a record which its picker would not offer. */
  checksChoices: boolean;
  /** Inserted rows existed before: no policy fills in their values, and no soft-deleted row is restored instead. */
  reinsertsRows: boolean;
  /** Rows move from one record to another, and keep their other foreign keys even where those are hidden or broken. */
  movesRows: boolean;
  /** Record each write to a row apart from earlier ones, so that an undo can retrace them in order. */
  recordsEveryState: boolean;
  /** Record a large change in several parts, which bounds the memory that it and its undo need. */
  recordsInParts: boolean;
}

/** The options for values that a person typed or uploaded. */
export const DEFAULT_WRITE_OPTIONS: WriteOptions = {
  checksLockedFields: true,
  checksChoices: true,
  reinsertsRows: false,
  movesRows: false,
  recordsEveryState: false,
  recordsInParts: true,
};
