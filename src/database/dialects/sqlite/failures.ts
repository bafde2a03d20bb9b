import type { Failures } from '../dialect.js';

/** The result codes that matter here, by their numbers. An extended code has one of them as its last byte. */
const NAMES: Record<number, string> = {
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
  detail: /constraint failed: (.*)/i,
  byTrigger: /^SQLITE_CONSTRAINT_TRIGGER$/,
  brokenDefinition:
    /^(foreign key mismatch|no such (collation sequence|function|module|table: main\.)|unknown function)/,

  /** libSQL gives the number as the code, and puts a name before the message. */
  restate(code, message) {
    const name = NAMES[Number(code)] ?? NAMES[Number(code) & 0xff];
    return name ? [`SQLITE_${name}`, message.replace(/^(SQLITE_\w+: )+/, '')] : [code, message];
  },
};
