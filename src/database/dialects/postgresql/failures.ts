import type { Failures } from '../dialect.js';

/** The SQLSTATEs that user code raises: ASSERT, a plain RAISE, and the classes that PostgreSQL does not use itself. */
const USER_RAISED = /^(P000[14]|(?!P0|XX|F0|HV|72)[6-9A-DF-Z]\w{4})$/;

export const failures: Failures = {
  contention: /^(40001|40P01)$/,
  // 25006 means that the server is read-only, as it can be just before or after a failover.
  unreachable: /^(08|53|57P|25006)/,
  // 42501 means a missing privilege, or a violated row-level security policy.
  rejection: new RegExp(`^(2[23]|54000|428C9|42501)|${USER_RAISED.source}`),
  badValue: /^22(P02|00[378])$/,
  constraintName: /violates \w+ constraint (.*)/,
  raisedByTrigger: USER_RAISED,
};
