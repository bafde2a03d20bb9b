import type { SqlSyntax } from '../dialect.js';
import { quoted, raw } from '../sql.js';
import { standardSyntax } from '../standard-syntax.js';

export const syntax: SqlSyntax = {
  ...standardSyntax,
  textOf: (statement) => statement.text,

  overridingCounter: raw('OVERRIDING SYSTEM VALUE'),
  rowIdentity: raw(`(tableoid::text || ctid::text)`),
  randomId: raw('gen_random_uuid()'),
  countsRowByRow: true,
  zone: {
    current: "SELECT current_setting('TimeZone') AS name",
    switching: "SELECT set_config('TimeZone', $1, true)",
    utc: 'UTC',
  },
  beforeCommit: [],
  emptying: (tables) => [`TRUNCATE ${tables.map(quoted).join(', ')} RESTART IDENTITY`],
  whyKeysAreFixed: undefined,
};
