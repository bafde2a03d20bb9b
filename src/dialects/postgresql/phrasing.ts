import type { Phrasing } from '../dialect.js';
import { anyCasePattern, likePattern, quoted, raw, sql } from '../sql.js';

export const phrasing: Phrasing = {
  textOf: (statement) => statement.text,

  // Neither works with a collation that takes different texts for equal.
  contains: (column, text, cases) =>
    cases
      ? sql`${column}::text COLLATE "default" ~ ${anyCasePattern(text, cases, (character) => character.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'))}`
      : sql`${column}::text COLLATE "default" ILIKE ${likePattern(text)}`,

  // That is a matter of the database's collation.
  caseless: (text) => text,
  overridingCounter: raw('OVERRIDING SYSTEM VALUE'),
  rowIdentity: raw(`(tableoid::text || ctid::text)`),
  randomId: raw('gen_random_uuid()'),
  countsRowByRow: true,
  beforeCommit: [],
  emptying: (tables) => [`TRUNCATE ${tables.map(quoted).join(', ')} RESTART IDENTITY`],
  whyKeysAreFixed: undefined,
};
