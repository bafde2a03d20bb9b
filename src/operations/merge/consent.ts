// A merge combines colliding child records only with the person's consent. If two merged companies each have an invoice
// number 7, the two cannot both stay, but that alone does not make them the same invoice.

import { lowerFirst } from '../../model/schema/words.js';
import type { Session } from '../../store/session.js';
import { describeUniqueFields } from '../../store/write/constraints.js';
import { refuseIfAny } from '../../store/write/edit.js';
import type { MergeReport, MoveCounts } from './report.js';
import type { MergeRequest } from './request.js';

/** For example "invoices that have the same number". */
export function describeCollidingRecords(db: Session, { reference: { model }, needsConsent = [] }: MoveCounts): string {
  return `${lowerFirst(model.pluralTitle)} that have the same ${describeUniqueFields(db, model, needsConsent)}`;
}

/** Throws a `Refusal` if the merge has combined records without consent. */
export function checkConsents(db: Session, { consents }: MergeRequest, report: MergeReport): void {
  const allCounts = [...report.countsByReference.values()];
  const missing = allCounts.filter(({ name, needsConsent }) => needsConsent && !consents.includes(name));
  const advice = 'Tick that they are the same, or change them first.';
  const messages = missing.map((counts) => `There are ${describeCollidingRecords(db, counts)}. ${advice}`);
  refuseIfAny(messages.map((message) => ({ at: {}, message })));
}
