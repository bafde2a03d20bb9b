// Two invoices with one number cannot be in one company, and that alone does not make them one invoice.

import { lowered } from '../../model/schema/words.js';
import { Session } from '../../store/session.js';
import { titlesOf } from '../../store/write/constraints.js';
import { refuseIfAny } from '../../store/write/edit.js';
import { MergeReport, type MergeTally } from './report.js';
import type { MergeRequest } from './request.js';

/** "the invoices that have the same number" */
export function sameness(db: Session, { reference: { model }, needsConsent = [] }: MergeTally): string {
  return `${lowered(model.pluralTitle)} that have the same ${titlesOf(db, model, needsConsent)}`;
}

export function checkConsents(db: Session, { consents }: MergeRequest, { tallies }: MergeReport): void {
  refuseIfAny(
    [...tallies.values()]
      .filter(({ name, needsConsent }) => needsConsent && !consents.includes(name))
      .map((tally) => ({
        at: {},
        message: `There are ${sameness(db, tally)}. Tick that they are the same, or change them first.`,
      })),
  );
}
