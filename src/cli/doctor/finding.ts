import type { Row } from '../../model/fields/keys.js';
import { toDisplayText } from '../../model/fields/form-texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import type { Session } from '../../store/session.js';

/** One problem or piece of advice that the `doctor` command reports. */
export interface Finding {
  model: Model;
  problem: string;
  /** What to do, in words. */
  fix: string;
  /** The SQL that applies the fix, or that lists the affected rows. */
  sql?: string;
}

/** Rewrites the finding's SQL into the form that a person can paste into the database's own client. */
export function withPrintableSql({ dialect }: Session, finding: Finding): Finding {
  return { ...finding, sql: finding.sql && dialect.syntax.toPrintable(finding.sql) };
}

/** Formats one column of a key so that a person can find the row with SQL. */
export function formatKeyValue(field: Field, row: Row): string {
  return row[field.name] === null ? 'NULL' : toDisplayText(field, row[field.name]) || "''";
}
