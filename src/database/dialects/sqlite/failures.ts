import type { Failures } from '../dialect.js';

/** The names of the result codes that matter here. An extended code has its primary code in the lowest byte. */
const CODE_NAMES: Record<number, string> = {
  1: 'ERROR',
  5: 'BUSY',
  8: 'READONLY',
  10: 'IOERR',
  13: 'FULL',
  14: 'CANTOPEN',
  18: 'TOOBIG',
  19: 'CONSTRAINT',
  20: 'MISMATCH',
  1811: 'CONSTRAINT_TRIGGER',
};

export const failures: Failures = {
  contention: /^SQLITE_BUSY/,
  unreachable: /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY)/,
  rejection: /^SQLITE_(CONSTRAINT|TOOBIG|MISMATCH)/,
  constraintName: /constraint failed: (.*)/i,
  raisedByTrigger: /^SQLITE_CONSTRAINT_TRIGGER$/,
  brokenDefinition:
    /^(foreign key mismatch|no such (collation sequence|function|module|table: main\.)|unknown function)/,

  /** Converts libSQL's errors to better-sqlite3's form. libSQL has numeric codes, and puts a name before messages. */
  normalize(code, message) {
    const name = CODE_NAMES[Number(code)] ?? CODE_NAMES[Number(code) & 0xff];
    return name ? [`SQLITE_${name}`, message.replace(/^(SQLITE_\w+: )+/, '')] : [code, message];
  },
};
