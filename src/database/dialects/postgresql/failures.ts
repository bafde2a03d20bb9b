import type { Failures } from '../dialect.js';

/** An assertion, a plain RAISE, or a class of codes that PostgreSQL leaves to its users. */
const RAISED = /^(P000[14]|(?!P0|XX|F0|HV|72)[6-9A-DF-Z]\w{4})$/;

export const failures: Failures = {
  contention: /^(40001|40P01)$/,
  // 25006 is a server that takes no writes, as on either side of a failover.
  unreachable: /^(08|53|57P|25006)/,
  // 42501 is a missing privilege, or a policy on rows.
  rejection: new RegExp(`^(2[23]|54000|428C9|42501)|${RAISED.source}`),
  badValue: /^22(P02|00[378])$/,
  detail: /violates \w+ constraint (.*)/,
  byTrigger: RAISED,
};
