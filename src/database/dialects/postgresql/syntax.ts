import type { SqlSyntax } from '../dialect.js';
import { quoteName, raw } from '../sql.js';
import { standardSyntax } from '../standard-syntax.js';

export const syntax: SqlSyntax = {
  ...standardSyntax,
  toDriverText: (statement) => statement.text,

  overrideIdentity: raw('OVERRIDING SYSTEM VALUE'),
  physicalRowId: raw(`(tableoid::text || ctid::text)`),
  randomId: raw('gen_random_uuid()'),
  hasSlowCount: true,
  timeZone: {
    selectCurrent: "SELECT current_setting('TimeZone') AS name",
    setStatement: "SELECT set_config('TimeZone', $1, true)",
    utc: 'UTC',
  },
  beforeCommit: [],
  truncateTables: (tables) => [`TRUNCATE ${tables.map(quoteName).join(', ')} RESTART IDENTITY`],
  cannotAlterKeysReason: undefined,
};
