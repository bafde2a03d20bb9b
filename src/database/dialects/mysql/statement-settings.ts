// Applies server settings to a single statement, because the connection may belong to the host app and must not change.
// MariaDB and MySQL each have a special comment for this, and each ignores the other's.

import { raw, sql, type Sql } from '../sql.js';

const LENIENT_MARKER = '/* as stored */';

/** Marks a stored value that strict mode rejects (a zero date, a blank enum), so that its statement runs leniently. */
export function lenientOperand(text: string): Sql {
  return sql`${text} ${raw(LENIENT_MARKER)}`;
}

const LENIENT_MODE = 'ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO';
/** In strict mode, a value that does not fit is rejected rather than truncated. In both modes an id of 0 stays 0. */
const STRICT_MODE = `${LENIENT_MODE},STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO`;
const MAX_RECURSION_DEPTH = 2 ** 32 - 1;

export function withStatementSettings(text: string): string {
  const [start, verb] = /^\s*(SELECT|INSERT|UPDATE|DELETE)\b/.exec(text) ?? [];
  const isWrite = verb !== 'SELECT';
  const mode = text.includes(LENIENT_MARKER) ? LENIENT_MODE : isWrite && STRICT_MODE;
  const settings = (depthVariable: string): string[] =>
    [
      mode && `sql_mode = '${mode}'`,
      // Use UTC, because in a zone with daylight saving time one local time can mean two instants.
      (isWrite || text.includes('convert_tz(')) && "time_zone = '+00:00'",
      text.includes('WITH RECURSIVE') && `${depthVariable} = ${MAX_RECURSION_DEPTH}`,
    ].filter((setting) => setting !== false);
  const hints = settings('cte_max_recursion_depth').map((setting) => `SET_VAR(${setting})`);
  if (start === undefined || hints.length === 0) return text;
  const prefix = `/*M! SET STATEMENT ${settings('max_recursive_iterations').join(', ')} FOR */`;
  return `${prefix} ${start} /*+ ${hints.join(' ')} */${text.slice(start.length)}`;
}
