import type { Row } from '../../model/fields/keys.js';
import { displayOf } from '../../model/fields/texts.js';
import type { Field, Model } from '../../model/schema/description.js';
import type { Session } from '../../store/session.js';

export interface Finding {
  model: Model;
  problem: string;
  /** What to do, in words. */
  fix: string;
  /** What to run, where a statement does it. */
  sql?: string;
}

/** With its SQL as a person would run it. */
export function printable({ dialect }: Session, finding: Finding): Finding {
  return { ...finding, sql: finding.sql && dialect.syntax.printed(finding.sql) };
}

/** As a finding quotes it, so that its row can be found in SQL. */
export function keyPartInWords(field: Field, row: Row): string {
  return row[field.name] === null ? 'NULL' : displayOf(field, row[field.name]) || "''";
}
