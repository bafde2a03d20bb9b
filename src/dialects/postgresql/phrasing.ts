import type { Phrasing } from '../dialect.js';
import { anyCasePattern, likePattern, quoted, raw, sql } from '../sql.js';

export const phrasing: Phrasing = {
  textOf: (statement) => statement.text,

  contains: (column, text, cases) =>
    cases
      ? sql`${column}::text ~ ${anyCasePattern(text, cases, (character) => character.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'))}`
      : sql`${column}::text ILIKE ${likePattern(text)}`,

  // That is a matter of the database's collation.
  caseless: (text) => text,
  rowIdentity: raw('ctid'),
  randomId: raw('gen_random_uuid()'),
  countsRowByRow: true,
  beforeCommit: [],
  emptying: (tables) => [`TRUNCATE ${tables.map(quoted).join(', ')} RESTART IDENTITY`],
  whyKeysAreFixed: undefined,
};
