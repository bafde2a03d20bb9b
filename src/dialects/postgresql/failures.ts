import type { Failures } from '../dialect.js';

export const failures: Failures = {
  contention: /^(40001|40P01)$/,
  unreachable: /^(08|53|57P)/,
  rejection: /^(2[23]|P0001|54000|428C9)/,
  badValue: /^22(P02|00[378])$/,
  byTrigger: /^P0001$/,
};
