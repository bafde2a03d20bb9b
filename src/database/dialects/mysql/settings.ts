// The connection may be an app's, so a setting is made for one statement only. MariaDB and MySQL each have a comment for
// that, and each passes over the other's.

import { raw, sql, type Sql } from '../sql.js';

const AS_STORED = '/* as stored */';

/** A value that only a lax server takes, and that one has stored: a date of zeros, 31 February, an enum's blank. */
export function asStored(text: string): Sql {
  return sql`${text} ${raw(AS_STORED)}`;
}

const LAX = 'ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO';
/** What does not fit is refused rather than cut, and an id of 0 stays 0. */
const STRICT = `${LAX},STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO`;
const ANY_DEPTH = 2 ** 32 - 1;

export function withSettings(text: string): string {
  const [start, verb] = /^\s*(SELECT|INSERT|UPDATE|DELETE)\b/.exec(text) ?? [];
  const isWrite = verb !== 'SELECT';
  const mode = text.includes(AS_STORED) ? LAX : isWrite && STRICT;
  const settings = (depth: string): string[] =>
    [
      mode && `sql_mode = '${mode}'`,
      // In a zone whose clocks go back, one time stands for two instants.
      (isWrite || text.includes('convert_tz(')) && "time_zone = '+00:00'",
      text.includes('WITH RECURSIVE') && `${depth} = ${ANY_DEPTH}`,
    ].filter((setting) => setting !== false);
  const hints = settings('cte_max_recursion_depth').map((setting) => `SET_VAR(${setting})`);
  if (start === undefined || hints.length === 0) return text;
  const prefix = `/*M! SET STATEMENT ${settings('max_recursive_iterations').join(', ')} FOR */`;
  return `${prefix} ${start} /*+ ${hints.join(' ')} */${text.slice(start.length)}`;
}
