import type { Dialect } from '../../database/dialects/dialect.js';
import type { Model } from '../../model/schema/description.js';

/** One problem or piece of advice that the `doctor` command reports. */
export interface Finding {
  model: Model;
  problem: string;
  /** What to do, in words. */
  fix: string;
  /** The SQL that applies the fix, or that lists the affected rows. */
  sql?: string;
}

/** The SQL is printed in the form that a person can paste into the database's own client. */
export function formatFinding({ model, problem, fix, sql }: Finding, { syntax }: Dialect): string {
  return `${model.table.name}: ${problem}\n  Fix: ${fix}\n${sql ? `    ${syntax.toPrintable(sql)}\n` : ''}`;
}
