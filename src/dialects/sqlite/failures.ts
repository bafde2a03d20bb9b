import type { Failures } from '../dialect.js';

export const failures: Failures = {
  contention: /^SQLITE_BUSY/,
  unreachable: /^SQLITE_(FULL|IOERR|CANTOPEN|READONLY)/,
  rejection: /^SQLITE_(CONSTRAINT|TOOBIG|MISMATCH)/,
  byTrigger: /^SQLITE_CONSTRAINT_TRIGGER$/,
};
